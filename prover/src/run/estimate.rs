//! What a plan will cost, from its sizes alone. Nothing here changes a certificate.

use std::time::Duration;

use crate::methods::Design;
use crate::{Error, Estimate, Options, Plan, ring};

/// Measured squarings in NTL, as (coefficients, bits of each, seconds), from small to large.
const NTL_SQUARINGS: [(f64, f64, f64); 3] = [
    (3846.0, 256.0, 2.2e-3),
    (14410.0, 521.0, 21e-3),
    (57449.0, 1025.0, 212e-3),
];
/// The checker's time for a squaring, as a multiple of NTL's.
const CHECK_TIME_FACTOR: f64 = 1.2;
/// The checker's memory for a congruence, as a multiple of the size of a ring element.
const CHECK_MEMORY_FACTOR: u64 = 16;
/// Either program's memory before it starts on the congruences.
const BASE_MEMORY: u64 = 4 << 20;
/// Threads share a squaring only if it is as long as this, in seconds.
const SHARED_SQUARING: f64 = 2e-4;
/// The most threads that help with one squaring, and what each after the first is worth.
const SHARING: (u64, f64) = (16, 0.75);

/// The plan as a caller sees it, with estimates for the current rayon pool.
pub(crate) fn plan(bits: u64, design: &Design, options: &Options) -> Plan {
    let (r, d, s) = (design.r(), design.d(), design.shifts.len() as u64);
    let threads = rayon::current_num_threads() as u64;
    let busy = threads.min(s);
    let at_once = at_once(bits, design, options, busy).unwrap_or(1);
    let time = |squaring: f64, at_once| {
        Duration::from_secs_f64(bits as f64 * squaring * rounds(s, at_once, threads, squaring))
    };
    Plan {
        method: design.method(),
        bits,
        r,
        f: design.f().to_vec(),
        shifts: design.shifts.clone(),
        prove: Estimate {
            time: time(ring::squaring_seconds(bits, r, d, options.kernel), at_once),
            memory: memory(bits, design, at_once),
        },
        check: Estimate {
            time: time(CHECK_TIME_FACTOR * ntl_seconds(bits, r * d), busy),
            memory: BASE_MEMORY + busy * CHECK_MEMORY_FACTOR * design.element_bytes(bits.max(64)),
        },
    }
}

/// How many congruences, up to `wanted`, fit in memory at once.
pub(crate) fn at_once(
    bits: u64,
    design: &Design,
    options: &Options,
    wanted: u64,
) -> Result<u64, Error> {
    let (Some(available), 1..) = (options.memory, wanted) else {
        return Ok(wanted);
    };
    let needed = |at_once| memory(bits, design, at_once);
    let fitting = (1..=wanted)
        .rev()
        .find(|&at_once| needed(at_once) <= available);
    fitting.ok_or_else(|| Error::Memory {
        needed: needed(1),
        available,
    })
}

fn memory(bits: u64, design: &Design, at_once: u64) -> u64 {
    let ring = ring::memory(bits, design.r(), design.d(), at_once);
    BASE_MEMORY + ring + at_once * design.element_bytes(bits)
}

/// The time of s congruences, in units of one congruence on one thread.
fn rounds(s: u64, at_once: u64, threads: u64, squaring: f64) -> f64 {
    let round = |congruences: u64| match threads.checked_div(congruences) {
        None => 0.0,
        Some(_) if squaring < SHARED_SQUARING => 1.0,
        Some(each) => 1.0 / (1.0 + SHARING.1 * (each.min(SHARING.0) - 1) as f64),
    };
    let at_once = at_once.max(1);
    (s / at_once) as f64 * round(at_once) + round(s % at_once)
}

/// The time for each bit of an element grows with the logarithm of the element's size.
fn ntl_seconds(bits: u64, coefficients: u64) -> f64 {
    let size = (coefficients * bits.max(64)) as f64;
    let [small, middle, large] = NTL_SQUARINGS.map(|(coefficients, bits, seconds)| {
        ((coefficients * bits).ln(), seconds / (coefficients * bits))
    });
    let ((x0, y0), (x1, y1)) = if size.ln() < middle.0 {
        (small, middle)
    } else {
        (middle, large)
    };
    size * (y0 + (y1 - y0) * (size.ln() - x0).max(0.0) / (x1 - x0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_model_of_ntl_passes_through_its_measurements() {
        for (coefficients, bits, seconds) in NTL_SQUARINGS {
            assert!((ntl_seconds(bits as u64, coefficients as u64) / seconds - 1.0).abs() < 1e-9);
        }
    }

    #[test]
    fn spare_threads_shorten_only_long_squarings() {
        assert_eq!(rounds(0, 0, 2, 1.0), 0.0);
        assert_eq!(rounds(3, 2, 2, 1e-6), 2.0);
        assert!((1.5..2.0).contains(&rounds(3, 2, 2, 1.0)));
    }
}
