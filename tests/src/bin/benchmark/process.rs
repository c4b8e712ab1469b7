//! Times whole processes.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;

/// A run shorter than this is repeated, since a moment's noise can double it.
const SHORT_SECONDS: f64 = 15.0;
const SECONDS_FOR_REPEATS: f64 = 8.0;
const FEWEST_REPEATS: usize = 2;
const MOST_REPEATS: usize = 21;

#[derive(Debug)]
pub(crate) struct Timing {
    pub(crate) seconds: f64,
    /// The most resident memory.
    pub(crate) peak_kib: u64,
    pub(crate) stdout: String,
}

/// The standard output of a command, which must succeed.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command.stdin(Stdio::null()).output();
    let output = output.map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        let stderr = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?}: {}: {}", output.status, stderr.trim()).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn timed(command: &mut Command) -> Result<(f64, String)> {
    let start = Instant::now();
    let stdout = output(command)?;
    Ok((start.elapsed().as_secs_f64(), stdout))
}

/// One run in `dir`, under GNU time for the memory figure.
pub(crate) fn once(command: &Command, dir: &Path) -> Result<Timing> {
    let mut wrapped = Command::new("time");
    wrapped.args(["-f", "%M", "-o", "peak"]).current_dir(dir);
    let (seconds, stdout) = timed(wrapped.arg(command.get_program()).args(command.get_args()))?;
    Ok(Timing {
        seconds,
        peak_kib: std::fs::read_to_string(dir.join("peak"))?.trim().parse()?,
        stdout,
    })
}

/// One run if it is long. If it is short, the fastest of several, which must all print the same.
pub(crate) fn measure(command: &mut Command, dir: &Path) -> Result<Timing> {
    let mut first = once(command, dir)?;
    if first.seconds < SHORT_SECONDS {
        let repeats =
            ((SECONDS_FOR_REPEATS / first.seconds) as usize).clamp(FEWEST_REPEATS, MOST_REPEATS);
        for _ in 0..repeats {
            let (seconds, stdout) = timed(command.current_dir(dir))?;
            if stdout != first.stdout {
                return Err(format!("{command:?}: its output changed between runs").into());
            }
            first.seconds = first.seconds.min(seconds);
        }
    }
    Ok(first)
}
