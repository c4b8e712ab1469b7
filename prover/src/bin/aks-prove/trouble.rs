//! Whatever ends the whole run early.

use std::io;
use std::path::{Path, PathBuf};

use aks_cli::console::{cannot_print, escape_path};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Trouble {
    /// The message is already safe to show.
    #[error("{0}")]
    Input(String),
    #[error("cannot write {}: {cause}", escape_path(path))]
    Write { path: PathBuf, cause: io::Error },
    #[error("{}", cannot_print(.0))]
    Stdout(io::Error),
    /// A failed write, and what became of the certificate.
    #[error("{0}; {1}")]
    Rescued(Box<Self>, String),
    #[error(transparent)]
    Prover(#[from] aks_prover::Error),
    #[error("cannot start the threads: {0}; ask for fewer with --threads")]
    Threads(String),
    #[error("cannot handle signals: {0}")]
    Signals(io::Error),
    /// With a clause on what the checkpoint holds, if there is one.
    #[error("interrupted{0}")]
    Interrupted(String),
}

impl Trouble {
    /// Adds where the certificate is kept.
    pub(crate) fn and(self, kept: String) -> Self {
        Self::Rescued(self.into(), kept)
    }

    /// For `map_err`.
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Write {
            path: path.to_owned(),
            cause,
        }
    }
}
