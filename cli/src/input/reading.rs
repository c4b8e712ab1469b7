//! The options with which the user says how text is to be read.

// Not a doc comment, which clap would take for the description of the program.
#[allow(missing_docs)]
#[derive(Clone, Debug, Default)]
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

    /// Read only this column (from 1), JSON key or parameter; names in any letter case
    #[cfg_attr(feature = "console", arg(long, value_name = "NAME|NUMBER", value_parser = clap::builder::NonEmptyStringValueParser::new()))]
    pub field: Option<String>,
}

/// What digits without a prefix mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Radix {
    Decimal = 10,
    Hex = 16,
}

impl Reading {
    pub(super) fn radix(&self) -> Radix {
        if self.hex { Radix::Hex } else { Radix::Decimal }
    }

    /// Whether `--field` gives this name.
    pub(super) fn names(&self, name: &str) -> bool {
        let field = self.field.as_deref();
        field.is_some_and(|field| is_same_name(field, name))
    }

    /// What advice must start with, if the digits that it is about have letters among them.
    pub(super) fn hex_advice(&self, has_letters: bool) -> &'static str {
        if has_letters && !self.hex {
            "--hex "
        } else {
            ""
        }
    }
}

pub(super) fn is_same_name(left: &str, right: &str) -> bool {
    let letters = |name| str::trim(name).chars().flat_map(char::to_lowercase);
    letters(left).eq(letters(right))
}
