//! Every limit and trap of the format, under a memory cap of 1 GiB.
#![cfg(target_os = "linux")]

use std::io::{self, Read};
use std::process::Command;

use aks_tests::bin_dir;
use num_bigint::BigUint;
use serde_json::{Value, json};

use crate::support::{
    Finished, STEPS, changed, compact, composite, even, finish, ring, slow, vector,
};

const MIB: usize = 1 << 20;
const HUGE: u64 = (1 << 53) - 1;
const AKS: &str = "valid/aks-31";
const BERNSTEIN: &str = "valid/bernstein-32-bits";
const KUMMER: &str = "valid/kummer-32-bits";

/// Each thread takes address space, so their number must not depend on the machine.
fn capped_stream(options: &str, input: impl Read + Send) -> Finished {
    let threads = if options.contains("--threads") {
        ""
    } else {
        "--threads 2"
    };
    let script = format!("ulimit -v 1048576 && exec \"$0\" {threads} {options} -");
    let mut shell = Command::new("sh");
    finish(
        shell.args(["-c", &script]).arg(bin_dir().join("aks-check")),
        input,
    )
}

fn capped(options: &str, input: impl ToString) -> Finished {
    capped_stream(options, input.to_string().as_bytes())
}

/// An odd number of this many bits.
fn of_bits(bits: u32) -> String {
    ((BigUint::from(1u8) << (bits - 1)) + 1u8).to_string()
}

fn with_congruences(name: &str, count: u64) -> Value {
    let record = |a| json!({"a": a, "sha256": "ab".repeat(32)});
    changed(name, "/congruences", (1..=count).map(record).collect())
}

fn monic(degree: usize) -> Vec<i64> {
    vec![1; degree + 1]
}

#[test]
fn each_limit_is_refused_by_name() {
    for (certificate, reason) in [
        (even(of_bits(65_537)), "is 65537, past the limit of 65536"),
        (
            changed(AKS, "/n", json!(of_bits(8193))),
            "is 8193, past the limit of 8192",
        ),
        (
            changed(AKS, "/order/r", json!((1 << 24) + 1)),
            "r is 16777217, past the limit",
        ),
        (
            changed(KUMMER, "/order/r", json!(HUGE)),
            "past the limit of 16777216",
        ),
        (
            ring(9, (1 << 24) + 1, &[-1, 1], 1),
            "r is 16777217, past the limit",
        ),
        (
            changed(KUMMER, "/order/f", json!(monic(65))),
            "is 65, past the limit of 64",
        ),
        (ring(9, 2, &monic(65), 1), "is 65, past the limit of 64"),
        (
            ring(of_bits(1025), 2, &monic(64), 1),
            "is 65600, past the limit of 65536",
        ),
        (
            changed(KUMMER, "/order/f/0", json!(1u64 << 31)),
            "coefficient of f is 2147483648",
        ),
        (
            ring(9, 2, &[-(1 << 31), 1], 1),
            "coefficient of f is 2147483648",
        ),
        (
            with_congruences(AKS, (1 << 17) + 1),
            "is 131073, past the limit of 131072",
        ),
        (
            with_congruences(BERNSTEIN, (1 << 14) + 1),
            "is 16385, past the limit of 16384",
        ),
        (
            with_congruences(KUMMER, (1 << 14) + 1),
            "is 16385, past the limit of 16384",
        ),
        (
            changed(KUMMER, "/congruences/3/a", json!(1u64 << 32)),
            "a is 4294967296, past the limit",
        ),
        (
            ring(9, 2, &[-1, 1], 1 << 32),
            "a is 4294967296, past the limit",
        ),
        (
            ring(9, 1 << 24, &monic(9), 1),
            "past the limit of 8589934592",
        ),
        (
            ring(of_bits(513), 1 << 24, &[-1, 1], 1),
            "past the limit of 8589934592",
        ),
    ] {
        capped("", certificate).refuses(reason).omits("invalid");
    }
}

#[test]
fn the_largest_composite_is_proved() {
    let n = (BigUint::from(1u8) << 65_536u32) - 2u8;
    capped("", even(n))
        .exits(0)
        .says("(19729 digits) is composite");
}

#[test]
fn a_30_mb_number_is_measured_and_not_converted() {
    let digits = "7".repeat(30_000_000);
    let factor = compact("valid/composite-factor");
    for (hostile, reason) in [
        (
            factor.replace("561", &digits),
            "is 30000000, past the limit",
        ),
        (
            factor.replace("\"3\"", &format!("\"{digits}\"")),
            "is 30000000, past the limit",
        ),
        (
            compact(AKS).replace("\"r\":29", &format!("\"r\":{digits}")),
            "out of range",
        ),
        (factor.replace("verdict", &digits), "\"verdict\" is missing"),
    ] {
        let run = capped("", hostile).refuses(reason);
        assert!(run.stderr.len() < 300, "the message repeats the number");
    }
}

#[test]
fn hostile_json_is_refused() {
    let factor = compact("valid/composite-factor");
    let with_key = |member: &str| factor.replace("\"n\":", &format!("{member},\"n\":"));
    let keys: String = (0..200_000).map(|i| format!("\"k{i}\":0,")).collect();
    for (hostile, reason) in [
        ("[".repeat(MIB), "nested too deeply"),
        ("{\"a\":".repeat(MIB), "nested too deeply"),
        (
            with_key(&format!("\"x\":{}{}", "[".repeat(MIB), "]".repeat(MIB))),
            "nested too deeply",
        ),
        (with_key("\"n\":\"31\""), "\"n\" is repeated"),
        (with_key("\"\\u006e\":\"31\""), "\"n\" is repeated"),
        (
            factor.replace("\"kind\"", "\"factor\":\"2\",\"kind\""),
            "\"factor\" is repeated",
        ),
        (with_key("\"note\":1"), "\"note\" is unknown"),
        (format!("{{{keys}\"k\":0}}"), "too many keys"),
        (
            with_key(&format!("\"x\":[{}0]", "0,".repeat(5 * MIB))),
            "past the limit",
        ),
    ] {
        capped("", hostile).refuses(reason);
    }
}

#[test]
fn each_breach_of_the_encoding_is_an_error() {
    let aks = compact(AKS);
    for (from, to, reason) in [
        ("\"r\":29", "\"r\":29.0", "order.r: expected an integer"),
        ("\"r\":29", "\"r\":1e300", "order.r: expected an integer"),
        ("\"r\":29", "\"r\":1e999999999999", "out of range"),
        (
            "\"r\":29",
            "\"r\":9007199254740992",
            "order.r: expected an integer",
        ),
        ("\"r\":29", "\"r\":-29", "not negative"),
        ("\"r\":29", "\"r\":1", "at least 2"),
        ("\"a\":1,", "\"a\":0,", "at least 1"),
        ("\"31\"", "31", "n: expected a string"),
        ("\"31\"", "\"031\"", "leading zero"),
        ("\"31\"", "\"1\"", "neither prime nor composite"),
        ("\"a12677d9", "\"A12677D9", "lower-case hex"),
    ] {
        capped("", aks.replace(from, to)).refuses(reason);
    }
    capped("", ring(9, 2, &[1, 2], 1)).refuses("the last of them 1");
}

#[test]
fn a_later_format_is_named_whatever_else_it_holds() {
    let later = json!({"a": [[[[[[1.5]]]]]], "format": "aks-certificate/2", "n": 31});
    for certificate in [later, changed(AKS, "/format", json!("aks-certificate/2"))] {
        capped("", certificate)
            .refuses("\"aks-certificate/2\"")
            .warns("later release");
    }
}

#[test]
fn the_text_may_be_64_mib_and_no_more() {
    let padded = |size: usize| {
        let certificate = even(4).to_string();
        let padding = " ".repeat(size - certificate.len());
        certificate.replacen(',', &format!(",{padding}"), 1)
    };
    // A refusal must not need threads, which would take most of the address space.
    let long_string = format!("{{\"format\":\"\\n{}\"}}", "x".repeat(64 * MIB - 20));
    capped("--threads 64", long_string).refuses("format: expected");
    capped("", padded(64 * MIB)).exits(0).says("4 is composite");
    capped("", format!("{}\n{}", padded(64 * MIB + 1), even(6)))
        .exits(2)
        .warns("past the limit of 64 MiB")
        .omits("4 is composite")
        .says("6 is composite");
}

struct Endless(io::Cursor<Vec<u8>>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.position() == self.0.get_ref().len() as u64 {
            self.0.set_position(0);
        }
        self.0.read(buffer)
    }
}

#[test]
fn an_endless_stream_is_given_up() {
    let certificate = even(4).to_string();
    for (start, pattern, reason) in [
        ("", "\0", "128 MiB without a certificate"),
        ("", "\n", "128 MiB without a certificate"),
        ("", "{\n", "1000 texts in a row"),
        ("{\"n\":\"", "7", "128 MiB without a certificate"),
        ("", "{}\n", "1000 texts in a row"),
        (&certificate, " ", "past the limit of 64 MiB"),
    ] {
        let endless = Endless(io::Cursor::new(pattern.repeat(1 << 16).into_bytes()));
        capped_stream("", start.as_bytes().chain(endless)).refuses(reason);
    }
}

#[test]
fn a_claimed_size_is_compared_before_it_is_used() {
    for (name, step, pointer, reason) in [
        (
            AKS,
            "perfect_power",
            "/perfect_power/1/exponent",
            "is 3, not 9007199254740991",
        ),
        (AKS, "order", "/order/order", "is 28, not 9007199254740991"),
        (
            AKS,
            "order",
            "/order/powers/0/prime",
            "is 2, not 9007199254740991",
        ),
        (AKS, "bound", "/bound/count", "is 26, not 9007199254740991"),
        (AKS, "gcd", "/gcd/0/count", "is 28, not 9007199254740991"),
        (
            BERNSTEIN,
            "gcd",
            "/gcd/1/count",
            "is 2926, not 9007199254740991",
        ),
        (
            BERNSTEIN,
            "bound",
            "/bound/exponent",
            "is 2, not 9007199254740991",
        ),
        (
            KUMMER,
            "order",
            "/order/primes/0",
            "is 31, not 9007199254740991",
        ),
        (
            KUMMER,
            "bound",
            "/bound/count",
            "is 4, not 9007199254740991",
        ),
        (KUMMER, "bound", "/bound/c", "c = 9007199254740991"),
        (KUMMER, "bound", "/bound/k", "k = 9007199254740991"),
        (
            "valid/composite-power",
            "witness",
            "/witness/exponent",
            "1093^9007199254740991",
        ),
    ] {
        let forged = changed(name, pointer, json!(HUGE));
        let run = capped(&format!("--explain --step {step}"), forged).exits(1);
        run.says(&format!("the {step} step fails")).says(reason);
    }
}

#[test]
fn a_power_is_measured_before_it_is_computed() {
    let root = of_bits(65_536);
    let witness = json!({"kind": "power", "root": root, "exponent": 65_000});
    capped("", composite(&root, witness))
        .exits(1)
        .says("^65000 is not n");
    let forged = changed(KUMMER, "/perfect_power/10/root", json!(root));
    capped("", forged).exits(1).says("not strictly between");
}

#[test]
fn r_is_tested_before_any_search() {
    for (r, reason) in [
        (31 << 19, "not coprime"),
        (1 << 24, "phi(16777216) is 8388608"),
    ] {
        capped("", changed(AKS, "/order/r", json!(r)))
            .exits(1)
            .says(reason);
    }
}

#[test]
fn not_zero_does_not_pass_for_a_unit() {
    let mut forged = changed(KUMMER, "/n", json!("6000000009"));
    forged["gcd"][0]["product"] = json!("24");
    capped("--step gcd", forged).exits(1).says("the gcd is 3");
}

#[test]
fn a_ring_too_large_for_the_memory_is_an_error() {
    let largest = ring(of_bits(512), 1 << 24, &[-1, 1], 1);
    capped("", &largest).refuses("MiB of memory");
    capped("", format!("{largest}\n{}", even(4)))
        .exits(2)
        .says("4 is composite");
}

#[test]
fn the_time_limit_stops_every_step() {
    for step in STEPS {
        capped(&format!("--time-limit 1e-9 --step {step}"), vector(AKS))
            .refuses(&format!("ran out in the {step} step"));
    }
}

#[test]
fn a_time_limit_is_an_error_for_that_certificate_alone() {
    let input = format!("{}\n{}", slow(), even(4));
    let run = capped("--json --time-limit 1.5", input).exits(2);
    assert_eq!(run.column("result"), json!(["error", "proved"]));
    assert_eq!(run.column("checked"), json!([[], ["witness"]]));
    run.warns("the time limit of 1.5 s ran out in the witness step, so nothing is decided");
}
