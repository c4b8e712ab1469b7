//! Files that appear whole or not at all, on any volume that can rename.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use tempfile::NamedTempFile;

use super::signals;

/// The codes, beside those with a kind, by which a volume says that it knows no such request.
const REFUSALS: &[i32] = if cfg!(windows) {
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    &[1, 50]
} else {
    &[libc::ENOTTY, libc::ENOTSUP]
};

/// Who may read a file that is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readers {
    /// Those of the file that it replaces, or else those whom the umask allows.
    Usual,
    /// Its owner alone. Only on Unix does that differ.
    Owner,
}

impl Readers {
    /// For a file that holds a secret, or none.
    pub fn of_secret(is_secret: bool) -> Self {
        if is_secret { Self::Owner } else { Self::Usual }
    }

    /// Puts `contents` in place of whatever is at `path`.
    pub fn replace(self, path: &Path, contents: impl Read) -> io::Result<()> {
        let _delay = signals::delay();
        let old = fs::metadata(path).ok().filter(|_| self == Self::Usual);
        self.stage(path, contents, old)?.persist(path)?;
        sync_name(path)
    }

    /// Fails with [`ErrorKind::AlreadyExists`] if anything is at `path`.
    pub fn create(self, path: &Path, contents: impl Read) -> io::Result<()> {
        let _delay = signals::delay();
        if let Err(refused) = self.stage(path, contents, None)?.persist_noclobber(path) {
            // The volume may have neither hard links nor a rename that does not replace. A look
            // and a plain rename are then the best that can be done.
            if refused.error.kind() == ErrorKind::AlreadyExists || is_taken(path)? {
                return Err(ErrorKind::AlreadyExists.into());
            }
            refused.file.persist(path)?;
        }
        sync_name(path)
    }

    /// The name does not end in `.json`, so what a SIGKILL leaves is never taken for a certificate.
    fn stage(
        self,
        path: &Path,
        mut contents: impl Read,
        old: Option<fs::Metadata>,
    ) -> io::Result<NamedTempFile> {
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        if self == Self::Owner {
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let mut staged = hidden_name().make_in(directory_of(path), |path| options.open(path))?;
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
        sync(file)?;
        Ok(staged)
    }
}

/// Puts `contents` in place of whatever is at `path`, with the same permissions and, where that is
/// allowed, the same owner and group.
pub fn replace(path: &Path, contents: impl Read) -> io::Result<()> {
    Readers::Usual.replace(path, contents)
}

/// Fails with [`ErrorKind::AlreadyExists`] if anything is at `path`.
pub fn create(path: &Path, contents: impl Read) -> io::Result<()> {
    Readers::Usual.create(path, contents)
}

/// The directory that holds `path`.
pub fn directory_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| *parent != "");
    parent.unwrap_or(Path::new("."))
}

/// A file without a name, which no kill can leave behind.
pub fn scratch_file(directory: &Path) -> io::Result<File> {
    tempfile::tempfile_in(directory)
}

/// Creates a small file in just the way of a real one, and removes it. So whatever the volume
/// cannot do shows before the work, and not after it.
pub fn try_directory(directory: &Path) -> io::Result<()> {
    let _delay = signals::delay();
    // The answer removes the file when it is dropped.
    let trial = hidden_name().make_in(directory, |path| {
        create(path, &b"\n"[..]).inspect_err(|error| {
            if error.kind() != ErrorKind::AlreadyExists {
                fs::remove_file(path).ok();
            }
        })
    });
    trial.map(drop)
}

/// Flushes a file to the disk, as far as its volume can. Data that was lost is still an error.
pub fn sync(file: &File) -> io::Result<()> {
    let synced = file.sync_all();
    // On macOS that was F_FULLFSYNC. A network share that refuses it may take the plain call.
    #[cfg(unix)]
    let synced = match synced {
        Err(error) if is_refusal(&error) => rustix::fs::fsync(file).map_err(Into::into),
        synced => synced,
    };
    match synced {
        Err(error) if is_refusal(&error) => Ok(()),
        synced => synced,
    }
}

/// Makes a new name outlast a power cut, unless its directory cannot be read or cannot be synced.
pub fn sync_name(path: &Path) -> io::Result<()> {
    match File::open(directory_of(path)).and_then(|directory| sync(&directory)) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        synced if cfg!(target_os = "linux") => synced,
        // Other systems have other ways to say that they cannot.
        _ => Ok(()),
    }
}

fn is_refusal(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::InvalidInput | ErrorKind::Unsupported
    ) || error
        .raw_os_error()
        .is_some_and(|code| REFUSALS.contains(&code))
}

/// A symbolic link that leads nowhere takes its name too.
fn is_taken(path: &Path) -> io::Result<bool> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
        found => found.map(|_| true),
    }
}

fn hidden_name() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".aks-prove-").suffix(".tmp");
    builder
}
