//! Checks AKS primality certificates.

#![forbid(unsafe_code)]
