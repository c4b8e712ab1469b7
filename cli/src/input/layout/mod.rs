//! Tells the container of a text. Each has a layout: a pure function from rows to pieces.

pub(super) mod der;
mod document;
mod join;
pub(super) mod list;
mod moduli;
mod openssl;
mod split;
mod table;
mod vector;

use super::error::{Fields, Problem, Result};
use super::piece::{Container, Found};
use super::rows::{Row, Sheet};
use super::tree::{self, json, toml, yaml};

/// The first container that fits. Those with marks of their own come before an option's.
pub(super) fn choose(sheet: &Sheet) -> Result<Container> {
    let (rows, reading) = (&sheet.rows[..], sheet.reading);
    let sieve = Problem::NotAList("a sieve's file", Fields::default());
    Ok(match rows.first() {
        _ if json::is_in(sheet.text, reading) => Container::Json,
        None => return Err(Problem::Empty.into()),
        Some(first) if is_sieve(first) => return Err(sieve.into()),
        _ if openssl::is_in(rows, reading) => Container::Parameters,
        _ if moduli::is_in(rows) => Container::Moduli,
        _ if reading.join => Container::Joined,
        _ if !reading.split && document::is_in(rows, reading) => Container::Document,
        _ if !reading.split && vector::is_in(rows, reading) => Container::Vector,
        _ if yaml::is_in(sheet)? => Container::Yaml,
        _ if toml::is_in(sheet)? => Container::Toml,
        _ if reading.split => Container::Split,
        // Under a comment, which its parser will refuse.
        Some(first) if first.code.starts_with("{\"") && first.code.contains("\":") => {
            Container::Json
        }
        _ if table::is_in(sheet) => Container::Table,
        _ => Container::List,
    })
}

pub(super) fn read<'a>(container: Container, sheet: &Sheet<'a>) -> Result<Found<'a>> {
    let (rows, reading) = (&sheet.rows[..], sheet.reading);
    match container {
        Container::Json => tree::read(sheet, container, json::parse),
        Container::Yaml => tree::read(sheet, container, yaml::parse),
        Container::Toml => tree::read(sheet, container, toml::parse),
        Container::Parameters => openssl::read(sheet),
        Container::Moduli => moduli::read(rows, reading),
        Container::Joined => join::read(rows, reading),
        Container::Split => split::read(rows),
        Container::Document => document::read(rows, reading),
        Container::Vector => vector::read(rows),
        Container::Table => table::read(sheet),
        Container::List => list::read(rows, reading),
    }
}

/// The first line of PFGW's ABC, of srsieve or of NewPGen. The rows under it only fill in a formula.
fn is_sieve(first: &Row) -> bool {
    let are_numbers = first.code.split(':').map(|x| x.parse::<u64>().is_ok());
    (first.code.starts_with("ABC") && first.code.contains('$'))
        || first.code.starts_with("pmin=")
        || are_numbers.eq([true, false, true, true, true])
}
