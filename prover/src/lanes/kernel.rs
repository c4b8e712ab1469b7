//! The choice of instruction set, made once for each ring.

use std::fmt;

#[cfg(target_arch = "aarch64")]
use super::doubles::neon::Neon;
#[cfg(target_feature = "simd128")]
use super::simd128::Simd128;
use super::{Lanes, portable::Portable};
#[cfg(target_arch = "x86_64")]
use super::{avx512::Avx512, doubles::avx2::Avx2};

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
    /// NEON, which every 64-bit Arm processor has.
    Neon,
    /// WebAssembly's 128-bit vectors, in a module built with `-C target-feature=+simd128`.
    Simd128,
}

/// Something to do with whichever back end is chosen.
pub(crate) trait Job {
    type Output;
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

impl Kernel {
    /// Every kernel, fastest first.
    pub(crate) const ALL: [Self; 5] = [
        Self::Avx512,
        Self::Avx2,
        Self::Neon,
        Self::Simd128,
        Self::Portable,
    ];

    /// The fastest kernel that this CPU has.
    pub fn best() -> Self {
        Self::ALL
            .into_iter()
            .find(|kernel| kernel.is_available())
            .unwrap_or(Self::Portable)
    }

    /// Whether this CPU can run it.
    pub fn is_available(self) -> bool {
        struct Nothing;
        impl Job for Nothing {
            type Output = ();
            fn run<L: Lanes>(self, _: L) {}
        }
        self.run(Nothing).is_some()
    }

    /// Does the job, unless the CPU lacks this kernel.
    pub(crate) fn run<J: Job>(self, job: J) -> Option<J::Output> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Avx512::detect().map(|lanes| job.run(lanes)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Avx2::detect().map(|lanes| job.run(lanes)),
            #[cfg(not(target_arch = "x86_64"))]
            Self::Avx512 | Self::Avx2 => None,
            #[cfg(target_arch = "aarch64")]
            Self::Neon => Neon::detect().map(|lanes| job.run(lanes)),
            #[cfg(not(target_arch = "aarch64"))]
            Self::Neon => None,
            #[cfg(target_feature = "simd128")]
            Self::Simd128 => Some(job.run(Simd128)),
            #[cfg(not(target_feature = "simd128"))]
            Self::Simd128 => None,
            Self::Portable => Some(job.run(Portable)),
        }
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
            Self::Neon => "neon",
            Self::Simd128 => "simd128",
        })
    }
}
