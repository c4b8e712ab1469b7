//! Turns a probable prime n into links and a last q. docs/descent.md tells how.
//!
//! A number of special `form` needs only one `lucas` link. Otherwise `search` first finds the moves
//! from each N to a smaller probable prime, which needs only the curves' sizes. Then `curves` makes
//! the curves, and `conditions` tests them. A move that leads nowhere is dropped, and never becomes
//! a verdict.

mod arithmetic;
mod class_field;
mod conditions;
mod cost;
mod curves;
mod form;
pub(crate) mod lucas;
mod orders;
mod search;
#[cfg(test)]
mod tests;
mod trail;
mod tuning;

use aks_schema::{Link, limits};
use num_bigint::BigUint;

use crate::event::Observer;
use crate::modular::Modulus;
use crate::{Error, Kernel};
use arithmetic::crew::{ALL_DONE, Crew};
use class_field::forms::is_fundamental;
use form::{Smooth, Split, may_follow};
use search::Search;
use trail::{Element, Group, Move};

#[cfg(test)]
pub(crate) use arithmetic::tests::seeded;
pub(crate) use cost::{Cost, estimate, estimate_smooth};
pub(crate) use form::{Form, smooth_rest};
pub(crate) use trail::Trail;
pub(crate) use tuning::SEARCH_BITS;

/// The descent gives up after dropping so many moves.
const MOST_DROPPED: usize = 1 << 10;
/// The curves that are made together.
const CURVES_AT_ONCE: usize = 32;
/// The part of the time that goes to the search. The rest goes to the curves.
const SEARCH_SHARE: f64 = 0.65;
/// A single link is worth a longer search, since the congruences gain from every bit it drops.
const ONE_LINK_PATIENCE: usize = 8;

/// Where a descent ends.
pub(crate) enum End {
    /// At the first q of at most so many bits.
    Bits(u64),
    /// After one link, to a q that this accepts. It is asked before q is known to be prime.
    OneLink(Box<dyn Fn(&BigUint) -> bool + Sync>),
}

/// The links that a descent may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kinds {
    All,
    /// Only curves with a cofactor above 1, which every other program's format has too.
    Curves,
}

/// Hears of each advance of a trail.
pub(crate) type Advanced<'a> = &'a mut dyn FnMut(&Trail) -> Result<(), Error>;

pub(crate) struct Descent<'a> {
    /// An odd probable prime.
    pub(crate) n: &'a BigUint,
    pub(crate) end: End,
    /// Whether the first link must be Pocklington's, to the probable prime (n − 1)/2.
    pub(crate) safe: bool,
    pub(crate) kinds: Kinds,
    pub(crate) kernel: Kernel,
    /// The bytes that the search may use.
    pub(crate) memory: Option<u64>,
    pub(crate) observer: Observer<'a>,
}

impl Descent<'_> {
    /// The trail to go on from: the stored one, unless it is wrong.
    pub(crate) fn resume(&self, stored: Trail) -> Result<Trail, Error> {
        let sound = self.is_sound(&stored)?;
        Ok(if sound { stored } else { Trail::default() })
    }

    /// The links and the last q, or `None` if the search runs out. It goes on from a sound trail.
    pub(crate) fn links(
        &self,
        trail: &mut Trail,
        advanced: Advanced<'_>,
    ) -> Result<Option<(Vec<Link>, BigUint)>, Error> {
        let mut search = None;
        while trail.dropped.len() < MOST_DROPPED {
            let reached = trail.start(trail.moves.len(), self.n);
            if !self.has_ended(trail) {
                match self.next_move(trail, &mut search)? {
                    Some(step) => trail.moves.push(step),
                    None if trail.moves.is_empty() => break,
                    None => trail.drop_last(),
                }
            } else if trail.elements.len() < trail.moves.len() {
                self.make_curves(trail)?;
            } else {
                self.crew(trail).report()?;
                return Ok(Some((trail.links(), reached.clone())));
            }
            advanced(trail)?;
        }
        Ok(None)
    }

    fn has_ended(&self, trail: &Trail) -> bool {
        trail.moves.last().is_some_and(|last| match self.end {
            End::Bits(bits) => last.q.bits() <= bits,
            End::OneLink(_) => true,
        })
    }

    /// Whether the move may be the one at `index`, from the N there.
    fn allows(&self, step: &Move, index: usize, n: &BigUint) -> bool {
        let suits_the_end = match &self.end {
            End::Bits(bits) => index + 1 < limits::LINKS as usize || step.q.bits() <= *bits,
            End::OneLink(accepts) => index == 0 && accepts(&step.q),
        };
        let is_of_its_kinds = match (self.kinds, step.group) {
            (Kinds::All, Group::Lucas) => matches!(self.end, End::Bits(_)) || step.q.bit(0),
            (Kinds::All, Group::Units) => true,
            (Kinds::All, Group::Curve(_)) => n.bits() <= SEARCH_BITS,
            (Kinds::Curves, group) => {
                group.d().is_some() && step.cofactor.bits() > 1 && n.bits() <= SEARCH_BITS
            }
        };
        is_of_its_kinds && suits_the_end && (index > 0 || !self.safe || *step == half(n))
    }

    fn next_move(&self, trail: &Trail, search: &mut Option<Search>) -> Result<Option<Move>, Error> {
        let index = trail.moves.len();
        let n = trail.start(index, self.n);
        let wanted = |step: &Move| !trail.dropped.contains(step) && self.allows(step, index, n);
        if n.bits() <= 2 {
            return Ok(None);
        }
        if self.safe && index == 0 {
            return Ok(Some(half(n)).filter(wanted));
        }
        // Below a curve the numbers are random, and the search tries N − 1 and N + 1 anyway.
        let may_have_form = trail.moves.iter().all(|step| step.group.d().is_none());
        if matches!(self.end, End::Bits(_))
            && may_have_form
            && let Some(step) = move_by_form(n, &wanted, self.crew(trail))?
        {
            return Ok(Some(step));
        }
        if n.bits() > SEARCH_BITS {
            return Ok(None);
        }
        let patience = if matches!(self.end, End::OneLink(_)) {
            ONE_LINK_PATIENCE
        } else {
            1
        };
        let (bits, crew) = (self.n.bits().min(SEARCH_BITS), self.crew(trail));
        let search = match search {
            Some(search) => search,
            None => search.insert(Search::new(bits, patience, self.memory, crew)?),
        };
        search.next_move(n, &wanted, crew)
    }

    fn make_curves(&self, trail: &mut Trail) -> Result<(), Error> {
        let next = (trail.elements.len()..trail.moves.len()).take(CURVES_AT_ONCE);
        let moves: Vec<_> = next
            .map(|i| (&trail.moves[i], trail.start(i, self.n)))
            .collect();
        for element in curves::elements(&moves, self.crew(trail))? {
            let Some(element) = element else {
                trail.drop_from(trail.elements.len());
                break;
            };
            trail.elements.push(element);
        }
        Ok(())
    }

    /// Whether a stored trail is one that this descent could have left. Its links are tested again.
    fn is_sound(&self, trail: &Trail) -> Result<bool, Error> {
        let fits = |(i, step): (usize, &Move)| {
            let n = trail.start(i, self.n);
            n.bit(0)
                && conditions::is_in_range(step, n)
                && (1..=n.bits()).contains(&step.cofactor.bits())
                && step
                    .group
                    .d()
                    .is_none_or(|d| d <= tuning::LARGEST_D && is_fundamental(d))
                && self.allows(step, i, n)
        };
        if trail.elements.len() > trail.moves.len() || !trail.moves.iter().enumerate().all(fits) {
            return Ok(false);
        }
        let (mut claims, crew) = (Vec::new(), self.crew(trail));
        for (i, (Move { q, group, .. }, element)) in
            trail.moves.iter().zip(&trail.elements).enumerate()
        {
            let n = trail.start(i, self.n);
            match (group, element) {
                (Group::Curve(_), Element::Point(point)) => claims.push((point, q, n)),
                (Group::Units, &Element::Base(base))
                    if conditions::base_holds(base, q, n, crew)? => {}
                (Group::Lucas, Element::Trace(trace)) if lucas::holds(trace, q, n, crew)? => {}
                _ => return Ok(false),
            }
        }
        Ok(!conditions::points_hold(&claims, crew)?.contains(&false))
    }

    fn crew(&self, trail: &Trail) -> Crew<'_> {
        let crew = Crew::new(self.kernel, self.observer);
        let is_smooth = |step: &Move| step.group == Group::Lucas && !step.q.bit(0);
        if trail.elements.is_empty() && trail.moves.iter().take(2).any(is_smooth) {
            let share = ALL_DONE;
            return Crew { share, ..crew };
        }
        let share = |count: usize| match count {
            0 => 0.0,
            _ if count == trail.moves.len() && self.has_ended(trail) => 1.0,
            _ => cost::share(self.n.bits(), trail.start(count, self.n).bits()),
        };
        let done = SEARCH_SHARE * share(trail.moves.len())
            + (1.0 - SEARCH_SHARE) * share(trail.elements.len().min(trail.moves.len()));
        let done = (done * ALL_DONE as f64) as u64;
        Crew { done, ..crew }
    }
}

/// The move to 2 if n is smooth on one side, or else to a probable prime that is left there.
fn move_by_form(
    n: &BigUint,
    wanted: &dyn Fn(&Move) -> bool,
    crew: Crew<'_>,
) -> Result<Option<Move>, Error> {
    crew.report()?;
    let splits = Split::both(n);
    let step = |order: &BigUint, q: BigUint, group| Move {
        cofactor: order / &q,
        q,
        group,
    };
    let smooth = Smooth::among(&splits, n).map(|f| step(&f.order, 2u8.into(), Group::Lucas));
    if let Some(step) = smooth.filter(wanted) {
        return Ok(Some(step));
    }
    let mut rests: Vec<_> = (splits.into_iter().zip([Group::Units, Group::Lucas]))
        .map(|(Split { order, rest, .. }, group)| step(&order, rest, group))
        .filter(|step| conditions::is_in_range(step, n) && wanted(step) && may_follow(&step.q))
        .collect();
    rests.sort();
    for step in rests {
        let report = |_| crew.report();
        let modulus = Modulus::new(&step.q, crew.kernel, &report);
        // Not the base 2, to which every Mersenne number passes.
        let three = modulus.enter(3u8);
        if modulus.power(&three, &step.q)? == three {
            return Ok(Some(step));
        }
    }
    Ok(None)
}

/// The move that shows n to be a safe prime.
fn half(n: &BigUint) -> Move {
    Move {
        q: n >> 1u8,
        group: Group::Units,
        cofactor: 2u8.into(),
    }
}
