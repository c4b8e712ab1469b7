//! The `gcd` step.

use crate::integer::{bits, modulo, parse};
use crate::{Error, Flaw, Value, context::Context, error::Result, modulus::Modulus};
use aks_schema::{Family, GcdRecord, Proof};
use dashu_int::{IBig, UBig, ops::Gcd};
use std::iter::zip;

/// A family: its name, its size, and its members, which are computed only when they are needed.
type Members<'a> = (Family, u64, Box<dyn Iterator<Item = IBig> + 'a>);

pub(super) fn check(cx: &Context, proof: &Proof) -> Result {
    let (r, records) = (proof.r(), proof.gcd());
    let shifts = Vec::from_iter(proof.congruences().iter().map(|x| UBig::from(x.a)));
    let s = shifts.len() as u64;
    match proof {
        Proof::Aks(_) => {
            let last = u64::try_from(cx.n - 1u8).map_or(r, |below_n| below_n.min(r));
            let range = Box::new((2..=last).map(IBig::from));
            families_are_coprime(cx, vec![(Family::Range, last - 1, range)], records)
        }
        Proof::Bernstein(_) => {
            cx.expect(s * bits(&(cx.n - 1u8)));
            let differences = pairs(Family::Differences, &shifts, 1, |a, b| b - a);
            let products = pairs(Family::Products, &shifts, 0, |a, b| a * b - 1);
            families_are_coprime(cx, vec![differences, products], records)?;
            shifts.iter().try_for_each(|a| passes_fermat_test(cx, a))
        }
        Proof::Kummer(_) => {
            cx.expect(s * bits(&r.into()));
            let modulus = Modulus::new(cx.n);
            let powers = shifts.iter().map(|a| modulus.power(cx, a, &r.into()));
            let powers: Vec<UBig> = powers.collect::<Result<_>>()?;
            let differences = pairs(Family::PowerDifferences, &powers, 1, |a, b| b - a);
            let each = shifts.into_iter().map(IBig::from);
            let shifts: Members = (Family::Shifts, s, Box::new(each));
            families_are_coprime(cx, vec![shifts, differences], records)
        }
        Proof::Periods(_) => {
            let differences = pairs(Family::Differences, &shifts, 1, |a, b| b - a);
            families_are_coprime(cx, vec![differences], records)
        }
        _ => Err(Error::Unsupported),
    }
}

/// The family of member(a, b), where b is at least `gap` places after a in the list.
fn pairs(of: Family, list: &[UBig], gap: usize, member: fn(&IBig, &IBig) -> IBig) -> Members<'_> {
    let rows = zip(gap.., list).map(|(i, a)| (a.as_ibig(), list.iter().skip(i)));
    let count = rows.clone().map(|(_, later)| later.len() as u64).sum();
    let members = rows.flat_map(move |(a, later)| later.map(move |b| member(a, b.as_ibig())));
    (of, count, Box::new(members))
}

fn families_are_coprime(cx: &Context, families: Vec<Members>, records: &[GcdRecord]) -> Result {
    cx.require_equal("the number of families", families.len(), records.len())?;
    for (&(of, count, _), record) in zip(&families, records) {
        cx.require_equal("the family", of, record.of)?;
        cx.require_equal(&format!("the count of {of}"), count, record.count)?;
        cx.expect(count);
    }
    zip(families, records).try_for_each(|(family, record)| product_is_coprime(cx, family, record))
}

fn product_is_coprime(cx: &Context, (of, _, members): Members, record: &GcdRecord) -> Result {
    let mut product = UBig::ONE;
    for member in members {
        product = modulo(member * product, cx.n);
        cx.advance(1)?;
    }
    let gcd = cx.n.gcd(&product);
    cx.require(gcd.is_one(), Flaw::CommonFactor(of, Value::of(&gcd)))?;
    let claimed = parse(&record.product);
    cx.require_equal(&format!("the product of {of}"), product, claimed)?;
    cx.require_equal(&format!("the gcd of n and {of}"), gcd, parse(&record.gcd))
}

fn passes_fermat_test(cx: &Context, a: &UBig) -> Result {
    let power = Modulus::new(cx.n).power(cx, a, &(cx.n - 1u8))?;
    cx.require(power.is_one(), Flaw::Fermat(Value::of(a)))
}
