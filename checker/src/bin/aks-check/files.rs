//! The files that the CERT arguments stand for, and those that a directory passes over.

use std::io;
use std::iter::once;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use aks_cli::console::{counted, escape_path, is_directory, walk};
use aks_explain::words::list;

use aks_cli::stamp::is_report_file;

const NAMES_SHOWN: usize = 3;

/// Finds certificate files, and keeps the names of the others.
#[derive(Default)]
pub(crate) struct Finder(Mutex<Vec<PathBuf>>);

impl Finder {
    /// The files of one argument. A file that is named is never passed over.
    pub(crate) fn files(
        &self,
        path: &Path,
    ) -> Box<dyn Iterator<Item = (PathBuf, io::Result<()>)> + Send + '_> {
        if !is_directory(path) {
            return Box::new(once((path.to_owned(), Ok(()))));
        }
        Box::new(walk(path, move |file| {
            let is_wanted = has_extension(file, "jsonl")
                || has_extension(file, "json") && !is_report_file(file);
            if !is_wanted {
                self.0
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .push(file.to_owned());
            }
            is_wanted
        }))
    }

    /// The names, safe to show.
    pub(crate) fn passed_over(self) -> Vec<String> {
        let files = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        files.iter().map(|file| escape_path(file)).collect()
    }
}

pub(crate) fn passed_over_summary(names: &[String]) -> Option<String> {
    let more = (names.len() > NAMES_SHOWN).then(|| format!("{} more", names.len() - NAMES_SHOWN));
    let shown = list(names.iter().take(NAMES_SHOWN).chain(&more));
    let count = counted(names.len(), "other file");
    (!names.is_empty()).then(|| format!("passed over {count}: {shown}"))
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    (path.extension()).is_some_and(|actual| actual.eq_ignore_ascii_case(extension))
}

/// The bytes in all the files, unless one of them is a stream.
pub(crate) fn total_bytes(paths: &[PathBuf]) -> Option<u64> {
    let size = |(file, _): (PathBuf, _)| match file.metadata() {
        _ if file == Path::new("-") => None,
        Ok(metadata) => metadata.is_file().then_some(metadata.len()),
        Err(_) => Some(0),
    };
    let finder = Finder::default();
    let mut sizes = paths.iter().flat_map(|path| finder.files(path)).map(size);
    sizes.try_fold(0u64, |sum, size| sum.checked_add(size?))
}
