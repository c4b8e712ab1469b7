//! What the exactness rests on. The products themselves are tested with those of `limbs`, as a batch.

use num_traits::One;

use super::plan::exponential;
use super::*;
use crate::Kernel;
use crate::descent::arithmetic::batch::{Batch, USUAL_ROOM};
use crate::descent::tuning::SEARCH_BITS;
use crate::lanes::tests::BACK_ENDS;

#[test]
fn each_root_is_right_to_its_last_place() {
    const OVER: i128 = 48;
    const PLACES: i128 = 250;
    let exact = |part: f64| BigInt::from((part * 2f64.powi(120)) as i128) << (PLACES - 120);
    for halves in (-OVER..=OVER).step_by(12) {
        for quarters in (-4 * OVER..4 * OVER).step_by(5) {
            // This power of the root is 4^halves, and has 4·OVER times its relative error.
            let [c, d] = exponential(halves, quarters, OVER).map(exact);
            let [re, im] = (1..4 * OVER).fold([c.clone(), d.clone()], |[a, b], _| {
                [(&a * &c - &b * &d) >> PLACES, (a * &d + b * &c) >> PLACES]
            });
            let expected = BigInt::one() << (PLACES + 2 * halves);
            let allowed: BigInt = (&expected * 4 * OVER * 105 / 100) >> 53;
            let error = (re - expected).pow(2) + im.pow(2);
            assert!(error <= allowed.pow(2), "{halves} and {quarters}");
        }
    }
}

#[test]
fn every_length_of_a_search_has_a_plan() {
    // A polynomial of degree 13 has 19 terms in a sum.
    for terms in [1, 4, 19] {
        assert!(Plan::new(SEARCH_BITS + 66, terms).is_some(), "{terms}");
    }
}

/// For each length, the plan with the longest digits.
fn fullest_plans(terms: usize) -> Vec<Plan> {
    let mut plans = Vec::from_iter((1..40_000).rev().filter_map(|bits| Plan::new(bits, terms)));
    plans.dedup_by_key(|plan| plan.points);
    plans
}

/// The largest distance from an integer in the square of the largest digits, in the ring mod R.
struct Rounding(Plan);

impl Job for Rounding {
    type Output = Option<f64>;
    fn run<L: Lanes>(self, lanes: L) -> Option<f64> {
        lanes.run_on_doubles(self)
    }
}

impl DoublesJob for Rounding {
    type Output = f64;
    fn run<I: Instructions>(self, instructions: I) -> f64 {
        let (plan, f, width) = (self.0, Fourier(instructions), Digits::<I>::WIDTH);
        let ring = Ring::new(Digits { fourier: f, plan }, 2, &[BigUint::one()]);
        // One lane has equal signs, and the others have runs of them.
        let digit = |word: usize| {
            let sign = [1, -1][word / width * (word % width) / 3 % 2];
            f64::from(sign * ((1 << (plan.digit_bits - 1)) - 1)).to_bits()
        };
        let (words, mut points) = (0..ring.digits.words(), ring.factor.clone());
        ring.transform(&mut points, &Vec::from_iter(words.map(digit)));
        f.inverse(&mut points, &ring.tables, |_, point| f.times(point, point));
        let columns = cast_slice::<_, f64>(&points).iter().enumerate();
        let scale = |word: usize| plan.points as f64 * [1.0, 2f64.sqrt()][word / width % 2];
        let columns = columns.map(|(word, column)| column / scale(word));
        columns.fold(0.0, |worst, x| (x - x.round()).abs().max(worst))
    }
}

#[test]
fn the_largest_digits_stay_well_within_the_bound() {
    for plan in fullest_plans(1) {
        for error in BACK_ENDS.iter().filter_map(|end| end.run(Rounding(plan))?) {
            assert!(0.0 < error && error < plan.error(1) / 4.0, "{error}");
        }
    }
}

/// The longest modulus for each length of the transform.
pub(in crate::descent::arithmetic) fn longest_moduli(room: Room) -> impl Iterator<Item = u64> {
    let plans = fullest_plans(room.terms).into_iter();
    plans.map(move |plan| plan.bits() - room.spare_bits - 2)
}

#[test]
fn a_modulus_that_shares_a_factor_with_r_is_left_to_the_limbs() {
    // R is 2 more than a power of 4, so 3 divides it.
    let n = BigUint::from(3u8).pow(2520);
    for back_end in BACK_ENDS.iter() {
        assert!(back_end.run(InDigits(&[&n], USUAL_ROOM)).unwrap().is_none());
    }
    let batch = Batch::new(Kernel::best(), [&n]);
    assert_eq!(
        batch.leave(&batch.square(&batch.constant(7))),
        [49u8.into()]
    );
}
