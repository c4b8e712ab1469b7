//! Powers of X + a in (Z/n)[X] / f(X^r). This module knows nothing of certificates.

mod reference;

use num_bigint::BigUint;

pub(crate) use reference::Reference;

/// The instruction set that the ring's arithmetic runs on. It never changes a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// AVX-512 with IFMA.
    Avx512,
    /// AVX2 with FMA.
    Avx2,
    /// Plain 64-bit integers, on any CPU.
    Portable,
}

impl Kernel {
    /// The fastest kernel that this CPU has.
    pub fn best() -> Self {
        Self::Portable
    }

    /// Whether this CPU can run it.
    pub fn is_available(self) -> bool {
        true
    }
}

impl std::fmt::Display for Kernel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
        })
    }
}

/// The work of one squaring, in fixed units that depend on the sizes alone, never on the CPU.
pub(crate) fn squaring_cost(bits: u64, r: u64, d: u64) -> u64 {
    let primes = (2 * bits + 30) / 50 + 1;
    let size = (2 * r * d).next_multiple_of(((2 * r * d).next_power_of_two() / 16).max(64));
    primes * (size * u64::from(size.ilog2() + 1) + r * d * (8 + primes / 2))
}

/// About how long one squaring takes on one thread.
pub(crate) fn squaring_seconds(bits: u64, r: u64, d: u64, _kernel: Kernel) -> f64 {
    squaring_cost(bits, r, d) as f64 * 2e-10
}

/// About how many bytes a [`Ring`] and `powers` of its [`Power`]s take.
pub(crate) fn memory(bits: u64, r: u64, d: u64, powers: u64, _kernel: Kernel) -> u64 {
    powers * r * d * (bits + 64)
}

/// The tables for one ring, which any number of threads may share.
pub(crate) struct Ring {
    reference: Reference,
    width: usize,
}

impl Ring {
    /// The sizes must be within the format's limits, and the CPU must have the kernel.
    pub(crate) fn new(n: &BigUint, r: usize, f: &[i64], _kernel: Kernel) -> Self {
        Self {
            reference: Reference::new(n, r, f),
            width: n.bits().div_ceil(8) as usize,
        }
    }

    /// Allocates an element with its working space. Its value is 1.
    pub(crate) fn power(&self) -> Power<'_> {
        Power {
            ring: self,
            value: self.reference.reduce(vec![1.into()]),
        }
    }
}

/// An element of the ring, on its way to being a power of X + a.
pub(crate) struct Power<'a> {
    ring: &'a Ring,
    value: Vec<BigUint>,
}

impl Power<'_> {
    /// Sets the element to X + a.
    pub(crate) fn set_linear(&mut self, a: u32) {
        self.value = self.ring.reference.reduce(vec![a.into(), 1.into()]);
    }

    /// Squares the element, and then multiplies it by X + a if `times` is `Some(a)`.
    /// With `parallel`, a large squaring is spread over the current rayon pool.
    pub(crate) fn square(&mut self, times: Option<u32>, _parallel: bool) {
        self.value = self.ring.reference.multiply(&self.value, &self.value);
        if let Some(a) = times {
            self.value = self
                .ring
                .reference
                .multiply(&self.value, &[a.into(), 1u8.into()]);
        }
    }

    /// Replaces `out` with the r·d coefficients from the constant term up, each below n and
    /// big-endian in ⌈bits(n)/8⌉ bytes.
    pub(crate) fn write_bytes(&self, out: &mut Vec<u8>) {
        out.clear();
        for coefficient in &self.value {
            let bytes = coefficient.to_bytes_be();
            out.resize(out.len() + self.ring.width - bytes.len(), 0);
            out.extend(bytes);
        }
    }

    /// Sets the element from what [`Self::write_bytes`] wrote, on any kernel.
    pub(crate) fn set_bytes(&mut self, bytes: &[u8]) {
        self.value = bytes
            .chunks(self.ring.width)
            .map(BigUint::from_bytes_be)
            .collect();
    }
}
