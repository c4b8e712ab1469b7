//! Holds every back end to what `Lanes` promises, at the ends of each range.

use std::array::from_fn;
use std::io::Write;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::ifma_model::IfmaModel;
use super::kernel::{Job, Kernel};
use super::modulus::Modulus;
use super::simd128::Simd128;
use super::{LIMB_MASK, Lanes, MOST_TERMS};

#[derive(Clone, Copy, Debug)]
pub(crate) enum BackEnd {
    Real(Kernel),
    IfmaModel,
    /// `simd128`, on a model of its instructions. The tests of the web page run the real ones.
    WasmModel,
}

impl BackEnd {
    pub(crate) fn run<J: Job>(self, job: J) -> Option<J::Output> {
        match self {
            Self::Real(kernel) => kernel.run(job),
            Self::IfmaModel => Some(job.run(IfmaModel)),
            Self::WasmModel => Some(job.run(Simd128)),
        }
    }
}

/// Those that this CPU can run.
pub(crate) static BACK_ENDS: LazyLock<Vec<BackEnd>> = LazyLock::new(|| {
    let (present, absent): (Vec<_>, Vec<_>) = Kernel::ALL
        .into_iter()
        .partition(|kernel| kernel.is_available());
    for kernel in absent.into_iter().filter(|&it| it != Kernel::Simd128) {
        // Not `eprintln`, which a passing test would swallow.
        writeln!(
            std::io::stderr(),
            "SKIPPED: this CPU lacks the {kernel} kernel"
        )
        .unwrap();
    }
    let real = present.into_iter().map(BackEnd::Real);
    // They would be slow under emulation.
    let models = cfg!(target_arch = "x86_64").then_some([BackEnd::IfmaModel, BackEnd::WasmModel]);
    real.chain(models.into_iter().flatten()).collect()
});

pub(crate) fn seeded() -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32])
}

fn first<L: Lanes>(x: L::Vector) -> u64 {
    bytemuck::cast_slice(&[x])[0]
}

/// A back end's residues modulo one prime, as plain integers.
struct Residues<L> {
    l: L,
    m: Modulus,
    narrow: RangeInclusive<i64>,
    wide: RangeInclusive<i64>,
    rng: TestRng,
}

impl<L: Lanes> Residues<L> {
    fn are_doubles() -> bool {
        L::residue(1) != 1
    }

    fn new(l: L, m: Modulus) -> Self {
        let p = m.p.cast_signed();
        let [narrow, wide] = match Self::are_doubles() {
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            true => [super::doubles::ranges::NARROW, super::doubles::ranges::WIDE]
                .map(|size| (size * p as f64) as i64)
                .map(|most| -most..=most),
            _ => [0..=2 * p - 1, 0..=4 * p - 1],
        };
        let rng = seeded();
        Self {
            l,
            m,
            narrow,
            wide,
            rng,
        }
    }

    /// Often at or near an end of the range, or a multiple of p / 2, where roundings tie.
    fn pick(&mut self, range: RangeInclusive<i64>) -> i64 {
        let (low, high) = range.into_inner();
        let any = low + (self.rng.next_u64() % (high - low + 1).cast_unsigned()).cast_signed();
        let near = i64::from(self.rng.next_u32()) >> (self.rng.next_u32() % 48);
        match self.rng.next_u32() % 4 {
            0 => low + near,
            1 => high - near,
            2 => any - any % (self.m.p / 2).cast_signed(),
            _ => any,
        }
    }

    fn pick_factor(&mut self) -> i64 {
        let p = self.m.p.cast_signed();
        self.pick(-p / 2..=p / 2).rem_euclid(p)
    }

    fn encode(&self, x: i64) -> L::Vector {
        self.l.splat(if Self::are_doubles() {
            (x as f64).to_bits()
        } else {
            x.cast_unsigned()
        })
    }

    #[track_caller]
    fn assert_is(&self, x: L::Vector, expected: i128, range: &RangeInclusive<i64>) {
        let mut value = first::<L>(x).cast_signed();
        if Self::are_doubles() {
            let double = f64::from_bits(first::<L>(x));
            assert_eq!(double.fract(), 0.0);
            value = double as i64;
        }
        assert!(range.contains(&value), "{value} is outside {range:?}");
        assert_eq!((i128::from(value) - expected) % i128::from(self.m.p), 0);
    }

    fn check_butterflies(&mut self) {
        let (l, m, p) = (self.l, self.m, i128::from(self.m.p));
        let roots: [i64; 3] = from_fn(|_| self.pick_factor());
        let factors = roots.map(|w| l.splat_factor(L::factor(w.cast_unsigned(), m)));
        let [w, w_left, w_right] = roots.map(i128::from);

        let inputs: [i64; 4] = from_fn(|_| self.pick(self.wide.clone()));
        let [a, b, c, d] = inputs.map(i128::from);
        let (left, right) = ((b + w * d) % p * w_left, (b - w * d) % p * w_right);
        let (plus, minus) = (a + w * c, a - w * c);
        let outputs = l.butterflies(inputs.map(|x| self.encode(x)), factors, m);
        let expected = [plus + left, plus - left, minus + right, minus - right];
        for (x, expected) in outputs.into_iter().zip(expected) {
            self.assert_is(x, expected, &self.wide);
        }

        let inputs: [i64; 4] = from_fn(|_| self.pick(self.narrow.clone()));
        let [a, b, c, d] = inputs.map(i128::from);
        let (left, right) = ((b - a) * w_left % p, (d - c) * w_right % p);
        let outputs = l.inverse_butterflies(inputs.map(|x| self.encode(x)), factors, m);
        let turned = [(c + d - a - b) * w, (right - left) * w];
        let expected = [a + b + c + d, left + right, turned[0], turned[1]];
        for (x, expected) in outputs.into_iter().zip(expected) {
            self.assert_is(x, expected, &self.narrow);
        }
    }

    /// Eight equal products, in five terms, so that their errors add up.
    fn check_short_sum(&mut self) {
        let (l, m, p) = (self.l, self.m, i128::from(self.m.p));
        let [x, y] = from_fn(|_| self.pick(self.wide.clone()));
        let w = self.pick_factor();
        let once = l.narrow(self.encode(x), m);
        let twice = l.sum(once, once);
        let factor = l.splat_factor(L::factor(w.cast_unsigned(), m));
        let product = l.mul(self.encode(y), factor, m);
        let sum = [once, twice, twice, twice, once]
            .into_iter()
            .fold(l.start_short(5), |sum, x| l.mul_add_short(sum, x, product));
        let exact = 8 * i128::from(x) * i128::from(y) % p * i128::from(w) % p;
        let expected = exact * self.inverse_of_two_to(L::SHORT_SUM_BITS);
        self.assert_is(l.finish_short(sum, m), expected, &self.narrow);

        let lifted = l.mul_add(l.start_sum(1), l.lift(product, m), l.splat(L::weight(1)));
        let (low, high) = l.split(lifted);
        assert!(first::<L>(low) < 2 * m.p && first::<L>(high) == 0);
        self.assert_is(product, first::<L>(low).into(), &self.narrow);
    }

    fn check_long_sum(&mut self, terms: usize) {
        let (l, m) = (self.l, self.m);
        let [x, y] = from_fn(|_| self.pick(0..=LIMB_MASK.cast_signed()).cast_unsigned());
        let (operand, weight) = (l.operand(l.splat(x)), l.splat(L::weight(y)));
        let sum = (0..terms).fold(l.start_sum(terms), |sum, _| l.mul_add(sum, operand, weight));
        let exact = terms as i128 * i128::from(x) * i128::from(y);
        let (low, high) = l.split(sum);
        let [low, high] = [low, high].map(|half| i128::from(first::<L>(half)));
        assert_eq!((low + (high << 52), low >> 63), (exact, 0));
        if exact < 1 << 111 {
            let expected = exact % i128::from(m.p) * self.inverse_of_two_to(L::MONTGOMERY_BITS);
            self.assert_is(l.montgomery(sum, m), expected, &self.narrow);
        }
    }

    fn inverse_of_two_to(&self, exponent: u32) -> i128 {
        self.m.pow(self.m.p.div_ceil(2), exponent.into()).into()
    }
}

#[test]
fn products_are_exact_and_keep_their_ranges() {
    struct Check(Modulus);
    impl Job for Check {
        type Output = ();
        fn run<L: Lanes>(self, l: L) {
            let mut residues = Residues::new(l, self.0);
            for _ in 0..10_000 {
                residues.check_butterflies();
                residues.check_short_sum();
            }
            for terms in [1, 128, MOST_TERMS].repeat(200) {
                residues.check_long_sum(terms);
            }
        }
    }
    // The limits on n and f call for fewer than 400 primes.
    for index in [0, 400] {
        for back_end in BACK_ENDS.iter() {
            assert!(back_end.run(Check(Modulus::nth(index))).is_some());
        }
    }
}

#[test]
fn sums_and_differences_of_words_wrap_around() {
    struct Wrap;
    impl Job for Wrap {
        type Output = [u64; 2];
        fn run<L: Lanes>(self, l: L) -> [u64; 2] {
            let (one, most) = (l.splat(1), l.splat(u64::MAX));
            [l.add(most, one), l.sub(one, most)].map(first::<L>)
        }
    }
    for back_end in BACK_ENDS.iter() {
        assert_eq!(back_end.run(Wrap), Some([0, 2]), "{back_end:?}");
    }
}
