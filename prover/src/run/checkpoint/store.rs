//! The folder that holds the checkpoint files of one request.
//!
//! Processes share it without locks. A file never changes once it has its name, no name is used
//! twice, and a sound file is removed only when a newer one, already on the disk, makes it needless.

use std::collections::HashSet;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use aks_schema::Digest;
use num_bigint::BigUint;
use sha2::{Digest as _, Sha256};

use super::file::{self, Content, Header, Reading, Request};
use crate::event::Observer;
use crate::methods::{Design, Recipe};
use crate::steps::Stop;
use crate::{Error, Options};

const TEMPORARY: &str = "partial";

pub(crate) struct Store<'a> {
    pub(super) n: &'a BigUint,
    pub(super) request: Request,
    folder: PathBuf,
}

/// A file, and what its name says is in it.
pub(super) struct Entry {
    pub(super) path: PathBuf,
    pub(super) content: Content,
}

impl<'a> Store<'a> {
    /// The store, if the options ask for one. This touches no file.
    pub(crate) fn new(n: &'a BigUint, options: &Options) -> Option<Self> {
        let directory = options.checkpoint.as_ref()?;
        let (method, min_congruences) = (options.method, options.min_congruences.max(1));
        let request = Request {
            n: n.to_string(),
            method,
            min_congruences,
        };
        let hash = Digest(Sha256::digest(&request.n).into()).to_string();
        let folder = directory.join(format!("{}-{method}-{min_congruences}", &hash[..16]));
        Some(Self { n, request, folder })
    }

    /// The plan that earlier work on this request followed, if it is sound.
    pub(crate) fn design(&self, observer: Observer<'_>) -> Result<Option<Design>, Stop> {
        let mut tried = Vec::new();
        for entry in self.entries()? {
            if let Some(Reading::Intact(header, _)) = self.read(&entry.path)?
                && header.request == self.request
                && !tried.contains(&header.plan)
            {
                if let Some(design) = header.plan.restore(self.n, observer)? {
                    return Ok(Some(design));
                }
                tried.push(header.plan);
            }
        }
        Ok(None)
    }

    /// Makes the folder, and clears away what killed processes left half written. A live process
    /// that loses its file this way writes it again.
    pub(super) fn prepare(&self) -> Result<(), Error> {
        fs::create_dir_all(&self.folder).map_err(failure(&self.folder))?;
        self.folder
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

    /// Reads each wanted file, in the order of [`Self::entries`], until `visit` answers `Some`.
    /// When one has vanished, another process has put a newer one in its place, so it looks again.
    pub(super) fn scan<T>(
        &self,
        wanted: impl Fn(Content) -> bool,
        mut visit: impl FnMut(Entry, Reading) -> Result<Option<T>, Error>,
    ) -> Result<Option<T>, Error> {
        const LOOKS: usize = 8;
        let mut seen = HashSet::new();
        for _ in 0..LOOKS {
            let mut vanished = false;
            for entry in self.entries()? {
                if !wanted(entry.content) || !seen.insert(entry.path.clone()) {
                    continue;
                }
                match self.read(&entry.path)? {
                    None => vanished = true,
                    Some(reading) => {
                        if let Some(found) = visit(entry, reading)? {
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
    pub(super) fn write(
        &self,
        plan: &Recipe,
        content: Content,
        body: &[u8],
    ) -> Result<PathBuf, Error> {
        let header = Header {
            request: self.request.clone(),
            plan: plan.clone(),
            content,
        };
        loop {
            let path = self.folder.join(fresh_name(content));
            let temporary = path.with_extension(TEMPORARY);
            let mut file = File::create_new(&temporary).map_err(failure(&temporary))?;
            let written = file::write(&mut file, &header, body).and_then(|()| file.sync_all());
            drop(file);
            match written.and_then(|()| fs::rename(&temporary, &path)) {
                Ok(()) => {
                    sync_directory(&self.folder);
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

    fn read(&self, path: &Path) -> Result<Option<Reading>, Error> {
        match file::read(path) {
            Err(cause) if has_vanished(&cause) => Ok(None),
            other => other.map(Some).map_err(failure(path)),
        }
    }

    /// The files with our kind of name: the finished work, then the states, furthest first.
    fn entries(&self) -> Result<Vec<Entry>, Error> {
        let entry = |path: PathBuf| {
            Some(Entry {
                content: parse_name(path.file_name()?.to_str()?)?,
                path,
            })
        };
        let mut entries: Vec<Entry> = self.paths()?.into_iter().filter_map(entry).collect();
        // The name breaks ties, so that every process meets the plans in one order.
        entries.sort_by_cached_key(|entry| match entry.content {
            Content::Finished => (0, entry.path.clone()),
            Content::State { left, .. } => (left, entry.path.clone()),
        });
        Ok(entries)
    }

    fn paths(&self) -> Result<Vec<PathBuf>, Error> {
        let listing = fs::read_dir(&self.folder);
        match listing.and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect()) {
            Err(cause) if has_vanished(&cause) => Ok(Vec::new()),
            other => other.map_err(failure(&self.folder)),
        }
    }
}

/// A file that cannot be removed wastes space, and does no other harm.
pub(super) fn remove(path: &Path) {
    fs::remove_file(path).ok();
}

/// Makes a new name durable, on the systems that can.
fn sync_directory(path: &Path) {
    File::open(path)
        .and_then(|directory| directory.sync_all())
        .ok();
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

fn fresh_name(content: Content) -> String {
    // The standard library keys each hasher from the system's random source.
    let tag = RandomState::new().hash_one(std::process::id());
    match content {
        Content::Finished => format!("{tag:016x}.done"),
        Content::State { a, left } => format!("{a}-{left}-{tag:016x}.state"),
    }
}

fn parse_name(name: &str) -> Option<Content> {
    if name.ends_with(".done") {
        return Some(Content::Finished);
    }
    let mut parts = name.strip_suffix(".state")?.split('-');
    Some(Content::State {
        a: parts.next()?.parse().ok()?,
        left: parts.next()?.parse().ok()?,
    })
}
