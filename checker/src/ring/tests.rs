//! The ring against schoolbook multiplication, and each claim of its range argument.
//!
//! Tests are built with overflow checks, so they also hold the words to their stated sizes.

#![allow(
    clippy::cast_possible_truncation,
    clippy::cast_sign_loss,
    clippy::unwrap_used
)]

use super::field::{Field, wide};
use super::{Element, Ring, choose_fields};
use crate::integer::modulo;
use crate::{Options, Step, context::Context, modulus::Modulus};
use dashu_int::{IBig, UBig, ops::BitTest};
use sha2::{Digest, Sha256};
use std::iter::zip;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const LARGEST_A: u64 = (1 << 32) - 1;
const LARGEST_F: i64 = (1 << 31) - 1;

fn context<'a>(n: &'a UBig, options: &'a Options) -> Context<'a> {
    let (step, work) = (Step::Congruences, Box::leak(Box::default()));
    Context {
        n,
        options,
        step,
        work,
    }
}

fn ones(bits: usize) -> UBig {
    (UBig::ONE << bits) - 1u8
}

/// A number below `end` that depends only on `seed`.
fn random(seed: usize, end: &UBig) -> UBig {
    let blocks = (0..=end.bit_len() / 128).flat_map(|i| Sha256::digest(format!("{seed} {i}")));
    UBig::from_be_bytes(&Vec::from_iter(blocks)) % end
}

/// The element with these integers as its coefficients, each below M/4 in size.
fn load(ring: &Ring, fields: &[Field], coefficients: &[IBig]) -> Element {
    let mut u = ring.one().unwrap();
    for ((row, channel), field) in zip(zip(&mut u.rows, &ring.channels), fields) {
        zip(row, coefficients).for_each(|(y, x)| *y = x * channel.one % field.0);
    }
    ring.gather(&mut u).unwrap();
    u
}

/// The integers x' that the digits stand for.
fn stored(ring: &Ring, u: &Element) -> Vec<IBig> {
    let value = |digits| {
        zip(&ring.weights, digits)
            .map(|(w, y): (_, &i64)| w * y)
            .sum()
    };
    u.digits.chunks(ring.weights.len()).map(value).collect()
}

fn coefficients(ring: &Ring, u: &Element) -> Vec<UBig> {
    let mut all = Vec::new();
    ring.read(u, |i, x| all.insert(i, x.clone())).unwrap();
    all
}

fn schoolbook(n: &UBig, r: usize, f: &[i64], u: &[UBig], a: Option<u64>) -> Vec<UBig> {
    let mut terms = vec![IBig::ZERO; 2 * u.len()];
    for (i, x) in u.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
        for (j, y) in u.iter().enumerate().filter(|(_, y)| !y.is_zero()) {
            terms[i + j] += x * y * a.unwrap_or(1);
            terms[i + j + 1] += x * y * u8::from(a.is_some());
        }
    }
    for top in (u.len()..terms.len()).rev() {
        let x = terms.pop().unwrap();
        (0..f.len() - 1).for_each(|j| terms[top - u.len() + r * j] -= &x * f[j]);
    }
    terms.into_iter().map(|x| modulo(x, n)).collect()
}

/// Squares u up to three times, the first and third with the factor X + a.
fn assert_squares(n: &UBig, r: usize, f: &[i64], a: u64, mut u: Vec<UBig>, rounds: usize) {
    let options = Options::default();
    let cx = context(n, &options);
    let ring = Ring::new(&cx, r, f, a).unwrap();
    let integers = Vec::from_iter(u.iter().cloned().map(IBig::from));
    let mut element = load(&ring, &choose_fields(n, r, f, a).0, &integers);
    for a in [Some(a), None, Some(a)].into_iter().take(rounds) {
        ring.square(&mut element, a).unwrap();
        u = schoolbook(n, r, f, &u, a);
        assert!(
            coefficients(&ring, &element) == u,
            "n = {n}, r = {r}, f = {f:?}"
        );
    }
}

fn assert_agrees(n: &UBig, r: usize, f: &[i64], a: u64) {
    let length = r * (f.len() - 1);
    assert_squares(n, r, f, a, vec![n - 1u8; length], 1);
    assert_squares(n, r, f, a, (0..length).map(|i| random(i, n)).collect(), 3);
}

#[test]
fn every_length_of_leaf_agrees() {
    for r in (2..=21).chain([24, 25, 28, 29, 32, 33, 64, 65]) {
        assert_agrees(&1_000_003u32.into(), r, &[-1, 1], 5);
    }
}

#[test]
fn every_size_of_n_agrees() {
    for bits in [2, 3, 31, 32, 56, 57, 58, 63, 64, 65, 127, 128, 129, 521] {
        for above in 0..3u8 {
            assert_agrees(&(ones(bits) + above), 5, &[-3, 1], 2);
        }
    }
    assert_agrees(&2u8.into(), 5, &[-3, 1], LARGEST_A);
}

/// These n have no inverse modulo some of the primes.
#[test]
fn multiples_of_the_primes_agree() {
    let mut n = UBig::ONE;
    for field in Field::all().take(3) {
        n *= field.0 as u64;
        assert_agrees(&n, 6, &[2, 0, 1], 3);
    }
}

#[test]
fn every_degree_agrees_with_the_largest_coefficients() {
    for d in 1..=6 {
        for c in [-LARGEST_F, 0, LARGEST_F] {
            assert_agrees(&ones(64), 3, &[vec![c; d], vec![1]].concat(), LARGEST_A);
        }
    }
}

#[test]
fn degree_64_and_8192_bits_agree() {
    assert_agrees(
        &ones(61),
        2,
        &[vec![-LARGEST_F; 64], vec![1]].concat(),
        LARGEST_A,
    );
    assert_agrees(&ones(8192), 5, &[7, 1], LARGEST_A);
}

#[test]
#[ignore = "takes a minute"]
fn the_most_primes_agree() {
    assert_agrees(&ones(65_536), 5, &[-LARGEST_F, 1], LARGEST_A);
}

/// Several blocks of coefficients, and several threads. Schoolbook can skip the zeros.
#[test]
fn a_long_sparse_element_agrees() {
    let (n, r) = (ones(70), 1100);
    let mut u = vec![UBig::ZERO; 2 * r];
    for i in [0, 1, 255, 256, 257, 1099, 1100, 2047, 2048, 2199] {
        u[i] = random(i, &n);
    }
    assert_squares(&n, r, &[5, -2, 1], 9, u, 2);
}

/// The largest n for which the range argument allows k primes.
fn largest_n(k: usize, r: usize, f: &[i64], a: u64) -> UBig {
    let m: UBig = Field::all()
        .take(k)
        .map(|p| UBig::from(p.0 as u64))
        .product();
    let (d, largest) = (
        f.len() - 1,
        f.iter().map(|c| c.unsigned_abs()).max().unwrap(),
    );
    let factor = UBig::from(1 + largest).pow(d) * (1 + a) * (4 * r * d) * (k + 65).pow(2);
    ((m - 1u8) / factor).nth_root(2)
}

#[test]
fn the_fewest_primes_are_taken_and_are_enough() {
    for (r, f, a) in [(7, &[-1, 1][..], 1), (3, &[-900, -1000, -5, 1], 77)] {
        for k in [2, 3, 4, 9] {
            let n = largest_n(k, r, f, a);
            assert_eq!(choose_fields(&n, r, f, a).0.len(), k);
            assert_eq!(choose_fields(&(&n + 1u8), r, f, a).0.len(), k + 1);
            assert_agrees(&n, r, f, a);
            assert_agrees(&(n + 1u8), r, f, a);
        }
    }
}

#[test]
fn digits_keep_the_residue_and_stay_below_the_bound() {
    for n in [
        2u8.into(),
        ones(20),
        ones(64),
        ones(300) - 2u8,
        UBig::ONE << 1000,
    ] {
        let (options, r, f) = (Options::default(), 40, [-1, 1]);
        let (cx, (fields, m)) = (context(&n, &options), choose_fields(&n, r, &f, 1));
        let (ring, edge) = (Ring::new(&cx, r, &f, 1).unwrap(), m / 4u8);
        let mut xs = vec![-&edge, IBig::NEG_ONE, IBig::ZERO, IBig::ONE, edge.clone()];
        let span = UBig::try_from(&edge * 2u8).unwrap();
        xs.extend((5..r).map(|i| random(i, &span) - &edge));
        let bound = n.as_ibig() * (fields.len() + 65);
        for (x, short) in zip(&xs, stored(&ring, &load(&ring, &fields, &xs))) {
            assert!(-&bound < short && short < bound);
            assert_eq!(modulo(short, &n), modulo(x.clone(), &n));
        }
    }
}

#[test]
fn the_limits_need_fewer_than_2400_primes() {
    // For each d, all that the limits allow at once, and more.
    for d in [1, 2, 64] {
        let f = [vec![LARGEST_F; d], vec![1]].concat();
        assert!(
            choose_fields(&ones(65_536 / d), 1 << 24, &f, LARGEST_A)
                .0
                .len()
                < 2400
        );
    }
    let primes = Vec::from_iter(Field::all().take(2400).map(|field| field.0));
    assert!(primes.is_sorted_by(|p, q| p > q));
    assert!(primes[0] < 1 << 57 && primes[2399] > (1 << 57) - (1 << 50));
}

/// Proth's test again, in other arithmetic, on every candidate down to the fifth prime.
#[test]
fn the_fields_are_the_largest_primes_of_their_form() {
    let options = Options::default();
    let passes = |p: &u64| {
        let p = &UBig::from(*p);
        Modulus::new(p).power(&context(p, &options), &3u8.into(), &(p >> 1)) == Ok(p - 1u8)
    };
    let expected = (1..1 << 25).rev().map(|c| (c << 32) + 1).filter(passes);
    assert!(
        expected
            .take(5)
            .eq(Field::all().take(5).map(|field| field.0 as u64))
    );
}

#[test]
fn words_keep_their_residues_and_sizes() {
    let field = Field::all().next().unwrap();
    let (p, residue) = (field.0, |x: i128| x.rem_euclid(field.0.into()));
    for x in [i64::MIN + 1, -p, -1, 0, 1, p - 1, p, 1 << 57, i64::MAX] {
        assert!(field.shrink(x).abs() < 2 << 57 && field.encode(x).abs() <= p);
        assert_eq!(residue(field.shrink(x).into()), residue(x.into()));
        for y in [-p, 1 - p, -1, 0, 12_345, p - 1, p] {
            let product = field.multiply(x, y);
            assert!(product.abs() <= p);
            assert_eq!(residue(i128::from(product) << 64), residue(wide(x, y)));
        }
    }
}

#[test]
fn as_many_elements_run_at_once_as_fit() {
    let (n, mut options) = (ones(200), Options::default());
    let (element, tables) = {
        let cx = context(&n, &options);
        let ring = Ring::new(&cx, 100, &[3, 0, 1], 1).unwrap();
        let (u, k) = (ring.one().unwrap(), ring.channels.len());
        let words = u.digits.len() + u.rows.iter().map(Vec::len).sum::<usize>();
        (8 * words as u64, (8 * k * (ring.length / 2 + 4 + k)) as u64)
    };
    for (memory, count) in [(3 * element - 1, 2), (3 * element, 3)] {
        options.memory = tables + memory;
        let cx = context(&n, &options);
        assert_eq!(Ring::new(&cx, 100, &[3, 0, 1], 1).unwrap().at_once, count);
    }
}

/// The calls of the callback during one squaring, and during one reading, with a single prime.
fn calls(r: usize) -> [usize; 2] {
    let count = AtomicUsize::new(0);
    let progress = &|_| {
        count.fetch_add(1, Relaxed);
        ControlFlow::Continue(())
    };
    let (n, options) = (
        2u8.into(),
        Options {
            progress,
            ..Options::default()
        },
    );
    let cx = context(&n, &options);
    let ring = Ring::new(&cx, r, &[-1, 1], 1).unwrap();
    let mut u = ring.one().unwrap();
    count.store(0, Relaxed);
    ring.square(&mut u, None).unwrap();
    let squaring = count.swap(0, Relaxed);
    ring.read(&u, |_, _| ()).unwrap();
    [squaring, count.into_inner()]
}

#[test]
fn each_pass_over_a_large_element_calls_back() {
    assert_eq!(calls(100), [1, 0]);
    // 32 blocks in, 2 passes over 3 parts, 1 block of the division, 16 blocks out, and the end.
    assert_eq!(calls(4096), [32 + 6 + 1 + 16 + 1, 4096]);
}
