//! Takes the small prime factors out of numbers.

use num_bigint::BigUint;
use num_traits::One;
use rayon::prelude::*;

use super::batch::Batch;
use super::crew::Crew;
use super::euclid::gcd;
use crate::Error;
use crate::math::{limbs_of, pack, primes_up_to};

/// Where the first piece ends. Each later one is as wide as all before it, up to [`WIDEST_PIECE`].
const FIRST_PIECE: u64 = 1 << 10;
const WIDEST_PIECE: u64 = 1 << 17;

/// The product of the primes up to a limit, in pieces. A smaller number needs only the first few.
pub(crate) struct Primorial {
    /// Where each piece ends, and the limbs of its product.
    pieces: Vec<(u64, Vec<u64>)>,
}

fn product(words: &[u64]) -> BigUint {
    if words.len() <= 16 {
        return words.iter().copied().product();
    }
    let (left, right) = words.split_at(words.len() / 2);
    product(left) * product(right)
}

impl Primorial {
    pub(crate) fn up_to(limit: u64) -> Self {
        let mut ends = vec![0, FIRST_PIECE];
        while let Some(&end) = ends.last().filter(|&&end| end < limit) {
            ends.push(end + end.min(WIDEST_PIECE));
        }
        let primes = primes_up_to(ends[ends.len() - 1]);
        let piece = |ends: &[u64]| {
            let [from, to] = [0, 1].map(|i| primes.partition_point(|&p| p <= ends[i]));
            (
                ends[1],
                limbs_of(&product(&pack(primes[from..to].iter().copied()))),
            )
        };
        Self {
            pieces: ends.par_windows(2).with_max_len(1).map(piece).collect(),
        }
    }

    /// What is left of each number of one batch, without the primes of the pieces that start below
    /// `limit`.
    pub(crate) fn rough_parts(
        &self,
        numbers: &[&BigUint],
        limit: u64,
        crew: Crew<'_>,
    ) -> Result<Vec<BigUint>, Error> {
        crew.report()?;
        let odd: Vec<_> = numbers
            .iter()
            .map(|&m| m >> m.trailing_zeros().unwrap_or(0))
            .collect();
        let batch = Batch::new(crew.kernel, &odd);
        let mut product = batch.constant(1);
        for (end, limbs) in &self.pieces {
            product = batch.mul(&product, &batch.fold(limbs));
            if *end >= limit {
                break;
            }
        }
        let strip = |(m, product): (&BigUint, BigUint)| {
            let (mut rest, mut common) = (m.clone(), gcd(m, &product));
            while !common.is_one() {
                rest /= &common;
                common = gcd(&common, &(&rest % &common));
            }
            rest
        };
        Ok(odd.iter().zip(batch.leave(&product)).map(strip).collect())
    }
}
