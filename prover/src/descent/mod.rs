//! Turns a probable prime n into links and a last q. docs/descent.md tells how.
//!
//! First `search` finds the moves from each N to a smaller probable prime, which needs only the
//! curves' sizes. Then `curves` makes the curves, and `conditions` tests them. A move that leads
//! nowhere is dropped, and never becomes a verdict.

mod arithmetic;
mod class_field;
mod conditions;
mod cost;
mod curves;
mod orders;
mod search;
#[cfg(test)]
mod tests;
mod trail;
mod tuning;

use aks_schema::{Link, limits};
use num_bigint::BigUint;

use crate::event::Observer;
use crate::{Error, Kernel};
use arithmetic::crew::{ALL_DONE, Crew};
use class_field::forms::is_fundamental;
use search::Search;
use trail::{Element, Group, Move};

pub(crate) use cost::{Cost, estimate};
pub(crate) use trail::Trail;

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

/// Hears of each advance of a trail.
pub(crate) type Advanced<'a> = &'a mut dyn FnMut(&Trail) -> Result<(), Error>;

pub(crate) struct Descent<'a> {
    /// An odd probable prime.
    pub(crate) n: &'a BigUint,
    pub(crate) end: End,
    /// Whether the first link must be Pocklington's, to the probable prime (n − 1)/2.
    pub(crate) safe: bool,
    pub(crate) kernel: Kernel,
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
        suits_the_end && (index > 0 || !self.safe || *step == half(n))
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
        let patience = if matches!(self.end, End::OneLink(_)) {
            ONE_LINK_PATIENCE
        } else {
            1
        };
        let search = search.get_or_insert_with(|| Search::new(self.n.bits(), patience));
        search.next_move(n, &wanted, self.crew(trail))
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
        let mut claims = Vec::new();
        for (i, (Move { q, group, .. }, element)) in
            trail.moves.iter().zip(&trail.elements).enumerate()
        {
            let n = trail.start(i, self.n);
            match (group, element) {
                (Group::Curve(_), Element::Point(point)) => claims.push((point, q, n)),
                (Group::Units, &Element::Base(base)) if conditions::base_holds(base, q, n) => {}
                _ => return Ok(false),
            }
        }
        Ok(!conditions::points_hold(&claims, self.crew(trail))?.contains(&false))
    }

    fn crew(&self, trail: &Trail) -> Crew<'_> {
        let share = |count: usize| match count {
            0 => 0.0,
            _ if count == trail.moves.len() && self.has_ended(trail) => 1.0,
            _ => cost::share(self.n.bits(), trail.start(count, self.n).bits()),
        };
        let done = SEARCH_SHARE * share(trail.moves.len())
            + (1.0 - SEARCH_SHARE) * share(trail.elements.len().min(trail.moves.len()));
        Crew {
            kernel: self.kernel,
            observer: self.observer,
            done: (done * ALL_DONE as f64) as u64,
        }
    }
}

/// The move that shows n to be a safe prime.
fn half(n: &BigUint) -> Move {
    Move {
        q: n >> 1u8,
        group: Group::Units,
        cofactor: 2u8.into(),
    }
}
