//! Keeps a finished proof that cannot go where it was meant to.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use aks_cli::console::atomic::{self, Readers};
use aks_cli::console::{Progress, escape_path, signals};

/// Tries a new file in `near`, in the temporary directory and in the current one, and at last
/// standard error. The answer is a clause for the error message.
pub(crate) fn keep(
    near: Option<&Path>,
    readers: Readers,
    progress: &Progress,
    write: impl Fn(&mut dyn Write) -> io::Result<()>,
) -> String {
    let _delay = signals::delay();
    let temporary = std::env::temp_dir();
    let mut directories = near.into_iter().chain([&temporary, Path::new(".")]);
    match directories.find_map(|directory| new_file(directory, &write).ok()) {
        Some(path) => format!("what was proved is kept in {}", escape_path(&path)),
        None if readers == Readers::Owner => {
            "no file could keep what was proved, and a secret is not printed".to_owned()
        }
        None => {
            progress.suspend(|| write(&mut io::stderr().lock())).ok();
            "no file could keep what was proved, so it is printed above".to_owned()
        }
    }
}

/// Only its owner may read it.
fn new_file(
    directory: &Path,
    write: impl Fn(&mut dyn Write) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let mut file = tempfile::Builder::new()
        .prefix("aks-prove-")
        .suffix(".json")
        .tempfile_in(directory)?;
    write(&mut file)?;
    atomic::sync(file.as_file())?;
    Ok(file.keep()?.1)
}
