//! Finds the next move: an order that is a small cofactor times a probable prime.

use num_bigint::BigUint;
use rayon::prelude::*;

use super::arithmetic::crew::Crew;
use super::arithmetic::powers::pass_fermat;
use super::arithmetic::smooth::Primorial;
use super::class_field::forms::{Budget, ClassNumbers};
use super::conditions::is_in_range;
use super::orders::{Order, Orders};
use super::trail::Move;
use super::{cost, tuning};
use crate::Error;
use crate::math::prime_divisors;

/// Up to this length an order is simply factored. A sieve might take its q away too.
const FACTORED_BITS: u64 = 26;

/// The tables that all the moves of a descent share.
pub(super) struct Search {
    primorial: Primorial,
    class_numbers: ClassNumbers,
    /// Rounds are so many times as long. That makes a single move longer.
    patience: usize,
}

impl Search {
    pub(super) fn new(
        bits: u64,
        patience: usize,
        memory: Option<u64>,
        crew: Crew<'_>,
    ) -> Result<Self, Error> {
        let budget = Budget {
            used: cost::memory(bits),
            memory,
        };
        budget.allows(0)?;
        Ok(Self {
            primorial: Primorial::up_to(tuning::smooth_limit(bits), crew)?,
            class_numbers: ClassNumbers::within(budget),
            patience,
        })
    }

    /// A move from the odd n that `wanted` accepts, unless the search runs out.
    ///
    /// Each round finds many orders and tests the few with the smallest q and the cheapest curve.
    /// The rest wait, and compete with the next round's.
    pub(super) fn next_move(
        &mut self,
        n: &BigUint,
        wanted: &(dyn Fn(&Move) -> bool + Sync),
        crew: Crew<'_>,
    ) -> Result<Option<Move>, Error> {
        let count = tuning::orders_per_round(n.bits()) * self.patience;
        let (mut orders, mut waiting) = (Orders::new(n), Vec::new());
        loop {
            let fresh = orders.take(count, &mut self.class_numbers, crew)?;
            let moves = self.split(&fresh, n.bits(), crew)?;
            waiting.par_extend(
                (moves.into_par_iter().zip(&fresh))
                    .filter(|(step, _)| is_in_range(step, n) && wanted(step))
                    .map(|(step, order)| (step.q.bits() + order.curve_bits, step)),
            );
            waiting.sort_unstable();
            let due = if fresh.is_empty() {
                usize::MAX
            } else {
                tuning::tests_per_round(count, orders.widening)
            };
            let due: Vec<_> = waiting
                .drain(..due.min(waiting.len()))
                .map(|(_, step)| step)
                .collect();
            let prime = first_prime(&due, crew)?;
            if prime.is_some() || fresh.is_empty() {
                return Ok(prime.cloned());
            }
        }
    }

    /// Splits each order into a smooth cofactor and the rest.
    fn split(&self, orders: &[Order], bits: u64, crew: Crew<'_>) -> Result<Vec<Move>, Error> {
        let sizes: Vec<_> = orders.iter().map(|order| &order.size).collect();
        let largest_prime = |size: &&BigUint| {
            let size = size.iter_u64_digits().next().unwrap_or(1);
            BigUint::from(prime_divisors(size).pop().unwrap_or(1))
        };
        let rests = if bits <= FACTORED_BITS {
            sizes.iter().map(largest_prime).collect()
        } else {
            self.primorial
                .rough_parts(&sizes, tuning::smooth_limit(bits), crew)?
        };
        let step = |(order, q): (&Order, BigUint)| Move {
            cofactor: &order.size / &q,
            q,
            group: order.group,
        };
        Ok(orders.iter().zip(rests).map(step).collect())
    }
}

/// The first move whose q passes Fermat's test, or is 2.
fn first_prime<'a>(moves: &'a [Move], crew: Crew<'_>) -> Result<Option<&'a Move>, Error> {
    if let Some(two) = moves.iter().find(|step| !step.q.bit(0)) {
        return Ok(Some(two));
    }
    for wave in moves.chunks(crew.width() * rayon::current_num_threads()) {
        let passed = crew.in_batches(wave, |batch| {
            pass_fermat(&batch.iter().map(|step| &step.q).collect::<Vec<_>>(), crew)
        })?;
        if let Some(i) = passed.iter().position(|&passed| passed) {
            return Ok(Some(&wave[i]));
        }
    }
    Ok(None)
}
