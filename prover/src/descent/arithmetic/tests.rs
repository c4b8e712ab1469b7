//! The tuned arithmetic against plain big integers, on every kernel.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use sha2::{Digest, Sha256};

use super::batch::{Batch, USUAL_ROOM};
use super::crew::Crew;
use super::euclid::{gcd, inverse, jacobi, remainders};
use super::limbs::{InLimbs, Width};
use super::powers::{Square, pass_fermat, square_roots};
use super::products::{Products, Room};
use super::roots::{Equation, roots};
use super::small_roots::SmallRoots;
use super::smooth::Primorial;
use super::transform::InDigits;
use super::transform::tests::longest_moduli;
use crate::Kernel;
use crate::lanes::tests::BACK_ENDS;
use crate::math::{self, limbs_of, primes_up_to};

/// A number of exactly so many bits, fixed by the seed.
pub(crate) fn seeded(bits: u64, seed: u64) -> BigUint {
    let block = |i| Sha256::digest(format!("{bits} {seed} {i}"));
    let bytes: Vec<u8> = (0..bits.div_ceil(256)).flat_map(block).collect();
    let top = BigUint::one() << (bits - 1);
    BigUint::from_bytes_le(&bytes) % &top + top
}

/// The first probable prime from a seeded odd number, in steps of 8.
pub(crate) fn seeded_prime(bits: u64, seed: u64, mod_8: u8) -> BigUint {
    let mut n = (seeded(bits, seed) >> 3u8 << 3u8) + mod_8;
    while !BigUint::from(3u8).modpow(&(&n - 1u8), &n).is_one() {
        n += 8u8;
    }
    n
}

fn below(power_of_two: u32, less: u32) -> BigUint {
    (BigUint::one() << power_of_two) - less
}

const ROOM: Room = Room {
    terms: 3,
    ..USUAL_ROOM
};

fn assert_matches_big_integers(products: Box<dyn Products>, moduli: &[&BigUint], room: Room) {
    let (batch, bits) = (Batch::on(products, moduli.to_vec(), room), moduli[0].bits());
    for seed in 0..4u64 {
        let value = |i: usize, salt: u64| match seed {
            0 => moduli[i] - 1u8,
            _ => seeded(bits, 2 * seed + salt) % moduli[i],
        };
        let (x, y) = (batch.enter(|i| value(i, 0)), batch.enter(|i| value(i, 1)));
        let y = if seed % 2 == 0 { y } else { batch.prepared(y) };
        let largest = batch.scale(batch.mul(&x, &y), |i| 128 - i as u64);
        let pairs = [[&y, &largest], [&x, &x], [&x, &y]];
        let results = [
            batch.squared(largest.clone()),
            batch.dot(&pairs[..room.terms]),
            batch.sub(batch.add(x.clone(), &x), &batch.scale(y.clone(), |_| 128)),
            batch.select(|i| if i % 2 == 1 { &x } else { &y }),
        ]
        .map(|result| batch.leave(&result));
        for (i, &n) in moduli.iter().enumerate() {
            let (x, y) = (value(i, 0), value(i, 1));
            let largest = &x * &y * (128 - i);
            let expected = [
                &largest * &largest,
                [&y * &largest, &x * &x, &x * &y][..room.terms].iter().sum(),
                &x * 2u8 + (n - &y) * 128u8,
                if i % 2 == 1 { x } else { y },
            ];
            let got = results.each_ref().map(|result| result[i].clone());
            assert!(got == expected.map(|e| e % n), "lane {i} at {bits} bits");
        }
    }
}

/// All ones, and then shorter and shorter random numbers.
fn odd_moduli(bits: u64, count: usize) -> Vec<BigUint> {
    let shorter = (1..count as u64).map(|i| seeded((bits / i).max(2), i) | BigUint::one());
    [below(bits as u32, 1)].into_iter().chain(shorter).collect()
}

#[test]
fn a_batch_matches_big_integers_at_every_count_of_limbs() {
    // 52·k − 16 bits is the most that k limbs hold.
    let lengths = (2..=12).flat_map(|k| [52 * k - 16, 52 * k - 15]);
    for bits in lengths.chain([2, 2048, 16_384]) {
        for back_end in BACK_ENDS.iter() {
            let moduli = odd_moduli(bits, back_end.run(Width).unwrap());
            let moduli = Vec::from_iter(&moduli);
            let products = back_end.run(InLimbs(&moduli, ROOM)).unwrap();
            assert_matches_big_integers(products, &moduli, ROOM);
        }
    }
}

#[test]
fn a_batch_matches_big_integers_on_both_sides_of_each_length_of_the_transform() {
    let has_doubles = |kernel| matches!(kernel, Kernel::Avx2 | Kernel::Neon);
    let kernels = Crew::each().map(|crew| crew.kernel);
    for kernel in kernels.filter(|&kernel| has_doubles(kernel)) {
        for room in [USUAL_ROOM, ROOM] {
            // Past the longest there is none.
            let lengths = longest_moduli(room).flat_map(|bits| [bits + 1, bits]);
            for bits in lengths.skip(1) {
                let products = |moduli: &[&BigUint]| kernel.run(InDigits(moduli, room)).unwrap();
                let mut moduli = odd_moduli(bits, kernel.run(Width).unwrap());
                for i in 0..moduli.len() {
                    while products(&Vec::from_iter(&moduli[..=i])).is_none() {
                        moduli[i] -= 2u8;
                    }
                }
                let moduli = Vec::from_iter(&moduli);
                assert_matches_big_integers(products(&moduli).unwrap(), &moduli, room);
            }
        }
    }
}

#[test]
fn long_powers_and_roots_are_right_on_every_kernel() {
    // 2^3217 − 1 is prime, and so long that the transform takes it.
    let (n, composite) = (below(3217, 1), below(3217, 3));
    let wanted = [1, 2, 3].map(|seed| seeded(3000, seed));
    let [a, b, c] = &wanted;
    let f = [
        (&n - a) * b * c,
        a * b + b * c + c * a,
        &n - a - b - c,
        BigUint::one(),
    ]
    .map(|x| x % &n);
    for crew in Crew::each() {
        let passed = crew.in_batches(&[&n, &composite], |batch| pass_fermat(batch, crew));
        assert_eq!(passed.unwrap(), [true, false]);
        let root = SmallRoots::new(&n).of(&[-3], crew).unwrap().unwrap();
        assert_eq!(&root[0] * &root[0] % &n, &n - 3u8);
        let root = roots(
            vec![Equation {
                f: f.to_vec(),
                n: &n,
            }],
            crew,
        )
        .unwrap();
        assert!(wanted.contains(root[0].as_ref().unwrap()));
    }
}

#[test]
fn limbs_add_up_to_their_number() {
    for bits in [1, 52, 53, 64, 104, 832, 1000] {
        let x = seeded(bits, 0);
        let sum = limbs_of(&x)
            .iter()
            .rev()
            .fold(BigUint::zero(), |sum, &limb| (sum << 52u8) + limb);
        assert_eq!(sum, x);
    }
}

#[test]
fn lehmers_remainders_are_euclids() {
    for (bits, seed) in [1, 30, 63, 64, 65, 128, 129, 700]
        .into_iter()
        .flat_map(|b| (0..40).map(move |s| (b, s)))
    {
        let common = seeded(1 + seed * 3, seed);
        let (x, y) = (
            seeded(bits, seed) * &common,
            seeded((bits >> (seed % 3)).max(1), seed + 99) * &common,
        );
        let (a, b) = (x.clone().max(y.clone()), x.min(y));
        assert_eq!(gcd(&a, &b), a.gcd(&b));
        for n in [&a + 1u8, &a + 2u8] {
            assert_eq!(inverse(&b, &n), b.modinv(&n));
        }
        let limit = a.sqrt();
        let mut pair = (a.clone(), b.clone());
        while pair.1 > limit {
            pair = (pair.1.clone(), pair.0 % pair.1);
        }
        assert_eq!(remainders(&a, &b, &limit), pair, "{a} and {b}");
    }
}

#[test]
fn the_jacobi_symbol_follows_eulers_criterion() {
    for (mod_8, seed) in [1, 3, 5, 7]
        .into_iter()
        .flat_map(|m| (0..8).map(move |s| (m, s)))
    {
        let (p, a) = (seeded_prime(130, 0, mod_8), seeded(2 + 30 * seed, seed));
        assert_eq!(jacobi(&a, &p) == 1, a.modpow(&(&p >> 1u8), &p).is_one());
        assert_eq!(jacobi(&(&a * &p), &p), 0);
    }
    for (a, n) in (1..40u8).flat_map(|a| (1..60u8).step_by(2).map(move |n| (a, n))) {
        assert_eq!(
            jacobi(&a.into(), &n.into()),
            math::jacobi(a.into(), &n.into())
        );
    }
}

#[test]
fn fermats_test_passes_primes_and_pseudoprimes_only() {
    let mut numbers: Vec<_> = (3..700u32).step_by(2).map(BigUint::from).collect();
    numbers.extend([
        below(521, 1),
        below(255, 19),
        below(255, 21),
        below(607, 3),
        below(67, 1),
    ]);
    let expected: Vec<_> = numbers
        .iter()
        .map(|n| BigUint::from(2u8).modpow(&(n - 1u8), n).is_one())
        .collect();
    for crew in Crew::each() {
        let passed = crew.in_batches(&numbers, |batch| {
            pass_fermat(&batch.iter().collect::<Vec<_>>(), crew)
        });
        assert_eq!(passed.unwrap(), expected, "{}", crew.kernel);
    }
}

#[test]
fn squares_have_roots_and_other_numbers_have_none() {
    let mut primes: Vec<_> = primes_up_to(100)[1..]
        .iter()
        .map(|&p| BigUint::from(p))
        .collect();
    primes.extend([1, 3, 5, 7].map(|mod_8| seeded_prime(200, 0, mod_8)));
    // The prime of NIST P-224 has 96 twos in p − 1.
    primes.push(below(224, 0) - below(96, 1));
    let squares: Vec<_> = primes
        .iter()
        .flat_map(|n| {
            (0..12).map(move |i| Square {
                value: seeded(1 + i * 20, i) % n,
                n,
            })
        })
        .collect();
    let found: Vec<_> = Crew::each()
        .map(|crew| square_roots(&squares, crew).unwrap())
        .collect();
    assert!(found.iter().all(|roots| *roots == found[0]));
    for (Square { value, n }, root) in squares.iter().zip(&found[0]) {
        let expected = (jacobi(value, n) != -1).then(|| value.clone());
        assert_eq!(
            root.as_ref().map(|root| root * root % *n),
            expected,
            "{value} mod {n}"
        );
    }
}

#[test]
fn small_squares_have_roots_however_many_twos_n_less_1_has() {
    for twos in [1, 2, 3, 7, 16, 17, 70] {
        let mut odd = (1..).map(|seed| (seeded(150, seed) << 1u8 | BigUint::one()) << twos);
        let is_prime = |m: &BigUint| BigUint::from(3u8).modpow(m, &(m + 1u8)).is_one();
        let n = odd.find(is_prime).unwrap() + 1u8;
        let values = (-40..40).chain(67_108_850..67_108_864);
        let squares: Vec<_> = values
            .filter(|&a| a != 0 && math::jacobi(a, &n) == 1)
            .collect();
        for crew in Crew::each() {
            let mut small_roots = SmallRoots::new(&n);
            for part in squares.chunks(11) {
                for (a, root) in part
                    .iter()
                    .zip(small_roots.of(part, crew).unwrap().unwrap())
                {
                    let difference = BigInt::from(&root * &root) - a;
                    assert!((difference.magnitude() % &n).is_zero(), "{a} mod {n}");
                }
            }
            let other = (2..).find(|&a| math::jacobi(a, &n) == -1).unwrap();
            assert_eq!(small_roots.of(&[4, other], crew).unwrap(), None);
        }
    }
}

#[test]
fn small_primes_are_taken_out_with_all_their_powers() {
    let rough = seeded_prime(700, 1, 3);
    let smooth = [1u64, 1 << 40, 27 * 1021 * 1021, 1031, 2_097_143 * 2_097_169];
    // So many that they go through two levels of the tree.
    let numbers: Vec<_> = (0..500).map(|i| &rough * smooth[i % 5]).collect();
    for (crew, threads) in Crew::each().zip([3, 1, 2]) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        pool.build().unwrap().install(|| {
            let primorial = Primorial::up_to(1 << 21, crew).unwrap();
            for (limit, count, left) in [
                (1 << 10, 500, [1, 1, 1, 1031, smooth[4]]),
                (1 << 11, 5, [1, 1, 1, 1, smooth[4]]),
                (1 << 21, 5, [1, 1, 1, 1, 2_097_169]),
                (1 << 21, 500, [1, 1, 1, 1, 2_097_169]),
            ] {
                let numbers: Vec<_> = numbers[..count].iter().collect();
                let parts = primorial.rough_parts(&numbers, limit, crew).unwrap();
                let expected: Vec<_> = (0..count).map(|i| &rough * left[i % 5]).collect();
                assert!(parts == expected, "{count} to {limit}, by {}", crew.kernel);
            }
        });
    }
}

#[test]
fn every_kernel_finds_the_same_root_of_a_split_polynomial() {
    let primes = [
        BigUint::from(101u8),
        seeded_prime(90, 0, 1),
        seeded_prime(160, 0, 7),
    ];
    let cases: Vec<_> = (primes.iter())
        .flat_map(|n| {
            [1, 2, 3, 3, 5, 7, 13]
                .into_iter()
                .zip(0..)
                .map(move |(degree, seed)| {
                    (
                        (0..degree)
                            .map(|i| seeded(200, 20 * seed + i) % n)
                            .collect::<Vec<_>>(),
                        n,
                    )
                })
        })
        .collect();
    let equations = || {
        let with_roots = |(roots, n): &(Vec<BigUint>, &BigUint)| {
            let mut f = vec![BigUint::one()];
            for root in roots {
                f.insert(0, BigUint::zero());
                for i in 1..f.len() {
                    f[i - 1] = (&f[i - 1] + &f[i] * (*n - root)) % *n;
                }
            }
            f
        };
        cases
            .iter()
            .map(|case| Equation {
                f: with_roots(case),
                n: case.1,
            })
            .collect()
    };
    let found: Vec<_> = Crew::each()
        .map(|crew| roots(equations(), crew).unwrap())
        .collect();
    assert!(found.iter().all(|roots| *roots == found[0]));
    for ((roots, n), root) in cases.iter().zip(&found[0]) {
        assert!(
            root.as_ref().is_some_and(|root| roots.contains(root)),
            "{roots:?} mod {n}"
        );
    }
}

#[test]
fn a_polynomial_without_a_root_is_given_up() {
    // 2 is no cube mod 7, and −1 is no square.
    let n = BigUint::from(7u8);
    let equation = |f: &[u8]| Equation {
        f: f.iter().map(|&c| c.into()).collect(),
        n: &n,
    };
    let found = roots(
        vec![equation(&[5, 0, 0, 1]), equation(&[1, 0, 1])],
        Crew::best(),
    );
    assert_eq!(found.unwrap(), [None, None]);
}
