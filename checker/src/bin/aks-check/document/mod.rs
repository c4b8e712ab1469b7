//! `--report`: the whole run in one file, to hand on.

mod contents;
mod html;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use aks_cli::console::target::{self, Target};
use aks_cli::console::{atomic, escape_path};

use crate::covers::{Covers, LIMITS};
use crate::files::has_extension;
use crate::json::ascii;
use crate::report::{Judgement, Report};
use crate::scope::Scope;
use crate::secrets::Secrets;
use aks_cli::stamp::{FORMAT, is_report_file};
use contents::{Contents, Finding, InputFile};

pub(crate) struct Document<'a> {
    named: PathBuf,
    target: Target,
    secrets: &'a Secrets,
    contents: Contents,
}

impl<'a> Document<'a> {
    /// Fails before any check, if it can be foreseen that the file will not be written.
    pub(crate) fn open(
        named: &Path,
        scope: &Scope,
        secrets: &'a Secrets,
        is_command_secret: bool,
    ) -> Result<Self, String> {
        if !has_extension(named, "html") && !has_extension(named, "json") {
            return Err(trouble(named, "the name must end in .html or .json"));
        }
        let has_contents = named
            .metadata()
            .is_ok_and(|it| it.is_file() && it.len() > 0);
        if has_contents && !is_report_file(named) {
            return Err(trouble(
                named,
                "this file is no earlier report, so it is left alone",
            ));
        }
        Ok(Self {
            named: named.to_owned(),
            target: target::open(named).map_err(|error| trouble(named, error))?,
            secrets,
            contents: Contents {
                format: FORMAT,
                checker: env!("CARGO_PKG_VERSION"),
                command: (!is_command_secret).then(|| command(scope)),
                ..Contents::default()
            },
        })
    }

    pub(crate) fn add(&mut self, report: &Report) {
        let list = match report.judgement {
            Judgement::Proved { .. } | Judgement::Audited => &mut self.contents.certificates,
            _ => &mut self.contents.failures,
        };
        list.push(Finding::new(report, self.secrets));
    }

    pub(crate) fn write(
        self,
        result: &'static str,
        covers: &Covers,
        mut summary: Vec<String>,
        passed_over: Vec<String>,
    ) -> Result<(), String> {
        let input = |input| InputFile::new(input, covers, self.secrets);
        let mut inputs: Vec<_> = covers.inputs.iter().map(input).collect();
        inputs.sort_by_key(|input| input.numbers.iter().all(|number| number.is_proved()));
        summary.extend((!inputs.is_empty()).then(|| LIMITS.to_owned()));
        let contents = Contents {
            result,
            summary,
            inputs,
            passed_over,
            ..self.contents
        };
        let text = if has_extension(&self.named, "html") {
            html::page(&contents)
        } else {
            let json = serde_json::to_string_pretty(&contents).expect("every key is a string");
            json.lines().map(|line| ascii(line) + "\n").collect()
        };
        let written: io::Result<()> = match self.target {
            Target::Stream(mut stream) => stream.write_all(text.as_bytes()),
            Target::File { path, .. } => atomic::replace(&path, text.as_bytes()),
        };
        written.map_err(|error| trouble(&self.named, error))
    }
}

fn trouble(named: &Path, cause: impl std::fmt::Display) -> String {
    format!("--report {}: {cause}", escape_path(named))
}

/// This run's command line, for the system's usual shell, with a fresh seed written out.
fn command(scope: &Scope) -> String {
    let mut words: Vec<_> = std::env::args_os()
        .skip(1)
        .map(|it| escape_path(it.as_ref()))
        .collect();
    if let Scope::Sample { seed, .. } = scope
        && !words.iter().any(|word| word.starts_with("--seed"))
    {
        words.insert(0, format!("--seed={seed}"));
    }
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "-_./=:+".contains(it);
    let quoted = |word: &String| match word {
        _ if !word.is_empty() && word.chars().all(is_plain) => format!(" {word}"),
        // A backslash just before the closing quote would escape it.
        _ if cfg!(windows) => format!(" \"{word}{}\"", &word[word.trim_end_matches('\\').len()..]),
        _ => format!(" '{}'", word.replace('\'', r"'\''")),
    };
    format!("aks-check{}", String::from_iter(words.iter().map(quoted)))
}
