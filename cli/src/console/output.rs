//! Writing lines. Unlike `println!`, these do not panic on a closed pipe.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::OnceLock;

use crate::text::{escape, escape_path};

/// The name that starts each message.
pub(super) static PROGRAM: OnceLock<String> = OnceLock::new();

/// What messages call the path `-`.
pub const STANDARD_INPUT: &str = "standard input";

/// What messages call a path that is read.
pub fn input_name(path: &Path) -> String {
    if path == "-" {
        STANDARD_INPUT.to_owned()
    } else {
        escape_path(path)
    }
}

/// The message for a failed write to standard output.
pub fn cannot_print(cause: &io::Error) -> String {
    format!("cannot write to standard output: {cause}")
}

/// Writes a line to standard output.
///
/// # Errors
/// The stream's own; a closed pipe is [`io::ErrorKind::BrokenPipe`].
pub fn print_line(line: &str) -> io::Result<()> {
    print(format!("{line}\n").as_bytes())
}

/// Finds out, before any long work, whether standard output is open for writing.
///
/// # Errors
/// On Unix, if it is closed or only open for reading.
pub fn try_stdout() -> io::Result<()> {
    #[cfg(unix)]
    super::system::inherited_for_writing(libc::STDOUT_FILENO)?;
    Ok(())
}

/// `io::Stdout` reports success when its descriptor cannot be written, so this writes to a copy.
pub(super) fn print(text: &[u8]) -> io::Result<()> {
    static COPY: OnceLock<File> = OnceLock::new();
    let mut stdout = io::stdout().lock();
    // A Windows console takes UTF-16, to which only `io::Stdout` converts.
    if cfg!(windows) && stdout.is_terminal() {
        return stdout.write_all(text).and_then(|()| stdout.flush());
    }
    if let Some(mut copy) = COPY.get() {
        return copy.write_all(text);
    }
    #[cfg(unix)]
    let copy = std::os::fd::AsFd::as_fd(&stdout).try_clone_to_owned()?;
    #[cfg(windows)]
    let copy = std::os::windows::io::AsHandle::as_handle(&stdout).try_clone_to_owned()?;
    COPY.get_or_init(|| copy.into()).write_all(text)
}

/// Writes a line to standard error. A failure is dropped: there is nowhere left to report it.
pub fn eprint_line(line: &str) {
    // One write for the whole line, so that processes which share a log do not mix theirs.
    io::stderr().write_all(format!("{line}\n").as_bytes()).ok();
}

/// Writes an error or a note to standard error, escaped, after the program's name.
pub fn say(message: &str) {
    let program = PROGRAM.get().map_or("aks", String::as_str);
    eprint_line(&format!("{program}: {}", escape(message)));
}

/// Whether `stream` is a terminal that understands escape codes, and `NO_COLOR` is unset or empty.
pub fn use_colour(stream: &impl IsTerminal) -> bool {
    is_capable_terminal(stream) && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

pub(super) fn is_capable_terminal(stream: &impl IsTerminal) -> bool {
    // Asking a Windows console is what switches its escape codes on.
    let windows_takes_codes =
        || cfg!(windows) && console::Term::stderr().features().colors_supported();
    stream.is_terminal()
        && std::env::var_os("TERM").map_or_else(windows_takes_codes, |term| term != "dumb")
}
