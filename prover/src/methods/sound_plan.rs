//! A plan, with the records that show it to be enough.

use aks_schema::{
    AksBound, Congruence, CountingBound, GcdRecord, KummerOrder, Order, PeriodsOrder, Proof, Root,
    Steps,
};
use num_bigint::BigUint;

use super::sizing::Sizes;
use super::workload::Workload;
use crate::Method;
use crate::event::Observer;
use crate::math::from_decimal;
use crate::ring::Polynomial;
use crate::steps::{Stop, gcd};

/// A plan that has passed the `order` and `bound` steps.
pub(crate) struct SoundPlan {
    pub(super) records: OrderAndBound,
    /// S. It puts no multiple of n into a family of the `gcd` step.
    pub(crate) shifts: Vec<u32>,
}

/// The records of those two steps, which hold r and f.
pub(super) enum OrderAndBound {
    Aks(Order, AksBound),
    Bernstein(Order, CountingBound),
    Kummer(KummerOrder, CountingBound),
    /// With the pairs (r, q) of the periods.
    Periods(PeriodsOrder, CountingBound, Vec<(u64, u64)>),
}

impl SoundPlan {
    pub(crate) fn method(&self) -> Method {
        match self.records {
            OrderAndBound::Aks(..) => Method::Aks,
            OrderAndBound::Bernstein(..) => Method::Bernstein,
            OrderAndBound::Kummer(..) => Method::Kummer,
            OrderAndBound::Periods(..) => Method::Periods,
        }
    }

    pub(crate) fn workload(&self) -> Workload {
        let (method, shifts) = (self.method(), self.shifts.clone());
        match &self.records {
            OrderAndBound::Aks(order, _) => Workload::new(method, order.r, &[-1, 1], shifts),
            OrderAndBound::Bernstein(order, bound) => Workload {
                choice: (bound.c, bound.k),
                ..Workload::new(method, order.r, &[-1, 1], shifts)
            },
            OrderAndBound::Kummer(order, bound) => Workload {
                choice: (bound.c, bound.k),
                ..Workload::new(method, order.r, &order.f, shifts)
            },
            OrderAndBound::Periods(order, bound, pairs) => Workload {
                method,
                polynomial: Polynomial::Dense(order.f.iter().map(from_decimal).collect()),
                periods: pairs.clone(),
                shifts,
                choice: (bound.c, bound.k),
            },
        }
    }

    pub(crate) fn sizes(&self) -> Sizes {
        self.workload().sizes()
    }

    /// The `gcd` step, on the families that the method names.
    pub(crate) fn gcd(&self, n: &BigUint, observer: Observer<'_>) -> Result<Vec<GcdRecord>, Stop> {
        match &self.records {
            OrderAndBound::Aks(order, _) => gcd::range(n, order.r),
            OrderAndBound::Bernstein(..) => gcd::bernstein(n, &self.shifts, observer),
            OrderAndBound::Kummer(order, _) => gcd::kummer(n, order.r, &self.shifts, observer),
            OrderAndBound::Periods(..) => gcd::periods(n, &self.shifts, observer),
        }
    }

    /// Step 6 of the paper: every step has passed, so n is prime.
    pub(crate) fn into_proof(
        self,
        perfect_power: Vec<Root>,
        gcd: Vec<GcdRecord>,
        congruences: Vec<Congruence>,
    ) -> Proof {
        match self.records {
            OrderAndBound::Aks(order, bound) => Proof::Aks(Steps {
                perfect_power,
                order,
                gcd,
                bound,
                congruences,
            }),
            OrderAndBound::Bernstein(order, bound) => Proof::Bernstein(Steps {
                perfect_power,
                order,
                gcd,
                bound,
                congruences,
            }),
            OrderAndBound::Kummer(order, bound) => Proof::Kummer(Steps {
                perfect_power,
                order,
                gcd,
                bound,
                congruences,
            }),
            OrderAndBound::Periods(order, bound, _) => Proof::Periods(Steps {
                perfect_power,
                order,
                gcd,
                bound,
                congruences,
            }),
        }
    }
}
