//! The methods. Each only turns n into a plan: r, f and S.

mod aks;
mod bernstein;
mod cheng;
mod gauss;
mod kummer;
mod lone;
mod periods;
mod polynomial;
mod sizing;
mod sound_plan;
mod stored_plan;
mod workload;

use aks_schema::limits;
use num_bigint::BigUint;

use crate::event::Observer;
use crate::steps::Stop;
use crate::strategy::{Strategy, Test};
use crate::{Error, Method, Note};

pub(crate) use cheng::{Cheap, expected as cheng_sizes};
pub(crate) use lone::workload as lone_workload;
pub(crate) use sizing::Sizes;
pub(crate) use sound_plan::SoundPlan;
pub(crate) use stored_plan::StoredPlan;
pub(crate) use workload::Workload;

/// Up to this size `aks` is quick, so it stands in for a method that has no parameters.
const QUICK_AKS_BITS: u64 = 32;

/// Chooses the plan for the last q, here called n, which is no perfect power.
pub(crate) fn plan(
    n: &BigUint,
    strategy: Strategy,
    observer: Observer<'_>,
) -> Result<SoundPlan, Stop> {
    let found = match strategy.first_choice(n.bits()).0 {
        Test::Aks | Test::BySize => return aks::plan(n, observer),
        Test::Bernstein => bernstein::plan(n, strategy.least_s, observer)?,
        Test::Kummer | Test::Cheng => kummer_plan(n, strategy, observer)?,
        Test::Periods => periods::plan(n, strategy.least_s, observer)?,
        Test::Cheapest => cheapest(n, strategy, observer)?,
    };
    found.map_or_else(|| fall_back(n, strategy, observer), Ok)
}

/// A plan without its f and S.
pub(crate) struct Sketch {
    pub(crate) method: Method,
    pub(crate) sizes: Sizes,
    /// The pairs (r, q) of `periods`.
    pub(crate) periods: Vec<(u64, u64)>,
}

/// What is soon known of the choice of [`plan`], if the rest may take long to find.
pub(crate) fn sketch(
    n: &BigUint,
    strategy: Strategy,
    observer: Observer<'_>,
) -> Result<Option<Sketch>, Error> {
    match strategy.first_choice(n.bits()) {
        (Test::Aks | Test::Bernstein, _) => Ok(None),
        (Test::Periods, method) => Ok(periods::sizes(n, strategy.least_s).map(|sizes| Sketch {
            method,
            sizes,
            periods: gauss::pairs(n, sizes.d),
        })),
        (_, name) => match kummer_sizes(n, strategy, observer)? {
            // Nothing can stand in, and `plan` would only search in vain once more.
            None if bernstein::fewest_congruences(n.bits()) > limits::CONGRUENCES => {
                Err(no_divisor(name, n.bits(), None))
            }
            sizes => Ok(sizes.map(|sizes| Sketch {
                method: Method::Kummer,
                sizes,
                periods: Vec::new(),
            })),
        },
    }
}

/// The sizes of a `kummer` plan for a prime with middling luck in its divisors.
pub(crate) fn typical_sizes(bits: u64, least_s: u64) -> Sizes {
    let (d, s) = (2, least_s.clamp(2, limits::CONGRUENCES));
    let r = (2 * sizing::least_m(bits, d) / s).max(2);
    Sizes { d, r, s }
}

fn kummer_sizes(
    n: &BigUint,
    strategy: Strategy,
    observer: Observer<'_>,
) -> Result<Option<Sizes>, Error> {
    match strategy.test {
        Test::Cheng => Ok(cheng::sizes(n)),
        _ => kummer::sizes(n, strategy.least_s, observer),
    }
}

fn kummer_plan(
    n: &BigUint,
    strategy: Strategy,
    observer: Observer<'_>,
) -> Result<Option<SoundPlan>, Stop> {
    kummer_sizes(n, strategy, observer)?
        .map_or(Ok(None), |sizes| kummer::complete(n, sizes, observer))
}

fn cheapest(
    n: &BigUint,
    strategy: Strategy,
    observer: Observer<'_>,
) -> Result<Option<SoundPlan>, Stop> {
    let plans = [
        (n.bits() <= QUICK_AKS_BITS)
            .then(|| aks::plan(n, observer))
            .transpose()?,
        bernstein::plan(n, strategy.least_s, observer)?,
        kummer_plan(n, strategy, observer)?,
    ];
    Ok(plans.into_iter().flatten().min_by_key(|plan| {
        let Sizes { d, r, s } = plan.sizes();
        sizing::cost(n.bits(), r, d, s)
    }))
}

/// What follows when the first choice, which is not `aks`, has no parameters.
fn fall_back(n: &BigUint, strategy: Strategy, observer: Observer<'_>) -> Result<SoundPlan, Stop> {
    let bits = n.bits();
    let (first, from) = strategy.first_choice(bits);
    if bits <= QUICK_AKS_BITS {
        let to = Method::Aks;
        observer.note(Note::Fallback { from, to })?;
        return aks::plan(n, observer);
    }
    if first == Test::Periods {
        let (d, s) = (limits::PERIODS_DEGREE, limits::CONGRUENCES);
        return Err(Stop::Error(Error::OutOfReach {
            method: from,
            bits,
            reason: format!("with a degree up to {d}, it needs more than {s} congruences"),
            alternative: Some(Method::Kummer),
        }));
    }
    if first == Test::Bernstein {
        let most = limits::CONGRUENCES;
        let least = bernstein::fewest_congruences(bits).max(most + 1);
        return Err(Stop::Error(Error::OutOfReach {
            method: from,
            bits,
            reason: format!("it needs at least {least} congruences, and the limit is {most}"),
            alternative: Some(Method::Kummer),
        }));
    }
    match bernstein::plan(n, strategy.least_s, observer)? {
        Some(plan) if strategy.test == Test::BySize => {
            let to = Method::Bernstein;
            observer.note(Note::Fallback { from, to })?;
            Ok(plan)
        }
        other => Err(no_divisor(from, bits, other.map(|_| Method::Bernstein)).into()),
    }
}

fn no_divisor(method: Method, bits: u64, alternative: Option<Method>) -> Error {
    let d = kummer::largest_degree(bits);
    Error::OutOfReach {
        method,
        bits,
        reason: format!(
            "no divisor r of n^d - 1, for d up to {d}, gives a proof within the limits"
        ),
        alternative: alternative.or((method != Method::Descent).then_some(Method::Descent)),
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;
    use std::sync::Mutex;

    use super::*;
    use crate::{Event, Options};

    fn by(method: Method) -> Strategy {
        let options = Options {
            method,
            ..Options::default()
        };
        Strategy::resolve(&options).unwrap()
    }

    #[test]
    fn auto_changes_method_at_20_and_64_bits() {
        use Method::{Aks, Auto, Bernstein, Kummer};
        let choices = [20, 21, 64, 65].map(|bits| by(Auto).first_choice(bits).1);
        assert_eq!(choices, [Aks, Bernstein, Bernstein, Kummer]);
    }

    #[test]
    fn only_auto_falls_back_from_kummer_to_bernstein() {
        let n = ((1u128 << 64) + 13).into();
        let notes = Mutex::new(Vec::new());
        let listen = |event: Event<'_>| {
            if let Event::Note(note) = event {
                notes.lock().unwrap().push(note.clone());
            }
            ControlFlow::Continue(())
        };
        let plan = fall_back(&n, by(Method::Auto), Observer(&listen)).unwrap();
        assert_eq!(plan.method(), Method::Bernstein);
        assert!(matches!(
            fall_back(&n, by(Method::Kummer), Observer(&listen)),
            Err(Stop::Error(Error::OutOfReach {
                alternative: Some(Method::Bernstein),
                ..
            }))
        ));
        assert_eq!(
            *notes.lock().unwrap(),
            [Note::Fallback {
                from: Method::Kummer,
                to: Method::Bernstein
            }]
        );
    }
}
