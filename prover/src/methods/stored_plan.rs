//! A plan as a checkpoint stores it, so that its work outlives a change in the planners.

use aks_schema::limits;
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::sound_plan::{OrderAndBound, SoundPlan};
use super::workload::Workload;
use super::{aks, bernstein, kummer, periods};
use crate::event::Observer;
use crate::steps::bound::Counting;
use crate::steps::{Stop, order};
use crate::{Error, Method};

/// Every choice that a planner made. Its JSON is part of the checkpoint format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StoredPlan {
    method: Method,
    r: u64,
    /// It is empty for `periods`, whose f follows from its pairs (r, q).
    f: Vec<i64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    periods: Vec<(u64, u64)>,
    /// S, as runs of consecutive values from a first to a last.
    shifts: Vec<(u32, u32)>,
    /// c and k are 0 for `aks`, and for a lone congruence.
    c: u64,
    k: u64,
}

impl StoredPlan {
    pub(crate) fn of(plan: &Workload) -> Self {
        let (c, k) = plan.choice;
        let runs = plan.shifts.chunk_by(|a, b| a + 1 == *b);
        let shifts = runs.map(|run| (run[0], run[run.len() - 1])).collect();
        Self {
            method: plan.method,
            r: plan.polynomial.r(),
            f: plan.polynomial.small_f().to_vec(),
            periods: plan.periods.clone(),
            shifts,
            c,
            k,
        }
    }

    /// The plan, if it passes every condition afresh. Nothing stored is taken on trust.
    pub(crate) fn restore(
        &self,
        n: &BigUint,
        observer: Observer<'_>,
    ) -> Result<Option<SoundPlan>, Stop> {
        let plan = match self.method {
            Method::Aks => match aks::plan(n, observer) {
                Err(Stop::Error(Error::OutOfReach { .. })) => None,
                other => Some(other?),
            },
            Method::Periods => self.restore_periods(n, observer)?,
            _ => self.restore_counted(n, observer)?,
        };
        Ok(plan.filter(|plan| Self::of(&plan.workload()) == *self))
    }

    fn restore_periods(
        &self,
        n: &BigUint,
        observer: Observer<'_>,
    ) -> Result<Option<SoundPlan>, Stop> {
        let degrees = self.periods.iter().map(|&(_, q)| q);
        let d = degrees.fold(1, u64::saturating_mul);
        let s = self.shifts.last().map_or(0, |&(_, last)| last.into());
        if !periods::is_degree(n, d) || !(1..=periods::most_s(n)).contains(&s) {
            return Ok(None);
        }
        let bound = Counting::periods(d, s).decide(n, (self.c, self.k), observer)?;
        bound.map_or(Ok(None), |bound| periods::complete(n, d, bound, observer))
    }

    fn restore_counted(
        &self,
        n: &BigUint,
        observer: Observer<'_>,
    ) -> Result<Option<SoundPlan>, Stop> {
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
                .map(|(order, bound)| OrderAndBound::Bernstein(order, bound))
        } else {
            let usable =
                kummer::usable_shifts(n, r, shifts.iter().copied()).count() == shifts.len();
            let order = order::kummer(n, r, &self.f, observer)?.filter(|_| usable);
            order
                .zip(decide(Counting::kummer(r, d, s))?)
                .map(|(order, bound)| OrderAndBound::Kummer(order, bound))
        };
        Ok(records.map(|records| SoundPlan { records, shifts }))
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

    fn restores(stored: &StoredPlan) -> bool {
        stored
            .restore(&3_053_973_743u32.into(), Observer::SILENT)
            .unwrap()
            .is_some()
    }

    #[test]
    fn another_planners_choice_is_restored_only_while_it_is_sound() {
        let kummer = StoredPlan {
            method: Method::Kummer,
            r: 31,
            f: vec![-2, 1],
            periods: vec![],
            shifts: vec![(1, 4)],
            c: 15,
            k: 13,
        };
        let bernstein = StoredPlan {
            method: Method::Bernstein,
            r: 13,
            f: vec![-1, 1],
            periods: vec![],
            shifts: vec![(2, 77)],
            c: 5,
            k: 5,
        };
        let periods = StoredPlan {
            method: Method::Periods,
            r: 1,
            f: vec![],
            periods: crate::methods::gauss::pairs(&3_053_973_743u32.into(), 30),
            shifts: vec![(1, 137)],
            c: 14,
            k: 13,
        };
        let faults: [fn(&mut StoredPlan); 14] = [
            |stored| stored.periods.push((3, 2)),
            |stored| stored.periods.push((u64::MAX, u64::MAX)),
            |stored| stored.periods.push((5, 1)),
            |stored| stored.method = Method::Auto,
            |stored| stored.method = Method::Aks,
            |stored| stored.r = 0,
            |stored| stored.r += 2,
            |stored| stored.r = u64::MAX,
            |stored| stored.f = vec![1, 1],
            |stored| (stored.f, stored.periods) = (vec![], vec![]),
            |stored| stored.shifts = vec![(2, 3)],
            |stored| stored.shifts.push((4, 4)),
            |stored| stored.shifts.push((3_053_973_743, 3_053_973_743)),
            |stored| stored.k = 99,
        ];
        for sound in [kummer, bernstein, periods] {
            assert!(restores(&sound));
            for fault in faults {
                let mut stored = sound.clone();
                fault(&mut stored);
                assert!(!restores(&stored), "{stored:?}");
            }
        }
    }
}
