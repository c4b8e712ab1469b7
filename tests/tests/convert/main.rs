//! `aks-convert`, and the library function behind it.

mod changes;
mod program;
mod reading;
mod refusals;
mod support;
mod writing;
