//! Verdicts, refusals, options and messages for a single number.

use std::fs;

use aks_prover::Kernel;
use aks_tests::{checker, data, run_with_input};
use serde_json::Value;

use crate::{assert_contains, assert_trouble, prove, prove_in, success};

const PRIME_128: &str = "233489430225963549576348606499210796981";

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn the_certificate_of_31_is_the_vector_and_one_line_says_so() {
    let run = prove(&["31"]);
    assert_eq!(run.stderr.lines().count(), 1);
    assert_contains(
        &run.stderr,
        "31 is prime: method aks, r = 29, 26 congruences (",
    );
    let text = success(run);
    assert!(text.starts_with("{\n  \"format\"") && text.ends_with("}\n"));
    let vector = fs::read_to_string(data("vectors/valid/aks-31.json")).unwrap();
    assert_eq!(json(&text), json(&vector));
}

#[test]
fn the_checker_accepts_what_the_prover_writes() {
    for (arguments, verdict, summary) in [
        (&["657383"][..], "prime", "method aks"),
        (&["2^31-1"], "prime", "method bernstein"),
        (&["2^127-1"], "prime", "method kummer"),
        (&["2^31-1", "--method", "kummer"], "prime", "method kummer"),
        (&["561"], "composite", "the factor 3"),
        (&["7^5"], "composite", "the power 7^5"),
        (&["(2^61-1)*(2^89-1)"], "composite", "strong test"),
        (
            &["1009*1013", "--method", "aks"],
            "composite",
            "a failed congruence (r = ",
        ),
    ] {
        let run = prove(arguments);
        assert_contains(&run.stderr, summary);
        let certificate = success(run);
        let check = ["-", "--expect", verdict, "--number", arguments[0]];
        success(run_with_input(
            checker().args(check),
            certificate.as_bytes(),
        ));
    }
}

#[test]
fn what_has_no_certificate_is_refused_with_the_cause() {
    for (arguments, reason) in [
        (&["0"][..], "0 is neither prime nor composite"),
        (&["1"], "1 is neither prime nor composite"),
        (&["-7"], "negative"),
        (&["--", "-2^5"], "negative"),
        (&["seven"], "\"seven\" is not a number"),
        (&[""], "no number"),
        (&["-"], "standard input: no number"),
        (&["5a"], "0x5a"),
        (&["9^9^9^9"], "too large"),
        (&["2^255", "-", "19"], "put an expression in double quotes"),
        (&["2^8192+897"], "undecided"),
        (&["2^521-1", "--method", "aks"], "use the method kummer"),
        (&["31", "--file", "list"], "cannot be used with"),
        (&["31", "-o", "a", "--out-dir", "b"], "cannot be used with"),
        (&["31", "--shard", "0/2"], "--checkpoint"),
        (
            &["31", "--checkpoint", "work", "--shard", "2/2"],
            "the last is 1/2",
        ),
        (&["31", "--threads", "0"], "1 to 4096 threads"),
        (&["31", "--min-congruences", "99999"], "16384"),
        (&[], "Usage:"),
    ] {
        assert_trouble(&prove(arguments), reason);
    }
    assert_trouble(&prove_in(data("numbers"), &["moduli"]), "use --file");
}

#[test]
fn the_other_verdict_is_status_1_and_is_still_written() {
    for (n, verdict, other) in [("31", "prime", "composite"), ("33", "composite", "prime")] {
        let certificate = success(prove(&[n, "--expect", verdict]));
        let run = prove(&[n, "-q", "--expect", other]);
        assert_eq!((run.code, run.stdout), (Some(1), certificate));
        assert_contains(
            &run.stderr,
            &format!("expected to be {other}, but is {verdict}"),
        );
    }
}

#[test]
fn quiet_says_nothing() {
    assert_eq!(prove(&["-q", "--progress", "31"]).stderr, "");
}

#[test]
fn a_fallback_is_mentioned() {
    let run = prove(&["3", "--method", "bernstein"]);
    assert_contains(
        &run.stderr,
        "bernstein has no parameters for this n; using aks",
    );
    assert_eq!(json(&success(run))["method"], "aks");
}

#[test]
fn a_plan_shows_the_parameters_that_the_proof_then_has() {
    let arguments = ["2^127-1", "--min-congruences", "5", "--threads", "3"];
    let plan = success(prove(&[&arguments[..], &["--plan"]].concat()));
    let row = |name: &str| {
        let value = plan
            .lines()
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(':'));
        value.unwrap().trim()
    };
    let certificate = json(&success(prove(&arguments)));
    let count = certificate["congruences"].as_array().unwrap().len();
    assert!(count >= 5);
    assert_eq!(row("n"), "170141183460469231731687303715884105727");
    assert_eq!((row("method"), row("threads")), ("kummer", "3"));
    assert_eq!(row("r"), certificate["order"]["r"].to_string());
    assert_eq!(row("congruences"), count.to_string());
    for cost in ["to prove", "to check"] {
        assert!(
            row(cost).starts_with("about") && row(cost).ends_with("B"),
            "{plan}"
        );
    }
    assert_contains(
        &success(prove(&["--plan", "561"])),
        "composite: shown by the factor 3",
    );
}

#[test]
fn kernel_and_threads_never_change_the_bytes() {
    let arguments = [PRIME_128, "--min-congruences", "3"];
    let plain = success(prove(&arguments));
    for kernel in [Kernel::Avx512, Kernel::Avx2, Kernel::Neon, Kernel::Portable] {
        for threads in ["1", "5"] {
            let name = kernel.to_string();
            let run = prove(&[&arguments[..], &["--kernel", &name, "--threads", threads]].concat());
            if kernel.is_available() {
                assert_eq!(success(run), plain, "{kernel} on {threads}");
            } else {
                aks_tests::say_skipped(&format!(
                    "{kernel}, which this CPU lacks; only its refusal is tested"
                ));
                assert_trouble(&run, "this CPU cannot run the kernel");
            }
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_proof_that_does_not_fit_in_memory_is_refused_with_the_figure() {
    let run = crate::script_in(".", "ulimit -v 200000; exec \"$0\" --threads 1 '2^4423-1'");
    assert_trouble(&run, "MiB of memory");
    assert_contains(&run.stderr, "--method descent would take about");
}

#[test]
fn help_completions_and_the_manual_page_know_the_options() {
    assert_contains(&success(prove(&["--version"])), "aks-prove 0.");
    assert_contains(&success(prove(&["--help"])), "Examples:");
    let page = success(prove(&["--man"]));
    for part in [".TH aks-prove", "EXAMPLES", "EXIT STATUS", "congruences"] {
        assert_contains(&page, part);
    }
    for shell in ["bash", "zsh", "fish"] {
        assert_contains(
            &success(prove(&["--completions", shell])),
            "min-congruences",
        );
    }
}

#[cfg(unix)]
#[test]
fn the_helps_example_of_the_six_steps_explains_them() {
    let help = success(prove(&["--help"]));
    let mut lines = help.lines().skip_while(|line| !line.contains("six steps"));
    let script = format!("PATH=$(dirname \"$0\"); {}", lines.nth(1).unwrap());
    let words = success(crate::script_in(".", &script));
    assert!(
        words.contains("31 is prime") && !words.contains("sha256\":"),
        "{words}"
    );
}

#[test]
fn an_argument_is_escaped_in_a_usage_error() {
    assert_trouble(&prove(&["31", "--method", "\x1b[2J"]), r"\u{1b}[2J");
}

#[test]
fn the_manual_names_every_option() {
    let manual = fs::read_to_string(aks_tests::root().join("docs/proving.md")).unwrap();
    let help = success(prove(&["--help"]));
    let (help, _examples) = help.split_once("Examples:").unwrap();
    let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
    for option in words.filter(|word| word.starts_with("--")) {
        assert_contains(&manual, option);
    }
}
