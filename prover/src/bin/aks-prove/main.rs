//! The `aks-prove` command line.

fn main() {}
