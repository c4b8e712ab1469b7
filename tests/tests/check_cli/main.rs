//! `aks-check` from outside, as a user runs it.

mod archives;
mod audits;
mod console;
mod descents;
mod encodings;
mod explain;
mod hostile;
mod long_lists;
mod lucas;
mod parameters;
mod proofs;
mod report;
mod requirements;
mod support;

#[cfg(not(target_os = "linux"))]
#[test]
fn some_tests_need_linux() {
    aks_tests::say_skipped("aks-check under a memory cap, and on odd file names: these need Linux");
    if !cfg!(unix) {
        aks_tests::say_skipped("aks-check with symbolic links and descriptors: these need Unix");
    }
}
