//! Proves a number prime or composite.

mod ring;

pub use ring::Kernel;
