//! Where the certificates go. Each place is tried before the work starts.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use aks_cli::console::atomic::{self, Readers};
use aks_cli::console::target::{self, Target, is_same_file};
use aks_cli::console::{self, Progress, escape_path};

use crate::archive::Archive;
use crate::arguments::Arguments;
use crate::item::Item;
use crate::rescue;
use crate::trouble::Trouble;

pub(crate) struct Destination {
    place: Place,
    /// For what holds the certificates of the whole run.
    readers: Readers,
}

enum Place {
    Stdout,
    /// A device, a pipe or an open descriptor.
    Stream {
        path: PathBuf,
        file: File,
    },
    /// A regular file. The certificates gather in `spool`, and replace it at the end.
    File {
        path: PathBuf,
        spool: File,
    },
    /// `--out-dir`.
    Archive(Archive),
}

impl Place {
    fn prepare(arguments: &Arguments, items: &[Item]) -> Result<Self, Trouble> {
        if let Some(directory) = &arguments.out_dir {
            let archive = Archive::at(directory);
            if arguments.writes_certificates() {
                archive.prepare()?;
            }
            return Ok(Self::Archive(archive));
        }
        match &arguments.output {
            _ if !arguments.writes_certificates() => Ok(Self::Stdout),
            Some(named) if named != "-" => Self::open(named, &input_files(arguments, items)),
            _ => console::try_stdout()
                .map(|()| Self::Stdout)
                .map_err(Trouble::Stdout),
        }
    }

    fn open(named: &Path, inputs: &[&Path]) -> Result<Self, Trouble> {
        match target::open(named).map_err(Trouble::writing(named))? {
            Target::Stream(file) => {
                let path = named.to_owned();
                Ok(Self::Stream { path, file })
            }
            Target::File { path, .. } if inputs.iter().any(|input| is_same_file(&path, input)) => {
                Err(Trouble::Input(format!(
                    "{} holds the numbers, and the output would replace it; name another file",
                    escape_path(&path)
                )))
            }
            Target::File { path, spool } => Ok(Self::File { path, spool }),
        }
    }
}

impl Destination {
    /// Warns, too, if a certificate will hold a secret.
    pub(crate) fn prepare(arguments: &Arguments, items: &[Item]) -> Result<Self, Trouble> {
        let place = Place::prepare(arguments, items)?;
        let secret = items.iter().find(|item| item.entry.is_secret);
        if let Some(secret) = secret {
            let care = match place {
                _ if cfg!(not(unix)) => "keep them in a folder that others cannot read",
                Place::Stdout | Place::Stream { .. } if arguments.writes_certificates() => {
                    "nothing protects this output, so write to a file with -o"
                }
                _ => "new files of either kind are for their owner alone",
            };
            console::say(&format!(
                "{}warning: this is part of a private key, and a certificate or a checkpoint \
                 holds its number; {care}",
                secret.place()
            ));
        }
        let readers = Readers::of_secret(secret.is_some());
        Ok(Self { place, readers })
    }

    pub(crate) fn archive(&self) -> Option<&Archive> {
        match &self.place {
            Place::Archive(archive) => Some(archive),
            _ => None,
        }
    }

    /// Adds a certificate and a line feed.
    pub(crate) fn write(&self, certificate: &str, progress: &Progress) -> Result<(), Trouble> {
        let line = format!("{certificate}\n");
        let written = match &self.place {
            Place::Stdout | Place::Archive(_) => {
                progress.print_line(certificate).map_err(Trouble::Stdout)
            }
            Place::Stream { path, file } => progress
                .suspend(|| (&*file).write_all(line.as_bytes()))
                .map_err(Trouble::writing(path)),
            Place::File { path, spool } => {
                return self.with_spool(path, spool, &line, progress, |mut spool| {
                    spool.write_all(line.as_bytes())
                });
            }
        };
        let write = |out: &mut dyn Write| out.write_all(line.as_bytes());
        written.map_err(|trouble| trouble.and(rescue::keep(None, self.readers, progress, write)))
    }

    /// Makes what was written final. If that is nothing, an existing file stays.
    pub(crate) fn finish(&self, progress: &Progress) -> Result<(), Trouble> {
        let Place::File { path, spool } = &self.place else {
            return Ok(());
        };
        self.with_spool(path, spool, "", progress, |mut spool| {
            if spool.stream_position()? == 0 {
                return Ok(());
            }
            spool.rewind()?;
            self.readers.replace(path, spool)
        })
    }

    /// If `action` fails, keeps what the spool held before it, and `more`.
    fn with_spool(
        &self,
        path: &Path,
        mut spool: &File,
        more: &str,
        progress: &Progress,
        action: impl FnOnce(&File) -> io::Result<()>,
    ) -> Result<(), Trouble> {
        let length = spool.stream_position().map_err(Trouble::writing(path))?;
        let copy = |out: &mut dyn Write| {
            let mut spool = spool;
            spool.rewind()?;
            io::copy(&mut spool.take(length).chain(more.as_bytes()), out).map(drop)
        };
        action(spool).map_err(|cause| {
            let kept = rescue::keep(
                Some(atomic::directory_of(path)),
                self.readers,
                progress,
                copy,
            );
            Trouble::writing(path)(cause).and(kept)
        })
    }
}

/// Where the numbers came from. On Linux, `/dev/stdin` leads to the file that the shell opened.
fn input_files<'a>(arguments: &Arguments, items: &'a [Item]) -> Vec<&'a Path> {
    let input = |item: &'a Item| match item.file.as_deref() {
        Some(path) if path != "-" => Some(path),
        None if arguments.number.as_deref() != Some("-") => None,
        _ => Some(Path::new("/dev/stdin")),
    };
    let mut inputs: Vec<_> = items.iter().filter_map(input).collect();
    inputs.dedup();
    inputs
}
