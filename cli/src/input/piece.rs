//! What a layout finds: pieces of text that each stand for one number.

use std::borrow::Cow;

use super::error::{Error, Excerpt, Problem, Remarks, Result};
use super::found::Claim;
use super::reading::{Reading, is_same_name};
use super::rows::Row;
use super::{limits, words};

/// The list is closed. Anything else is taken for a list of numbers, and refused as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Container {
    Json,
    Yaml,
    Toml,
    Parameters,
    Moduli,
    Joined,
    Split,
    Document,
    Vector,
    Table,
    List,
}

impl Container {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Json => "JSON",
            Self::Yaml => "YAML",
            Self::Toml => "TOML",
            Self::Parameters => "PEM, DER or openssl's text",
            Self::Moduli => "an OpenSSH moduli file",
            Self::Joined => "joined rows",
            Self::Split => "rows of numbers",
            Self::Document => "a document with hex blocks",
            Self::Vector => "a vector",
            Self::Table => "a table",
            Self::List => "a list",
        }
    }
}

/// When a piece is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Unless `--field` gives another name.
    Listed,
    /// Always. Its layout has kept only what is wanted, or it is damage.
    Chosen,
    /// The p of some parameters, with what they claim of it: unless `--field` gives another.
    Prime(Claim),
    /// Their q or order: by its name, or with `--parameters`.
    Order,
    /// Only by its name.
    Other,
}

impl Role {
    pub(super) fn of_parameter(name: &str, claim: Claim) -> Self {
        match parameter(name) {
            "p" => Self::Prime(claim),
            "q" => Self::Order,
            _ => Self::Other,
        }
    }
}

/// A parameter's letter, if it has one. Standards and versions of openssl differ in the names.
pub(super) fn parameter(name: &str) -> &str {
    match &name.trim().to_lowercase()[..] {
        "p" | "prime" => "p",
        "q" | "order" | "subgroup order" => "q",
        "g" | "generator" => "g",
        _ => name,
    }
}

#[derive(Debug)]
pub(super) struct Piece<'a> {
    pub(super) line: usize,
    /// Errors count columns from this one.
    pub(super) column: usize,
    pub(super) name: Option<&'a str>,
    /// A number as a person would write it, or why there is none.
    pub(super) text: Result<Cow<'a, str>>,
    /// The slices of the file that it was made of, and so accounts for.
    pub(super) sources: Vec<&'a str>,
    pub(super) role: Role,
    pub(super) is_secret: bool,
}

impl<'a> Piece<'a> {
    pub(super) fn new(line: usize, name: Option<&'a str>, source: &'a str, role: Role) -> Self {
        Self {
            line,
            column: 1,
            name,
            text: Ok(source.into()),
            sources: vec![source],
            role,
            is_secret: false,
        }
    }

    /// Gives it other text than its source, or a refusal.
    pub(super) fn with(mut self, text: Result<String, Problem>) -> Self {
        self.text = text.map(Cow::Owned).map_err(Error::from);
        self
    }

    pub(super) fn text(&self) -> &str {
        self.text.as_deref().map_or("", words::unquote)
    }

    pub(super) fn is_wanted(&self, reading: &Reading) -> bool {
        match (self.role, self.name, reading.field()) {
            (Role::Chosen, ..) | (Role::Listed | Role::Prime(_), _, None) => true,
            (role, _, None) => role == Role::Order && reading.parameters,
            (_, None, _) => false,
            (Role::Listed, Some(name), _) => reading.names(name),
            (Role::Prime(_), _, Some(field)) if parameter(field) == "p" => true,
            (_, Some(name), Some(field)) => is_same_name(parameter(name), parameter(field)),
        }
    }
}

/// All that a layout finds.
#[derive(Debug, Default)]
pub(super) struct Found<'a> {
    pub(super) pieces: Vec<Piece<'a>>,
    /// The titles, headers and units that are about these pieces.
    pub(super) labels: Vec<&'a str>,
    /// Where the field is in a table: below this line, between these delimiters or spaces, at this index.
    pub(super) column: Option<(usize, Option<char>, usize)>,
    pub(super) remarks: Remarks,
}

impl<'a> Found<'a> {
    /// Nothing yet, but for the headings above the numbers.
    pub(super) fn under(headings: &[Row<'a>]) -> Self {
        let mut found = Self::default();
        for row in headings.iter().filter(|row| !words::is_rule(row.text())) {
            let note = Problem::Skipped("the header", Excerpt::of(row.text()));
            found.remarks.note(row.line, note);
            found.labels.push(row.text());
        }
        found
    }

    pub(super) fn push(&mut self, piece: Piece<'a>) -> Result<()> {
        if self.pieces.len() == limits::LINES {
            return Err(Problem::TOO_MANY.into());
        }
        self.pieces.push(piece);
        Ok(())
    }
}
