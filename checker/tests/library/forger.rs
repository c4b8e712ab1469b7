//! A forger's search for a proof of a composite, with `screen` left out.
//!
//! For each n, r and f it tries three lists S, each as long as the counting bound needs, if it can:
//! the first integers; those whose congruence holds; and those that the `gcd` step also allows.

use crate::model::{self, Ring, gcd, power_mod};
use crate::{forge, support::*};
use aks_checker::Step::{self, *};
use serde_json::Value;
use std::collections::BTreeMap;

/// Carmichael numbers. In the last four, p − 1 has a large part in common for all p, so that many
/// congruences hold.
const CARMICHAEL: [u64; 16] = [
    561,
    1105,
    1729,
    2465,
    2821,
    6601,
    8911,
    10_585,
    15_841,
    29_341,
    46_657,
    252_601,
    294_409,
    56_052_361,
    118_901_521,
    172_947_529,
];

/// Composites that have been given a proof by some other program, or that nearly have one here.
const NEAR_MISSES: [u64; 6] = [949, 1921, 2047, 1_194_649, 5_173_601, 10_196_873];

struct Search {
    random: Random,
    largest_r: u64,
    largest_a: u64,
    /// How many attempts had each set of failing steps.
    outcomes: BTreeMap<String, usize>,
}

impl Search {
    fn bernstein(&mut self, n: u64) {
        for r in (3..=self.largest_r).filter(|&r| model::is_prime(r)) {
            let ring = Ring {
                n,
                r,
                f: forge::CYCLIC,
            };
            let alone = |a| gcd(a * a - 1, n) == 1 && power_mod(a, n - 1, n) == 1;
            let together = |a, b| gcd(b - a, n) == 1 && gcd(a * b - 1, n) == 1;
            for shifts in self.lists(ring, [2, r - 1, r - 1], alone, together) {
                self.judge(n, &forge::bernstein(n, r, &shifts));
            }
        }
    }

    fn kummer(&mut self, n: u64) {
        for d in 1..=3 {
            let divides = |&r: &u64| power_mod(n, d, r) == 1;
            for r in (2..=2 * self.largest_r / d).filter(divides) {
                let f = self.polynomial(n, r, d);
                let alone = |a| gcd(a, n) == 1;
                let together = |a, b| gcd(power_mod(b, r, n) + n - power_mod(a, r, n), n) == 1;
                for shifts in self.lists(Ring { n, r, f: &f }, [r, r, r * d], alone, together) {
                    self.judge(n, &forge::kummer(n, r, &f, &shifts));
                }
            }
        }
    }

    /// With f = (X^r − 1)/(X − 1), `order` holds for every n that is a primitive root mod r.
    fn periods(&mut self, n: u64) {
        for d in [2, 4, 6] {
            let f = vec![1; d as usize + 1];
            let (ring, together) = (Ring { n, r: 1, f: &f }, |a, b| gcd(b - a, n) == 1);
            for shifts in self.lists(ring, [1, d, d], |_| true, together) {
                self.judge(n, &forge::periods(n, &f, &shifts));
            }
        }
    }

    /// An f for which `order` is likely to pass, if one turns up, and otherwise f(X^r) = X^rd − 1.
    fn polynomial(&mut self, n: u64, r: u64, d: u64) -> Vec<i64> {
        for _ in 0..self.largest_a {
            let f = self.random.monic(d, n / 2);
            let ring = Ring { n, r: 1, f: &f };
            let y = ring.element([0, 1]);
            let inverts = |u: &Vec<u64>| ring.multiply(u, &ring.invert(u)) == ring.element([1]);
            if ring.power(&y, &dashu_int::UBig::from(n).pow(d as usize)) == y
                && forge::units(n, r, &f).iter().all(inverts)
            {
                return f;
            }
        }
        [vec![-1], vec![0; d as usize - 1], vec![1]].concat()
    }

    /// The three lists, where each a adds `step` to m.
    fn lists(
        &self,
        ring: Ring,
        [step, t, g]: [u64; 3],
        alone: impl Fn(u64) -> bool,
        together: impl Fn(u64, u64) -> bool,
    ) -> [Vec<u64>; 3] {
        let goal = forge::exponent(g) as f64 * (ring.n as f64).log2();
        let enough = (1..self.largest_a).find(|s| forge::best_split(step * s, t).0 > goal + 1e-6);
        let s = enough.unwrap_or(2) as usize;
        let holding: Vec<u64> = (1..=self.largest_a)
            .filter(|&a| ring.congruence(a).0)
            .collect();
        let mut allowed = Vec::new();
        for &b in holding.iter().filter(|&&b| alone(b)) {
            if allowed.iter().all(|&a| together(a, b)) {
                allowed.push(b);
            }
        }
        // Every multiple of n holds, so this list is always long enough.
        let multiples = (1..).map(|i| i * ring.n).filter(|&a| a > self.largest_a);
        let padded = holding.into_iter().chain(multiples).take(s);
        let padded = padded.filter(|&a| a < 1 << 32).collect();
        [(2..).take(s).collect(), padded, allowed]
    }

    fn judge(&mut self, n: u64, json: &Value) {
        let mut failing = failing_steps(json);
        failing.retain(|&step| step != Screen);
        assert!(model::is_prime(n) || !failing.is_empty(), "forged: {json}");
        let method = json["method"].as_str().unwrap();
        *self.outcomes.entry(outcome(method, &failing)).or_default() += 1;
    }
}

fn outcome(method: &str, failing: &[Step]) -> String {
    format!("{method} {failing:?}")
}

fn search(numbers: &[u64], largest_r: u64, largest_a: u64) -> BTreeMap<String, usize> {
    let (random, outcomes) = (Random(1), BTreeMap::new());
    let mut search = Search {
        random,
        largest_r,
        largest_a,
        outcomes,
    };
    for &n in numbers {
        search.bernstein(n);
        search.kummer(n);
        search.periods(n);
    }
    println!("{:#?}", search.outcomes);
    search.outcomes
}

/// The search is sharp: it finds forgeries that a single step stops.
fn assert_no_composite_below(end: u64, largest_r: u64, largest_a: u64) {
    let small = (4..end).filter(|&n| !model::is_prime(n));
    let numbers: Vec<u64> = small.chain(CARMICHAEL).chain(NEAR_MISSES).collect();
    let outcomes = search(&numbers, largest_r, largest_a);
    for (method, step) in [
        ("bernstein", Bound),
        ("bernstein", Gcd),
        ("kummer", Order),
        ("kummer", Bound),
        ("kummer", Gcd),
        ("kummer", Congruences),
        ("periods", Bound),
        ("periods", Gcd),
    ] {
        assert!(
            outcomes.contains_key(&outcome(method, &[step])),
            "{method}, {step}"
        );
    }
}

#[test]
fn no_composite_gets_through() {
    assert_no_composite_below(200, 11, 24);
}

#[test]
#[ignore = "takes a minute"]
fn no_composite_gets_through_a_long_search() {
    assert_no_composite_below(2000, 17, 48);
}

#[test]
fn the_same_search_proves_primes() {
    let outcomes = search(&[101, 1009, 1021], 11, 24);
    for method in ["bernstein", "kummer", "periods"] {
        assert!(outcomes.contains_key(&outcome(method, &[])), "{method}");
    }
}
