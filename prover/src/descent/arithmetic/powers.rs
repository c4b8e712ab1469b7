//! Powers in batches: Fermat's test, and square roots.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::batch::Batch;
use super::crew::{Crew, in_turn};
use super::euclid::jacobi;
use crate::Error;

/// The bits of an exponent that share one multiplication by a power of the base.
const WINDOW: u64 = 5;
/// The same for the base 2. A factor of 2^7 is the most that a [`Batch`] has room for.
const DOUBLING_WINDOW: u64 = 3;
/// A search for a non-residue gives up here. Only a composite modulus comes near.
pub(crate) const MOST_TRIES: u32 = 1 << 14;

/// The `length` bits of x from the bit `lowest` up.
pub(crate) fn bits_at(x: &BigUint, lowest: u64, length: u64) -> u64 {
    (0..length).map(|i| u64::from(x.bit(lowest + i)) << i).sum()
}

pub(crate) fn most_bits(numbers: &[BigUint]) -> u64 {
    numbers.iter().map(BigUint::bits).max().unwrap_or(0)
}

/// Whether 2^(n−1) = 1 mod n, for each odd n of one batch.
pub(crate) fn pass_fermat(numbers: &[&BigUint], crew: Crew<'_>) -> Result<Vec<bool>, Error> {
    let batch = Batch::new(crew.kernel, numbers.iter().copied());
    let exponents: Vec<_> = numbers.iter().map(|&n| n - 1u8).collect();
    let mut power = batch.constant(1);
    for bit in (0..most_bits(&exponents)).rev() {
        crew.report_at(bit)?;
        power = batch.squared(power);
        if bit % DOUBLING_WINDOW == 0 {
            power = batch.scale(power, |i| 1 << bits_at(&exponents[i], bit, DOUBLING_WINDOW));
        }
    }
    Ok(batch.leave(&power).iter().map(BigUint::is_one).collect())
}

fn powers(
    batch: &Batch<'_>,
    bases: &[BigUint],
    exponents: &[BigUint],
    crew: Crew<'_>,
) -> Result<Vec<BigUint>, Error> {
    let mut table = vec![batch.constant(1), batch.enter(|i| bases[i].clone())];
    for i in 2..1 << WINDOW {
        table.push(batch.mul(&table[i - 1], &table[1]));
    }
    let mut power = table[0].clone();
    for bit in (0..most_bits(exponents)).rev() {
        crew.report_at(bit)?;
        power = batch.squared(power);
        if bit % WINDOW == 0 {
            let factor = batch.select(|i| &table[bits_at(&exponents[i], bit, WINDOW) as usize]);
            power = batch.mul(&power, &factor);
        }
    }
    Ok(batch.leave(&power))
}

/// The terms V_k of the Lucas sequences with V_0 = 2, V_1 = p and V_(k+1) = p·V_k − V_(k−1).
fn lucas_terms(
    batch: &Batch<'_>,
    p: &[BigUint],
    k: &[BigUint],
    crew: Crew<'_>,
) -> Result<Vec<BigUint>, Error> {
    let (two, p) = (batch.constant(2), batch.enter(|i| p[i].clone()));
    let mut pair = [two.clone(), p.clone()];
    for bit in (0..most_bits(k)).rev() {
        crew.report_at(bit)?;
        let set = |i: usize| usize::from(k[i].bit(bit));
        let even = batch.sub(batch.square(&batch.select(|i| &pair[set(i)])), &two);
        let both = [even, batch.sub(batch.mul(&pair[0], &pair[1]), &p)];
        pair = [0, 1].map(|side| batch.select(|i| &both[set(i) ^ side]));
    }
    Ok(batch.leave(&pair[0]))
}

/// A number below an odd n, whose square root mod n is wanted.
pub(crate) struct Square<'a> {
    pub(crate) value: BigUint,
    pub(crate) n: &'a BigUint,
}

impl Square<'_> {
    fn needs_lucas(&self) -> bool {
        bits_at(self.n, 0, 3) == 1
    }
}

/// For n = 3 mod 4 the root of a is a^((n+1)/4). For n = 5 mod 8 it is Atkin's: with
/// v = (2a)^((n−5)/8), the number i = 2a·v² is a root of −1, and a·v·(i − 1) is one of a.
fn roots_by_power(squares: &[&Square<'_>], crew: Crew<'_>) -> Result<Vec<BigUint>, Error> {
    let batch = Batch::new(crew.kernel, squares.iter().map(|square| square.n));
    let (bases, exponents): (Vec<_>, Vec<_>) = squares
        .iter()
        .map(|&&Square { ref value, n }| match n.bit(1) {
            true => (value.clone(), (n + 1u8) >> 2u8),
            false => (value << 1u8, n >> 3u8),
        })
        .unzip();
    let finish = |(&&Square { value: ref a, n }, v): (&&Square<'_>, BigUint)| match n.bit(1) {
        true => v,
        false => {
            let av = a * &v % n;
            (&av * v * 2u8 + n - 1u8) % n * av % n
        }
    };
    let powers = powers(&batch, &bases, &exponents, crew)?;
    Ok(squares.iter().zip(powers).map(finish).collect())
}

/// Müller's method, for n = 1 mod 4. If a·t² − 4 is no square, the term (n − 1)/4 of the Lucas
/// sequence for a·t² − 2 is t·√a. Unlike Tonelli's, it is not slowed by many twos in n − 1.
fn roots_by_lucas(squares: &[&Square<'_>], crew: Crew<'_>) -> Result<Vec<BigUint>, Error> {
    let batch = Batch::new(crew.kernel, squares.iter().map(|square| square.n));
    let less = |square: &Square<'_>, t: u32, c: u8| &square.value * (t * t) + square.n - c;
    let t: Vec<u32> = squares
        .iter()
        .map(|s| {
            (1..MOST_TRIES)
                .find(|&t| jacobi(&less(s, t, 4), s.n) == -1)
                .unwrap_or(1)
        })
        .collect();
    let p: Vec<_> = squares
        .iter()
        .zip(&t)
        .map(|(s, &t)| less(s, t, 2))
        .collect();
    let k: Vec<_> = squares.iter().map(|square| square.n >> 2u8).collect();
    let mut roots = lucas_terms(&batch, &p, &k, crew)?;
    for ((root, square), t) in roots.iter_mut().zip(squares).zip(t) {
        *root = &*root * BigUint::from(t).modinv(square.n).unwrap_or_default() % square.n;
    }
    Ok(roots)
}

/// A root of each, or `None` if it is no square or its n is composite.
pub(crate) fn square_roots(
    squares: &[Square<'_>],
    crew: Crew<'_>,
) -> Result<Vec<Option<BigUint>>, Error> {
    let nonzero = (0..squares.len()).filter(|&i| !squares[i].value.is_zero());
    let (slow, quick): (Vec<_>, Vec<_>) = nonzero.partition(|&i| squares[i].needs_lucas());
    let batches: Vec<_> = slow
        .chunks(crew.width())
        .chain(quick.chunks(crew.width()))
        .collect();
    let found = in_turn(&batches, |batch| {
        let batch: Vec<_> = batch.iter().map(|&i| &squares[i]).collect();
        let solve = if batch[0].needs_lucas() {
            roots_by_lucas
        } else {
            roots_by_power
        };
        let checked = |(root, square): (BigUint, &&Square<'_>)| {
            (&root * &root % square.n == square.value).then_some(root)
        };
        Ok(solve(&batch, crew)?
            .into_iter()
            .zip(&batch)
            .map(checked)
            .collect::<Vec<_>>())
    })?;
    let mut roots = vec![Some(BigUint::zero()); squares.len()];
    for (i, root) in batches
        .concat()
        .into_iter()
        .zip(found.into_iter().flatten())
    {
        roots[i] = root;
    }
    Ok(roots)
}
