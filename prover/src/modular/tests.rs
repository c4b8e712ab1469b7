//! The long arithmetic against plain big integers, on every kernel.

use num_traits::One;

use super::*;
use crate::descent::seeded;
use crate::lanes::tests::{BACK_ENDS, BackEnd};

fn ones(bits: u64) -> BigUint {
    (BigUint::one() << bits) - 1u8
}

fn modulus(n: &BigUint) -> Modulus<'_> {
    Modulus::new(n, Kernel::best(), &|_| Ok(()))
}

#[test]
fn columns_add_up_to_the_product_at_every_edge_of_a_block() {
    let value = |columns: Vec<u64>| {
        let from_the_top = columns.into_iter().rev();
        from_the_top.fold(BigUint::ZERO, |sum, column| (sum << LIMB_BITS) + column)
    };
    // The last two have more rows than one sum may hold.
    for count in (2..36).chain([63, 64, 65, 1025, 1261]) {
        let bits = count as u64 * 52;
        for (x, y) in [(ones(bits), ones(bits)), (seeded(bits, 0), seeded(bits, 1))] {
            let [x_limbs, y_limbs] = [&x, &y].map(limbs_of);
            for back_end in BACK_ENDS.iter() {
                let run = |columns| value(back_end.run(columns).unwrap());
                let product = run(Columns::Product(&x_limbs, &y_limbs, 0..2 * count));
                assert!(product == &x * &y, "{back_end:?}, {count} limbs");
                let square = run(Columns::Square(&x_limbs));
                assert!(square == &x * &x, "{back_end:?}, {count} limbs");
            }
        }
    }
}

#[test]
fn residues_match_big_integers_for_dense_and_sparse_moduli() {
    let dense = [2, 50, 51, 102, 103, 1000, 2078, 2079, 65_536];
    let dense = dense.map(|bits| (seeded(bits, 2) | BigUint::one(), false));
    let sparse = [2078, 2079, 2080, 2081, 2131, 65_000].map(|m| {
        let shifted = |k: u64| BigUint::from(k) << m;
        let c = (1u64 << 51) - 1;
        [ones(m), shifted(3) + 1u8, shifted(1) - c, shifted(c) + c].map(|n| (n, true))
    });
    for (n, is_sparse) in dense.into_iter().chain(sparse.concat()) {
        for &back_end in BACK_ENDS.iter() {
            let BackEnd::Real(kernel) = back_end else {
                continue;
            };
            let m = Modulus::new(&n, kernel, &|_| Ok(()));
            assert_eq!(m.is_sparse(), is_sparse, "{} bits", n.bits());
            let largest = m.leave(&Residue(padded(&(&n - 1u8), m.limbs.len())));
            let values = [BigUint::ZERO, &n - 1u8, seeded(n.bits(), 3) % &n, largest];
            for (x, y) in values.iter().zip(values.iter().cycle().skip(1)) {
                let [a, b] = [x, y].map(|value| m.enter(value.clone()));
                assert!(m.mul(&a, &b).unwrap() == m.enter(x * y), "{kernel}");
                assert!(m.leave(&m.square(&a).unwrap()) == x * x % &n, "{kernel}");
                assert!(m.sub(a, &b) == m.enter(x + &n - y), "{kernel}");
            }
        }
    }
}

#[test]
fn powers_and_lucas_terms_match_their_definitions() {
    let n = seeded(SHORT_BITS + 30, 4) | BigUint::one();
    let (m, x) = (modulus(&n), seeded(1000, 5));
    let long = [ones(700), ones(700) + 1u8, seeded(1500, 6) << 9u8];
    for k in (1..70u8).map(BigUint::from).chain(long) {
        let power = m.power(&m.enter(x.clone()), &k).unwrap();
        assert_eq!(m.leave(&power), x.modpow(&k, &n), "k = {k}");
    }
    let (mut v, mut next) = (BigUint::from(2u8), x.clone());
    for k in 0..70u8 {
        assert_eq!(
            m.leave(&m.lucas(&m.enter(x.clone()), &k.into()).unwrap()),
            v
        );
        (v, next) = (next.clone(), (&x * next + &n - v) % &n);
    }
}

#[test]
fn a_long_power_can_be_cancelled() {
    let n = ones(4423);
    let report = |done| (done < 1000).then_some(()).ok_or(Error::Cancelled);
    let m = Modulus::new(&n, Kernel::best(), &report);
    assert!(matches!(m.power(&m.enter(3u8), &n), Err(Error::Cancelled)));
    assert_eq!(m.products.into_inner(), 1024);
}
