//! What a descent will cost, from the lengths alone. The search is a matter of luck, and one run
//! may take half or twice as long.

use num_bigint::BigUint;

use super::form::Smooth;
use super::tuning;
use crate::Kernel;
use crate::modular::Modulus;

/// The costs on one thread.
pub(crate) struct Cost {
    pub(crate) links: u64,
    pub(crate) prove_seconds: f64,
    pub(crate) check_seconds: f64,
    pub(crate) memory: u64,
}

/// The bits that a link from an N of this length typically drops.
fn drop(bits: u64) -> u64 {
    3 * u64::from(bits.max(2).ilog2())
}

/// The time to find one link, with AVX2. Fitted to the machine in docs/performance.md.
fn link_seconds(bits: u64) -> f64 {
    let size = bits as f64 / 2048.0;
    0.0003 + 0.015 * size.powf(1.5) + 0.21 * size.powf(2.7)
}

/// The lengths of the Ns of a typical descent. Without an end, it has one link.
fn lengths(bits: u64, end_bits: Option<u64>) -> impl Iterator<Item = u64> {
    let end = end_bits.unwrap_or(bits.saturating_sub(1));
    std::iter::successors(Some(bits), |&bits| bits.checked_sub(drop(bits)))
        .take_while(move |&bits| bits > end)
}

/// The share of a descent's work that lies above an N of `reached` bits.
pub(super) fn share(bits: u64, reached: u64) -> f64 {
    let left = |bits: u64| (1..=bits).step_by(8).map(link_seconds).sum::<f64>();
    1.0 - left(reached) / left(bits)
}

/// The bytes that a search usually takes. The primes for its primorial are most of them.
pub(super) fn memory(bits: u64) -> u64 {
    3500 * bits + 2 * tuning::smooth_limit(bits)
}

fn slowness(kernel: Kernel) -> f64 {
    match kernel {
        Kernel::Avx2 => 1.0,
        Kernel::Portable => 3.0,
        Kernel::Simd128 => 7.0,
        // These two are not measured, and go by their lanes.
        Kernel::Avx512 => 0.5,
        Kernel::Neon => 2.0,
    }
}

/// One strong test, and one `lucas` link.
pub(crate) fn estimate_smooth(n: &BigUint, smooth: &Smooth, kernel: Kernel) -> Cost {
    let (bits, [prove, check]) = (n.bits(), smooth.products(n));
    let is_sparse = Modulus::new(n, kernel, &|_| Ok(())).is_sparse();
    let (size, halves) = (bits as f64 / 8192.0, if is_sparse { 1.0 } else { 3.0 });
    let product_seconds = halves * 1e-6 * (size + 2.0 * size * size);
    let bases = if bits > aks_schema::limits::PRIME_BITS {
        1
    } else {
        8
    };
    Cost {
        links: 1,
        prove_seconds: slowness(kernel) * (bits + prove) as f64 * product_seconds,
        check_seconds: (bases * bits + check) as f64 * 2e-5 * size.powf(1.7),
        memory: 200 * bits,
    }
}

pub(crate) fn estimate(bits: u64, end_bits: Option<u64>, kernel: Kernel) -> Cost {
    // Only these two have a transform for long numbers.
    let schoolbook = match kernel {
        Kernel::Avx2 | Kernel::Neon => 1.0,
        _ => (bits as f64 / 3500.0).max(1.0).powf(0.7),
    };
    let slowness = slowness(kernel) * schoolbook;
    // A single link must also suit the congruences, and few do.
    let effort = if end_bits.is_some() { 1.0 } else { 6.0 };
    let check_seconds = |bits: u64| {
        let size = bits as f64 / 2048.0;
        0.003 * size + 0.047 * size.powf(2.8)
    };
    Cost {
        links: lengths(bits, end_bits).count() as u64,
        prove_seconds: slowness * effort * lengths(bits, end_bits).map(link_seconds).sum::<f64>(),
        check_seconds: lengths(bits, end_bits).map(check_seconds).sum(),
        memory: memory(bits),
    }
}
