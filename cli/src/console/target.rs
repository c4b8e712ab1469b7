//! What the path of `-o` leads to, and whether it will take the output.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::atomic;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Where output goes.
#[derive(Debug)]
pub enum Target {
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Stream(File),
    /// A regular file, which need not exist.
    File {
        /// Its path, past any symbolic link.
        path: PathBuf,
        /// A nameless file in the same directory.
        spool: File,
    },
}

/// Changes nothing yet, but fails wherever it can be foreseen that writing would.
pub fn open(named: &Path) -> io::Result<Target> {
    let path = follow_links(named)?;
    if is_descriptor(&path) {
        return open_descriptor(&path).map(Target::Stream);
    }
    // This fails on a directory, and on a file that is write-protected or append-only.
    let old = match OpenOptions::new().write(true).open(&path) {
        Ok(file) if file.metadata().is_ok_and(|about| about.is_file()) => Some(file),
        Ok(file) => return Ok(Target::Stream(file)),
        Err(error) if error.kind() == ErrorKind::NotFound && names_a_file(&path) => None,
        Err(error) => return Err(error),
    };
    let directory = atomic::directory_of(&path);
    let spool = atomic::scratch_file(directory)?;
    atomic::try_directory(directory)?;
    match old.and_then(|old| obstacle_to_replacing(&old, directory, &spool)) {
        Some(obstacle) => Err(io::Error::other(format!(
            "{obstacle}, so it cannot be replaced; name another file, or redirect the output with >"
        ))),
        None => Ok(Target::File { path, spool }),
    }
}

/// Whether both paths lead to one file that exists.
pub fn is_same_file(left: &Path, right: &Path) -> bool {
    matches!((fs::canonicalize(left), fs::canonicalize(right)), (Ok(left), Ok(right)) if left == right)
}

/// The file that a symbolic link points to, which need not exist. Replacing it keeps the link.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if is_descriptor(&path) || !path.is_symlink() {
            return Ok(path);
        }
        path = atomic::directory_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// `/dev/stdout` leads to one of these. The shell's own file may lie behind it.
fn is_descriptor(path: &Path) -> bool {
    let directory = real_directory(path);
    directory == Path::new("/dev/fd")
        || (directory.starts_with("/proc") && directory.ends_with("fd"))
}

fn real_directory(path: &Path) -> PathBuf {
    fs::canonicalize(atomic::directory_of(path)).unwrap_or_default()
}

/// One of our own is never opened anew: that would give it a second offset, and then our output and
/// whatever else goes to the descriptor would overwrite each other.
fn open_descriptor(path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    {
        let directory = real_directory(path);
        let ours = directory == Path::new("/dev/fd")
            || fs::canonicalize("/proc/self").is_ok_and(|us| directory.starts_with(us));
        let number = path
            .file_name()
            .and_then(|name| name.to_str()?.parse().ok());
        if ours && let Some(number) = number {
            return super::inherited_for_writing(number);
        }
    }
    OpenOptions::new().append(true).open(path)
}

/// `Path` overlooks the end of `new/` and `new/.`, and the rename would fail only after the proof.
fn names_a_file(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    path.file_name()
        .is_some_and(|name| bytes.ends_with(name.as_encoded_bytes()))
}

/// Why a rename would not replace `old`, though it can be written. `new` is ours, and lies beside it.
#[cfg(unix)]
fn obstacle_to_replacing(old: &File, directory: &Path, new: &File) -> Option<&'static str> {
    use std::os::unix::{fs::MetadataExt, io::AsRawFd};
    const STICKY: u32 = 0o1000;
    const ROOT: u32 = 0;

    let directory = directory.metadata().ok()?;
    let may_remove = [ROOT, directory.uid(), old.metadata().ok()?.uid()];
    if directory.mode() & STICKY != 0 && !may_remove.contains(&new.metadata().ok()?.uid()) {
        return Some("it is another user's file in a sticky directory");
    }
    // Only Linux tells, and only there are single files mounted, as into a container.
    let mount = |file: &File| {
        let about = fs::read_to_string(format!("/proc/self/fdinfo/{}", file.as_raw_fd())).ok()?;
        let line = about.lines().find(|line| line.starts_with("mnt_id:"));
        line.map(str::to_owned)
    };
    (mount(old)? != mount(new)?).then_some("it is a mount point")
}

#[cfg(not(unix))]
fn obstacle_to_replacing(_: &File, _: &Path, _: &File) -> Option<&'static str> {
    None
}
