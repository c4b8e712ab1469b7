//! Turns the paths on a command line into files to read.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use glob::MatchOptions;

use super::walk::walk;

/// Whether this is a directory, and not `-`.
pub fn is_directory(path: &Path) -> bool {
    path != "-" && path.is_dir()
}

/// Opens a file, or standard input for `-`.
///
/// # Errors
/// The system's own.
pub fn open_input(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    Ok(if path == "-" {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    })
}

/// Each path, or if it names nothing, all that its `*` and `?` match. No shell does that on Windows.
/// Only paths are expanded, since the formula `2*3` would match a file called `2023`.
pub fn expand_wildcards(paths: &[PathBuf]) -> Vec<PathBuf> {
    let options = MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let matches = |path: &Path| {
        let pattern = path
            .to_str()
            .filter(|text| text.contains(['*', '?']) && !path.exists())?;
        let found = glob::glob_with(&pattern.replace('[', "[[]"), options).ok()?;
        // What cannot be searched stays in the list, to fail when it is read.
        let found = found.map(|path| path.unwrap_or_else(|error| error.path().to_owned()));
        Some(found.collect::<Vec<_>>()).filter(|found| !found.is_empty())
    };
    let expand = |path: &PathBuf| matches(path).unwrap_or_else(|| vec![path.clone()]);
    paths.iter().flat_map(expand).collect()
}

/// The files that these paths stand for, in order. A directory is every file below it that is not
/// hidden. What cannot be reached, and a directory without a file, comes with its error.
pub fn input_files(paths: &[PathBuf]) -> Vec<(PathBuf, io::Result<()>)> {
    let files = |path: PathBuf| {
        if !is_directory(&path) {
            return vec![(path, Ok(()))];
        }
        let is_visible = |file: &Path| {
            let mut names = file.strip_prefix(&path).unwrap_or(file).iter();
            !names.any(|name| name.as_encoded_bytes().starts_with(b"."))
        };
        let found: Vec<_> = walk(&path, is_visible)
            .filter(|(file, _)| is_visible(file))
            .collect();
        if found.is_empty() {
            return vec![(
                path,
                Err(io::Error::other("there is no file below this directory")),
            )];
        }
        found
    };
    expand_wildcards(paths)
        .into_iter()
        .flat_map(files)
        .collect()
}
