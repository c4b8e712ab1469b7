//! Writes a certificate from any parameters, suitable or not. Every field has its defined value
//! where there is one, except that each `gcd` is claimed to be 1.

use crate::model::{self, Polynomial, Ring, multiply_mod, power_mod, primes_of};
use dashu_int::UBig;
use serde_json::{Value, json};

pub(crate) const CYCLIC: &[i64] = &[-1, 1];

/// The one `aks` certificate of n.
pub(crate) fn aks(n: u64) -> Value {
    let suits = |&r: &u64| model::order(n, r).is_some_and(|order| order > log_squared(n));
    aks_with_r(n, (2..).find(suits).unwrap())
}

pub(crate) fn aks_with_r(n: u64, r: u64) -> Value {
    let count = match n <= r {
        true => 0,
        false => ((model::phi(r) as f64).sqrt() * (n as f64).log2()) as u64,
    };
    let mut certificate = common("aks", Ring { n, r, f: CYCLIC }, &Vec::from_iter(1..=count));
    certificate["order"] = order(n, r);
    certificate["gcd"] = json!([family(n, "range", (2..=r.min(n - 1)).collect())]);
    certificate["bound"] = json!({"log_squared": log_squared(n), "count": count});
    certificate
}

pub(crate) fn bernstein(n: u64, r: u64, shifts: &[u64]) -> Value {
    let s = shifts.len() as u64;
    let differences = pairs(shifts, 1, |a, b| b + n - a % n);
    let products = pairs(shifts, 0, |a, b| a * b - 1);
    let mut certificate = common("bernstein", Ring { n, r, f: CYCLIC }, shifts);
    certificate["order"] = order(n, r);
    certificate["gcd"] = json!([
        family(n, "differences", differences),
        family(n, "products", products),
    ]);
    certificate["bound"] = counting_bound(s, 2 * s, r - 1, r - 1);
    certificate
}

pub(crate) fn kummer(n: u64, r: u64, f: &[i64], shifts: &[u64]) -> Value {
    let (s, d) = (shifts.len() as u64, f.len() as u64 - 1);
    let differences = pairs(shifts, 1, |a, b| {
        power_mod(b, r, n) + n - power_mod(a, r, n)
    });
    let inverse = inverse_of_product(n, f, &units(n, r, f));
    let mut certificate = common("kummer", Ring { n, r, f }, shifts);
    certificate["order"] = json!({"r": r, "f": f, "primes": primes_of(r), "inverse": inverse});
    certificate["gcd"] = json!([
        family(n, "shifts", shifts.to_vec()),
        family(n, "power_differences", differences),
    ]);
    certificate["bound"] = counting_bound(s, r * s, r, r * d);
    certificate
}

/// The entries of f must lie in 0..n−1.
pub(crate) fn periods(n: u64, f: &[i64], shifts: &[u64]) -> Value {
    let (s, d) = (shifts.len() as u64, f.len() as u64 - 1);
    let inverse = inverse_of_product(n, f, &period_units(n, f));
    let differences = pairs(shifts, 1, |a, b| b + n - a % n);
    let mut certificate = common("periods", Ring { n, r: 1, f }, shifts);
    let f: Value = f.iter().map(i64::to_string).collect();
    certificate["order"] = json!({"f": f, "inverse": inverse});
    certificate["gcd"] = json!([family(n, "differences", differences)]);
    certificate["bound"] = counting_bound(s, s, d, d);
    certificate
}

/// The elements of R that `periods` needs to be units.
pub(crate) fn period_units(n: u64, f: &[i64]) -> Vec<Polynomial> {
    let (ring, d) = (Ring { n, r: 1, f }, f.len() - 1);
    let x = ring.element([0, 1]);
    let unit = |l| ring.subtract(&ring.power(&x, &UBig::from(n).pow(d / l as usize)), &x);
    primes_of(d as u64).into_iter().map(unit).collect()
}

pub(crate) fn composite(n: impl ToString, witness: Value) -> Value {
    let n = n.to_string();
    json!({"format": "aks-certificate/1", "n": n, "verdict": "composite", "witness": witness})
}

/// The elements of R that `kummer` needs to be units.
pub(crate) fn units(n: u64, r: u64, f: &[i64]) -> Vec<Polynomial> {
    let (ring, d, big_n) = (Ring { n, r: 1, f }, f.len() - 1, UBig::from(n));
    let (y, one) = (ring.element([0, 1]), ring.element([1]));
    let conjugate = |i| ring.subtract(&ring.power(&y, &big_n.pow(i)), &y);
    let root = |q| ring.subtract(&ring.power(&y, &((big_n.pow(d) - 1u8) / q)), &one);
    let roots = primes_of(r).into_iter().map(root);
    (1..d).map(conjugate).chain(roots).collect()
}

pub(crate) fn inverse_of_product(n: u64, f: &[i64], units: &[Polynomial]) -> Value {
    let ring = Ring { n, r: 1, f };
    let product = (units.iter()).fold(ring.element([1]), |x, y| ring.multiply(&x, y));
    ring.invert(&product).iter().map(u64::to_string).collect()
}

/// lg of the largest product of binomials, and its c and k.
pub(crate) fn best_split(m: u64, t: u64) -> (f64, u64, u64) {
    let mut lg_factorial = vec![0.0];
    (1..=m + t).for_each(|i| lg_factorial.push(lg_factorial[i as usize - 1] + (i as f64).log2()));
    let lg = |x: u64| lg_factorial[x as usize];
    let binomial = |m, k| lg(m) - lg(k) - lg(m - k);
    let bits = |c, k| binomial(m, k) + binomial(c, k) + binomial(m - k + t - 1 - c, t - 1 - c);
    let splits = (0..t).flat_map(|c| (0..=c.min(m)).map(move |k| (bits(c, k), c, k)));
    splits.max_by(|x, y| x.0.total_cmp(&y.0)).unwrap()
}

pub(crate) fn exponent(g: u64) -> u64 {
    (g as f64 / 3.0).sqrt().ceil() as u64
}

fn counting_bound(s: u64, m: u64, t: u64, g: u64) -> Value {
    let (_, c, k) = best_split(m, t);
    json!({"count": s, "c": c, "k": k, "exponent": exponent(g)})
}

fn log_squared(n: u64) -> u64 {
    (n as f64).log2().powi(2) as u64
}

fn common(method: &str, ring: Ring, shifts: &[u64]) -> Value {
    let n = ring.n;
    let root = |e| json!({"exponent": e, "root": UBig::from(n).nth_root(e as usize).to_string()});
    let exponents = (2..=n.ilog2().into()).filter(|&e| model::is_prime(e));
    let congruence = |&a: &u64| json!({"a": a, "sha256": ring.congruence(a).1});
    json!({
        "format": "aks-certificate/1", "n": n.to_string(), "verdict": "prime", "method": method,
        "perfect_power": exponents.map(root).collect::<Value>(),
        "congruences": shifts.iter().map(congruence).collect::<Value>(),
    })
}

fn order(n: u64, r: u64) -> Value {
    let order = model::order(n, r).unwrap_or(1);
    let power = |q| json!({"prime": q, "residue": power_mod(n, order / q, r)});
    let powers: Value = primes_of(order).into_iter().map(power).collect();
    json!({"r": r, "phi": model::phi(r), "order": order, "powers": powers})
}

fn pairs(shifts: &[u64], gap: usize, member: impl Fn(u64, u64) -> u64) -> Vec<u64> {
    let places = (0..shifts.len()).flat_map(|i| (i + gap..shifts.len()).map(move |j| (i, j)));
    places.map(|(i, j)| member(shifts[i], shifts[j])).collect()
}

fn family(n: u64, of: &str, members: Vec<u64>) -> Value {
    let product = members.iter().fold(1, |x, &y| multiply_mod(x, y, n));
    json!({"of": of, "count": members.len(), "product": product.to_string(), "gcd": "1"})
}

pub(crate) fn pocklington(q: u64, base: u64) -> Value {
    json!({"kind": "pocklington", "q": q.to_string(), "base": base.to_string()})
}

pub(crate) fn elliptic<T: ToString>(q: T, curve_and_point: [T; 4]) -> Value {
    let [a, b, x, y] = curve_and_point.map(|number| number.to_string());
    json!({"kind": "elliptic", "q": q.to_string(), "a": a, "b": b, "x": x, "y": y})
}

pub(crate) fn lucas(q: u64, factors: &[(u64, u64)], trace: u64) -> Value {
    let factor = |&(prime, exponent): &(u64, u64)| json!({"prime": prime, "exponent": exponent});
    let factors: Value = factors.iter().map(factor).collect();
    json!({"kind": "lucas", "q": q.to_string(), "factors": factors, "trace": trace.to_string()})
}

pub(crate) fn descent(n: impl ToString, links: &[Value], last: Value) -> Value {
    json!({
        "format": "aks-certificate/1", "n": n.to_string(), "verdict": "prime", "method": "descent",
        "links": links, "last": last,
    })
}

/// A valid descent by `lucas` links: 2099, 7, 2. The first has F = 7·2²·3·5 and the second F = 2·2².
pub(crate) fn two_lucas_links() -> Value {
    let first = lucas(7, &[(2, 2), (3, 1), (5, 1)], 40);
    descent(2099, &[first, lucas(2, &[(2, 2)], 3)], aks(2))
}

/// A valid descent by a `pocklington` and an `elliptic` link: 607, 101, 23.
pub(crate) fn two_links() -> Value {
    descent(
        607,
        &[pocklington(101, 2), elliptic(23, [2, 1, 0, 1])],
        aks(23),
    )
}
