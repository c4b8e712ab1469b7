//! The last q, which is the prime that AKS proves: what it must be like, and its plan.

use aks_schema::{Link, limits};
use num_bigint::BigUint;

use crate::descent::End;
use crate::methods::{self, Cheap, SoundPlan};
use crate::run::Store;
use crate::steps::Stop;
use crate::strategy::{Route, Test};
use crate::task::Task;
use crate::{Error, Note};

/// Where the links from n must end. `None` if the route has no links, or if n needs none.
pub(crate) fn end(n: &BigUint, task: Task<'_>) -> Result<Option<End>, Error> {
    let end = match task.strategy.route {
        Route::Direct => return Ok(None),
        Route::OneLink => {
            let cheap = Cheap::beside(n);
            (!cheap.admits(n)).then(|| End::OneLink(Box::new(move |q| cheap.admits(q))))
        }
        Route::Down { bits, safe } => {
            let bits = bits.min(limits::PRIME_BITS);
            (safe || n.bits() > bits).then_some(End::Bits(bits))
        }
    };
    if end.is_none() {
        let method = task.strategy.name;
        task.observer.note(Note::NoLink { method })?;
    }
    Ok(end)
}

/// A q to prove by AKS, and the links that lead to it from n. Without links, q is n.
#[derive(Clone, Copy)]
pub(crate) struct Last<'a> {
    pub(crate) n: &'a BigUint,
    pub(crate) links: &'a [Link],
    pub(crate) q: &'a BigUint,
    pub(crate) task: Task<'a>,
}

impl<'a> Last<'a> {
    pub(crate) fn without_links(n: &'a BigUint, task: Task<'a>) -> Self {
        let (links, q) = (&[], n);
        Self { n, links, q, task }
    }

    pub(crate) fn store(self) -> Option<Store<'a>> {
        Some(self.task.journal?.congruences(self.q, self.task.strategy))
    }

    /// The plan that the checkpoint's work followed, or else a new one.
    pub(crate) fn plan(self) -> Result<SoundPlan, Stop> {
        let (strategy, observer) = (self.task.strategy, self.task.observer);
        // `aks` has only one plan.
        let store = self.store().filter(|_| strategy.test != Test::Aks);
        let Some(plan) = store.map_or(Ok(None), |store| store.plan(observer))? else {
            return methods::plan(self.q, strategy, observer);
        };
        let ((_, from), to) = (strategy.first_choice(self.q.bits()), plan.method());
        if from != to && strategy.route == Route::Direct {
            observer.note(Note::Fallback { from, to })?;
        }
        Ok(plan)
    }
}
