//! What a ring will cost in time and memory, from its sizes alone.

use aks_schema::limits;

use super::Kernel;
use super::kronecker::slot_bits;
use super::transform::Shape;
use crate::lanes::modulus::PRIME_BITS;
use crate::lanes::{LIMB_BITS, LINE};

/// Whether the tuned ring does the work. It folds only by a sparse f(X^r), and its range arguments
/// hold for an n that AKS can prove.
pub(crate) fn is_tuned(bits: u64, r: u64) -> bool {
    r >= 2 && bits <= limits::PRIME_BITS
}

/// The primes that a ring needs when f and a are small.
fn primes(bits: u64, degree: u64) -> u64 {
    (2 * bits + u64::from(degree.ilog2()) + 10).div_ceil(PRIME_BITS.into())
}

fn shape(degree: u64) -> (u64, u64) {
    let Shape { used, size } = Shape::for_square_of(degree as usize);
    (used as u64, size as u64)
}

/// The work of one squaring, in fixed units that depend on the sizes alone, never on the CPU.
/// A unit is about one cycle of the AVX-512 kernel.
pub(crate) fn squaring_cost(bits: u64, r: u64, d: u64) -> u64 {
    let (primes, limbs) = (primes(bits, r * d), bits.div_ceil(LIMB_BITS.into()));
    let (used, size) = shape(r * d);
    let transform = used * (5 * u64::from(size.ilog2()) + 12) + 2 * size + 200;
    let conversion = (r * d).div_ceil(LINE as u64) * (4 * limbs + 24);
    primes * (transform + conversion)
}

/// The work of one squaring by Kronecker substitution, modulo a dense f. It too depends on the sizes
/// alone. A unit is about a nanosecond.
pub(crate) fn kronecker_cost(bits: u64, d: u64) -> u64 {
    3 * kronecker_pass(bits, d)
}

/// One product of packed polynomials, and a reduction mod n of each coefficient.
fn kronecker_pass(bits: u64, degree: u64) -> u64 {
    let (packed, words) = (degree * slot_bits(bits, degree, 1) / 64, bits.div_ceil(64));
    8 * packed * packed.isqrt() + degree * (80 + 2 * words * words)
}

/// About how long one squaring takes on one thread.
pub(crate) fn squaring_seconds(bits: u64, r: u64, d: u64, kernel: Kernel) -> f64 {
    if !is_tuned(bits, r) {
        // To divide by a sparse f(X^r) takes no long product.
        let passes = if r == 1 { 3.0 } else { 1.5 };
        return passes * kronecker_pass(bits, r * d) as f64 * 1e-9;
    }
    // Fitted to Zen 3 and Zen 4.
    let nanoseconds_per_unit = match kernel {
        Kernel::Avx512 => 0.32,
        Kernel::Avx2 => 0.55,
        // Not measured: half the lanes of AVX2.
        Kernel::Neon => 1.0,
        Kernel::Portable => 2.2,
        Kernel::Simd128 => 4.0,
    };
    squaring_cost(bits, r, d) as f64 * nanoseconds_per_unit * 1e-9
}

/// About how many bytes a ring and `powers` of its elements take, on the current rayon pool.
pub(crate) fn memory(bits: u64, r: u64, d: u64, powers: u64) -> u64 {
    if !is_tuned(bits, r) {
        // The multiplication's own working space is most of it.
        return (2 + 16 * powers) * r * d * slot_bits(bits, r * d, 1) / 8;
    }
    let (primes, (_, size)) = (primes(bits, r * d), shape(r * d));
    let workers = powers.max(primes.min(rayon::current_num_threads() as u64));
    8 * (primes * size + powers * primes * r * d + workers * size * LINE as u64)
}
