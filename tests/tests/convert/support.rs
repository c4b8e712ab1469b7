//! Short ways to convert, to prove and to check.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::sync::Mutex;

use aks_prover::foreign::{self, Conversion, Error, Format, Options};
use aks_prover::{Certificate, Event, Method, Verdict};

pub(crate) const FOREIGN: [Format; 3] = [Format::Primo, Format::Pari, Format::Mpu];

/// The whole certificates in `tests/data/foreign`.
pub(crate) const SAMPLES: [&str; 12] = [
    "format-3.out",
    "format-4.out",
    "curves.out",
    "curves.gp",
    "minus-one.gp",
    "cube-root.gp",
    "mixed.txt",
    "maurer.txt",
    "shawe-taylor.txt",
    "lucas.txt",
    "bls5.txt",
    "primo-blocks.txt",
];

pub(crate) fn sample(name: &str) -> String {
    std::fs::read_to_string(aks_tests::data("foreign").join(name)).unwrap()
}

/// The sample, with the first `old` in it replaced.
#[track_caller]
pub(crate) fn edited(name: &str, old: &str, new: &str) -> String {
    let text = sample(name);
    assert_contains(&text, old);
    text.replacen(old, new, 1)
}

/// A certificate of Math::Prime::Util, with a semicolon for each line end.
pub(crate) fn mpu(n: impl Display, blocks: &str) -> String {
    format!("[MPU - Primality Certificate];Proof for:;N {n};{blocks};").replace(';', "\n")
}

/// The result, and each note on the way.
pub(crate) fn heard(
    text: &str,
    to: Format,
    finish: bool,
) -> (Result<Conversion, Error>, Vec<String>) {
    let (mut options, notes) = (Options::default(), Mutex::new(Vec::new()));
    (options.to, options.finish) = (to, finish);
    let result = foreign::convert(text, &options, |event| {
        if let Event::Note(note) = event {
            notes.lock().unwrap().push(note.to_string());
        }
        ControlFlow::Continue(())
    });
    (result, notes.into_inner().unwrap())
}

pub(crate) fn convert(text: &str, to: Format) -> Result<Conversion, Error> {
    heard(text, to, false).0
}

pub(crate) fn check(json: &str) -> Result<Certificate, aks_checker::Failure> {
    let certificate = Certificate::from_json(json).unwrap();
    let proved = aks_checker::check(&certificate, &aks_checker::Options::default())?;
    assert_eq!(proved.verdict(), Verdict::Prime);
    Ok(certificate)
}

/// The text in our format, which the checker must accept.
#[track_caller]
pub(crate) fn proved(text: &str) -> Certificate {
    check(&convert(text, Format::Aks).unwrap().text).unwrap()
}

/// The first letter of each link's kind.
pub(crate) fn kinds(certificate: &Certificate) -> String {
    certificate
        .links()
        .iter()
        .map(|link| &link.kind()[..1])
        .collect()
}

pub(crate) fn prove(n: impl Display, method: Method, safe: bool) -> String {
    let mut options = aks_prover::Options::default();
    (options.method, options.safe) = (method, safe);
    let n = n.to_string().parse().unwrap();
    aks_prover::prove(&n, &options, |_| ControlFlow::Continue(()))
        .unwrap()
        .to_json()
}

#[track_caller]
pub(crate) fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}
