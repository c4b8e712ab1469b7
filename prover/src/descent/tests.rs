use aks_schema::PrimePower;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::arithmetic::tests::seeded_prime;
use super::class_field::forms::ClassNumbers;
use super::class_field::tower::Tower;
use super::orders::Orders;
use super::trail::{Point, Trace};
use super::*;
use crate::math::{from_decimal, primes_up_to};

fn descent(n: &BigUint, bits: u64) -> Descent<'_> {
    Descent {
        n,
        end: End::Bits(bits),
        safe: false,
        kinds: Kinds::All,
        kernel: Kernel::best(),
        memory: None,
        observer: Observer::SILENT,
    }
}

fn finish(descent: &Descent<'_>, stored: Trail) -> Option<(Vec<Link>, BigUint)> {
    let mut trail = descent.resume(stored).unwrap();
    descent.links(&mut trail, &mut |_| Ok(())).unwrap()
}

/// The plain reference for `conditions::chains`: the format's own table, with its divisions.
fn has_order(Point { a, x, y, .. }: &Point, q: &BigUint, n: &BigUint) -> Option<bool> {
    let step = |(u, v): (BigUint, BigUint), other_u: &BigUint, rise: BigUint, run: BigUint| {
        let slope = rise * run.modinv(n)? % n;
        let new_u = (&slope * &slope + n * 2u8 - &u - other_u) % n;
        Some((new_u.clone(), (slope * (u + n - new_u) + n - v) % n))
    };
    let (k, mut r) = (q - 1u8, (x.clone(), y.clone()));
    for bit in (0..k.bits() - 1).rev() {
        r = step(r.clone(), &r.0, &r.0 * &r.0 * 3u8 + a, &r.1 * 2u8)?;
        if k.bit(bit) {
            r = step(r.clone(), x, &r.1 + n - y, &r.0 + n - x)?;
        }
    }
    Some(r.0 == *x && ((r.1 + y) % n).is_zero())
}

/// The plain reference for `lucas`: a whole ladder for each prime.
fn lucas_holds(n: &BigUint, q: &BigUint, factors: &[PrimePower], trace: &BigUint) -> bool {
    let less_two = |k: BigUint| {
        let (mut v, mut next) = (BigUint::from(2u8), trace.clone());
        for bit in (0..k.bits()).rev() {
            let between = (&v * &next + n - trace) % n;
            let doubled = |v: &BigUint| (v * v + n - 2u8) % n;
            (v, next) = match k.bit(bit) {
                true => (between, doubled(&next)),
                false => (doubled(&v), between),
            };
        }
        (v + n - 2u8) % n
    };
    let power = |factor: &PrimePower| BigUint::from(factor.prime).pow(factor.exponent as u32);
    let f = q * factors.iter().map(power).product::<BigUint>();
    let mut primes = factors
        .iter()
        .map(|factor| factor.prime.into())
        .chain([q.clone()]);
    f <= n + 1u8
        && (&f - 1u8).pow(2) > *n
        && less_two(f.clone()).is_zero()
        && primes.all(|prime| less_two(&f / prime).gcd(n).is_one())
}

fn assert_holds(links: &[Link], n: &BigUint) {
    let mut n = n.clone();
    for link in links {
        let q = from_decimal(link.q());
        let holds = match link {
            Link::Pocklington { base, .. } => {
                let power = |e: BigUint| from_decimal(base).modpow(&e, &n);
                (&q + 1u8).pow(2) > n
                    && (&n % &q).is_one()
                    && power(&n - 1u8).is_one()
                    && (power((&n - 1u8) / &q) + &n - 1u8).gcd(&n).is_one()
            }
            Link::Elliptic { a, b, x, y, .. } => {
                let [a, b, x, y] = [a, b, x, y].map(from_decimal);
                (&q - 1u8).pow(2) > &n * 4u8
                    && &y * &y % &n == (x.pow(3) + &a * &x + &b) % &n
                    && has_order(&Point { a, b, x, y }, &q, &n) == Some(true)
            }
            Link::Lucas { factors, trace, .. } => {
                lucas_holds(&n, &q, factors, &from_decimal(trace))
            }
            _ => false,
        };
        assert!(holds, "{link:?} from {n}");
        assert!(q < n);
        n = q;
    }
}

#[test]
fn the_chain_in_lanes_accepts_what_the_plain_one_does() {
    // Every point mod a prime and two composites, with every q.
    for n in [23u32, 35, 49] {
        let coordinates = (0..n).flat_map(|x| (0..n).map(move |y| (x, y)));
        let points: Vec<_> = coordinates
            .map(|(x, y)| [2, (y * y + (n - x) * (x * x + 2)) % n, x, y].map(BigUint::from))
            .map(|[a, b, x, y]| Point { a, b, x, y })
            .collect();
        let (orders, n): (Vec<_>, _) = ([11, 13, 17, 19u8].map(BigUint::from).into(), n.into());
        let claims: Vec<_> = points
            .iter()
            .flat_map(|p| orders.iter().map(move |q| (p, q)))
            .map(|(p, q)| (p, q, &n))
            .collect();
        let is_curve = |p: &Point| {
            ((p.a.pow(3) * 4u8 + &p.b * &p.b * 27u8) * 6u8)
                .modinv(&n)
                .is_some()
        };
        let expected: Vec<_> = claims
            .iter()
            .map(|&(p, q, n)| is_curve(p) && has_order(p, q, n) == Some(true))
            .collect();
        assert!(expected.contains(&true) || n != 23u8.into());
        for crew in Crew::each() {
            assert!(
                conditions::points_hold(&claims, crew).unwrap() == expected,
                "{} mod {n}",
                crew.kernel
            );
        }
    }
}

#[test]
fn the_class_number_one_invariants_are_the_famous_ones() {
    let n = BigUint::one() << 100u8;
    for (d, cube_root) in [(3, 0u32), (7, 15), (11, 32), (43, 960), (163, 640_320)] {
        let tower = Tower::of(d, &|| Ok(())).unwrap().unwrap();
        let j = tower.j(&tower.trace(&n), &n);
        assert!(
            ((j + BigUint::from(cube_root).pow(3)) % &n).is_zero(),
            "d = {d}"
        );
    }
}

#[test]
fn every_order_has_a_curve() {
    // The cofactor is 1, and the whole order stands for q: the chain does not need it prime.
    let crew = Crew::best();
    for mod_8 in [1, 3, 5, 7] {
        let n = seeded_prime(80, 2, mod_8);
        let (mut source, mut table) = (Orders::new(&n), ClassNumbers::default());
        let rounds = std::iter::repeat_with(|| source.take(32, &mut table, crew).unwrap());
        let rounds = rounds.take_while(|round| !round.is_empty());
        let orders: Vec<_> = rounds.flatten().take(160).collect();
        assert_eq!(orders.len(), 160);
        let odd_part = |order: &orders::Order| {
            let cofactor = BigUint::one() << order.size.trailing_zeros().unwrap();
            Move {
                q: &order.size / &cofactor,
                group: order.group,
                cofactor,
            }
        };
        let moves: Vec<_> = orders.iter().map(odd_part).collect();
        let starts: Vec<_> = moves.iter().map(|step| (step, &n)).collect();
        for (step, element) in moves.iter().zip(curves::elements(&starts, crew).unwrap()) {
            assert!(element.is_some(), "{step:?} from {n}");
        }
    }
}

#[test]
fn every_small_prime_descends_to_two_bits() {
    for n in primes_up_to(1500).into_iter().skip(2).map(BigUint::from) {
        let (links, last) =
            finish(&descent(&n, 2), Trail::default()).unwrap_or_else(|| panic!("{n}"));
        assert_holds(&links, &n);
        assert_eq!(last.bits(), 2);
    }
}

#[test]
fn the_links_depend_on_neither_kernel_nor_threads() {
    let n = seeded_prime(400, 0, 1);
    let expected = finish(&descent(&n, 20), Trail::default()).unwrap();
    assert_holds(&expected.0, &n);
    for (crew, threads) in Crew::each().zip([3, 1, 5, 2]) {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let descent = Descent {
            kernel: crew.kernel,
            ..descent(&n, 20)
        };
        assert_eq!(
            pool.install(|| finish(&descent, Trail::default())).unwrap(),
            expected
        );
    }
}

#[test]
fn a_descent_resumes_from_every_saved_trail_to_the_same_links() {
    let (n, mut saved) = (seeded_prime(200, 0, 3), Vec::<Trail>::new());
    let descent = descent(&n, 40);
    let mut save = |trail: &Trail| {
        assert!(
            saved
                .last()
                .is_none_or(|before| before.effort() < trail.effort())
        );
        saved.push(serde_json::from_str(&serde_json::to_string(trail).unwrap()).unwrap());
        Ok(())
    };
    let expected = descent.links(&mut Trail::default(), &mut save).unwrap();
    assert!(saved.len() > 3);
    for trail in saved {
        assert_eq!(finish(&descent, trail), expected);
    }
}

#[test]
fn a_wrong_trail_is_not_trusted() {
    let (n, mut trail) = (seeded_prime(200, 1, 3), Trail::default());
    let descent = descent(&n, 40);
    let expected = descent.links(&mut trail, &mut |_| Ok(())).unwrap();
    let changes: [fn(&mut Trail); 6] = [
        |trail| trail.elements.swap(0, 1),
        |trail| trail.elements[0] = Element::Base(2),
        |trail| trail.moves[1].q += 2u8,
        |trail| trail.moves[0].group = Group::Curve(5),
        |trail| trail.moves[1].cofactor = BigUint::zero(),
        |trail| trail.moves.truncate(1),
    ];
    for change in changes {
        let mut wrong = trail.clone();
        change(&mut wrong);
        assert!(!descent.is_sound(&wrong).unwrap(), "{wrong:?}");
        assert_eq!(finish(&descent, wrong), expected);
    }
}

fn kinds(n: &BigUint) -> Vec<&'static str> {
    let (links, _) = finish(&descent(n, 64), Trail::default()).unwrap();
    assert_holds(&links, n);
    links.iter().map(Link::kind).collect()
}

#[test]
fn a_prime_of_special_form_takes_one_link() {
    let factorial = |k: u32| (1..=k).product::<BigUint>();
    let primorial = |k| primes_up_to(k).into_iter().product::<BigUint>();
    let shifted = |k: u8, m: u32| BigUint::from(k) << m;
    let below = [
        shifted(3, 2208),
        factorial(154),
        primorial(379),
        BigUint::from(278u16).pow(256),
    ];
    let above = [
        shifted(1, 1279),
        shifted(3, 1274),
        factorial(166),
        primorial(337),
    ];
    for n in below
        .map(|m| m + 1u8)
        .into_iter()
        .chain(above.map(|m| m - 1u8))
    {
        assert_eq!(kinds(&n), ["lucas"], "{n}");
    }
}

#[test]
fn a_prime_that_is_left_on_either_side_is_the_next_q() {
    let q = (BigUint::one() << 521u16) - 1u8;
    let is_prime = |n: &BigUint| BigUint::from(3u8).modpow(&(n - 1u8), n).is_one();
    let multiples = || (1..).map(|k: u32| &q * (2 * k));
    let below = multiples().map(|m| m + 1u8).find(is_prime).unwrap();
    assert_eq!(kinds(&below), ["pocklington", "lucas"]);
    let above = multiples().map(|m| m - 1u8).find(is_prime).unwrap();
    assert_eq!(kinds(&above), ["lucas", "lucas"]);
}

#[test]
fn the_lucas_test_accepts_what_the_plain_one_does() {
    let mut accepted = 0;
    for n in (5..130u64).step_by(2) {
        for (f, trace) in [n - 1, n + 1, n / 2, n / 2 + 1]
            .into_iter()
            .flat_map(|f| (0..n).map(move |t| (f, t)))
        {
            let q = crate::math::prime_divisors(f)[0];
            let factor = |prime: u64| PrimePower {
                prime,
                exponent: (1..)
                    .take_while(|&e| (f / q).is_multiple_of(prime.pow(e)))
                    .count() as u64,
            };
            let factors = crate::math::prime_divisors(f / q)
                .into_iter()
                .map(factor)
                .collect();
            let ([n, q], trace) = (
                [n, q].map(BigUint::from),
                Trace {
                    factors,
                    trace: trace.into(),
                },
            );
            let expected = lucas_holds(&n, &q, &trace.factors, &trace.trace);
            assert_eq!(
                lucas::holds(&trace, &q, &n, Crew::best()).unwrap(),
                expected,
                "{trace:?} mod {n}"
            );
            accepted += u32::from(expected);
        }
    }
    assert!(accepted > 500);
}

#[test]
fn a_stored_trace_is_kept_if_it_holds() {
    let (n, mut trail) = ((1..=41u8).product::<BigUint>() + 1u8, Trail::default());
    let descent = descent(&n, 64);
    descent.links(&mut trail, &mut |_| Ok(())).unwrap();
    let stored: Trail = serde_json::from_str(&serde_json::to_string(&trail).unwrap()).unwrap();
    assert_eq!(descent.resume(stored).unwrap(), trail);
    let changes: [fn(&mut Trace); 5] = [
        |trace| trace.trace += 1u8,
        |trace| trace.factors.swap(0, 1),
        |trace| trace.factors[0].prime = 0,
        |trace| trace.factors[0].exponent = u64::MAX,
        |trace| trace.factors[0].exponent -= 1,
    ];
    for change in changes {
        let mut wrong = trail.clone();
        let Element::Trace(trace) = &mut wrong.elements[0] else {
            panic!("41! + 1 has a special form");
        };
        change(trace);
        assert!(!descent.is_sound(&wrong).unwrap(), "{wrong:?}");
    }
}

#[test]
fn a_composite_of_special_form_gets_no_link() {
    // The last is a Carmichael number, for which every base has an order that divides n − 1.
    let carmichael = BigUint::from(1_713_045_574_801u64);
    for n in [
        (BigUint::one() << 67u8) - 1u8,
        (BigUint::one() << 128u8) + 1u8,
        carmichael,
    ] {
        let Form::Smooth(smooth) = Form::of(&n) else {
            panic!("{n} has a special form");
        };
        let found = lucas::find(&n, &2u8.into(), &smooth.beside_q(), Crew::best());
        assert_eq!(found.unwrap(), None, "{n}");
    }
}

#[test]
fn a_descent_can_keep_to_curves() {
    let n = (BigUint::one() << 127u8) - 1u8;
    let (mut trail, kinds) = (Trail::default(), Kinds::Curves);
    let descent = Descent {
        kinds,
        ..descent(&n, 20)
    };
    let (links, _) = descent.links(&mut trail, &mut |_| Ok(())).unwrap().unwrap();
    assert_holds(&links, &n);
    assert!(links.iter().all(|link| link.kind() == "elliptic"));
    assert!(trail.moves.iter().all(|step| !step.cofactor.is_one()));
}

#[test]
fn a_dropped_q_is_replaced() {
    let (n, mut trail) = (seeded_prime(100, 0, 5), Trail::default());
    let descent = descent(&n, 64);
    let (_, first) = descent.links(&mut trail, &mut |_| Ok(())).unwrap().unwrap();
    trail.drop_last();
    let (links, second) = finish(&descent, trail).unwrap();
    assert_holds(&links, &n);
    assert_ne!(first, second);
}

#[test]
fn a_pseudoprime_on_the_way_is_stepped_back_from() {
    // 2^67 − 1 is composite and passes Fermat's test, and this n is a small multiple of it plus 1.
    let liar = (BigUint::one() << 67u8) - 1u8;
    let is_prime = |n: &BigUint| BigUint::from(3u8).modpow(&(n - 1u8), n).is_one();
    let n = (1u64..)
        .map(|k| (&liar << 24u8) * k * 3u64.pow(20) + 1u8)
        .find(is_prime)
        .unwrap();
    let mut trail = Trail::default();
    let (links, _) = descent(&n, 20)
        .links(&mut trail, &mut |_| Ok(()))
        .unwrap()
        .unwrap();
    assert_holds(&links, &n);
    assert!(trail.dropped.iter().any(|step| step.q == liar));
}

#[test]
fn the_search_ends_for_a_composite_and_for_an_end_that_nothing_suits() {
    let composite = seeded_prime(60, 0, 3) * seeded_prime(60, 1, 5);
    assert_eq!(finish(&descent(&composite, 20), Trail::default()), None);
    let n = seeded_prime(40, 0, 3);
    assert_eq!(
        finish(
            &Descent {
                end: End::OneLink(Box::new(|_| false)),
                ..descent(&n, 0)
            },
            Trail::default()
        ),
        None
    );
}

/// A prime that is no square modulo any odd prime below 150.
fn unlucky_prime() -> BigUint {
    let (mut n, mut modulus) = (BigUint::from(7u8), BigUint::from(8u8));
    for p in primes_up_to(150).into_iter().skip(1).map(BigUint::from) {
        while arithmetic::euclid::jacobi(&n, &p) != -1 {
            n += &modulus;
        }
        modulus *= p;
    }
    let is_prime = |n: &BigUint| BigUint::from(3u8).modpow(&(n - 1u8), n).is_one();
    let mut all = (1u64 << 60..).map(|k| &modulus * k + &n);
    all.find(is_prime).unwrap()
}

#[test]
fn scarce_orders_are_tested_before_a_round_is_full() {
    let n = unlucky_prime();
    let mut orders = Orders::new(&n);
    let round = orders.take(256, &mut ClassNumbers::default(), Crew::best());
    assert!((2..256).contains(&round.unwrap().len()));
    assert_eq!(orders.widening, tuning::SCARCE_FROM);
}

#[test]
fn the_search_keeps_to_its_memory() {
    let n = unlucky_prime();
    let usual = cost::memory(n.bits());
    for available in [usual - 1, usual + 100_000] {
        let descent = Descent {
            end: End::OneLink(Box::new(|_| false)),
            memory: Some(available),
            ..descent(&n, 0)
        };
        let error = descent.links(&mut Trail::default(), &mut |_| Ok(()));
        assert!(matches!(error, Err(Error::Memory { needed, .. }) if needed > available));
    }
}

#[test]
fn a_windowed_chain_tells_the_order_of_a_point() {
    let n = seeded_prime(400, 3, 3);
    let (links, _) = finish(&descent(&n, 64), Trail::default()).unwrap();
    let starts = std::iter::once(n).chain(links.iter().map(|link| from_decimal(link.q())));
    let mut cases = Vec::new();
    for (link, n) in links.iter().zip(starts) {
        if let Link::Elliptic { q, a, b, x, y } = link {
            let [q, a, b, x, y] = [q, a, b, x, y].map(from_decimal);
            let point = Point { a, b, x, y };
            cases.extend([&q + 2u8, q].map(|q| (point.clone(), q, n.clone())));
        }
    }
    let claims: Vec<_> = cases.iter().map(|(point, q, n)| (point, q, n)).collect();
    for crew in Crew::each() {
        let held = conditions::points_hold(&claims, crew).unwrap();
        assert!(held.len() > 10 && held.chunks(2).all(|pair| pair == [false, true]));
    }
}
