//! The trusted library stays small and plain.

use std::{fs, path::Path};

/// The lines of code under a directory: not blank lines, comments, tests or the command line.
fn code(directory: &Path) -> Vec<String> {
    let mut lines = Vec::new();
    for entry in fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        if path.ends_with("bin") || path.ends_with("tests.rs") {
            continue;
        } else if path.is_dir() {
            lines.extend(code(&path));
        } else {
            lines.extend(fs::read_to_string(path).unwrap().lines().map(String::from));
        }
    }
    lines.retain(|line| !line.trim().is_empty() && !line.trim().starts_with("//"));
    lines
}

fn library() -> Vec<String> {
    code(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
}

#[test]
fn the_library_has_at_most_1600_lines() {
    let lines = library().len();
    assert!((500..=1600).contains(&lines), "{lines} lines");
}

#[test]
fn the_library_has_no_floats_input_output_or_unsafe() {
    let lines = library();
    assert!(lines.contains(&"#![forbid(unsafe_code)]".to_owned()));
    let banned = "f32 f64 io fs net env process time println eprintln dbg rustfmt";
    for line in lines {
        let mut words = line.split(|c: char| !c.is_alphanumeric());
        assert!(
            !words.any(|word| banned.split(' ').any(|x| x == word)),
            "{line}"
        );
    }
}
