//! The Markdown tables. Each row is printed as soon as it is measured.

use crate::bench::{Bench, ntl_seconds};
use crate::job::{ARCHIVE_METHOD, Job, Measurement};
use crate::numbers::name;
use crate::{Options, Part, machine};

pub(crate) const LARGE: [u64; 3] = [256, 521, 1025];
/// `is_aks_prime` takes minutes here, and hours not far above.
const MOST_BITS_OF_SMALL: u64 = 192;
const MEMORY_TARGET_MIB: f64 = 256.0;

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

pub(crate) fn targets(bench: &mut Bench, options: &Options) {
    if [Part::Small, Part::Prover, Part::Checker, Part::Threads]
        .iter()
        .any(|&part| options.wants(part))
    {
        header(&["what", "ours", "against", "ratio", "target", "result"]);
    }
    for bits in options.sizes(Part::Small, &[128]) {
        if bits <= MOST_BITS_OF_SMALL {
            small(bench, bits);
        }
    }
    for bits in options.sizes(Part::Prover, &LARGE) {
        for (kernel, least) in [("avx512", 5.0), ("avx2", 2.0), ("portable", 0.8)] {
            let what = format!("prover, {}, `{kernel}`", name(bits));
            if machine::kernels().contains(&kernel) {
                let job = Job::Prove {
                    bits,
                    method: "auto",
                    kernel,
                    threads: 1,
                };
                against_ntl(bench, &what, bits, job, Target::Speed(least));
            } else {
                row(&[&what, "", "", "", "", "this CPU lacks it"]);
            }
        }
    }
    for bits in options.sizes(Part::Checker, &LARGE) {
        let (what, job) = (
            format!("checker, {}", name(bits)),
            Job::Check { bits, threads: 1 },
        );
        against_ntl(bench, &what, bits, job, Target::Cost(1.5));
    }
    for bits in options.sizes(Part::Threads, &LARGE[1..]) {
        for program in [Part::Prover, Part::Checker] {
            two_threads(bench, program, bits);
        }
    }
    for program in [Part::Prover, Part::Checker] {
        let sizes = [program, Part::Threads].map(|part| options.sizes(part, &LARGE));
        if let Some(&bits) = sizes.iter().flatten().max() {
            memory(bench, program, bits);
        }
    }
}

/// The name of one of our programs, and its job on the default method.
fn program_job(program: Part, bits: u64, threads: u32) -> (&'static str, Job) {
    if program == Part::Checker {
        return ("checker", Job::Check { bits, threads });
    }
    let kernel = machine::best_kernel();
    (
        "prover",
        Job::Prove {
            bits,
            method: "auto",
            kernel,
            threads,
        },
    )
}

fn small(bench: &mut Bench, bits: u64) {
    let kernel = machine::best_kernel();
    let scale = if kernel == "avx512" { 1.0 } else { 0.5 };
    for (what, method, least) in [
        ("`--method bernstein`", "bernstein", 20.0),
        ("default method", "auto", 2000.0),
    ] {
        let times =
            [Job::prove(bits, method), Job::IsAksPrime { bits }].map(|job| seconds(bench, job));
        let applies = bits == 128 && kernel != "portable";
        let what = format!("{what}, {}", name(bits));
        compare(
            &what,
            "`is_aks_prime`",
            times,
            Target::Speed(least * scale),
            applies,
        );
    }
}

fn against_ntl(bench: &mut Bench, what: &str, bits: u64, job: Job, target: Target) {
    let ours = bench.measure(job);
    let theirs = ours.and_then(|ours| ntl_seconds(bits, ours, |job| bench.measure(job)));
    let times = [ours.map(|ours| ours.seconds), theirs];
    compare(what, "NTL", times, target, LARGE.contains(&bits));
}

fn two_threads(bench: &mut Bench, program: Part, bits: u64) {
    let [(label, two), (_, one)] = [2, 1].map(|threads| program_job(program, bits, threads));
    let times = [two, one].map(|job| seconds(bench, job));
    let what = format!("{label}, {}, two threads", name(bits));
    compare(&what, "one thread", times, Target::Speed(1.7), bits >= 521);
}

/// The most that any kernel or thread count took.
fn memory(bench: &Bench, program: Part, bits: u64) {
    let [(label, one), (_, two)] = [1, 2].map(|threads| program_job(program, bits, threads));
    let mut jobs = vec![one, two];
    if program == Part::Prover {
        let on = |kernel| Job::Prove {
            bits,
            method: "auto",
            kernel,
            threads: 1,
        };
        jobs.extend(machine::kernels().into_iter().map(on));
    }
    let peaks = jobs.into_iter().filter_map(|job| bench.stored(job));
    let what = format!("{label}, {}, peak memory", name(bits));
    let Some(peak) = peaks.max_by_key(|run| run.peak_kib) else {
        return not_measured(&what, 6);
    };
    let [ratio, target, result] =
        Target::Cost(1.0).judge(mebibytes(peak), MEMORY_TARGET_MIB, bits == 1025);
    let limit = format!("{MEMORY_TARGET_MIB} MiB");
    row(&[what, size(peak), limit, ratio, target, result]);
}

fn compare(what: &str, peer: &str, times: [Option<f64>; 2], target: Target, applies: bool) {
    match times {
        [Some(ours), Some(theirs)] => {
            let [ratio, target, result] = target.judge(ours, theirs, applies);
            let against = format!("{peer}: {}", time(theirs));
            row(&[what, &time(ours), &against, &ratio, &target, &result]);
        }
        [Some(ours), None] => row(&[what, &time(ours), peer, "", "", "not measured"]),
        [None, _] => not_measured(what, 6),
    }
}

/// Our own times are those of the other parts, so that this one stays quick.
pub(crate) fn pari(bench: &mut Bench, options: &Options) {
    if options.wants(Part::Pari) {
        header(&["n", "PARI proves", "we prove", "PARI checks", "we check"]);
    }
    for bits in options.sizes(Part::Pari, &LARGE) {
        let mut cells = vec![name(bits)];
        for (peer, ours) in [
            (Job::PariProve { bits }, Job::prove(bits, "auto")),
            (Job::PariCheck { bits }, Job::Check { bits, threads: 1 }),
        ] {
            let theirs = seconds(bench, peer);
            cells.push(theirs.map_or("not measured".into(), time));
            cells.push(match bench.stored(ours).zip(theirs) {
                Some((ours, theirs)) => {
                    let ratio = three_digits(ours.seconds / theirs);
                    format!("{} ({ratio} × as long)", time(ours.seconds))
                }
                None => "not measured".into(),
            });
        }
        row(&cells);
    }
}

pub(crate) fn archives(bench: &mut Bench, counts: &[usize]) {
    header(&[
        &format!("archive of 64-bit primes, `--method {ARCHIVE_METHOD}`"),
        "time",
        "for each",
        "peak memory",
    ]);
    for &count in counts {
        for (verb, job) in [
            ("prove", Job::ProveArchive { count }),
            ("check", Job::CheckArchive { count }),
        ] {
            let what = format!("{verb} {count}");
            match bench.measure(job) {
                Some(run) => row(&[
                    what,
                    time(run.seconds),
                    time(run.seconds / count as f64),
                    size(run),
                ]),
                None => not_measured(&what, 4),
            }
        }
    }
}

fn seconds(bench: &mut Bench, job: Job) -> Option<f64> {
    Some(bench.measure(job)?.seconds)
}

fn header(cells: &[&str]) {
    println!();
    row(cells);
    println!("|{}", "---|".repeat(cells.len()));
}

fn row(cells: &[impl std::borrow::Borrow<str>]) {
    println!("| {} |", cells.join(" | "));
}

fn not_measured(what: &str, columns: usize) {
    let mut cells = vec![what, "not measured"];
    cells.resize(columns, "");
    row(&cells);
}

fn mebibytes(run: Measurement) -> f64 {
    run.peak_kib as f64 / 1024.0
}

fn size(run: Measurement) -> String {
    format!("{} MiB", three_digits(mebibytes(run)))
}

fn time(seconds: f64) -> String {
    if seconds < 1.0 {
        format!("{} ms", three_digits(seconds * 1e3))
    } else {
        format!("{} s", three_digits(seconds))
    }
}

fn three_digits(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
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
