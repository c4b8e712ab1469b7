//! Reads the CERT arguments as one stream of parsed certificates and refusals.

use std::io::{self, ErrorKind};
use std::iter::{from_fn, once};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use aks_cli::console::input_name;
use aks_cli::input::{Decoder, Reading, parse_number};
use aks_cli::split::{Piece, Splitter};
use aks_schema::{Certificate, Digest};
use sha2::{Digest as _, Sha256};

use crate::files::{Finder, has_extension};
use crate::hashed::Hashed;
use aks_cli::stamp::is_report;

const NUMBER_HINT: &str = "; aks-check reads certificates, and aks-prove makes one for a number";
/// A pipe that stays open this long after its first line is taken to be a stream of lines.
const PATIENCE: Duration = Duration::from_millis(250);

/// Where a certificate came from.
#[derive(Clone)]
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

    /// One of several in its file.
    fn among_others(path: &Path, piece: &Piece) -> Self {
        let sha256 = piece
            .text
            .as_ref()
            .map(|text| Digest(Sha256::digest(text).into()));
        Self::parse(path, Some(piece.line), sha256, piece)
    }
}

type Entries = Box<dyn Iterator<Item = Entry> + Send>;
type Pieces = Splitter<Decoder<Hashed>>;

/// The entries of one argument, in order. There is always at least one.
pub(crate) fn entries(path: &Path, finder: &Finder) -> impl Iterator<Item = Entry> + Send {
    let mut files = finder.files(path).peekable();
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

/// A certificate that has the file to itself gets the file's digest, so what follows the first
/// one must be seen before it is handed over.
fn read_file(path: &Path) -> io::Result<Entries> {
    let by_line = has_extension(path, "jsonl");
    let mut pieces = Splitter::new(Decoder::new(Hashed::open(path)?), by_line);
    let first = pieces.next().transpose()?;
    let first =
        first.ok_or_else(|| io::Error::other("no certificate found: the input is empty"))?;
    let text = first.text.as_deref().unwrap_or_default();
    if is_report(text) {
        return Err(io::Error::other(
            "this is a report from aks-check, not a certificate",
        ));
    }
    let (length, may_be_alone) = (text.len(), !by_line && first.text.is_some());
    let is_live =
        may_be_alone && !path.is_file() && !text.contains(&b'\n') && pieces.is_at_line_end()?;
    let (sender, ahead) = mpsc::channel();
    let look_ahead = move || {
        let ends = if may_be_alone {
            pieces.ends_after(length)
        } else {
            Ok(false)
        };
        sender.send(ends.map(|ends| (ends, pieces))).ok();
    };
    if is_live {
        thread::Builder::new().spawn(look_ahead)?;
    } else {
        look_ahead();
    }
    let seen = ahead.recv_timeout(PATIENCE).ok().transpose()?;
    if let Some((true, pieces)) = seen {
        let sha256 = pieces.into_inner().into_inner().digest();
        return Ok(Box::new(once(Entry::parse(
            path,
            None,
            Some(sha256),
            &first,
        ))));
    }
    let (path, first) = (path.to_owned(), Entry::among_others(path, &first));
    let is_fruitful = first.certificate.is_ok();
    let rest = seen
        .map(Ok)
        .into_iter()
        .chain(ahead)
        .flat_map(move |seen| match seen {
            Ok((_, pieces)) => rest_of_file(path.clone(), pieces, is_fruitful),
            Err(error) => Box::new(once(Entry::refusal(&path, error))),
        });
    Ok(Box::new(once(first).chain(rest)))
}

/// `is_fruitful` says whether the piece before was a certificate.
fn rest_of_file(path: PathBuf, mut pieces: Pieces, mut is_fruitful: bool) -> Entries {
    Box::new(from_fn(move || {
        if is_fruitful {
            pieces.renew_patience();
        }
        let entry = match pieces.next()? {
            Ok(piece) => Entry::among_others(&path, &piece),
            Err(error) => Entry::refusal(&path, error),
        };
        is_fruitful = entry.certificate.is_ok();
        Some(entry)
    }))
}
