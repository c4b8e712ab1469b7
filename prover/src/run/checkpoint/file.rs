//! The bytes of one checkpoint file, as `docs/long-runs.md` describes them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use aks_schema::Digest;
use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};

use crate::Method;
use crate::methods::Recipe;

const MAGIC: &str = "aks-checkpoint/";
const VERSION: &str = "1";

/// What was asked for: all that decides the certificate.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Request {
    pub(super) n: String,
    pub(super) method: Method,
    pub(super) min_congruences: u64,
}

/// The second line of a file.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Header {
    pub(super) request: Request,
    pub(super) plan: Recipe,
    pub(super) content: Content,
}

/// What follows the header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(super) enum Content {
    /// The outcomes of some congruences.
    Finished,
    /// The coefficients of (X + a)^⌊n / 2^left⌋.
    State { a: u32, left: u64 },
}

pub(super) enum Reading {
    Intact(Header, Vec<u8>),
    LaterVersion,
    Damaged,
}

pub(super) fn write(file: &mut File, header: &Header, body: &[u8]) -> io::Result<()> {
    let header = serde_json::to_string(header)? + "\n";
    let first = first_line(header.as_bytes(), body);
    file.write_all((first + &header).as_bytes())?;
    file.write_all(body)
}

pub(super) fn read(path: &Path) -> io::Result<Reading> {
    let mut file = BufReader::new(File::open(path)?);
    let (mut first, mut header, mut body) = (Vec::new(), Vec::new(), Vec::new());
    file.read_until(b'\n', &mut first)?;
    if is_another_version(&first) {
        return Ok(Reading::LaterVersion);
    }
    file.read_until(b'\n', &mut header)?;
    file.read_to_end(&mut body)?;
    Ok(match serde_json::from_slice(&header) {
        Ok(parsed) if first == first_line(&header, &body).as_bytes() => {
            Reading::Intact(parsed, body)
        }
        _ => Reading::Damaged,
    })
}

fn first_line(header: &[u8], body: &[u8]) -> String {
    let checksum = Sha256::new()
        .chain_update(header)
        .chain_update(body)
        .finalize();
    format!("{MAGIC}{VERSION} sha256={}\n", Digest(checksum.into()))
}

fn is_another_version(line: &[u8]) -> bool {
    let rest = line.strip_prefix(MAGIC.as_bytes()).unwrap_or_default();
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && &rest[..digits] != VERSION.as_bytes()
}
