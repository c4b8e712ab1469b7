//! What a caller asks for, and gets.

use aks_schema::Decimal;

use super::format::Format;

/// How to convert. Start from [`Options::default`] and set the fields that matter.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The format to write. The default is ours.
    pub to: Format,
    /// Prove the rest of a chain that its producer left partial.
    pub finish: bool,
}

/// A certificate in its new format. Nothing has checked it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// The number.
    pub n: Decimal,
    /// The format that was read.
    pub from: Format,
    /// The whole certificate, with a line feed at the end.
    pub text: String,
    /// How many of its links or steps, from the first on, are those of the source.
    pub copied: u64,
    /// How many follow them, from a fresh descent.
    pub fresh: u64,
    /// Whether the source led from n straight to (n − 1)/2, and the result does not.
    pub loses_safe_prime: bool,
}
