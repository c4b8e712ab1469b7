//! Both libraries as a WebAssembly module, which `run.mjs` drives.
//!
//! Text goes in and out through one buffer. It holds the request before a call to `prove` or
//! `check`, and afterwards the answer, or the message of a panic.

#![cfg(target_family = "wasm")]
#![expect(unsafe_code, reason = "`no_mangle`, to export each function")]

use std::cell::RefCell;
use std::ops::ControlFlow;

use aks_checker::{Certificate, Error, Failure, Selection, Step};

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Gives the buffer this length, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn resize(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// The length of the buffer.
#[unsafe(no_mangle)]
pub extern "C" fn length() -> usize {
    BUFFER.with_borrow(Vec::len)
}

/// Answers `[--method METHOD] DECIMAL` with what `aks-prove` prints.
#[unsafe(no_mangle)]
pub extern "C" fn prove() {
    answer(|request| {
        let mut options = aks_prover::Options::default();
        let n = match request.split_whitespace().collect::<Vec<_>>()[..] {
            [n] => n,
            ["--method", method, n] => {
                options.method = serde_json::from_value(method.into()).expect("a method");
                n
            }
            _ => panic!("expected [--method METHOD] DECIMAL, and found {request:?}"),
        };
        let n = n.parse().expect("a decimal number");
        let certificate = aks_prover::prove(&n, &options, |_| ControlFlow::Continue(()));
        certificate.expect("a verdict").to_json() + "\n"
    });
}

/// Answers a certificate with its verdict if that is proved, and otherwise as the vectors'
/// `expected.tsv` does: with the steps that fail alone, or `error` for a wrong encoding.
#[unsafe(no_mangle)]
pub extern "C" fn check() {
    answer(|text| {
        let certificate = match Certificate::from_json(text) {
            Err(aks_schema::Error::Encoding { .. }) => return "error".to_owned(),
            other => other.expect("a certificate within the limits"),
        };
        let options = aks_checker::Options::default();
        if let Some(proved) = unless_invalid(aks_checker::check(&certificate, &options)) {
            return proved.verdict().to_string();
        }
        let fails = |step: &&Step| {
            let audit = aks_checker::audit(&certificate, &Selection::steps(&[**step]), &options);
            unless_invalid(audit).is_none()
        };
        let failing = Step::all(&certificate).iter().filter(fails);
        Vec::from_iter(failing.map(Step::to_string)).join(" ")
    });
}

/// Any other failure, such as too little memory, must not pass for a rejection.
fn unless_invalid<T>(result: Result<T, Failure>) -> Option<T> {
    match result.map_err(|failure| failure.error) {
        Ok(passed) => Some(passed),
        Err(Error::Invalid(..)) => None,
        Err(other) => panic!("{other}"),
    }
}

fn answer(work: impl FnOnce(&str) -> String) {
    std::panic::set_hook(Box::new(|panic| BUFFER.set(format!("{panic}\n").into())));
    let request = String::from_utf8(BUFFER.take()).expect("the request is UTF-8");
    BUFFER.set(work(&request).into());
}
