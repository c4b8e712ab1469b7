//! Files in the shapes that people have, through both programs.

use std::fs;

use aks_tests::{Run, checker, data, prover, run};

/// The files that are read, with a warning. Any other row with a word is refused.
const WARNED_OF: [&str; 2] = ["limbs.txt", "lost-superscripts.txt"];

/// A row of `expected.tsv`.
#[derive(Debug)]
struct Case {
    file: String,
    options: Vec<String>,
    numbers: Vec<String>,
    /// What a refusal or a warning must hold, if there are no numbers.
    word: String,
}

fn cases() -> Vec<Case> {
    let table = fs::read_to_string(data("shapes/expected.tsv")).unwrap();
    let words = |text: &str| text.split_whitespace().map(str::to_owned).collect();
    let case = |row: &str| {
        let cells: Vec<&str> = row.split('\t').collect();
        Case {
            file: data("shapes").join(cells[0]).display().to_string(),
            options: words(cells[1]),
            numbers: words(cells[2]),
            word: cells[3].to_owned(),
        }
    };
    let cases: Vec<Case> = table.lines().skip(1).map(case).collect();
    assert_eq!(cases.len(), 34);
    cases
}

impl Case {
    /// `status` is that of a run that has read every number.
    #[track_caller]
    fn assert_met(&self, run: &Run, numbers: &[&str], status: i32) {
        let context = format!("{self:?}: {run:?}");
        if self.word.is_empty() {
            assert_eq!(numbers, self.numbers, "{context}");
            assert_eq!(run.code, Some(status), "{context}");
            assert!(!run.stderr.contains("warning"), "{context}");
            return;
        }
        // The name of the file may hold the word too.
        let messages = run.stderr.replace(&self.file, "").to_lowercase();
        assert!(messages.contains(&self.word), "{context}");
        let warned = WARNED_OF.iter().any(|name| self.file.ends_with(name));
        assert_eq!(messages.contains("warning: "), warned, "{context}");
        assert_eq!(run.code, Some(if warned { status } else { 2 }), "{context}");
        assert!(
            !self.word.starts_with("--") || numbers.is_empty(),
            "{context}"
        );
    }
}

/// The digits that follow each `label`.
fn numbers_after<'a>(label: &str, text: &'a str) -> Vec<&'a str> {
    let digits = |rest: &'a str| {
        rest.trim_start()
            .split(|c: char| !c.is_ascii_digit())
            .next()
    };
    text.split(label).skip(1).filter_map(digits).collect()
}

#[test]
fn a_plan_has_the_numbers() {
    for case in cases() {
        let arguments = ["-q", "--plan", "--method", "kummer", "--file", &case.file];
        let run = run(prover().args(arguments).args(&case.options));
        let stdout = format!("\n{}", run.stdout);
        case.assert_met(&run, &numbers_after("\nn:", &stdout), 0);
    }
}

#[test]
fn covers_misses_each_number() {
    for case in cases() {
        let run = run(checker()
            .args(["--json", "--covers", &case.file])
            .args(&case.options)
            .arg(data("vectors/valid/aks-31.json")));
        let lines = run.stdout.lines();
        let missing = lines.filter(|line| line.contains(r#""step":"covers""#));
        let numbers = missing.flat_map(|line| numbers_after(r#""n":""#, line));
        case.assert_met(&run, &Vec::from_iter(numbers), 1);
    }
}

#[test]
fn number_takes_the_text_of_a_file_with_one() {
    for case in cases().iter().filter(|case| case.numbers.len() == 1) {
        // DER cannot be an argument.
        let Ok(text) = fs::read_to_string(&case.file) else {
            continue;
        };
        let run = run(checker()
            .args(["--json", &format!("--number={text}")])
            .args(&case.options)
            .arg(data("vectors/valid/aks-31.json")));
        case.assert_met(&run, &numbers_after("is about 31, not", &run.stdout), 1);
    }
}
