//! The bytes of one checkpoint file, as `docs/checkpoint-format.md` describes them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use aks_schema::Digest;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest as _, Sha256};

const MAGIC: &str = "aks-checkpoint/";

pub(super) enum Reading<Header> {
    /// The second line, and the body.
    Intact(Header, Vec<u8>),
    /// It is of another version, or its checksum holds and its header means nothing to us.
    Foreign,
    /// Its checksum fails.
    Damaged,
}

pub(super) fn write(
    file: &mut File,
    version: u8,
    header: &impl Serialize,
    body: &[u8],
) -> io::Result<()> {
    let header = serde_json::to_string(header)? + "\n";
    let first = first_line(version, header.as_bytes(), body);
    file.write_all((first + &header).as_bytes())?;
    file.write_all(body)
}

pub(super) fn read<Header: DeserializeOwned>(
    path: &Path,
    version: u8,
) -> io::Result<Reading<Header>> {
    let mut file = BufReader::new(File::open(path)?);
    let (mut first, mut header, mut body) = (Vec::new(), Vec::new(), Vec::new());
    file.read_until(b'\n', &mut first)?;
    if is_another_version(&first, version) {
        return Ok(Reading::Foreign);
    }
    file.read_until(b'\n', &mut header)?;
    file.read_to_end(&mut body)?;
    if first != first_line(version, &header, &body).as_bytes() {
        return Ok(Reading::Damaged);
    }
    Ok(serde_json::from_slice(&header)
        .map_or(Reading::Foreign, |header| Reading::Intact(header, body)))
}

fn first_line(version: u8, header: &[u8], body: &[u8]) -> String {
    let checksum = Sha256::new()
        .chain_update(header)
        .chain_update(body)
        .finalize();
    format!("{MAGIC}{version} sha256={}\n", Digest(checksum.into()))
}

fn is_another_version(line: &[u8], version: u8) -> bool {
    let rest = line.strip_prefix(MAGIC.as_bytes()).unwrap_or_default();
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && &rest[..digits] != version.to_string().as_bytes()
}
