//! Where the results go. Each place is tried before the work starts.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use aks_cli::console::atomic::{self, Readers};
use aks_cli::console::target::{self, Target};
use aks_cli::console::{self, Progress};

use crate::arguments::Arguments;
use crate::source::Source;
use crate::trouble::Trouble;

pub(crate) enum Destination {
    Stdout,
    /// A device, a pipe or an open descriptor.
    Stream {
        path: PathBuf,
        file: File,
    },
    /// A regular file. The results gather in `spool`, and replace it at the end.
    File {
        path: PathBuf,
        spool: File,
        readers: Readers,
    },
    Directory(PathBuf),
}

impl Destination {
    pub(crate) fn prepare(arguments: &Arguments, sources: &[Source]) -> Result<Self, Trouble> {
        if sources.len() > 1 && !arguments.takes_several() {
            return Err(Trouble::Several);
        }
        if let Some(directory) = &arguments.out_dir {
            let tried = make(directory).and_then(|()| atomic::try_directory(directory));
            tried.map_err(Trouble::writing(directory))?;
            return Ok(Self::Directory(directory.clone()));
        }
        let Some(named) = arguments.output.as_ref().filter(|named| *named != "-") else {
            return console::try_stdout()
                .map(|()| Self::Stdout)
                .map_err(Trouble::Stdout);
        };
        match target::open(named).map_err(Trouble::writing(named))? {
            Target::Stream(file) => Ok(Self::Stream {
                path: named.clone(),
                file,
            }),
            Target::File { path, .. } if sources.iter().any(|source| source.is_at(&path)) => {
                Err(Trouble::OwnSource(path))
            }
            Target::File { path, spool } => {
                let is_secret = |source: &Source| source.readers() == Readers::Owner;
                let readers = Readers::of_secret(sources.iter().any(is_secret));
                Ok(Self::File {
                    path,
                    spool,
                    readers,
                })
            }
        }
    }

    /// `name` and `readers` are for a directory, and `text` ends with a line feed.
    pub(crate) fn write(
        &self,
        name: &Path,
        readers: Readers,
        text: &str,
        progress: &Progress,
    ) -> Result<(), Trouble> {
        match self {
            Self::Stdout => progress
                .print_line(text.trim_end())
                .map_err(Trouble::Stdout),
            Self::Stream { path, file }
            | Self::File {
                path, spool: file, ..
            } => progress
                .suspend(|| (&*file).write_all(text.as_bytes()))
                .map_err(Trouble::writing(path)),
            Self::Directory(directory) => store(&directory.join(name), readers, text),
        }
    }

    /// Makes what was written final.
    pub(crate) fn finish(&self) -> Result<(), Trouble> {
        let Self::File {
            path,
            spool,
            readers,
        } = self
        else {
            return Ok(());
        };
        let replaced = (&*spool)
            .rewind()
            .and_then(|()| readers.replace(path, spool));
        replaced.map_err(Trouble::writing(path))
    }
}

fn make(directory: &Path) -> io::Result<()> {
    if directory.is_file() {
        return Err(ErrorKind::NotADirectory.into());
    }
    fs::create_dir_all(directory).and_then(|()| atomic::sync_name(directory))
}

/// The same source gives the same bytes, so an earlier run's file counts as written.
fn store(path: &Path, readers: Readers, text: &str) -> Result<(), Trouble> {
    let is_there = || {
        fs::metadata(path).is_ok_and(|about| about.is_file() && about.len() == text.len() as u64)
            && fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes())
    };
    match make(atomic::directory_of(path)).and_then(|()| readers.create(path, text.as_bytes())) {
        Err(cause) if cause.kind() == ErrorKind::AlreadyExists => is_there()
            .then_some(())
            .ok_or_else(|| Trouble::Occupied(path.to_owned())),
        created => created.map_err(Trouble::writing(path)),
    }
}
