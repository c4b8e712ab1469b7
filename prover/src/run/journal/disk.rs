//! Where systems and volumes differ: who may read a file, and how it is flushed.

use std::fs::{DirBuilder, File};
use std::io::{self, ErrorKind};
use std::path::Path;

/// The codes, beside those with a kind, by which a volume says that it knows no such request.
const REFUSALS: &[i32] = if cfg!(windows) {
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    &[1, 50]
} else if cfg!(target_vendor = "apple") {
    // ENOTTY and ENOTSUP.
    &[25, 45]
} else {
    &[25]
};

/// With any parents that are missing.
pub(super) fn create_directory(path: &Path, owner_only: bool) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    if owner_only {
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    }
    builder.recursive(true).create(path)
}

pub(super) fn create_file(path: &Path, owner_only: bool) -> io::Result<File> {
    let mut options = File::options();
    if owner_only {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    options.write(true).create_new(true).open(path)
}

/// A volume that cannot flush is no failure: the checksum finds what a power cut then spoils.
pub(super) fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ if REFUSALS.contains(&error.raw_os_error().unwrap_or(0)) => Ok(()),
        _ => Err(error),
    })
}

/// Makes a new name durable, on the systems that can.
pub(super) fn sync_directory(path: &Path) {
    File::open(path)
        .and_then(|directory| directory.sync_all())
        .ok();
}
