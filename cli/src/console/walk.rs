//! Finds the files below a directory.

use std::collections::HashSet;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

/// Every `wanted` file in order of name, and each entry that could hide one but cannot be read.
/// Symbolic links are followed, and no directory is entered twice.
pub fn walk<F: Fn(&Path) -> bool>(
    directory: &Path,
    wanted: F,
) -> impl Iterator<Item = (PathBuf, io::Result<()>)> + use<F> {
    let (top, mut entered) = (directory.to_owned(), HashSet::new());
    let is_new = move |entry: &DirEntry| {
        let is_directory = entry.file_type().is_dir();
        !(is_directory && (entry.path().canonicalize()).is_ok_and(|path| !entered.insert(path)))
    };
    let entries = WalkDir::new(&top).follow_links(true).sort_by_file_name();
    let entries = entries.into_iter().filter_entry(is_new);
    entries.filter_map(move |entry| match entry {
        Ok(entry) if entry.file_type().is_dir() || !wanted(entry.path()) => None,
        Ok(entry) if entry.file_type().is_file() => Some((entry.into_path(), Ok(()))),
        // Opening a named pipe could wait for ever.
        Ok(entry) => Some((entry.into_path(), refusal("not a regular file".into()))),
        Err(error) => {
            let path = error.path().unwrap_or(&top).to_owned();
            // A link back up the tree has no cause, and hides nothing.
            let cause = error.into_io_error()?;
            let found = match path.read_link() {
                // Whatever its name, it may stand for a part of the archive that is not mounted.
                Ok(target) => refusal(format!(
                    "cannot follow the link to {}: {cause}",
                    target.display()
                )),
                // A temporary file, which has gone since the directory was read.
                Err(_) if cause.kind() == ErrorKind::NotFound && !wanted(&path) => return None,
                Err(_) => Err(cause),
            };
            Some((path, found))
        }
    })
}

fn refusal(reason: String) -> io::Result<()> {
    Err(io::Error::other(reason))
}
