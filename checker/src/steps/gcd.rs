//! The `gcd` step.

use std::iter::zip;

use aks_schema::{Family, GcdRecord, Proof};
use dashu_int::ops::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use crate::integer::{modulo, parse, power_mod_n, size};
use crate::{Error, Flaw, Number, context::Context, error::Result};

/// A family: its name, its size, and its members, which are computed only when they are needed.
type Members<'a> = (Family, u64, Box<dyn Iterator<Item = IBig> + 'a>);

pub(super) fn check(cx: &Context, proof: &Proof) -> Result {
    let (r, records) = (proof.r(), proof.gcd());
    let shifts = super::shifts(proof);
    let values: Vec<IBig> = shifts.iter().map(|&a| a.into()).collect();
    let s = shifts.len() as u64;
    match proof {
        Proof::Aks(_) => {
            let last = u64::try_from(cx.n - 1u8).map_or(r, |below_n| below_n.min(r));
            let range = Box::new((2..=last).map(IBig::from));
            families_are_coprime(cx, [(Family::Range, last - 1, range)], records)
        }
        Proof::Bernstein(_) => {
            cx.expect(shifts.len() * (cx.n - 1u8).bit_len());
            let differences = pairs(Family::Differences, &values, 1, |a, b| b - a);
            let products = pairs(Family::Products, &values, 0, |a, b| a * b - 1);
            families_are_coprime(cx, [differences, products], records)?;
            shifts.iter().try_for_each(|&a| passes_fermat_test(cx, a))
        }
        Proof::Kummer(_) => {
            let r = UBig::from(r);
            cx.expect(shifts.len() * r.bit_len());
            let power = |&a: &u64| power_mod_n(cx, &a.into(), &r).map(IBig::from);
            let powers: Vec<IBig> = shifts.iter().map(power).collect::<Result<_>>()?;
            let differences = pairs(Family::PowerDifferences, &powers, 1, |a, b| b - a);
            let shifts: Members = (Family::Shifts, s, Box::new(values.into_iter()));
            families_are_coprime(cx, [shifts, differences], records)
        }
        _ => Err(Error::Unsupported),
    }
}

/// The family of member(a, b), where b is at least `gap` places after a in the list.
fn pairs(of: Family, list: &[IBig], gap: usize, member: fn(&IBig, &IBig) -> IBig) -> Members<'_> {
    let rows = (gap..).zip(list).map(|(i, a)| (a, list.iter().skip(i)));
    let count = rows.clone().map(|(_, later)| later.len() as u64).sum();
    let members = rows.flat_map(move |(a, later)| later.map(move |b| member(a, b)));
    (of, count, Box::new(members))
}

fn families_are_coprime<const N: usize>(
    cx: &Context,
    families: [Members; N],
    records: &[GcdRecord],
) -> Result {
    let flaw = Flaw::Length("families", N, records.len());
    cx.require(N == records.len(), flaw)?;
    for (&(of, count, _), record) in zip(&families, records) {
        cx.require(of == record.of, Flaw::Family(of, record.of))?;
        let flaw = Flaw::Members(of, count, record.count);
        cx.require(count == record.count, flaw)?;
        cx.expect(size(count));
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
    cx.require(gcd.is_one(), Flaw::CommonFactor(of, Number(gcd)))?;
    let (product, claimed) = (Number(product), Number(parse(&record.product)));
    cx.require(product == claimed, Flaw::Product(of, product, claimed))?;
    let claimed = parse(&record.gcd);
    cx.require(claimed.is_one(), Flaw::Gcd(of, Number(claimed)))
}

fn passes_fermat_test(cx: &Context, a: u64) -> Result {
    let power = power_mod_n(cx, &a.into(), &(cx.n - 1u8))?;
    cx.require(power.is_one(), Flaw::Fermat(a))
}
