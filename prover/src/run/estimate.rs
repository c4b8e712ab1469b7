//! What a plan will cost, from its sizes alone. Nothing here changes a certificate.

use std::time::Duration;

use crate::descent::{self, Cost};
use crate::methods::Sizes;
use crate::{Error, Estimate, Kernel, Method, Options, ring};

/// Either program's memory before it starts on the congruences.
const BASE_MEMORY: u64 = 4 << 20;
/// Threads share a squaring only if it is as long as this, in seconds.
const SHARED_SQUARING: f64 = 2e-4;
/// The most threads that help with one task, and what each after the first is worth.
const SHARING: (u64, f64) = (16, 0.75);

/// The options that decide how a proof runs, and never what it says.
#[derive(Clone, Copy)]
pub(crate) struct Machine {
    pub(crate) kernel: Kernel,
    pub(crate) memory: Option<u64>,
}

impl Machine {
    pub(crate) fn of(&Options { kernel, memory, .. }: &Options) -> Self {
        Self { kernel, memory }
    }
}

/// What a part of a proof costs each program, on the current rayon pool.
#[derive(Clone, Copy)]
pub(crate) struct Costs {
    pub(crate) prove: Estimate,
    pub(crate) check: Estimate,
}

impl Costs {
    /// From the seconds and the bytes of each.
    fn new(prove: (f64, u64), check: (f64, u64)) -> Self {
        let estimate = |(seconds, memory)| Estimate {
            time: Duration::from_secs_f64(seconds),
            memory,
        };
        Self {
            prove: estimate(prove),
            check: estimate(check),
        }
    }

    /// One part after the other.
    pub(crate) fn and(self, next: Self) -> Self {
        let both = |first: Estimate, next: Estimate| Estimate {
            time: first.time + next.time,
            memory: first.memory.max(next.memory),
        };
        Self {
            prove: both(self.prove, next.prove),
            check: both(self.check, next.check),
        }
    }
}

/// The AKS proof of a prime of so many bits. Only two of its steps can take long.
pub(crate) fn proof(bits: u64, method: Method, sizes: Sizes, machine: Machine) -> Costs {
    gcd(bits, method, sizes.s).and(congruences(bits, sizes, machine))
}

pub(crate) fn congruences(bits: u64, sizes: Sizes, machine: Machine) -> Costs {
    let Sizes { d, r, s } = sizes;
    let threads = rayon::current_num_threads() as u64;
    let busy = threads.min(s);
    let at_once = at_once(bits, sizes, machine, busy).unwrap_or(1);
    let time = |squaring: f64, at_once, shared: bool| {
        bits as f64 * squaring * rounds(s, at_once, threads, if shared { squaring } else { 0.0 })
    };
    let squaring = ring::squaring_seconds(bits, r, d, machine.kernel);
    let (check_squaring, check_memory) = match r {
        // For a dense f, the checker too multiplies big integers.
        1 => (squaring, ring::memory(bits, r, d, 1)),
        _ => checker_costs(bits, r * d),
    };
    Costs::new(
        (
            time(squaring, at_once, ring::is_tuned(bits, r)),
            memory(bits, sizes, at_once),
        ),
        (
            time(check_squaring, busy, r > 1),
            BASE_MEMORY + busy * check_memory,
        ),
    )
}

/// It runs on one thread, and its families have a member for each pair in S.
fn gcd(bits: u64, method: Method, s: u64) -> Costs {
    let words = bits.div_ceil(64) as f64;
    // Nanoseconds for a pair.
    let (prove, check) = match method {
        Method::Kummer => (
            110.0 + (80.0 + 1.5 * words) * words,
            40.0 + (25.0 + 1.5 * words) * words,
        ),
        Method::Bernstein => (20.0 + 2.0 * words, 80.0 + 20.0 * words),
        Method::Periods => (10.0 + words, 40.0 + 10.0 * words),
        _ => (0.0, 0.0),
    };
    let seconds = |nanoseconds: f64| (s * s / 2) as f64 * nanoseconds * 1e-9;
    Costs::new((seconds(prove), 0), (seconds(check), 0))
}

/// About how many links lead down to `end_bits`, or one link, and what they cost.
pub(crate) fn links(bits: u64, end_bits: Option<u64>, machine: Machine) -> (u64, Costs) {
    let Cost {
        links,
        prove_seconds,
        check_seconds,
        memory,
    } = descent::estimate(bits, end_bits, machine.kernel);
    let threads = rayon::current_num_threads() as u64;
    let prove = (prove_seconds / speed_of(threads), BASE_MEMORY + memory);
    // The checker gives each link to one thread.
    let check = (
        check_seconds / threads.min(links).max(1) as f64,
        BASE_MEMORY,
    );
    (links, Costs::new(prove, check))
}

/// A link that is found and checked on one thread.
pub(crate) fn alone(cost: &Cost) -> Costs {
    let memory = BASE_MEMORY + cost.memory;
    Costs::new((cost.prove_seconds, memory), (cost.check_seconds, memory))
}

/// How much sooner these threads finish a task that they share.
fn speed_of(threads: u64) -> f64 {
    1.0 + SHARING.1 * (threads.min(SHARING.0) - 1) as f64
}

/// How many congruences, up to `wanted`, fit in memory at once.
pub(crate) fn at_once(
    bits: u64,
    sizes: Sizes,
    machine: Machine,
    wanted: u64,
) -> Result<u64, Error> {
    let (Some(available), 1..) = (machine.memory, wanted) else {
        return Ok(wanted);
    };
    let needed = |at_once| memory(bits, sizes, at_once);
    let fitting = (1..=wanted)
        .rev()
        .find(|&at_once| needed(at_once) <= available);
    fitting.ok_or_else(|| Error::Memory {
        needed: needed(1),
        available,
    })
}

fn memory(bits: u64, sizes: Sizes, at_once: u64) -> u64 {
    let ring = ring::memory(bits, sizes.r, sizes.d, at_once);
    BASE_MEMORY + ring + at_once * sizes.element_bytes(bits)
}

/// The time of s congruences, in units of one congruence on one thread.
fn rounds(s: u64, at_once: u64, threads: u64, squaring: f64) -> f64 {
    let round = |congruences: u64| match threads.checked_div(congruences) {
        None => 0.0,
        Some(_) if squaring < SHARED_SQUARING => 1.0,
        Some(each) => 1.0 / speed_of(each),
    };
    let at_once = at_once.max(1);
    (s / at_once) as f64 * round(at_once) + round(s % at_once)
}

/// The checker's seconds for a squaring, and its bytes for a congruence. It transforms a padded row
/// for each of its 57-bit primes. The factors are fitted to the machine in docs/performance.md.
fn checker_costs(bits: u64, coefficients: u64) -> (f64, u64) {
    let primes = (2 * bits + u64::from(coefficients.ilog2()) + 20).div_ceil(57);
    let row = (2 * coefficients).next_multiple_of(coefficients.div_ceil(4).next_power_of_two());
    let digits = coefficients * (primes + 2);
    let nanoseconds = 550.0 + 1.7 * row as f64 * (row as f64).log2() + 0.6 * digits as f64;
    (
        primes as f64 * nanoseconds * 1e-9,
        8 * digits + 10 * primes * row,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spare_threads_shorten_only_long_squarings() {
        assert_eq!(rounds(0, 0, 2, 1.0), 0.0);
        assert_eq!(rounds(3, 2, 2, 1e-6), 2.0);
        assert!((1.5..2.0).contains(&rounds(3, 2, 2, 1.0)));
    }
}
