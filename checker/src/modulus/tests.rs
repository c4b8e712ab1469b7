//! The reduction against plain division, for every shape of N.

use super::Modulus;
use crate::integer::modulo;
use crate::{Options, Step, context::Context, context::Work};
use dashu_int::UBig;

fn assert_agrees(n: &UBig, values: &[UBig]) {
    let modulus = Modulus::new(n);
    for x in values {
        for y in values {
            for z in [UBig::ZERO, 2u8.into(), n - 1u8] {
                let expected = modulo((x * y).as_ibig() - &z, n);
                assert_eq!(modulus.multiply_less(x, y, &z), expected, "{n} {x} {y} {z}");
            }
        }
    }
}

#[test]
fn every_product_modulo_a_small_n_is_right() {
    for n in 2..40u8 {
        assert_agrees(&n.into(), &Vec::from_iter((0..2 * n).map(UBig::from)));
    }
}

#[test]
fn products_are_right_for_a_short_or_a_long_k() {
    for k in [UBig::ONE, 3u8.into(), UBig::from(3u8).pow(200)] {
        for m in [2, 63, 64, 65, 128, 1000] {
            let even = &k << m;
            for n in [&even - 1u8, &even + 1u8, &even + 2u8, even] {
                assert_agrees(&n, &[UBig::ZERO, UBig::ONE, &n / 3u8, &n - 2u8, &n - 1u8]);
            }
        }
    }
}

#[test]
fn powers_are_right_at_every_width_of_digit() {
    let (n, x) = (&UBig::from(1_000_003u32), UBig::from(2_000_011u32));
    let cx = Context {
        n,
        options: &Options::default(),
        step: Step::Screen,
        work: &Work::default(),
    };
    let by_fermat = |e: &UBig| (0..e % 1_000_002u64).fold(1u64, |y, _| y * 5 % 1_000_003);
    for length in [0, 1, 2, 63, 64, 128, 256, 512, 1024, 3000] {
        let top = UBig::ONE << length;
        for e in [&top - 1u8, UBig::from(7u8).pow(length) % &top, top] {
            let power = Modulus::new(n).power(&cx, &x, &e);
            assert_eq!(power, Ok(by_fermat(&e).into()), "{e}");
        }
    }
}
