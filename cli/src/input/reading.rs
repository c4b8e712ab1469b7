//! The options with which the user says how text is to be read.

// Not a doc comment, which clap would take for the description of the program.
#[allow(missing_docs)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "console", derive(clap::Args), group(id = "reading"))]
pub struct Reading {
    /// Read digits without a prefix as hexadecimal
    #[cfg_attr(feature = "console", arg(long))]
    pub hex: bool,

    /// Read the rows as one number, whatever quotes, + or backslashes are around them
    #[cfg_attr(feature = "console", arg(long, conflicts_with = "split"))]
    pub join: bool,

    /// Read every number on a row by itself
    #[cfg_attr(feature = "console", arg(long, conflicts_with = "field"))]
    pub split: bool,

    /// Read only this column (from 1), key or parameter; names in any letter case
    #[cfg_attr(feature = "console", arg(long, value_name = "NAME|NUMBER", value_parser = clap::builder::NonEmptyStringValueParser::new()))]
    pub field: Option<String>,

    /// Read all that DH, DSA or curve parameters and moduli claim to be prime, or a safe prime
    #[cfg_attr(feature = "console", arg(long, conflicts_with_all = ["join", "split", "field"]))]
    pub parameters: bool,
}

/// Where the text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// One number on one line.
    Argument,
    OneNumber,
    File,
}

impl Source {
    pub(super) fn of_argument(text: &str) -> Self {
        match text.trim().contains(['\n', '\r']) {
            true => Self::OneNumber,
            false => Self::Argument,
        }
    }
}

/// The base of some digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Radix {
    Binary = 2,
    Octal = 8,
    Decimal = 10,
    Hex = 16,
}

impl Reading {
    pub(super) fn radix(&self) -> Radix {
        if self.hex { Radix::Hex } else { Radix::Decimal }
    }

    pub(super) fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    /// Whether `--field` gives this name.
    pub(super) fn names(&self, name: &str) -> bool {
        self.field().is_some_and(|field| is_same_name(field, name))
    }
}

pub(super) fn is_same_name(left: &str, right: &str) -> bool {
    let letters = |name| str::trim(name).chars().flat_map(char::to_lowercase);
    letters(left).eq(letters(right))
}
