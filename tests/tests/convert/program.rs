//! `aks-convert`, as a user runs it.

use std::fs;
use std::path::Path;

use aks_prover::foreign::Format;
use aks_tests::{Run, checker, converter, prover, run, run_with_input};
use tempfile::TempDir;

use crate::support::*;

/// A directory with these files.
fn home(files: &[(&str, &str)]) -> TempDir {
    let home = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = home.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    home
}

#[track_caller]
fn expect(home: impl AsRef<Path>, arguments: &str, code: i32, said: &str) -> Run {
    let run = run(converter().current_dir(home).args(arguments.split(' ')));
    assert_eq!(run.code, Some(code), "{}", run.stderr);
    assert_contains(&run.stderr, said);
    run
}

fn read(home: &TempDir, name: &str) -> String {
    fs::read_to_string(home.path().join(name)).unwrap()
}

fn names_in(directory: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(directory).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn the_result_goes_to_the_checker_and_the_summary_does_not_vouch_for_it() {
    let summary = "from primo to aks: 4 steps copied; the result is still to be checked\n";
    let converted = expect(aks_tests::data("foreign"), "format-3.out", 0, summary);
    let checked = run_with_input(
        checker().args(["--expect", "prime", "-"]),
        converted.stdout.as_bytes(),
    );
    assert_eq!(checked.code, Some(0), "{}", checked.stderr);
}

#[test]
fn standard_input_may_be_utf_16_or_have_latin_1_comments() {
    let text = sample("format-4.out");
    let wide = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [wide, [text.as_bytes(), b"[Comments]\ncaf\xe9\n"].concat()] {
        let run = run_with_input(converter().args(["-q", "-"]), &bytes);
        assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
        assert_eq!(check(&run.stdout).unwrap(), proved(&text));
    }
}

#[test]
fn a_wrong_step_is_status_1_and_trouble_is_2() {
    let home = home(&[
        ("wrong.out", &edited("format-4.out", "S=$4", "S=$A")),
        ("cut.gp", &sample("curves.gp")[..100]),
        ("partial.gp", &sample("partial.gp")),
        ("561.json", &prove(561, aks_prover::Method::Auto, false)),
        ("empty/.hidden", ""),
        ("notes/a.md", "Notes"),
    ]);
    for (arguments, code, said) in [
        ("wrong.out", 1, "aks-convert: wrong.out: step 2 is wrong"),
        ("--to mpu 561.json", 1, "n is composite"),
        ("cut.gp", 2, "the file is cut short"),
        ("partial.gp", 2, "--finish proves the rest"),
        ("missing.out", 2, "missing.out: cannot read it"),
        ("-", 2, "standard input: this is no certificate"),
        ("empty", 2, "there is no file below"),
        ("notes", 2, "there is no certificate"),
        ("wrong.out cut.gp", 2, "step 2 is wrong"),
        ("--to primo partial.gp 561.json", 2, "use --out-dir"),
        ("partial.gp -o no/such.json", 2, "cannot write no/such.json"),
        ("partial.gp --out-dir cut.gp", 2, "cannot write cut.gp"),
    ] {
        assert_eq!(expect(&home, arguments, code, said).stdout, "");
    }
    let finished = expect(
        &home,
        "-q --finish partial.gp",
        0,
        "are proved afresh; that takes about ",
    );
    check(&finished.stdout).unwrap();
}

#[test]
fn an_output_file_is_replaced_only_by_a_whole_result() {
    let home = home(&[
        ("a.gp", &sample("curves.gp")),
        ("bad.gp", "[[1"),
        ("old", "old"),
    ]);
    expect(&home, "bad.gp -o old", 2, "cut short");
    expect(&home, "a.gp bad.gp -o old", 2, "nothing is written to old");
    expect(&home, "a.gp -o ./a.gp", 2, "the output would replace it");
    assert_eq!(
        (read(&home, "old"), read(&home, "a.gp")),
        ("old".into(), sample("curves.gp"))
    );
    assert_eq!(expect(&home, "a.gp -o old", 0, "converted").stdout, "");
    check(&read(&home, "old")).unwrap();
    assert_eq!(names_in(&home), ["a.gp", "bad.gp", "old"]);
}

#[test]
fn a_directory_is_mirrored_and_nothing_in_the_mirror_is_replaced() {
    let line = proved(&sample("curves.gp")).to_json_line() + "\n";
    let home = home(&[
        ("certs/a.gp", &sample("curves.gp")),
        ("certs/deep/no-ending", &sample("curves.out")),
        ("certs/two.jsonl", &line.repeat(2)),
        ("certs/notes.md", "Notes"),
        ("certs/.git/1.txt", "hidden"),
    ]);
    let arguments = "--to primo certs --out-dir certs/primo";
    for _ in 0..2 {
        let run = expect(&home, arguments, 0, "converted 4 certificates to primo");
        assert_contains(&run.stderr, "notes.md: passed over");
        let names = ["a.gp.out", "deep", "two.jsonl.1.out", "two.jsonl.2.out"];
        assert_eq!(names_in(home.path().join("certs/primo")), names);
    }
    assert_eq!(
        Format::of(&read(&home, "certs/primo/deep/no-ending.out")),
        Some(Format::Primo)
    );

    fs::write(home.path().join("certs/a.gp"), sample("minus-one.gp")).unwrap();
    fs::write(home.path().join("certs/empty.out"), "").unwrap();
    let run = expect(
        &home,
        arguments,
        2,
        "a.gp.out holds something else, and is left alone",
    );
    assert_contains(&run.stderr, "empty.out: this is no certificate");
    assert_contains(
        &run.stderr,
        "converted 3 certificates to primo, and 2 failed",
    );
    assert_eq!(
        proved(&read(&home, "certs/primo/a.gp.out")).n,
        proved(&line).n
    );
    expect(&home, "--to primo certs/two.jsonl", 2, "use --out-dir");
}

#[test]
fn several_of_ours_keep_their_order_on_one_stream() {
    let run = expect(
        aks_tests::data("foreign"),
        &SAMPLES.join(" "),
        0,
        "converted 12 certificates",
    );
    assert_eq!(
        run.stdout,
        SAMPLES
            .map(|name| proved(&sample(name)).to_json() + "\n")
            .concat()
    );
    let cut = run_with_input(
        converter().arg("-"),
        &run.stdout.as_bytes()[..run.stdout.len() - 9],
    );
    assert_eq!(cut.code, Some(2));
    assert_contains(&cut.stderr, "standard input: certificate 12: ");
}

#[test]
fn it_says_what_a_result_no_longer_shows() {
    let home = home(&[("safe.json", &prove(47, aks_prover::Method::Descent, true))]);
    let run = expect(
        &home,
        "--to pari safe.json",
        0,
        "no longer shows that n is a safe prime",
    );
    assert_contains(&run.stderr, "the AKS proof left out unread");
    assert_eq!(run.stdout, "47\n");
}

#[test]
fn it_has_a_man_page_and_completions() {
    assert_contains(&expect(".", "--man", 0, "").stdout, "EXIT STATUS");
    assert_contains(
        &expect(".", "--completions bash", 0, "").stdout,
        "--out-dir",
    );
}

#[test]
fn the_other_programs_name_the_format_and_the_command() {
    for name in SAMPLES {
        let text = sample(name);
        let format = match Format::of(&text).unwrap() {
            Format::Primo => "Primo",
            Format::Pari => "PARI",
            _ => "Math::Prime::Util",
        };
        for command in [checker().arg("-"), prover().args(["--file", "-"])] {
            let run = run_with_input(command, text.as_bytes());
            assert_eq!((run.code, run.stdout.as_str()), (Some(2), ""), "{name}");
            assert_eq!(
                run.stderr.matches("aks-convert").count(),
                1,
                "{name}: {}",
                run.stderr
            );
            assert_contains(&run.stderr, format);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_signal_ends_a_long_run_that_shows_progress_and_leaves_no_file() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    let home = home(&[(
        "long.txt",
        &mpu((num_bigint::BigUint::from(1u8) << 4423) - 1u8, ""),
    )]);
    let arguments = "--finish --to pari --progress --threads 1 long.txt -o long.gp".split(' ');
    let mut child = converter()
        .current_dir(&home)
        .args(arguments)
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains('%')));
    Command::new("sh")
        .args(["-c", &format!("kill -TERM {}", child.id())])
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert_eq!(names_in(&home), ["long.txt"]);
}

#[cfg(unix)]
#[test]
fn a_source_that_only_its_owner_may_read_gives_such_a_result() {
    use std::os::unix::fs::PermissionsExt;

    let text = sample("curves.gp");
    let home = home(&[("in/key", &text), ("in/open", &text), ("both", "old")]);
    let mode = |name| {
        fs::metadata(home.path().join(name))
            .unwrap()
            .permissions()
            .mode()
            & 0o777
    };
    fs::set_permissions(
        home.path().join("in/key"),
        fs::Permissions::from_mode(0o600),
    )
    .unwrap();
    expect(&home, "in --out-dir out", 0, "converted 2");
    expect(&home, "in -o both", 0, "converted 2");
    assert_eq!(
        ["out/key.json", "both", "out/open.json"].map(mode),
        [0o600, 0o600, mode("in/open")]
    );
}

#[cfg(not(unix))]
#[test]
fn signals_and_permissions_need_another_system() {
    aks_tests::say_skipped("the signals and permissions of aks-convert, which need Unix");
}
