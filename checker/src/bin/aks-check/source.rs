//! Reads the CERT arguments as one stream of parsed certificates and refusals.

use std::io::{self, ErrorKind, Read};
use std::iter::{from_fn, once};
use std::path::{Path, PathBuf};

use aks_cli::console::{input_name, is_directory, open_input, walk};
use aks_cli::input::{Decoder, Reading, parse_number};
use aks_cli::split::{Piece, Splitter};
use aks_schema::{Certificate, Digest};
use sha2::{Digest as _, Sha256};

const NUMBER_HINT: &str = "; aks-check reads certificates, and aks-prove makes one for a number";

/// Where a certificate came from.
pub(crate) struct Origin {
    pub(crate) path: PathBuf,
    /// Where it starts, unless it has the file to itself.
    pub(crate) line: Option<u64>,
    /// Of the file, or with a `line` of the certificate's own text.
    pub(crate) sha256: Option<Digest>,
    /// The size of its text.
    pub(crate) bytes: usize,
}

impl Origin {
    pub(crate) fn new(path: &Path, line: Option<u64>) -> Self {
        Self {
            path: path.to_owned(),
            line,
            sha256: None,
            bytes: 0,
        }
    }

    /// `file` or `file:line`, safe to show.
    pub(crate) fn label(&self) -> String {
        let line = self.line.map(|line| format!(":{line}"));
        input_name(&self.path) + &line.unwrap_or_default()
    }
}

/// A certificate, or why there is none in its place.
pub(crate) struct Entry {
    pub(crate) origin: Origin,
    pub(crate) certificate: Result<Certificate, String>,
}

impl Entry {
    fn refusal(path: &Path, reason: impl ToString) -> Self {
        Self {
            origin: Origin::new(path, None),
            certificate: Err(reason.to_string()),
        }
    }

    fn parse(path: &Path, line: Option<u64>, sha256: Option<Digest>, piece: &Piece) -> Self {
        let mut origin = Origin::new(path, line);
        (origin.sha256, origin.bytes) = (sha256, piece.text.as_ref().map_or(0, Vec::len));
        Self {
            origin,
            certificate: piece.parse(),
        }
    }
}

type Entries = Box<dyn Iterator<Item = Entry> + Send>;

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn has_extension(path: &Path, extension: &str) -> bool {
    (path.extension()).is_some_and(|actual| actual.eq_ignore_ascii_case(extension))
}

/// The files that one argument stands for.
fn files(path: &Path) -> Box<dyn Iterator<Item = (PathBuf, io::Result<()>)> + Send> {
    if is_directory(path) {
        Box::new(walk(path, |file| {
            has_extension(file, "json") || has_extension(file, "jsonl")
        }))
    } else {
        Box::new(once((path.to_owned(), Ok(()))))
    }
}

/// The bytes in all the files, unless one of them is a stream.
pub(crate) fn total_bytes(paths: &[PathBuf]) -> Option<u64> {
    let size = |(file, _): (PathBuf, _)| match file.metadata() {
        _ if is_standard_input(&file) => None,
        Ok(metadata) => metadata.is_file().then_some(metadata.len()),
        Err(_) => Some(0),
    };
    let mut sizes = paths.iter().flat_map(|path| files(path)).map(size);
    sizes.try_fold(0u64, |sum, size| sum.checked_add(size?))
}

/// The entries of one argument, in order. There is always at least one.
pub(crate) fn entries(path: &Path) -> impl Iterator<Item = Entry> + Send + use<> {
    let mut files = files(path).peekable();
    let reason = "no certificate found: there is no .json or .jsonl file below this directory";
    let empty = files.peek().is_none().then(|| Entry::refusal(path, reason));
    let entries = files.flat_map(|(file, reachable)| {
        reachable
            .and_then(|()| read_file(&file))
            .unwrap_or_else(|error| {
                let looks_like_number =
                    || parse_number(&file.to_string_lossy(), &Reading::default()).is_ok();
                let is_mix_up = error.kind() == ErrorKind::NotFound && looks_like_number();
                let hint = if is_mix_up { NUMBER_HINT } else { "" };
                Box::new(once(Entry::refusal(&file, format!("{error}{hint}"))))
            })
    });
    entries.chain(empty)
}

fn read_file(path: &Path) -> io::Result<Entries> {
    let source = Hashed {
        source: open_input(path)?,
        hash: Sha256::new(),
    };
    let by_line = has_extension(path, "jsonl");
    let mut splitter = Splitter::new(Decoder::new(source), by_line);
    let first = splitter.next().transpose()?;
    let first =
        first.ok_or_else(|| io::Error::other("no certificate found: the input is empty"))?;
    if let Some(text) = &first.text
        && !by_line
        && splitter.ends_after(text.len())?
    {
        let sha256 = Digest(splitter.into_inner().into_inner().hash.finalize().into());
        return Ok(Box::new(once(Entry::parse(
            path,
            None,
            Some(sha256),
            &first,
        ))));
    }
    let (path, mut first) = (path.to_owned(), Some(Ok(first)));
    Ok(Box::new(from_fn(move || {
        let piece = match first.take().or_else(|| splitter.next())? {
            Ok(piece) => piece,
            Err(error) => return Some(Entry::refusal(&path, error)),
        };
        let sha256 = (piece.text.as_ref()).map(|text| Digest(Sha256::digest(text).into()));
        let entry = Entry::parse(&path, Some(piece.line), sha256, &piece);
        if entry.certificate.is_ok() {
            splitter.renew_patience();
        }
        Some(entry)
    })))
}

/// Hashes the bytes as they are stored, before any decoding.
struct Hashed {
    source: Box<dyn Read + Send>,
    hash: Sha256,
}

impl Read for Hashed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.hash.update(&buffer[..count]);
        Ok(count)
    }
}
