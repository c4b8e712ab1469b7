//! `aks-check` from outside, as a user runs it.

mod archives;
mod audits;
mod console;
mod encodings;
mod explain;
mod hostile;
mod proofs;
mod requirements;
mod support;
