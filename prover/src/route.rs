//! The way from n to the last q: none, or the links of `cheng` or `descent`.

use num_bigint::BigUint;

use crate::admit::not_safe;
use crate::descent::{Descent, SEARCH_BITS, Trail};
use crate::last::{self, Last};
use crate::steps::{Stop, late_witness, screen, strong};
use crate::task::Task;
use crate::{Error, Event, Note, outlook};

/// A small n may have no link at all. Up to this size it is then proved as `auto` proves it.
const FALLBACK_BITS: u64 = 64;

/// Finds the last q of an admitted n, and gives it to `work`.
///
/// If `work` shows that q composite, it goes on to another: only a witness against n itself is
/// handed back.
pub(crate) fn follow<T>(
    n: &BigUint,
    task: Task<'_>,
    work: impl Fn(Last<'_>) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let Some(end) = last::end(n, task)? else {
        return work(Last::without_links(n, task));
    };
    let descent = Descent {
        n,
        end,
        safe: task.strategy.is_safe(),
        kinds: task.strategy.kinds,
        kernel: task.machine.kernel,
        memory: task.machine.memory,
        observer: task.observer,
    };
    if let Some(done) = follow_links(&descent, task, &work)? {
        return Ok(done);
    }
    let (method, bits) = (task.strategy.name, n.bits());
    if bits > SEARCH_BITS {
        return Err(Stop::Error(Error::Undecided {
            bits,
            strong_test: true,
            alternative: None,
        }));
    }
    // The likeliest reason for finding no links is a composite that the screen let through.
    let doubt = |n: &BigUint| late_witness::look(n, descent.kernel, task.observer);
    doubt(n)?;
    if descent.safe {
        let half = n >> 1u8;
        doubt(&half).map_err(|stop| not_safe(&half, stop))?;
    }
    if bits > FALLBACK_BITS || descent.safe {
        return Err(Error::NoLinks { method, bits }.into());
    }
    let strategy = task.strategy.without_links();
    let (_, to) = strategy.first_choice(bits);
    task.observer.note(Note::Fallback { from: method, to })?;
    work(Last::without_links(n, Task { strategy, ..task }))
}

/// `None` if the search runs out.
fn follow_links<T>(
    descent: &Descent<'_>,
    task: Task<'_>,
    work: impl Fn(Last<'_>) -> Result<T, Stop>,
) -> Result<Option<T>, Error> {
    let (n, observer) = (descent.n, task.observer);
    let expected = outlook::before_links(n, &descent.end, task)?;
    let mut store = task.journal.map(|journal| journal.links(n, task.strategy));
    let stored = store.as_mut().map(|store| store.open(observer));
    let stored = stored.transpose()?.unwrap_or_default();
    observer.send(Event::Planned(&expected))?;

    let mut trail = descent.resume(stored)?;
    let mut search = |trail: &mut Trail| match &mut store {
        Some(store) => store.keep(trail, |trail, advanced| descent.links(trail, advanced)),
        None => descent.links(trail, &mut |_| Ok(())),
    };
    while let Some((links, q)) = search(&mut trail)? {
        let (links, q) = (&links[..], &q);
        let screened = screen::quick_witnesses(q, 0..strong::BASES, descent.kernel, observer);
        match screened.and_then(|()| work(Last { n, links, q, task })) {
            Ok(done) => return Ok(Some(done)),
            Err(Stop::Error(error)) => return Err(error),
            Err(stop) if descent.safe && links.len() == 1 => return Err(not_safe(q, stop)),
            Err(Stop::Composite(_)) => trail.drop_last(),
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::event::Observer;
    use crate::steps::factor;
    use crate::{Method, Options};

    fn follow<T>(
        n: u128,
        options: &Options,
        work: impl Fn(Last<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let n = n.into();
        super::follow(&n, Task::new(&n, options, Observer::SILENT)?, work)
    }

    /// No composite is known to pass all the tests on the way, so `work` slanders its first q.
    fn doubting(n: u128, options: &Options) -> (Result<(), Stop>, Vec<BigUint>) {
        let offered = RefCell::new(Vec::new());
        let result = follow(n, options, |last| {
            offered.borrow_mut().push(last.q.clone());
            match offered.borrow().len() {
                1 => Err(factor::witness(&3u8.into())),
                _ => Ok(()),
            }
        });
        (result, offered.into_inner())
    }

    #[test]
    fn a_composite_q_is_replaced_and_is_no_verdict_on_n() {
        for method in [Method::Cheng, Method::Descent] {
            let options = Options {
                method,
                ..Options::default()
            };
            let n = (1 << 100) + 277;
            let (result, offered) = doubting(n, &options);
            result.unwrap();
            assert!(matches!(&offered[..], [first, next] if first != next && *next < n.into()));
        }
    }

    #[test]
    fn when_every_q_fails_n_is_undecided_and_not_composite() {
        let options = Options {
            method: Method::Descent,
            safe: true,
            descend_to: 3,
            ..Options::default()
        };
        let slander = |_: Last<'_>| Err::<(), _>(factor::witness(&3u8.into()));
        let Err(Stop::Error(error)) = follow(47, &options, slander) else {
            panic!("47 got a verdict");
        };
        assert!(matches!(error, Error::NoLinks { bits: 6, .. }), "{error}");
        assert!(error.to_string().starts_with("undecided"));
    }

    #[test]
    fn a_composite_half_means_that_n_is_not_safe() {
        let options = Options {
            method: Method::Descent,
            safe: true,
            ..Options::default()
        };
        let Err(Stop::Error(Error::NotSafe { half })) = doubting(47, &options).0 else {
            panic!("47 was called safe, or composite");
        };
        assert_eq!(half.unwrap().n.as_str(), "23");
    }
}
