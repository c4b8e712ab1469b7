//! How a file from `aks-check --report` is known again.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The first thing in either form of the report.
pub const FORMAT: &str = "aks-report/1";
const BYTES_READ: usize = 64;

/// Whether a text starts as a report does.
pub fn is_report(text: &[u8]) -> bool {
    let mut start = text[..text.len().min(BYTES_READ)].to_vec();
    start.retain(|byte| !byte.is_ascii_whitespace());
    let stamps = [
        format!("{{\"format\":\"{FORMAT}\""),
        format!("<!DOCTYPEhtml><!--{FORMAT}-->"),
    ];
    stamps
        .iter()
        .any(|stamp| start.starts_with(stamp.as_bytes()))
}

/// It opens only a regular file, since a named pipe could wait for ever.
pub fn is_report_file(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = |file: File| file.take(BYTES_READ as u64).read_to_end(&mut start);
    path.is_file() && File::open(path).and_then(read).is_ok() && is_report(&start)
}
