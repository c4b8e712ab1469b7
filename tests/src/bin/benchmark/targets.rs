//! The table of targets: each row is a ratio to a peer, or to a limit.

use std::path::Path;

use crate::bench::Bench;
use crate::job::{Job, SAFE, file_name};
use crate::machine;
use crate::markdown::{header, not_measured, row, size, three_digits, time};
use crate::numbers::{Prime, SPECIAL};
use crate::options::{Options, Part};

const COLUMNS: [&str; 6] = ["what", "ours", "against", "ratio", "target", "result"];
const LARGE: [u64; 3] = [256, 521, 1025];
const RINGS: [u64; 4] = [256, 384, 521, 1025];
const DESCENTS: [u64; 4] = [1024, 2048, 3072, 4096];
/// `is_aks_prime` takes minutes here, and hours not far above.
const MOST_BITS_OF_SMALL: u64 = 192;
/// `periods` takes seconds at 64 bits, and its time grows with the sixth power of the size.
const MOST_BITS_OF_PERIODS: u64 = 96;

#[derive(Clone, Copy)]
enum Target {
    /// Their time over ours is at least this.
    Speed(f64),
    /// Our time, or memory, over theirs is at most this.
    Cost(f64),
}

impl Target {
    /// The cells "ratio", "target" and "result".
    fn judge(self, ours: f64, theirs: f64, applies: bool) -> [String; 3] {
        let (ratio, kind, target, met) = match self {
            Self::Speed(least) => (
                theirs / ours,
                "the speed",
                format!("≥ {least}"),
                theirs / ours >= least,
            ),
            Self::Cost(most) => (
                ours / theirs,
                "as much",
                format!("≤ {most}"),
                ours / theirs <= most,
            ),
        };
        let ratio = format!("{} × {kind}", three_digits(ratio));
        match (applies, met) {
            (false, _) => [ratio, "none".into(), String::new()],
            (true, true) => [ratio, target, "met".into()],
            (true, false) => [ratio, target, "**missed**".into()],
        }
    }
}

/// Prints a part's rows at one size.
type Rows = fn(&mut Bench, &Options, u64);

pub(crate) fn table(bench: &mut Bench, options: &Options) {
    let parts: [(Part, &[u64], Rows); 10] = [
        (Part::Small, &[128], small),
        (Part::Ring, &RINGS, ring),
        (Part::Checker, &LARGE, checker),
        (Part::Threads, &LARGE[1..], threads),
        (Part::Descent, &DESCENTS, descent),
        (Part::DescentThreads, &[2048], descent_threads),
        (Part::Cheng, &[512], cheng),
        (Part::Safe, &[4096, 8192], safe),
        (Part::Periods, &[64], periods),
        (Part::Convert, &[2048], convert_from_pari),
    ];
    if options.wants(Part::Special) || parts.iter().any(|&(part, ..)| options.wants(part)) {
        header(&COLUMNS);
    }
    for (part, usual, rows) in parts {
        for bits in options.sizes(part, usual) {
            rows(bench, options, bits);
        }
    }
    if options.wants(Part::Special) {
        special(bench, &options.forms);
    }
    if options.wants(Part::Convert) {
        for file in &options.foreign {
            convert(bench, &file_name(file), file);
        }
    }
}

fn small(bench: &mut Bench, _: &Options, bits: u64) {
    if bits > MOST_BITS_OF_SMALL {
        return;
    }
    let (prime, kernel) = (&Prime::usual(bits), machine::best_kernel());
    let scale = if kernel == "avx512" { 1.0 } else { 0.5 };
    for (what, method, least) in [
        ("`--method bernstein`", "bernstein", 20.0),
        ("default method", "auto", 2000.0),
    ] {
        let jobs = [Job::prove(prime, method, 1), Job::IsAksPrime { prime }];
        compare(
            &format!("{what}, {prime}"),
            "`is_aks_prime`",
            jobs.map(|job| seconds(bench, job)),
            Target::Speed(least * scale),
            bits == 128 && kernel != "portable",
        );
    }
}

fn ring(bench: &mut Bench, options: &Options, bits: u64) {
    let (prime, mut jobs) = (&Prime::usual(bits), Vec::new());
    for kernel in machine::KERNELS {
        if !options.kernels.is_empty() && !options.kernels.iter().any(|name| name == kernel) {
            continue;
        }
        let what = format!("prover, {prime}, `{kernel}`");
        if !machine::kernels().contains(&kernel) {
            row(&[&what, "", "", "", "", "this CPU lacks it"]);
            continue;
        }
        let job = Job::Prove {
            prime,
            method: "auto",
            kernel,
            threads: 1,
        };
        let least = match kernel {
            "avx512" => 8.0,
            "avx2" => 4.5,
            _ => 0.8,
        };
        let times = beside_ntl(bench, prime, job);
        compare(
            &what,
            "NTL",
            times,
            Target::Speed(least),
            RINGS.contains(&bits),
        );
        jobs.push(job);
    }
    memory(bench, &format!("prover, {prime}"), &jobs, 256, bits == 1025);
}

fn checker(bench: &mut Bench, _: &Options, bits: u64) {
    let prime = &Prime::usual(bits);
    let (what, job) = (format!("checker, {prime}"), Job::check(prime, "auto", 1));
    let times = beside_ntl(bench, prime, job);
    compare(
        &what,
        "NTL",
        times,
        Target::Cost(1.5),
        LARGE.contains(&bits),
    );
    memory(bench, &what, &[job], 256, bits == 1025);
}

/// The job's time, and NTL's: one squaring of the certificate's size, times bits(n) · s.
fn beside_ntl(bench: &mut Bench, prime: &Prime, job: Job) -> [Option<f64>; 2] {
    let Some(ours) = bench.measure(job) else {
        return [None; 2];
    };
    let square = Job::NtlSquare {
        prime,
        coefficients: ours.coefficients,
    };
    let squarings = (prime.bits * ours.congruences) as f64;
    let theirs = seconds(bench, square).map(|each| each * squarings);
    [Some(ours.seconds), theirs]
}

fn threads(bench: &mut Bench, _: &Options, bits: u64) {
    two_threads(bench, &Prime::usual(bits), "auto", bits >= 521);
}

fn descent_threads(bench: &mut Bench, _: &Options, bits: u64) {
    two_threads(bench, &Prime::random(bits, 1)[0], "descent", bits == 2048);
}

fn two_threads(bench: &mut Bench, prime: &Prime, method: &'static str, applies: bool) {
    let provers = [2, 1].map(|threads| Job::prove(prime, method, threads));
    let checkers = [2, 1].map(|threads| Job::check(prime, method, threads));
    for (program, jobs) in [("prover", provers), ("checker", checkers)] {
        let what = format!("{program}, `{method}`, {prime}, two threads");
        let times = jobs.map(|job| seconds(bench, job));
        compare(&what, "one thread", times, Target::Speed(1.7), applies);
    }
}

fn descent(bench: &mut Bench, options: &Options, bits: u64) {
    let (usual, least) = if bits <= 2048 { (5, 3.0) } else { (3, 3.5) };
    let count = options.count.map_or(usual, usize::from);
    let primes = Prime::random(bits, count);
    let applies = DESCENTS.contains(&bits) && count >= usual;
    let what = |verb| format!("{verb}, {bits} bits, geometric mean of {count}");
    let proofs = |prime| [Job::prove(prime, "descent", 1), Job::PariProve { prime }];
    compare(
        &what("`descent`"),
        "`primecert`",
        geometric_means(bench, primes.iter().map(proofs).collect()),
        Target::Speed(least),
        applies && bits != 3072 && machine::best_kernel().starts_with("avx"),
    );
    let checks = |prime| [Job::check(prime, "descent", 1), Job::PariCheck { prime }];
    compare(
        &what("checking it"),
        "`primecertisvalid`",
        geometric_means(bench, primes.iter().map(checks).collect()),
        Target::Speed(1.0),
        applies,
    );
}

/// Ours and theirs take turns, so that a slow spell of the machine falls on both.
fn geometric_means(bench: &mut Bench, pairs: Vec<[Job; 2]>) -> [Option<f64>; 2] {
    let count = pairs.len();
    let mut log = |job| Some(bench.measure_one_of(count, job)?.seconds.ln());
    let logs: Vec<_> = pairs.iter().map(|pair| pair.map(&mut log)).collect();
    [0, 1].map(|side| {
        let sum: Option<f64> = logs.iter().map(|pair| pair[side]).sum();
        Some((sum? / count as f64).exp())
    })
}

fn cheng(bench: &mut Bench, options: &Options, bits: u64) {
    let count = options.count.map_or(20, usize::from);
    let lucky = Prime::usual(if bits == 512 { 521 } else { bits });
    let theirs = seconds(bench, Job::prove(&lucky, "auto", 1));
    let worst = Prime::random(bits, count)
        .iter()
        .try_fold(0f64, |worst, prime| {
            let run = bench.measure_one_of(count, Job::prove(prime, "cheng", 1))?;
            Some(worst.max(run.seconds))
        });
    compare(
        &format!("`cheng`, {bits} bits, the worst of {count}"),
        &format!("the default method, {lucky}"),
        [worst, theirs],
        Target::Cost(1.5),
        bits == 512 && count >= 20,
    );
}

fn safe(bench: &mut Bench, _: &Options, bits: u64) {
    let prime = &Prime::safe(bits);
    let what = format!("`--safe`, {prime}, two threads");
    let jobs = [Job::prove(prime, SAFE, 2), Job::check(prime, SAFE, 2)];
    let proving = seconds(bench, jobs[0]);
    let limit = if bits <= 4096 { 300.0 } else { 600.0 };
    let (times, applies) = ([proving, Some(limit)], [4096, 8192].contains(&bits));
    compare(&what, "the limit", times, Target::Cost(1.0), applies);
    let times = [proving.and_then(|_| seconds(bench, jobs[1])), proving];
    let check = format!("{what}, full check");
    compare(&check, "its proof", times, Target::Cost(1.0), false);
    memory(bench, &what, &jobs, 2048, bits == 8192);
}

fn special(bench: &mut Bench, primes: &[Prime]) {
    let proofs = |prime| {
        [
            Job::prove(prime, "descent", 1),
            Job::PariFactoring { prime },
        ]
    };
    let checks = |prime| {
        [
            Job::check(prime, "descent", 1),
            Job::prove(prime, "descent", 1),
        ]
    };
    let (peer, most, most_to_check) = ("`primecert(n, 1)`", Target::Cost(1.5), Target::Cost(2.0));
    let applies = primes.iter().map(Prime::to_string).eq(SPECIAL);
    for prime in primes {
        let what = format!("`descent`, `{prime}`, {} bits", prime.bits);
        let times = proofs(prime).map(|job| seconds(bench, job));
        compare(&what, peer, times, most, false);
        let times = checks(prime).map(|job| seconds(bench, job));
        compare("checking it", "its proof", times, most_to_check, applies);
    }
    let what = format!("`descent`, geometric mean of these {}", primes.len());
    let times = geometric_means(bench, primes.iter().map(proofs).collect());
    compare(&what, peer, times, most, applies);
    let times = geometric_means(bench, primes.iter().map(checks).collect());
    compare(
        "checking them",
        "their proofs",
        times,
        most_to_check,
        applies,
    );
}

fn periods(bench: &mut Bench, _: &Options, bits: u64) {
    if bits > MOST_BITS_OF_PERIODS {
        return;
    }
    let (prime, methods) = (&Prime::usual(bits), ["periods", "bernstein"]);
    let provers = methods.map(|method| Job::prove(prime, method, 1));
    let checkers = methods.map(|method| Job::check(prime, method, 1));
    for (program, jobs) in [("prover", provers), ("checker", checkers)] {
        let what = format!("{program}, `periods`, {prime}");
        let times = jobs.map(|job| seconds(bench, job));
        compare(&what, "`bernstein`", times, Target::Cost(1.0), false);
        let times = [times[0], Some(10.0)];
        compare(&what, "the limit", times, Target::Cost(1.0), bits == 64);
    }
}

fn convert_from_pari(bench: &mut Bench, options: &Options, bits: u64) {
    if !options.foreign.is_empty() {
        return;
    }
    let prime = &Prime::random(bits, 1)[0];
    match bench.measure(Job::PariProve { prime }) {
        Some(_) => convert(
            bench,
            "PARI's",
            &bench.certificate(Job::PariProve { prime }),
        ),
        None => not_measured("converting PARI's", COLUMNS.len()),
    }
}

fn convert(bench: &mut Bench, name: &str, file: &Path) {
    let Some(ours) = bench.measure(Job::Convert { file }) else {
        return not_measured(&format!("converting {name}"), COLUMNS.len());
    };
    let what = format!("converting {name}, {} bits", ours.bits);
    let times = [
        Some(ours.seconds),
        seconds(bench, Job::CheckConverted { file }),
    ];
    compare(
        &what,
        "checking it",
        times,
        Target::Cost(0.1),
        ours.bits >= 10_000,
    );
}

/// The most that any of the jobs took.
fn memory(bench: &Bench, what: &str, jobs: &[Job], limit_mib: u32, applies: bool) {
    let what = format!("{what}, peak memory");
    let peaks = jobs.iter().map(|&job| Some(bench.stored(job)?.peak_kib));
    let peaks: Option<Vec<_>> = peaks.collect();
    let Some(peak) = peaks.into_iter().flatten().max() else {
        return not_measured(&what, COLUMNS.len());
    };
    let (peak, limit) = (peak as f64, f64::from(limit_mib) * 1024.0);
    let [ratio, target, result] = Target::Cost(1.0).judge(peak, limit, applies);
    let against = format!("the limit: {}", size(limit));
    row(&[what, size(peak), against, ratio, target, result]);
}

fn compare(what: &str, peer: &str, times: [Option<f64>; 2], target: Target, applies: bool) {
    match times {
        [Some(ours), Some(theirs)] => {
            let [ratio, target, result] = target.judge(ours, theirs, applies);
            let against = format!("{peer}: {}", time(theirs));
            row(&[what, &time(ours), &against, &ratio, &target, &result]);
        }
        [Some(ours), None] => row(&[what, &time(ours), peer, "", "", "not measured"]),
        [None, _] => not_measured(what, COLUMNS.len()),
    }
}

fn seconds(bench: &mut Bench, job: Job) -> Option<f64> {
    Some(bench.measure(job)?.seconds)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_target_is_judged_in_its_own_direction() {
        let (speed, cost) = (Target::Speed(5.0), Target::Cost(1.5));
        assert_eq!(
            speed.judge(2.0, 10.0, true),
            ["5.00 × the speed", "≥ 5", "met"]
        );
        assert_eq!(speed.judge(2.0, 9.9, true)[2], "**missed**");
        assert_eq!(
            cost.judge(3.0, 2.0, true),
            ["1.50 × as much", "≤ 1.5", "met"]
        );
        assert_eq!(cost.judge(3.1, 2.0, true)[2], "**missed**");
        assert_eq!(cost.judge(3.1, 2.0, false)[1..], ["none", ""]);
    }
}
