//! The directory of `--out-dir`: one certificate for each number. Nothing in it is ever lost.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};

use aks_cli::console::atomic::{self, Readers};
use aks_cli::console::{escape, shorten};
use aks_cli::input::Decoder;
use aks_schema::{Certificate, Decimal, Digest, Verdict, limits};
use sha2::{Digest as _, Sha256};

use crate::claims;
use crate::trouble::Trouble;

pub(crate) struct Archive {
    directory: PathBuf,
}

/// One number's place in it.
pub(crate) struct Slot<'a> {
    pub(crate) path: PathBuf,
    n: &'a Decimal,
    /// Whether a proof counts only if it shows that n is a safe prime.
    safe: bool,
    readers: Readers,
}

/// What keeps a new certificate out of a number's place.
pub(crate) enum Occupant {
    /// One about the number, which has not been checked.
    Certificate(Verdict),
    /// Something else, and what is wrong with it.
    Other(String),
}

pub(crate) enum Stored {
    New,
    /// A proof that showed less was there, and now has this name.
    InPlaceOf(PathBuf),
    /// Another process filled the place during the proof.
    Not(Occupant),
}

impl Archive {
    pub(crate) fn at(directory: &Path) -> Self {
        let directory = directory.to_owned();
        Self { directory }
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
            .and_then(|()| atomic::try_directory(directory))
            .map_err(Trouble::writing(directory))
    }

    pub(crate) fn slot<'a>(&self, n: &'a Decimal, safe: bool, readers: Readers) -> Slot<'a> {
        let digest = Digest(Sha256::digest(n.as_str()).into()).to_string();
        Slot {
            path: self.directory.join(format!("{}.json", &digest[..16])),
            n,
            safe,
            readers,
        }
    }
}

impl Slot<'_> {
    pub(crate) fn occupant(&self) -> Option<Occupant> {
        match fs::symlink_metadata(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            _ => self.weaker_proof().err(),
        }
    }

    /// The file in this place, if it shows less than is wanted. It stays open, so that what is
    /// copied aside is what was judged, whatever another process puts there meanwhile.
    fn weaker_proof(&self) -> Result<File, Occupant> {
        let (file, text) = read(&self.path)
            .map_err(|error| Occupant::Other(format!("cannot be read ({error})")))?;
        let problem = match Certificate::from_json(&text) {
            Ok(found) if found.n == *self.n => {
                let verdict = found.verdict();
                let shows_less =
                    self.safe && verdict == Verdict::Prime && !claims::safe_prime(&found);
                return (shows_less.then_some(file)).ok_or(Occupant::Certificate(verdict));
            }
            // It may be a damaged copy of the secret, which the reason would quote.
            _ if self.readers == Readers::Owner => "is not a certificate of it".to_owned(),
            Ok(found) => format!("is about another number, {}", shorten(found.n.as_str())),
            Err(error) => format!("is not a certificate ({})", escape(&error.to_string())),
        };
        Err(Occupant::Other(problem))
    }

    pub(crate) fn store(&self, certificate: &str) -> Result<Stored, Trouble> {
        let Self { path, readers, .. } = self;
        let stored = match readers.create(path, certificate.as_bytes()) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => match self.weaker_proof() {
                Err(occupant) => Ok(Stored::Not(occupant)),
                Ok(weaker) => self.copy_aside(weaker).and_then(|old| {
                    let replaced = readers.replace(path, certificate.as_bytes());
                    replaced.map(|()| Stored::InPlaceOf(old))
                }),
            },
            created => created.map(|()| Stored::New),
        };
        stored.map_err(Trouble::writing(path))
    }

    /// The older proof may have taken days. Its new name does not end in `.json`, so the checker
    /// passes over it. A copy that another process has made, or a killed one, serves as well.
    fn copy_aside(&self, mut weaker: File) -> io::Result<PathBuf> {
        let (mut bytes, mut number) = (Vec::new(), 0);
        weaker.rewind()?;
        weaker.read_to_end(&mut bytes)?;
        loop {
            number += 1;
            let copy = self.path.with_added_extension(format!("old{number}"));
            match self.readers.create(&copy, &bytes[..]) {
                Err(cause) if cause.kind() != ErrorKind::AlreadyExists => return Err(cause),
                Err(_) if !holds(&copy, &bytes) => {}
                _ => return Ok(copy),
            }
        }
    }
}

/// A symbolic link is no copy: it may lead to the file that is about to be replaced.
fn holds(path: &Path, bytes: &[u8]) -> bool {
    let fits = |about: fs::Metadata| about.is_file() && about.len() == bytes.len() as u64;
    fs::symlink_metadata(path).is_ok_and(fits) && fs::read(path).is_ok_and(|found| found == bytes)
}

fn read(path: &Path) -> io::Result<(File, String)> {
    // Opening a named pipe would wait for ever.
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let file = File::open(path)?;
    let text = io::read_to_string(Decoder::new(&file).take(limits::TEXT_BYTES + 1))?;
    Ok((file, text))
}
