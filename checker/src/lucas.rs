//! The sequence of a `lucas` link, mod N: V_0 = 2, V_1 = trace, V_(k+1) = trace·V_k − V_(k−1).
//!
//! V_jk is V_j of the sequence whose trace is V_k, so a term can be reached one factor at a time.

use crate::{context::Context, error::Result, integer::bits, modulus::Modulus};
use dashu_int::{UBig, ops::BitTest};
use rayon::iter::{IntoParallelIterator, ParallelIterator};

pub(crate) struct Sequences<'a> {
    pub(crate) cx: &'a Context<'a>,
    pub(crate) modulus: &'a Modulus<'a>,
    /// The units of work that are reported for each bit of an index.
    pub(crate) work: u64,
}

impl Sequences<'_> {
    /// V_(F/ℓ) for each ℓ of a list in turn. The product of the list must divide F.
    pub(crate) fn terms(&self, trace: &UBig, f: &UBig, list: &[UBig]) -> Result<Vec<UBig>> {
        let rest = f / list.iter().product::<UBig>();
        let index_bits = bits(&rest) + bits_without_each(list);
        self.cx.expect(index_bits * self.work);
        self.terms_without_each(self.term(trace, &rest)?, list)
    }

    /// V_k for k ≥ 1, by V_2j = V_j² − 2 and V_(2j+1) = V_j·V_(j+1) − trace.
    fn term(&self, trace: &UBig, k: &UBig) -> Result<UBig> {
        let double = |v: &UBig| self.modulus.multiply_less(v, v, &2u8.into());
        let between = |v: &UBig, next: &UBig| self.modulus.multiply_less(v, next, trace);
        let lowest_one = k.trailing_zeros().unwrap_or(0);
        // V_j and V_(j+1), where j is the bits of k so far. Below its lowest 1, V_j is enough.
        let (mut v, mut next) = (UBig::from(2u8), trace.clone());
        for bit in (0..k.bit_len()).rev() {
            (v, next) = match (k.bit(bit), bit > lowest_one) {
                (false, true) => (double(&v), between(&v, &next)),
                (true, true) => (between(&v, &next), double(&next)),
                (true, false) => (between(&v, &next), UBig::ZERO),
                (false, false) => (double(&v), UBig::ZERO),
            };
            self.cx.advance(self.work)?;
        }
        Ok(v)
    }

    /// V_(P/ℓ) for each ℓ of a list in turn, where P is the product of the list. Each half of the
    /// list goes on from the term for the product of the other half.
    fn terms_without_each(&self, trace: UBig, list: &[UBig]) -> Result<Vec<UBig>> {
        let Some((left, right)) = halves(list) else {
            return Ok(vec![trace]);
        };
        let parts = [(left, right), (right, left)].into_par_iter();
        let terms = parts.map(|(half, other)| {
            self.terms_without_each(self.term(&trace, &other.iter().product())?, half)
        });
        Ok(terms.collect::<Result<Vec<_>>>()?.concat())
    }
}

/// The bits of all the indices that [`Sequences::terms_without_each`] takes.
fn bits_without_each(list: &[UBig]) -> u64 {
    let of_half = |half: &[UBig]| bits(&half.iter().product()) + bits_without_each(half);
    halves(list).map_or(0, |(left, right)| of_half(left) + of_half(right))
}

/// Cuts a list of two or more where the halves have about as many bits, so a long q stands alone.
fn halves(list: &[UBig]) -> Option<(&[UBig], &[UBig])> {
    let (total, mut so_far): (u64, u64) = (list.iter().map(bits).sum(), 0);
    let in_first_half = list.iter().take_while(|x| {
        so_far += bits(x);
        2 * so_far <= total
    });
    (list.len() > 1).then(|| list.split_at(in_first_half.count().max(1)))
}
