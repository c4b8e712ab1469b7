//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use tempfile::NamedTempFile;

use super::signals;

/// The directory that holds `path`.
pub fn directory_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| *parent != "");
    parent.unwrap_or(Path::new("."))
}

/// A file without a name, which no kill can leave behind. Making one also shows that the directory
/// can be written.
pub fn scratch_file(directory: &Path) -> io::Result<File> {
    tempfile::tempfile_in(directory)
}

/// Puts `contents` in place of whatever is at `path`, with the same permissions and, where that is
/// allowed, the same owner and group.
pub fn replace(path: &Path, contents: impl Read) -> io::Result<()> {
    let _delay = signals::delay();
    stage(path, contents, fs::metadata(path).ok())?.persist(path)?;
    sync_name(path)
}

/// Fails with [`io::ErrorKind::AlreadyExists`] if anything is at `path`.
pub fn create(path: &Path, contents: impl Read) -> io::Result<()> {
    let _delay = signals::delay();
    stage(path, contents, None)?.persist_noclobber(path)?;
    sync_name(path)
}

/// Makes a new name outlast a power cut, unless its directory cannot be read or cannot be synced.
pub fn sync_name(path: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(directory_of(path)).and_then(|directory| directory.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        synced if cfg!(target_os = "linux") => synced,
        // Other systems have other ways to say that they cannot.
        _ => Ok(()),
    }
}

/// The name does not end in `.json`, so what a SIGKILL leaves is never taken for a certificate.
fn stage(
    path: &Path,
    mut contents: impl Read,
    old: Option<fs::Metadata>,
) -> io::Result<NamedTempFile> {
    // Opened like any new file, so that the umask decides who may read it.
    let mut staged = tempfile::Builder::new()
        .prefix(".aks-prove-")
        .suffix(".tmp")
        .make_in(directory_of(path), |path| File::create_new(path))?;
    let file = staged.as_file_mut();
    // Only root may give a file away, and some file systems have no owners or permissions.
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            fchown(&*file, None, Some(old.gid())).ok();
            fchown(&*file, Some(old.uid()), None).ok();
        }
        file.set_permissions(old.permissions()).ok();
    }
    io::copy(&mut contents, file)?;
    // Without this, a power cut after the rename could leave an empty file.
    file.sync_all()?;
    Ok(staged)
}
