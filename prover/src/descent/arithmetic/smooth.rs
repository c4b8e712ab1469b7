//! Takes the small prime factors out of numbers, by a gcd of each with the product of the primes.
//!
//! That product is far longer than the numbers. It is first shortened modulo the product of them
//! all, then modulo that of a part of them, and so on: a remainder tree. The lanes do the rest.
//! Powers of two are let slip in, since they change no gcd with an odd number.

use num_bigint::BigUint;
use num_traits::One;
use rayon::prelude::*;

use super::crew::Crew;
use super::euclid::gcd;
use super::limbs::Folded;
use crate::Error;
use crate::math::{limbs_of, pack, primes_up_to};
use crate::ring::LongProducts;

/// The least limit, and the widest range of primes in one piece. Both are powers of two.
const FIRST_PIECE: u64 = 1 << 10;
const WIDEST_PIECE: u64 = 1 << 23;
/// The parts into which a node of the tree is split.
const BRANCHES: usize = 4;
/// The time of the lanes grows with the length of all the numbers, and that of a transform does not.
/// So a node is worth making only if they are this long, and the pieces so many times as long again.
const BITS_PER_LANE: u64 = 8192;
const LEAST_RATIO: u64 = 9;

/// The product of the primes up to each power of two.
pub(crate) struct Primorial {
    /// The range of the primes in each piece, and their product. The first few all start from 0.
    pieces: Vec<([u64; 2], BigUint)>,
    width: u64,
    long: LongProducts,
}

impl Primorial {
    pub(crate) fn up_to(limit: u64, crew: Crew<'_>) -> Result<Self, Error> {
        // Each thread gets a piece of its own.
        let threads = rayon::current_num_threads().next_power_of_two() as u64;
        let width = (limit / threads).clamp(FIRST_PIECE, WIDEST_PIECE);
        let mut ends = vec![0, FIRST_PIECE];
        while let Some(&end) = ends.last().filter(|&&end| end < limit) {
            ends.push(end + end.min(width));
        }
        let (primes, long) = (primes_up_to(limit), LongProducts::new(crew.kernel));
        let piece = |ends: &[u64]| {
            crew.report()?;
            let [from, to] = [0, 1].map(|i| primes.partition_point(|&p| p <= ends[i]));
            let words = pack(primes[from..to].iter().copied());
            let short = |words: &[u64]| words.iter().copied().product();
            let factors: Vec<BigUint> = words.chunks(16).map(short).collect();
            Ok(([ends[0], ends[1]], long.product_of(&factors)))
        };
        let pieces = ends.par_windows(2).with_max_len(1).map(piece);
        let mut pieces = pieces.collect::<Result<Vec<_>, Error>>()?;
        for i in 1..pieces.partition_point(|([_, end], _)| *end <= width) {
            let [(_, before), ([_, end], own)] = [&pieces[i - 1], &pieces[i]];
            pieces[i] = ([0, *end], long.multiply(before, own));
        }
        Ok(Self {
            pieces,
            width,
            long,
        })
    }

    /// What is left of each number without the primes up to `limit`, which is a power of two.
    pub(crate) fn rough_parts(
        &self,
        numbers: &[&BigUint],
        limit: u64,
        crew: Crew<'_>,
    ) -> Result<Vec<BigUint>, Error> {
        let odd = |&m: &&BigUint| m >> m.trailing_zeros().unwrap_or(0);
        let ends = limit.min(self.width)..=limit;
        let pieces = self
            .pieces
            .iter()
            .filter(|([_, end], _)| ends.contains(end));
        let pieces: Vec<_> = pieces.map(|(_, product)| product).collect();
        self.strip(&numbers.iter().map(odd).collect::<Vec<_>>(), &pieces, crew)
    }

    /// Takes out of each odd number all that it has in common with the pieces.
    fn strip(
        &self,
        numbers: &[BigUint],
        pieces: &[&BigUint],
        crew: Crew<'_>,
    ) -> Result<Vec<BigUint>, Error> {
        crew.report()?;
        let bits: u64 = numbers.iter().map(BigUint::bits).sum();
        let is_worth_it = bits >= BITS_PER_LANE * crew.width() as u64
            && pieces.iter().map(|piece| piece.bits()).sum::<u64>() > LEAST_RATIO * bits;
        if numbers.len() <= crew.width() || !is_worth_it {
            let limbs: Vec<_> = pieces.iter().map(|piece| limbs_of(piece)).collect();
            return crew.in_batches(numbers, |batch| strip_in_lanes(batch, &limbs, crew));
        }
        let shorter = self.long.shortener(&self.long.product_of(numbers));
        let rests = pieces.par_iter().map(|piece| shorter.apply(piece));
        let rest = rests.reduce_with(|x, y| shorter.apply(&self.long.multiply(&x, &y)));
        let rest = rest.expect("there is a piece");
        let size = numbers
            .len()
            .div_ceil(BRANCHES)
            .next_multiple_of(crew.width());
        let parts = numbers
            .par_chunks(size)
            .map(|part| self.strip(part, &[&rest], crew));
        Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
    }
}

fn strip_in_lanes(
    numbers: &[BigUint],
    pieces: &[Vec<u64>],
    crew: Crew<'_>,
) -> Result<Vec<BigUint>, Error> {
    crew.report()?;
    let products = crew.kernel.run(Folded(&Vec::from_iter(numbers), pieces));
    let strip = |(m, product): (&BigUint, BigUint)| {
        let (mut rest, mut common) = (m.clone(), gcd(m, &(product % m)));
        while !common.is_one() {
            rest /= &common;
            common = gcd(&common, &(&rest % &common));
        }
        rest
    };
    Ok(numbers
        .iter()
        .zip(products.expect("the CPU has the kernel"))
        .map(strip)
        .collect())
}
