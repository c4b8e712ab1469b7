//! Why a certificate is not written.

use std::io;
use std::path::{Path, PathBuf};

use aks_cli::console::{cannot_print, escape_path};
use aks_prover::foreign::Error;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Trouble {
    #[error("{0}; if it was left partial, --finish proves the rest")]
    Partial(Error),
    #[error(transparent)]
    Convert(Error),
    #[error("cannot read it: {0}")]
    Read(io::Error),
    #[error("{0}")]
    Parse(String),
    #[error("there is no certificate to convert")]
    Nothing,
    #[error("a file in this format holds one certificate; use --out-dir DIR for several")]
    Several,
    #[error("{} is a source, and the output would replace it; name another file", escape_path(.0))]
    OwnSource(PathBuf),
    #[error("{} holds something else, and is left alone", escape_path(.0))]
    Occupied(PathBuf),
    #[error("cannot write {}: {cause}", escape_path(path))]
    Write { path: PathBuf, cause: io::Error },
    #[error("{}", cannot_print(.0))]
    Stdout(io::Error),
    #[error("cannot start the threads: {0}; ask for fewer with --threads")]
    Threads(String),
    #[error("cannot handle signals: {0}")]
    Signals(io::Error),
}

impl Trouble {
    /// The exit status. Over several certificates, the greatest counts.
    pub(crate) fn status(&self) -> u8 {
        match self {
            Self::Convert(Error::Wrong { .. } | Error::Composite) => 1,
            _ => 2,
        }
    }

    /// Whether the certificates after this one would fare no better.
    pub(crate) fn ends_the_run(&self) -> bool {
        matches!(self, Self::Write { .. } | Self::Stdout(_))
    }

    /// For `map_err`.
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Write {
            path: path.to_owned(),
            cause,
        }
    }
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Self {
        match error {
            Error::Partial { .. } => Self::Partial(error),
            _ => Self::Convert(error),
        }
    }
}
