//! The directory of `--out-dir`: one certificate for each number. Nothing in it is ever lost.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use aks_cli::console::{atomic, escape, escape_path, shorten};
use aks_cli::input::Decoder;
use aks_schema::{Certificate, Decimal, Digest, Verdict, limits};
use sha2::{Digest as _, Sha256};

use crate::claims;
use crate::trouble::Trouble;

pub(crate) struct Archive {
    directory: PathBuf,
    /// Whether a proof counts only if it shows that n is a safe prime.
    safe: bool,
}

/// What keeps a new certificate out of a number's place.
pub(crate) enum Occupant {
    /// One about the number, which has not been checked.
    Certificate(Verdict),
    /// Something else, described for the user.
    Other(String),
}

pub(crate) enum Stored {
    New,
    /// A proof that showed less was there, and now has this name.
    InPlaceOf(PathBuf),
    /// A repeated number or another process filled the place during the proof.
    Not(Occupant),
}

impl Archive {
    pub(crate) fn at(directory: &Path, safe: bool) -> Self {
        let directory = directory.to_owned();
        Self { directory, safe }
    }

    /// Makes the directory if need be, and finds out now whether it can be written.
    pub(crate) fn prepare(&self) -> Result<(), Trouble> {
        let directory = &self.directory;
        let made = if directory.is_file() {
            Err(ErrorKind::NotADirectory.into())
        } else {
            fs::create_dir_all(directory)
        };
        made.and_then(|()| atomic::sync_name(directory))
            .and_then(|()| atomic::scratch_file(directory).map(drop))
            .map_err(Trouble::writing(directory))
    }

    pub(crate) fn path(&self, n: &Decimal) -> PathBuf {
        let digest = Digest(Sha256::digest(n.as_str()).into()).to_string();
        self.directory.join(format!("{}.json", &digest[..16]))
    }

    pub(crate) fn occupant(&self, n: &Decimal) -> Option<Occupant> {
        let path = self.path(n);
        if fs::symlink_metadata(&path).is_err_and(|error| error.kind() == ErrorKind::NotFound) {
            return None;
        }
        let problem = match read(&path).map(|text| Certificate::from_json(&text)) {
            Ok(Ok(found)) if found.n == *n => {
                let shows_less =
                    self.safe && found.verdict() == Verdict::Prime && !claims::safe_prime(&found);
                return (!shows_less).then(|| Occupant::Certificate(found.verdict()));
            }
            Ok(Ok(found)) => format!("is about another number, {}", shorten(found.n.as_str())),
            Ok(Err(error)) => format!("is not a certificate ({})", escape(&error.to_string())),
            Err(error) => format!("cannot be read ({error})"),
        };
        Some(Occupant::Other(format!(
            "{} {problem}; it is left alone, so move it away to prove {}",
            escape_path(&path),
            shorten(n.as_str())
        )))
    }

    pub(crate) fn store(&self, n: &Decimal, certificate: &str) -> Result<Stored, Trouble> {
        let path = self.path(n);
        let stored = match atomic::create(&path, certificate.as_bytes()) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => match self.occupant(n) {
                Some(occupant) => Ok(Stored::Not(occupant)),
                None => copy_aside(&path).and_then(|old| {
                    atomic::replace(&path, certificate.as_bytes()).map(|()| Stored::InPlaceOf(old))
                }),
            },
            created => created.map(|()| Stored::New),
        };
        stored.map_err(Trouble::writing(&path))
    }
}

/// The older proof may have taken days. Its new name does not end in `.json`, so the checker
/// passes over it.
fn copy_aside(path: &Path) -> io::Result<PathBuf> {
    let mut number = 0;
    loop {
        number += 1;
        let copy = path.with_added_extension(format!("old{number}"));
        match atomic::create(&copy, File::open(path)?) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {}
            created => return created.map(|()| copy),
        }
    }
}

fn read(path: &Path) -> io::Result<String> {
    // Opening a named pipe would wait for ever.
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    io::read_to_string(Decoder::new(File::open(path)?).take(limits::TEXT_BYTES + 1))
}
