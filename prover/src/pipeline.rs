//! The way from n to a verdict: number → plan → steps → certificate.

use aks_schema::{Certificate, Claim, Decimal, Proof, Root, Witness, limits};
use num_bigint::BigUint;

use crate::event::Observer;
use crate::math::from_decimal;
use crate::methods::{self, Design};
use crate::run::{Run, Store, estimate};
use crate::steps::{Stop, perfect_power, screen};
use crate::{Error, Method, Note, Options, Outlook, Shard};

pub(crate) fn prove(
    n: &Decimal,
    options: &Options,
    observer: Observer<'_>,
) -> Result<Certificate, Error> {
    match proof(&from_decimal(n), options, observer) {
        Ok(proof) => Ok(Certificate {
            n: n.clone(),
            claim: Claim::Prime(proof),
        }),
        Err(Stop::Composite(witness)) => Ok(composite(n, witness)),
        Err(Stop::Error(error)) => Err(error),
    }
}

pub(crate) fn plan(
    n: &Decimal,
    options: &Options,
    observer: Observer<'_>,
) -> Result<Outlook, Error> {
    let value = from_decimal(n);
    match prepare(&value, options, observer) {
        Ok((_, design)) => Ok(Outlook::Proof(estimate::plan(
            value.bits(),
            &design,
            options,
        ))),
        Err(Stop::Composite(witness)) => Ok(Outlook::Composite(composite(n, witness).into())),
        Err(Stop::Error(error)) => Err(error),
    }
}

pub(crate) fn prove_shard(
    n: &Decimal,
    options: &Options,
    shard: Shard,
    observer: Observer<'_>,
) -> Result<(), Error> {
    if shard.index >= shard.count {
        return Err(Error::NoSuchShard(shard));
    }
    if options.checkpoint.is_none() {
        return Err(Error::ShardWithoutCheckpoint);
    }
    let n = from_decimal(n);
    match prepare(&n, options, observer) {
        Ok((_, design)) => Run::new(&n, &design, options, shard, observer)?.work(),
        // The run that assembles the certificate will find the same witness as quickly.
        Err(Stop::Composite(_)) => Ok(()),
        Err(Stop::Error(error)) => Err(error),
    }
}

fn composite(n: &Decimal, witness: Witness) -> Certificate {
    Certificate {
        n: n.clone(),
        claim: Claim::Composite { witness },
    }
}

fn proof(n: &BigUint, options: &Options, observer: Observer<'_>) -> Result<Proof, Stop> {
    let (roots, design) = prepare(n, options, observer)?;
    let mut run = Run::new(n, &design, options, Shard::WHOLE, observer)?;
    let gcd = design.gcd(n, observer)?;
    run.work()?;
    let congruences = run.into_records()?;
    Ok(design.into_proof(roots, gcd, congruences))
}

/// All that comes before the long work: the refusals, the quick witnesses and the parameters.
fn prepare(
    n: &BigUint,
    options: &Options,
    observer: Observer<'_>,
) -> Result<(Vec<Root>, Design), Stop> {
    let bits = n.bits();
    refuse_at_once(bits, options)?;
    if options.method == Method::Aks {
        return Ok((
            perfect_power::roots(n, observer)?,
            methods::design(n, options, observer)?,
        ));
    }
    let roots = screen::quick_witnesses(n, observer)?;
    if bits > limits::PRIME_BITS {
        return Err(Error::Undecided { bits }.into());
    }
    let stored = Store::new(n, options)
        .map(|store| store.design(observer))
        .transpose()?;
    let Some(design) = stored.flatten() else {
        return Ok((roots, methods::design(n, options, observer)?));
    };
    let (from, to) = (methods::first_choice(n, options.method), design.method());
    if from != to {
        observer.note(Note::Fallback { from, to })?;
    }
    Ok((roots, design))
}

fn refuse_at_once(bits: u64, options: &Options) -> Result<(), Error> {
    if bits < 2 {
        Err(Error::BelowTwo)
    } else if bits > limits::COMPOSITE_BITS {
        Err(Error::TooLarge { bits })
    } else if !options.kernel.is_available() {
        Err(Error::KernelUnavailable(options.kernel))
    } else if options.min_congruences > limits::CONGRUENCES && options.method != Method::Aks {
        Err(Error::TooManyCongruences {
            asked: options.min_congruences,
        })
    } else {
        Ok(())
    }
}
