//! A plan as a checkpoint stores it, so that its work outlives a change in the planners.

use aks_schema::limits;
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::{Design, Records, aks, bernstein, kummer};
use crate::event::Observer;
use crate::steps::bound::Counting;
use crate::steps::{Stop, order};
use crate::{Error, Method};

/// Every choice that a planner made. Its JSON is part of the checkpoint format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Recipe {
    method: Method,
    r: u64,
    f: Vec<i64>,
    /// S, as runs of consecutive values from a first to a last.
    shifts: Vec<(u32, u32)>,
    /// c and k are 0 for `aks`.
    c: u64,
    k: u64,
}

impl Recipe {
    pub(crate) fn of(design: &Design) -> Self {
        let (c, k) = match &design.records {
            Records::Aks(..) => (0, 0),
            Records::Bernstein(_, bound) | Records::Kummer(_, bound) => (bound.c, bound.k),
        };
        let runs = design.shifts.chunk_by(|a, b| a + 1 == *b);
        let shifts = runs.map(|run| (run[0], run[run.len() - 1])).collect();
        Self {
            method: design.method(),
            r: design.r(),
            f: design.f().to_vec(),
            shifts,
            c,
            k,
        }
    }

    /// The design, if it passes every condition afresh. Nothing in the recipe is taken on trust.
    pub(crate) fn restore(
        &self,
        n: &BigUint,
        observer: Observer<'_>,
    ) -> Result<Option<Design>, Stop> {
        let design = match self.method {
            Method::Aks => match aks::design(n, observer) {
                Err(Stop::Error(Error::OutOfReach { .. })) => None,
                other => Some(other?),
            },
            _ => self.restore_counted(n, observer)?,
        };
        Ok(design.filter(|design| Self::of(design) == *self))
    }

    fn restore_counted(&self, n: &BigUint, observer: Observer<'_>) -> Result<Option<Design>, Stop> {
        let Some(shifts) = self.shifts_within_limits(n.bits()) else {
            return Ok(None);
        };
        let (r, d, s) = (self.r, self.f.len() as u64 - 1, shifts.len() as u64);
        let decide = |counting: Counting| counting.decide(n, (self.c, self.k), observer);
        let records = if self.method == Method::Bernstein {
            // The Fermat tests sieve up to the last a.
            let largest = bernstein::largest_shift(n).min(limits::R);
            let usable = shifts.iter().all(|&a| (2..=largest).contains(&a.into()));
            let order = order::primitive(n, r).filter(|_| usable);
            order
                .zip(decide(Counting::bernstein(r, s))?)
                .map(|(order, bound)| Records::Bernstein(order, bound))
        } else {
            let usable =
                kummer::usable_shifts(n, r, shifts.iter().copied()).count() == shifts.len();
            let order = order::kummer(n, r, &self.f, observer)?.filter(|_| usable);
            order
                .zip(decide(Counting::kummer(r, d, s))?)
                .map(|(order, bound)| Records::Kummer(order, bound))
        };
        Ok(records.map(|records| Design { records, shifts }))
    }

    /// S, if it and the ring are of a shape and size that the format allows.
    fn shifts_within_limits(&self, bits: u64) -> Option<Vec<u32>> {
        let most = limits::CONGRUENCES as usize;
        let values = self.shifts.iter().flat_map(|&(first, last)| first..=last);
        let shifts: Vec<u32> = values.take(most + 1).collect();
        let allowed = self.r >= 2
            && matches!(self.f[..], [_, .., 1])
            && limits::check_ring(bits, self.r, self.f.len() as u64 - 1).is_ok()
            && self
                .f
                .iter()
                .all(|entry| entry.unsigned_abs() <= limits::F_COEFFICIENT)
            && (1..=most).contains(&shifts.len())
            && shifts[0] >= 1
            && shifts.is_sorted_by(|a, b| a < b);
        allowed.then_some(shifts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn restores(recipe: &Recipe) -> bool {
        recipe
            .restore(&3_053_973_743u32.into(), Observer::SILENT)
            .unwrap()
            .is_some()
    }

    #[test]
    fn another_planners_choice_is_restored_only_while_it_is_sound() {
        let kummer = Recipe {
            method: Method::Kummer,
            r: 31,
            f: vec![-2, 1],
            shifts: vec![(1, 4)],
            c: 15,
            k: 13,
        };
        let bernstein = Recipe {
            method: Method::Bernstein,
            r: 13,
            f: vec![-1, 1],
            shifts: vec![(2, 77)],
            c: 5,
            k: 5,
        };
        let faults: [fn(&mut Recipe); 11] = [
            |recipe| recipe.method = Method::Auto,
            |recipe| recipe.method = Method::Aks,
            |recipe| recipe.r = 0,
            |recipe| recipe.r += 2,
            |recipe| recipe.r = u64::MAX,
            |recipe| recipe.f = vec![1, 1],
            |recipe| recipe.f.clear(),
            |recipe| recipe.shifts = vec![(2, 3)],
            |recipe| recipe.shifts.push((4, 4)),
            |recipe| recipe.shifts.push((3_053_973_743, 3_053_973_743)),
            |recipe| recipe.k = 99,
        ];
        for sound in [kummer, bernstein] {
            assert!(restores(&sound));
            for fault in faults {
                let mut recipe = sound.clone();
                fault(&mut recipe);
                assert!(!restores(&recipe), "{recipe:?}");
            }
        }
    }
}
