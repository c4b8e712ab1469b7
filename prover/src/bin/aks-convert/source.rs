//! Finds the files, and cuts them into certificates.

use std::fs;
use std::io::{self, Cursor, Read};
use std::iter::{from_fn, once};
use std::path::{Path, PathBuf};

use aks_cli::console::atomic::Readers;
use aks_cli::console::target::is_same_file;
use aks_cli::console::{expand_wildcards, input_files, input_name, open_input};
use aks_cli::input::Decoder;
use aks_cli::split::Splitter;
use aks_prover::foreign::Format;
use aks_schema::limits;

use crate::arguments::Arguments;
use crate::trouble::Trouble;

/// So many bytes tell whether a file is JSON.
const HEAD: u64 = 64;
/// In a directory, a file with such a name must be a certificate.
const EXTENSIONS: [&str; 9] = [
    "json", "jsonl", "out", "primo", "gp", "pari", "txt", "mpu", "cert",
];

pub(crate) struct Source {
    path: PathBuf,
    /// The path below the directory that was named, or else the file's own name.
    name: PathBuf,
    /// Whether it is passed over if it is no certificate.
    pub(crate) is_optional: bool,
    /// What kept a walk from reading it.
    obstacle: Option<String>,
}

pub(crate) fn list(arguments: &Arguments) -> Vec<Source> {
    let out_dir = arguments
        .out_dir
        .as_ref()
        .and_then(|path| path.canonicalize().ok());
    // Without this, a second run would convert the results of the first.
    let is_result = |path: &Path| {
        let is_inside =
            |out_dir| fs::canonicalize(path).is_ok_and(|path| path.starts_with(out_dir));
        has_extension(path, arguments.to.extension()) && out_dir.as_ref().is_some_and(is_inside)
    };
    let mut sources = Vec::new();
    for named in expand_wildcards(&arguments.paths) {
        for (path, found) in input_files(std::slice::from_ref(&named)) {
            let is_found = path != named;
            let name = match path.strip_prefix(&named) {
                Ok(below) if is_found => below.into(),
                _ => path
                    .file_name()
                    .filter(|_| path != *"-")
                    .map_or("stdin".into(), PathBuf::from),
            };
            if !(is_found && is_result(&path)) {
                sources.push(Source {
                    is_optional: is_found
                        && !EXTENSIONS
                            .iter()
                            .any(|extension| has_extension(&path, extension)),
                    obstacle: found.err().map(|error| error.to_string()),
                    path,
                    name,
                });
            }
        }
    }
    sources
}

#[cfg(unix)]
fn is_private(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    const GROUP_OR_OTHERS_READ: u32 = 0o044;
    fs::metadata(path)
        .is_ok_and(|about| about.is_file() && about.mode() & GROUP_OR_OTHERS_READ == 0)
}

#[cfg(not(unix))]
fn is_private(_: &Path) -> bool {
    false
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|actual| actual.eq_ignore_ascii_case(extension))
}

/// What should be one certificate.
pub(crate) struct Entry<'a> {
    pub(crate) source: &'a Source,
    /// Its place, from 1, in a file of several.
    pub(crate) number: Option<u64>,
    pub(crate) text: Result<String, Trouble>,
}

type Texts = Box<dyn Iterator<Item = Result<String, Trouble>> + Send>;

impl Source {
    /// On Linux, `/dev/stdin` leads to the file that the shell opened.
    fn file(&self) -> &Path {
        if self.path == *"-" {
            Path::new("/dev/stdin")
        } else {
            &self.path
        }
    }

    pub(crate) fn is_at(&self, path: &Path) -> bool {
        is_same_file(path, self.file())
    }

    /// `aks-prove` keeps the certificate of a private key's prime to its owner, and so must we.
    pub(crate) fn readers(&self) -> Readers {
        Readers::of_secret(is_private(self.file()))
    }

    /// The file is read as the entries are taken.
    pub(crate) fn entries(&self, takes_several: bool) -> impl Iterator<Item = Entry<'_>> + Send {
        let only = |trouble| Box::new(once(Err(trouble))) as Texts;
        let mut texts = self
            .texts()
            .unwrap_or_else(|cause| only(Trouble::Read(cause)));
        let start: Vec<_> = texts.by_ref().take(2).collect();
        let (texts, is_numbered) = match start.len() {
            2 if !takes_several && start.iter().all(Result::is_ok) => {
                (only(Trouble::Several), false)
            }
            count => (Box::new(start.into_iter().chain(texts)) as Texts, count > 1),
        };
        (1..).zip(texts).map(move |(number, text)| Entry {
            source: self,
            number: is_numbered.then_some(number),
            text,
        })
    }

    /// Only our own certificates may share a file. Primo's comments need not be UTF-8.
    fn texts(&self) -> io::Result<Texts> {
        if let Some(obstacle) = &self.obstacle {
            return Err(io::Error::other(obstacle.clone()));
        }
        let mut stream = Decoder::new(open_input(&self.path)?);
        let mut bytes = Vec::new();
        stream.by_ref().take(HEAD).read_to_end(&mut bytes)?;
        if !bytes.trim_ascii_start().starts_with(b"{") {
            stream.take(limits::TEXT_BYTES).read_to_end(&mut bytes)?;
            return Ok(Box::new(once(Ok(
                String::from_utf8_lossy(&bytes).into_owned()
            ))));
        }
        let mut pieces = Splitter::new(Cursor::new(bytes).chain(stream), false);
        Ok(Box::new(from_fn(move || {
            let piece = pieces.next()?.map_err(Trouble::Read);
            let certificate = piece.and_then(|piece| piece.parse().map_err(Trouble::Parse));
            Some(
                certificate
                    .inspect(|_| pieces.renew_patience())
                    .map(|certificate| certificate.to_json_line()),
            )
        })))
    }
}

impl Entry<'_> {
    /// Starts each message about it.
    pub(crate) fn place(&self) -> String {
        let number = self.number.map(|number| format!(": certificate {number}"));
        input_name(&self.source.path) + &number.unwrap_or_default()
    }

    /// Its file below `--out-dir`. The old ending stays, so that `a.gp` and `a.out` do not collide.
    pub(crate) fn name(&self, to: Format) -> PathBuf {
        let number = self.number.map(|number| format!("{number}."));
        self.source
            .name
            .with_added_extension(number.unwrap_or_default() + to.extension())
    }
}
