//! Short ways to prove, to listen and to check.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::sync::Mutex;

use aks_prover::{
    Certificate, Decimal, Error, Event, Kernel, Method, Note, Options, Outlook, Plan, Step, Verdict,
};
use aks_schema::{Claim, Proof, Witness};
use num_bigint::BigUint;
use sha2::{Digest, Sha256};

pub(crate) const PRIME_32: u32 = 3_053_973_743;
/// n − 1 has no small divisor but 4, so `cheng` needs a link.
pub(crate) const PRIME_101: u128 = (1 << 100) + 277;
pub(crate) const PRIME_128: u128 = 233_489_430_225_963_549_576_348_606_499_210_796_981;
/// 269 · 277. Both factors exceed the r of `aks`, so under that method a congruence fails.
pub(crate) const FAILS_A_CONGRUENCE: u32 = 74_513;

pub(crate) const METHODS: [Method; 4] =
    [Method::Auto, Method::Aks, Method::Bernstein, Method::Kummer];

pub(crate) fn number(n: impl Display) -> Decimal {
    n.to_string().parse().unwrap()
}

pub(crate) fn two_to(exponent: u32) -> BigUint {
    BigUint::from(1u8) << exponent
}

pub(crate) fn by(method: Method) -> Options {
    at_least(1, method)
}

pub(crate) fn at_least(congruences: u64, method: Method) -> Options {
    let mut options = Options::default();
    (options.min_congruences, options.method) = (congruences, method);
    options
}

pub(crate) fn down_to(bits: u64) -> Options {
    let mut options = by(Method::Descent);
    options.descend_to = bits;
    options
}

pub(crate) fn safe(descend_to: u64) -> Options {
    let mut options = down_to(descend_to);
    options.safe = true;
    options
}

pub(crate) fn value(digits: &Decimal) -> BigUint {
    digits.as_str().parse().unwrap()
}

/// The first number of this length, in a stream that the seed fixes, that passes Fermat's test.
pub(crate) fn random_prime(bits: u64, seed: u64) -> BigUint {
    let draw = |attempt: u64| {
        let block = |i| Sha256::digest(format!("{bits} {seed} {attempt} {i}"));
        let bytes: Vec<u8> = (0..bits.div_ceil(256)).flat_map(block).collect();
        let mut n = BigUint::from_bytes_be(&bytes) % two_to(bits as u32);
        n.set_bit(0, true);
        n.set_bit(bits - 1, true);
        n
    };
    let passes = |n: &BigUint| {
        let base = BigUint::from(2u8);
        (3..100u8).all(|factor| n % factor != BigUint::ZERO) && base.modpow(n, n) == base
    };
    (0..).map(draw).find(passes).unwrap()
}

pub(crate) fn go_on(_: Event<'_>) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

pub(crate) fn prove(n: impl Display, options: &Options) -> Certificate {
    aks_prover::prove(&number(&n), options, go_on).unwrap_or_else(|error| panic!("{n}: {error}"))
}

pub(crate) fn plan(n: impl Display, options: &Options) -> Plan {
    match aks_prover::plan(&number(&n), options, go_on) {
        Ok(Outlook::Proof(plan)) => plan,
        other => panic!("{n}: {other:?}"),
    }
}

pub(crate) fn quick_plan(n: impl Display, options: &Options) -> Plan {
    match aks_prover::quick_plan(&number(&n), options, go_on) {
        Ok(Outlook::Proof(plan)) => plan,
        other => panic!("{n}: {other:?}"),
    }
}

pub(crate) fn proof(certificate: &Certificate) -> &Proof {
    match &certificate.claim {
        Claim::Prime(proof) => proof,
        Claim::Composite { witness } => panic!("{}: {witness:?}", certificate.n),
    }
}

pub(crate) fn witness(certificate: &Certificate) -> &Witness {
    match &certificate.claim {
        Claim::Composite { witness } => witness,
        Claim::Prime(_) => panic!("{} was called prime", certificate.n),
    }
}

/// The verdict of a full check of the certificate's text.
pub(crate) fn check(certificate: &Certificate) -> Verdict {
    let read = Certificate::from_json(&certificate.to_json()).unwrap();
    aks_checker::check(&read, &aks_checker::Options::default())
        .unwrap_or_else(|failure| panic!("{}: {}", certificate.n, failure.error))
        .verdict()
}

pub(crate) fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(work)
}

/// The kernels that this CPU has. It says which it leaves out.
pub(crate) fn kernels() -> Vec<Kernel> {
    let (available, lacking): (Vec<_>, Vec<_>) =
        [Kernel::Avx512, Kernel::Avx2, Kernel::Neon, Kernel::Portable]
            .into_iter()
            .partition(|kernel| kernel.is_available());
    for kernel in lacking {
        aks_tests::say_skipped(&format!("the kernel {kernel}, which this CPU lacks"));
    }
    available
}

/// The rows of a table in `tests/data`, without its heading.
pub(crate) fn table(name: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(aks_tests::data(name)).unwrap();
    let cells = |line: &str| line.split('\t').map(str::to_owned).collect();
    text.lines().skip(1).map(cells).collect()
}

/// All that a callback heard.
#[derive(Debug, Default)]
pub(crate) struct Heard {
    pub(crate) plans: Vec<Plan>,
    pub(crate) notes: Vec<Note>,
    /// Each report's step, `done` and `resumed`.
    pub(crate) progress: Vec<(Step, f64, f64)>,
}

impl Heard {
    /// Listens to `run`, and cancels it as soon as `cancel` holds of what it has heard.
    pub(crate) fn during<T>(
        cancel: impl Fn(&Self) -> bool + Sync,
        run: impl FnOnce(&(dyn Fn(Event<'_>) -> ControlFlow<()> + Sync)) -> T,
    ) -> (T, Self) {
        let heard = Mutex::new(Self::default());
        let result = run(&|event| {
            let mut heard = heard.lock().unwrap();
            match event {
                Event::Planned(plan) => heard.plans.push(plan.clone()),
                Event::Note(note) => heard.notes.push(note.clone()),
                Event::Progress {
                    step,
                    done,
                    resumed,
                    ..
                } => heard.progress.push((step, done, resumed)),
                _ => {}
            }
            if cancel(&heard) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        (result, heard.into_inner().unwrap())
    }

    /// `done` and `resumed` of each report from the congruences.
    pub(crate) fn congruence_reports(&self) -> Vec<(f64, f64)> {
        let reports = self.progress.iter();
        reports
            .filter(|(step, ..)| *step == Step::Congruences)
            .map(|&(_, done, resumed)| (done, resumed))
            .collect()
    }

    /// Whether the latest report has the congruences at least this far done.
    pub(crate) fn reached(&self, share: f64) -> bool {
        matches!(self.progress.last(), Some(&(Step::Congruences, done, _)) if done >= share)
    }

    /// Whether the latest report has the search for links at least this far done.
    pub(crate) fn searched(&self, share: f64) -> bool {
        matches!(self.progress.last(), Some(&(Step::Links, done, _)) if done >= share)
    }

    /// The strong tests on n, which come before any plan. Each begins at a whole share of the screen.
    pub(crate) fn strong_tests(&self) -> usize {
        let before_links = self
            .progress
            .iter()
            .take_while(|report| report.0 != Step::Links);
        let mut starts: Vec<_> = before_links
            .filter(|report| report.0 == Step::Screen && report.1 < 1.0)
            .map(|report| report.1 * 8.0)
            .filter(|eighths| eighths.fract() == 0.0)
            .collect();
        starts.dedup();
        starts.len()
    }

    /// The congruences that were found finished, and those found begun.
    pub(crate) fn resumed(&self) -> Option<(u64, u64)> {
        self.notes.iter().find_map(|note| match *note {
            Note::Resumed {
                finished,
                unfinished,
                ..
            } => Some((finished, unfinished)),
            _ => None,
        })
    }
}

pub(crate) fn prove_until(
    n: impl Display,
    options: &Options,
    cancel: impl Fn(&Heard) -> bool + Sync,
) -> (Result<Certificate, Error>, Heard) {
    Heard::during(cancel, |hear| aks_prover::prove(&number(n), options, hear))
}

pub(crate) fn prove_and_listen(n: impl Display, options: &Options) -> (Certificate, Heard) {
    let (result, heard) = prove_until(&n, options, |_| false);
    (result.unwrap_or_else(|error| panic!("{n}: {error}")), heard)
}
