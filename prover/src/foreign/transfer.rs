//! Copies the steps from n down for as long as the target has their like, and proves the rest.

use std::ops::ControlFlow;

use aks_schema::{Certificate, Verdict};
use num_bigint::BigUint;

use super::conditions::{self, seems_prime};
use super::conversion::{Conversion, Options};
use super::error::Error;
use super::format::{Format, Piece};
use super::meter::{self, Meter};
use super::step::{Place, SMALL_BITS, Source, Step};
use super::{aks, import};
use crate::descent::{Kinds, SEARCH_BITS};
use crate::event::Observer;
use crate::math::{from_decimal, to_decimal};
use crate::task::Task;
use crate::{Event, Method, Note, pipeline};

const NOT_PRIME: &str = "a number that it takes for a prime is none";
const PARTIAL: &str = "the chain is partial";

pub(super) fn run(
    source: &Source,
    from: Format,
    options: &Options,
    observer: Observer<'_>,
) -> Result<Conversion, Error> {
    let (n, to) = (&source.n, options.to);
    test_leaves(source, options.finish || from == Format::Aks, observer)?;

    // Other programs take a small prime on sight, and expect a chain to end at the first.
    let is_wanted = |&i: &usize| to == Format::Aks || source.steps[i].n.bits() > SMALL_BITS;
    let line: Vec<_> = source.main_line().take_while(is_wanted).collect();
    let steps: Vec<_> = line.iter().map(|&i| &source.steps[i]).collect();
    let mut pieces = copy(&steps, to, observer)?;
    let copied = pieces.len();

    let before = steps[..copied].last();
    let rest = before.and_then(|step| step.q()).unwrap_or(n);
    let bits = rest.bits();
    let why = match steps.get(copied) {
        Some(step) => Some(format!(
            "{} has no counterpart in the format {to}",
            step.place
        )),
        None if bits <= SMALL_BITS => None,
        None if from == Format::Aks => Some(format!(
            "the AKS proof has no counterpart in the format {to}"
        )),
        None => Some(PARTIAL.to_owned()),
    };
    if let Some(why) = why.clone().filter(|_| bits > SEARCH_BITS) {
        return Err(Error::OutOfReach { why, bits });
    }
    test_left_behind(source, &line[..copied], observer)?;
    if let Some(why) = why {
        let time = crate::estimate_descent(bits, &descent()).time;
        observer.note(Note::Afresh { why, bits, time })?;
    }

    let mut last = None;
    if to == Format::Aks || bits > SMALL_BITS {
        let proof = prove(rest, to, observer)?;
        let place = before.map_or_else(Place::of_n, |step| step.place.clone());
        place.require(proof.verdict() == Verdict::Prime, NOT_PRIME)?;
        let fresh = aks::steps(&proof)?;
        pieces.extend(copy(&fresh.iter().collect::<Vec<_>>(), to, observer)?);
        assert_eq!(
            pieces.len(),
            copied + fresh.len(),
            "every format takes these links"
        );
        last = Some(proof.last().clone());
    }

    let is_half = |q: &BigUint| q * 2u8 + 1u8 == *n;
    let was_safe = source
        .main_line()
        .next()
        .and_then(|i| source.steps[i].q())
        .is_some_and(is_half);
    let is_safe = pieces
        .first()
        .is_some_and(|piece| is_half(&from_decimal(piece.link.q())));
    Ok(Conversion {
        n: to_decimal(n),
        from,
        copied: copied as u64,
        fresh: (pieces.len() - copied) as u64,
        loses_safe_prime: was_safe && !is_safe,
        text: to.write(n, pieces, last)?,
    })
}

/// The pieces for the steps, up to the first that has none.
fn copy(steps: &[&Step], to: Format, observer: Observer<'_>) -> Result<Vec<Piece>, Error> {
    let piece = |step: &&Step, meter: &Meter<'_>| match import::link(step, meter)? {
        Some(link) => to.piece(step, link, meter),
        None => Ok(None),
    };
    let pieces = meter::each(steps, |step| step.n.bits(), observer, piece)?;
    Ok(pieces.into_iter().map_while(|piece| piece).collect())
}

/// Tests the numbers that the proof of n needs, and that no step proves.
fn test_leaves(source: &Source, finish: bool, observer: Observer<'_>) -> Result<(), Error> {
    let leaves = source.leaves();
    for (place, q) in &leaves {
        let bits = q.bits();
        if bits > SMALL_BITS && !finish {
            return Err(Error::Partial {
                place: place.to_string(),
                bits,
            });
        } else if bits > SEARCH_BITS {
            return Err(Error::OutOfReach {
                why: PARTIAL.to_owned(),
                bits,
            });
        }
    }
    let test = |(place, q): &(Place, &BigUint), meter: &Meter<'_>| {
        place.require(seems_prime(q, meter)?, NOT_PRIME)
    };
    meter::each(&leaves, |(_, q)| q.bits(), observer, test).map(drop)
}

/// No checker will see the steps that were not copied, so to pass over a wrong one would be a
/// repair. One that may be cut short does not wait for a checker either.
fn test_left_behind(
    source: &Source,
    copied: &[usize],
    observer: Observer<'_>,
) -> Result<(), Error> {
    let steps = source.steps.iter().enumerate();
    let steps: Vec<_> = steps
        .filter(|(i, step)| step.place.is_open || !copied.contains(i))
        .collect();
    meter::each(
        &steps,
        |(_, step)| step.n.bits(),
        observer,
        |(_, step), meter| conditions::test(step, meter),
    )
    .map(drop)
}

fn descent() -> crate::Options {
    crate::Options {
        method: Method::Descent,
        descend_to: SMALL_BITS,
        ..Default::default()
    }
}

/// A descent whose links all have a counterpart in the format.
fn prove(n: &BigUint, to: Format, observer: Observer<'_>) -> Result<Certificate, Error> {
    // That a small prime needs no link is no news here.
    let listener = |event: Event<'_>| match event {
        Event::Note(Note::NoLink { .. }) => ControlFlow::Continue(()),
        _ => observer.0(event),
    };
    let options = descent();
    let mut task = Task::new(n, &options, Observer(&listener))?;
    if to != Format::Aks {
        task.strategy.kinds = Kinds::Curves;
    }
    Ok(pipeline::prove(n, task)?)
}
