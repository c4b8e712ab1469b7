//! Many certificates: directories, JSON Lines and streams.

use serde_json::json;

use crate::support::{PATIENCE, Scratch, check, compact, even, feed, sha256, text};

#[test]
fn a_directory_is_every_certificate_file_below_it_by_name() {
    let scratch = Scratch::new();
    scratch
        .write("certs/c.JSON", even(10).to_string())
        .write(
            "certs/b/deep/two.jsonl",
            format!("{}\n{}\n", even(6), even(8)),
        )
        .write("certs/a.json", text("valid/aks-31"))
        .write("certs/README.md", "not a certificate");
    let run = scratch.check("--json certs").exits(0);
    assert_eq!(run.column("n"), json!(["31", "6", "8", "10"]));
    assert_eq!(run.column("line"), json!([null, 1, 2, null]));
    let count = "4 proved (1 prime, 3 composite), 0 invalid, 0 errors";
    run.warns(count);
    assert_eq!(scratch.check("certs").last_line(), count);
}

#[test]
fn the_files_that_a_directory_passes_over_are_counted() {
    let scratch = Scratch::new();
    scratch.write("a.json", even(4).to_string());
    scratch.check(".").exits(0).omits("passed over");
    scratch.write("b.json.gz", "").write("c/primo.out", "");
    let run = scratch
        .check(".")
        .exits(0)
        .says("passed over 2 other files: ");
    run.says("b.json.gz and ").says("primo.out");
    scratch.write("d", "").write("e", "").write("f", "");
    scratch
        .check("--json .")
        .warns("5 other files")
        .warns("d and 2 more");
}

#[test]
fn each_line_is_answered_before_the_next_is_sent() {
    use crate::support::{in_vectors, spawn, wait};
    use std::io::{BufRead, BufReader, Write};
    for threads in [1, 3] {
        let mut child = spawn(&mut in_vectors(&format!("--json --threads {threads} -")));
        let mut stdin = child.stdin.take().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap()).lines();
        let (sender, receiver) = std::sync::mpsc::channel();
        std::thread::spawn(move || answers.for_each(|line| drop(sender.send(line))));
        let large = even(format!("1{}", "0".repeat(2000))).to_string();
        for (line, (text, result)) in (1..).zip([
            (even(4).to_string(), "proved"),
            (compact("invalid/aks-short"), "invalid"),
            ("junk".to_owned(), "error"),
            (large, "proved"),
            (even(6).to_string(), "proved"),
        ]) {
            stdin.write_all(format!("{text}\n").as_bytes()).unwrap();
            let answer = receiver.recv_timeout(PATIENCE).unwrap().unwrap();
            let report: serde_json::Value = serde_json::from_str(&answer).unwrap();
            assert_eq!(
                (&report["line"], &report["result"]),
                (&json!(line), &json!(result))
            );
            assert_eq!(report["sha256"], sha256(text));
        }
        drop(stdin);
        assert_eq!(wait(&mut child), Some(1));
    }
}

#[test]
fn wildcards_are_expanded_where_no_shell_did() {
    let scratch = Scratch::new();
    for (name, n) in [("b.json", 6), ("a.json", 4), (".c.json", 8), ("d.txt", 10)] {
        scratch.write(format!("certs[1]/{name}"), even(n).to_string());
    }
    let run = scratch
        .check("--json certs[1]/*.json cert?[1]/d.txt")
        .exits(0);
    assert_eq!(run.column("n"), json!(["4", "6", "10"]));
    scratch
        .check("certs[1]/*.gz")
        .refuses("certs[1]/*.gz: error");
}

#[test]
fn a_foreign_certificate_gets_one_message_with_the_command() {
    for (text, name) in [
        (
            "[PRIMO - Primality Certificate]\r\nFormat=4\r\n\r\n[1]\r\nS=$2\r\n",
            "Primo",
        ),
        (
            "# 31\n[MPU - Primality Certificate]\nType Small\nN 31\n",
            "Math::Prime::Util",
        ),
        ("[[1009, -20, 10, 0, [1, 2]]]\n", "PARI"),
        ("c = [1009,\n[2, 3, 7]];\n", "PARI"),
    ] {
        let run = feed("-", text).refuses(&format!("format of {name}; "));
        assert_eq!(
            run.warns("aks-convert FILE | aks-check")
                .stderr
                .lines()
                .count(),
            1
        );
    }
    // Further on, it is one bad text like any other.
    let run = feed("--json -", format!("{0}\n[7, [2, 3]]\n{0}\n", even(4)));
    assert_eq!(run.column("result"), json!(["proved", "error", "proved"]));
}

#[test]
fn finding_no_certificate_is_an_error() {
    let scratch = Scratch::new();
    scratch
        .write("none/notes.txt", "31")
        .write("blank.jsonl", "\n\n");
    scratch.write("good.json", even(4).to_string());
    for argument in ["none", "blank.jsonl", "-"] {
        scratch.check(argument).refuses("no certificate found");
        let run = scratch.check(&format!("good.json {argument}"));
        run.exits(2).warns("no certificate found");
    }
}

#[cfg(unix)]
#[test]
fn symbolic_links_neither_loop_nor_hide_a_lost_file() {
    use std::os::unix::fs::symlink;
    let scratch = Scratch::new();
    scratch.write("certs/a.json", even(4).to_string());
    scratch.write("elsewhere/b.json", even(6).to_string());
    let link = |target, name| symlink(target, scratch.path().join("certs").join(name)).unwrap();
    link(".", "loop");
    link("../elsewhere", "more");
    let run = scratch.check("--json certs").exits(0);
    assert_eq!(run.column("n"), json!(["4", "6"]));
    link("nowhere", "lost.json");
    link("../unmounted/2024", "older");
    link("circle", "circle");
    link("a.json/below", "below");
    link("/dev/zero", "zero.json");
    scratch
        .check("certs")
        .exits(2)
        .warns("certs/lost.json: error")
        .warns("certs/older: error: cannot follow the link to ../unmounted/2024")
        .warns("certs/circle: error: cannot follow")
        .warns("certs/below: error: cannot follow")
        .warns("certs/zero.json: error: not a regular file")
        .says("2 proved");
}

#[test]
fn invalid_outranks_an_error_in_any_order() {
    check("absent.json valid/aks-31.json")
        .exits(2)
        .says("0 invalid, 1 error");
    for files in [
        "absent.json invalid/aks-short.json",
        "invalid/aks-short.json absent.json",
    ] {
        let run = check(&format!("{files} valid/aks-31.json")).exits(1);
        run.says("1 proved (1 prime, 0 composite), 1 invalid, 1 error");
    }
}

#[test]
fn each_line_has_its_own_number_and_digest() {
    let lines = [compact("valid/aks-31"), even(4).to_string()];
    for ending in ["\n", "\r\n", "\r"] {
        let input = [&lines[0], "", &lines[1], ""].join(ending);
        let run = feed("--json -", input).exits(0);
        assert_eq!(run.column("line"), json!([1, 3]));
        assert_eq!(run.column("sha256"), json!(lines.each_ref().map(sha256)));
    }
}

#[test]
fn a_bad_line_costs_only_itself() {
    let whole = compact("valid/aks-31");
    let cuts = (1..whole.len()).step_by(7).map(|end| &whole[..end]);
    let others = ["junk", "{}", "[1, 2]", "31", "\"", "}", "{\"n\": \"\\"];
    let bad: Vec<&str> = cuts.chain(others).collect();
    let good = compact("valid/composite-factor");
    let input: String = bad.iter().map(|bad| format!("{bad}\n{good}\n")).collect();
    let run = feed("--json -", input).exits(2);
    assert_eq!(
        run.column("result"),
        json!(["error", "proved"].repeat(bad.len()))
    );
    assert_eq!(run.column("line"), json!(Vec::from_iter(1..=2 * bad.len())));
}

#[test]
fn a_bad_line_costs_only_itself_whatever_the_order_of_keys() {
    let sorted = r#""gcd":[{"count":0,"gcd":"1","of":"range","product":"1"}]"#;
    let order = r#""order":{"r":3,"phi":2,"order":2,"powers":[{"prime":2,"residue":2}]}"#;
    let rest = r#""format":"aks-certificate/1","n":"2","verdict":"prime","method":"aks",
        "perfect_power":[],"bound":{"log_squared":1,"count":0},"congruences":[]"#;
    let rest = rest.replace('\n', "");
    for good in [
        format!("{{{sorted},{order},{rest}}}"),
        format!("{{{order},{rest},{sorted}}}"),
    ] {
        let run = feed("--json -", format!("{{\"n\":\n{good}\n{good}\n")).exits(2);
        assert_eq!(run.column("result"), json!(["error", "proved", "proved"]));
    }
}

#[test]
fn indented_certificates_may_follow_each_other() {
    let (first, last) = (text("valid/aks-31"), text("valid/composite-power"));
    let cut: String = first.split_inclusive('\n').take(10).collect();
    let broken = last.replace("\"power\",", "\"power\"");
    let run = feed("--json -", [&*first, &cut, &broken, &last].concat()).exits(2);
    assert_eq!(
        run.column("result"),
        json!(["proved", "error", "error", "proved"])
    );
    let start = first.lines().count() + 11;
    assert_eq!(run.column("line")[2], start);
    run.warns(&format!("at line {} column", start + 6));
}

#[test]
fn a_repeated_key_is_placed_by_its_line_in_the_file() {
    let input = format!("{}\n\n{{\"n\": 1,\n \"n\": 2}}", even(4));
    feed("-", input)
        .exits(2)
        .warns("standard input:3: error: line 4, column");
}

#[test]
fn text_after_a_certificate_is_not_ignored() {
    for tail in [" junk", "}", ",", "\0"] {
        feed("-", format!("{}{tail}", even(4)))
            .exits(2)
            .warns("not JSON");
    }
}

#[test]
fn output_is_in_input_order_on_any_number_of_threads() {
    let certificate = |i: u64| match i % 50 {
        1 => compact("valid/bernstein-32-bits"),
        7 => compact("invalid/aks-digest"),
        9 => "junk".to_owned(),
        // Too long to share the threads with others.
        20 => even(format!("{i}{}", "0".repeat(2000))).to_string(),
        _ => even(4 + 2 * i).to_string(),
    };
    let input: String = (0..200).map(|i| certificate(i) + "\n").collect();
    let alone = feed("--json --threads 1 -", &input).exits(1);
    assert_eq!(alone.column("line"), json!(Vec::from_iter(1..=200)));
    let together = feed("--json --threads 5 -", &input).exits(1);
    assert_eq!(together.stdout, alone.stdout);
    together.warns("192 proved (4 prime, 188 composite), 4 invalid, 4 errors");
}

#[cfg(target_os = "linux")]
#[test]
fn a_stream_is_answered_as_it_comes_in_flat_memory() {
    use crate::support::{in_vectors, spawn, wait};
    use std::io::{BufRead, BufReader, Write};
    let mut child = spawn(&mut in_vectors("--threads 2 -"));
    let mut stdin = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let certificate = format!("{}\n", even("8".repeat(1000)));
    let mut peak_after = |count| {
        std::thread::scope(|scope| {
            scope.spawn(|| {
                stdin
                    .write_all(certificate.repeat(count).as_bytes())
                    .unwrap()
            });
            for _ in 0..count {
                assert!(lines.next().unwrap().unwrap().contains("is composite"));
            }
        });
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mut words = status
            .split_whitespace()
            .skip_while(|&word| word != "VmHWM:");
        words.nth(1).unwrap().parse::<u64>().unwrap()
    };
    // Keeping the later certificates would take 20 MB.
    let (early, late) = (peak_after(1000), peak_after(20_000));
    assert!(late < early + 8000, "from {early} kB to {late} kB");
    drop(stdin);
    assert_eq!(wait(&mut child), Some(0));
}
