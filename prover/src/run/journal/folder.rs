//! The folder that holds the checkpoint files of one request.
//!
//! Processes share it without locks. A file never changes once it has its name, no name is used
//! twice, and a sound file is removed only when a newer one, already on the disk, makes it needless.

use std::collections::HashSet;
use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use aks_schema::Digest;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest as _, Sha256};

use super::Journal;
use super::disk::{self, sync_directory};
use super::file::{self, Reading};
use crate::event::Observer;
use crate::strategy::{Route, Strategy};
use crate::{Error, Event, Note};

const TEMPORARY: &str = "partial";

/// What a file's name says is in it.
pub(super) trait Label: Copy {
    /// The second line of such a file.
    type Header: Serialize + DeserializeOwned;

    fn file_name(self, tag: &str) -> String;
    fn of(file_name: &str) -> Option<Self>;
    /// Files are read from the lowest rank up.
    fn rank(self) -> u64;
}

/// A file that has been read.
pub(super) struct Entry<L: Label> {
    pub(super) path: PathBuf,
    pub(super) label: L,
    pub(super) reading: Reading<L::Header>,
}

impl<L: Label> Entry<L> {
    /// What `decode` makes of the file, with its path. If nothing, the user hears why, and the file
    /// is removed only if it is damaged.
    pub(super) fn accept<T>(
        self,
        observer: Observer<'_>,
        decode: impl FnOnce(L, L::Header, Vec<u8>) -> Option<T>,
    ) -> Result<Option<(T, PathBuf)>, Error> {
        let path = self.path;
        let note = match self.reading {
            Reading::Intact(header, body) => match decode(self.label, header, body) {
                Some(work) => return Ok(Some((work, path))),
                None => Note::Foreign { path },
            },
            Reading::Foreign => Note::Foreign { path },
            Reading::Damaged => {
                remove(&path);
                Note::Damaged { path }
            }
        };
        observer.note(note).map(|()| None)
    }
}

pub(super) struct Folder<'a> {
    journal: Journal<'a>,
    path: PathBuf,
    version: u8,
}

impl<'a> Folder<'a> {
    /// `suffix` names the other options of the request. This touches no file.
    pub(super) fn new(journal: Journal<'a>, n: &str, strategy: Strategy, suffix: &str) -> Self {
        let hash = Digest(Sha256::digest(n).into()).to_string();
        let name = format!("{}-{}-{suffix}", &hash[..16], strategy.name);
        Self {
            journal,
            path: journal.directory.join(name),
            // What version 1 can say is said in it, so that earlier releases can resume too.
            version: 1 + u8::from(strategy.route != Route::Direct),
        }
    }

    /// Makes the folder, and clears away what killed processes left half written. A live process
    /// that loses its file this way writes it again.
    pub(super) fn prepare(&self) -> Result<(), Error> {
        disk::create_directory(&self.path, self.journal.owner_only).map_err(failure(&self.path))?;
        self.path
            .ancestors()
            .skip(1)
            .take(2)
            .for_each(sync_directory);
        for path in self.paths()? {
            if path
                .extension()
                .is_some_and(|extension| extension == TEMPORARY)
            {
                remove(&path);
            }
        }
        Ok(())
    }

    /// Reads each wanted file in order, until `visit` answers `Some`. When one has vanished,
    /// another process has put a newer one in its place, so it looks again.
    pub(super) fn scan<L: Label, T, E: From<Error>>(
        &self,
        wanted: impl Fn(L) -> bool,
        mut visit: impl FnMut(Entry<L>) -> Result<Option<T>, E>,
    ) -> Result<Option<T>, E> {
        const LOOKS: usize = 8;
        let mut seen = HashSet::new();
        for _ in 0..LOOKS {
            let mut vanished = false;
            for (label, path) in self.labelled()? {
                if !wanted(label) || !seen.insert(path.clone()) {
                    continue;
                }
                match file::read(&path, self.version) {
                    Err(cause) if has_vanished(&cause) => vanished = true,
                    Err(cause) => return Err(Error::Checkpoint { path, cause }.into()),
                    Ok(reading) => {
                        if let Some(found) = visit(Entry {
                            path,
                            label,
                            reading,
                        })? {
                            return Ok(Some(found));
                        }
                    }
                }
            }
            if !vanished {
                break;
            }
        }
        Ok(None)
    }

    /// Writes a new file, which is on the disk before it has its name.
    pub(super) fn write<L: Label>(
        &self,
        label: L,
        header: &L::Header,
        body: &[u8],
    ) -> Result<PathBuf, Error> {
        loop {
            // The standard library keys each hasher from the system's random source.
            let tag = RandomState::new().hash_one(std::process::id());
            let path = self.path.join(label.file_name(&format!("{tag:016x}")));
            let temporary = path.with_extension(TEMPORARY);
            // The file is closed before it is renamed.
            let written = {
                let mut file = disk::create_file(&temporary, self.journal.owner_only)
                    .map_err(failure(&temporary))?;
                file::write(&mut file, self.version, header, body).and_then(|()| disk::sync(&file))
            };
            match written.and_then(|()| fs::rename(&temporary, &path)) {
                Ok(()) => {
                    sync_directory(&self.path);
                    self.journal.observer.send(Event::Saved).ok();
                    return Ok(path);
                }
                Err(cause) if has_vanished(&cause) => {}
                Err(cause) => {
                    remove(&temporary);
                    return Err(Error::Checkpoint { path, cause });
                }
            }
        }
    }

    /// The files with this kind of name. The path breaks ties, so every process has one order.
    fn labelled<L: Label>(&self) -> Result<Vec<(L, PathBuf)>, Error> {
        let label = |path: PathBuf| Some((L::of(path.file_name()?.to_str()?)?, path));
        let mut files: Vec<_> = self.paths()?.into_iter().filter_map(label).collect();
        files.sort_by_cached_key(|(label, path): &(L, PathBuf)| (label.rank(), path.clone()));
        Ok(files)
    }

    fn paths(&self) -> Result<Vec<PathBuf>, Error> {
        let listing = fs::read_dir(&self.path);
        match listing.and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect()) {
            Err(cause) if has_vanished(&cause) => Ok(Vec::new()),
            other => other.map_err(failure(&self.path)),
        }
    }
}

/// A file that cannot be removed wastes space, and does no other harm.
pub(super) fn remove(path: &Path) {
    fs::remove_file(path).ok();
}

fn has_vanished(cause: &io::Error) -> bool {
    matches!(
        cause.kind(),
        ErrorKind::NotFound | ErrorKind::StaleNetworkFileHandle
    )
}

fn failure(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::Checkpoint {
        path: path.to_owned(),
        cause,
    }
}
