//! The ring against schoolbook multiplication, with the values that fill its slots.

use super::DenseRing;
use crate::integer::modulo;
use crate::{Options, Step, context::Context, context::Work};
use dashu_int::{IBig, UBig};
use sha2::{Digest, Sha256};
use std::iter::zip;

fn schoolbook(n: &UBig, f: &[UBig], u: &[UBig], v: &[UBig]) -> Vec<UBig> {
    let mut terms = vec![IBig::ZERO; u.len() + v.len()];
    for (i, x) in u.iter().enumerate() {
        zip(terms.iter_mut().skip(i), v).for_each(|(term, y)| *term += x * y);
    }
    while terms.len() >= f.len() {
        let top = modulo(terms.pop().unwrap_or_default(), n);
        let lower = zip(terms.iter_mut().rev(), f.iter().rev().skip(1));
        lower.for_each(|(term, c)| *term -= &top * c);
    }
    terms.into_iter().map(|term| modulo(term, n)).collect()
}

/// Lists of d coefficients: all 0, all 1, all n − 1, and two that are random.
fn lists(n: &UBig, d: usize) -> Vec<Vec<UBig>> {
    let random = |seed| UBig::from_be_bytes(&Sha256::digest(format!("{seed}"))).pow(3) % n;
    let constant = [UBig::ZERO, UBig::ONE, n - 1u8].map(|c| vec![c; d]);
    let mixed = [0, d].map(|first| Vec::from_iter((first..first + d).map(random)));
    constant.into_iter().chain(mixed).collect()
}

#[test]
fn products_and_differences_agree_with_schoolbook() {
    let around = |bits: usize| [(UBig::ONE << bits) - 1u8, UBig::ONE << bits];
    let small = [2u8, 3, 6, 101].map(UBig::from);
    for n in &[&small[..], &around(31), &around(64), &around(512)].concat() {
        let cx = &Context {
            n,
            options: &Options::default(),
            step: Step::Order,
            work: &Work::default(),
        };
        for d in [1, 2, 3, 4, 7, 8, 16] {
            let lists = lists(n, d);
            for f in lists.iter().map(|x| [&x[..], &[UBig::ONE]].concat()) {
                let ring = DenseRing::new(cx, f.clone());
                assert!(ring.element(f.clone()) == ring.element([0u8]));
                for (u, v) in lists.iter().flat_map(|u| lists.iter().map(move |v| (u, v))) {
                    let (x, y) = (ring.element(u.clone()), ring.element(v.clone()));
                    let product = ring.coefficients(&ring.multiply(&x, &y));
                    assert_eq!(product, schoolbook(n, &f, u, v), "n = {n}, d = {d}");
                    let difference = zip(u, v).map(|(x, y)| modulo(x.as_ibig() - y, n));
                    assert!(ring.subtract(&x, &y) == ring.element(difference));
                }
            }
        }
    }
}
