//! The `aks-check` command line.

fn main() {}
