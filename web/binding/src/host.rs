//! What the module asks of its worker.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use wasm_bindgen::prelude::wasm_bindgen;

/// The bytes that a proof or a check may use: half of what a module can address.
pub(crate) const MEMORY: u64 = 2 << 30;

#[wasm_bindgen(raw_module = "../worker/host.js")]
extern "C" {
    fn progress(step: &str, done: f64);
    pub(crate) fn note(text: &str);
    fn panicked(message: &str);
}

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|info| panicked(&info.to_string())));
}

/// Passes on each thousandth of a step. It never cancels: the page ends the worker instead.
pub(crate) fn advance(step: impl Display, done: f64) -> ControlFlow<()> {
    static LAST: AtomicU32 = AtomicU32::new(0);
    let thousandths = (done * 1000.0) as u32;
    if LAST.swap(thousandths, Relaxed) != thousandths || done == 0.0 {
        progress(&step.to_string(), done);
    }
    ControlFlow::Continue(())
}
