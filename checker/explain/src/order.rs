//! The `order` step.

use aks_cli::text::counted;
use aks_schema::{KummerOrder, Order, OrderPower, Proof};
use dashu_int::IBig;

use crate::formula::{abridged, f_of, polynomial, power, widened};
use crate::number::{Number, gcd};
use crate::words::{list, values};

/// The longest cycle of powers that is written out.
const MOST_POWERS: u64 = 40;
const MOST_POWERS_OF_CANDIDATE: usize = 10;
const MOST_CANDIDATES: u64 = 12;

pub(crate) fn purpose(proof: &Proof) -> &'static str {
    match proof {
        Proof::Aks(_) => {
            "Polynomials will be shortened by the rule `X^r = 1`. The order of n mod r is the least \
             `k ≥ 1` with `n^k = 1 (mod r)`. The theorem needs it to exceed `lg² n`, where lg is the \
             logarithm to base 2, so that the powers X^n, X^(n²), … do not repeat too soon. The \
             method takes the least such r."
        }
        Proof::Bernstein(_) => {
            "Polynomials will be shortened by the rule `X^r = 1`. The order of n mod r, the least \
             `k ≥ 1` with `n^k = 1 (mod r)`, must be as large as it can be, `r − 1`. Then each \
             congruence gives information at `r − 1` different points."
        }
        Proof::Kummer(_) => {
            "Polynomials will be shortened by the rule `f(X^r) = 0`, where f has degree d. Write y \
             for X^r. The method needs `ζ = y^((n^d − 1)/r)` to have order exactly r, modulo every \
             prime factor of n. Then putting ζ·X for X turns each congruence into r of them, at no \
             cost."
        }
        Proof::Periods(_) => {
            "Polynomials will be shortened by the rule `f(X) = 0`, where f has degree d. The method \
             needs X, X^n, X^(n²), … to run through d different roots of f, modulo every prime \
             factor of n. Then each congruence gives information at d points. A prover builds such \
             an f from Gaussian periods, which are sums of roots of unity; the checker does not ask \
             where it came from."
        }
        _ => "",
    }
}

pub(crate) fn findings(n: &Number, proof: &Proof) -> Vec<String> {
    match proof {
        Proof::Aks(steps) => {
            let (order, paragraph) = (&steps.order, order_of_n(n, &steps.order));
            let (lg, lg_squared) = (n.lg(), n.lg().powi(2));
            let exceeds = format!(
                "{paragraph} So the order is {}, which exceeds `lg² {n} ≈ {lg:.3}² ≈ {lg_squared:.2}`.",
                order.order
            );
            vec![exceeds, smaller(n, order.r)]
        }
        Proof::Bernstein(steps) => {
            let (order, paragraph) = (steps.order.order, order_of_n(n, &steps.order));
            vec![format!("{paragraph} So the order is `{order} = r − 1`.")]
        }
        Proof::Kummer(steps) => vec![kummer(n, &steps.order)],
        Proof::Periods(_) => vec![periods(n, &f_of(proof))],
        _ => Vec::new(),
    }
}

fn order_of_n(n: &Number, record: &Order) -> String {
    let Order { r, order, .. } = *record;
    let mut text = format!("Here `r = {r}`, which is coprime to {n}.");
    if order <= MOST_POWERS {
        let (factor, cycle) = (&n.value % r, list(n.powers_mod(r).take(order as usize)));
        text += &format!(
            " Mod {r}, each power of {n} is {factor} times the one before, so they run {cycle}."
        );
    }
    let residue = |OrderPower { prime, residue }: &OrderPower| {
        format!("`{} = {residue}`", power(n, order / prime))
    };
    text + &format!(
        " As `{} = 1 (mod {r})`, the order divides {order}. Were it smaller, it would divide {}; but {} \
         `(mod {r})`, not 1.",
        power(n, order),
        divisors(record),
        list(record.powers.iter().map(residue)),
    )
}

/// "28/2 or 28/7".
fn divisors(record: &Order) -> String {
    let divisor = |power: &OrderPower| format!("{}/{}", record.order, power.prime);
    let divisors: Vec<_> = record.powers.iter().map(divisor).collect();
    divisors.join(" or ")
}

/// Why no smaller r will do.
fn smaller(n: &Number, r: u64) -> String {
    // Next to an integer the approximation may be one too low, which only lengthens the list.
    let hopeless = (n.lg().powi(2) - 1e-6) as u64 + 1;
    let mut text = format!(
        "No smaller r will do. An order mod r is at most `r − 1`, which rules out every r up to \
         {hopeless}."
    );
    let fault = |candidate: u64| match gcd(&n.value % candidate, candidate) {
        1 => {
            let order = 1 + n
                .powers_mod(candidate)
                .take_while(|&power| power != 1)
                .count();
            let mut text = format!("`mod {candidate}` the order is {order}");
            if order <= MOST_POWERS_OF_CANDIDATE {
                text += &format!(" ({})", list(n.powers_mod(candidate).take(order)));
            }
            text
        }
        common => format!("{candidate} shares the factor {common} with {n}"),
    };
    let unlisted = r.min(hopeless + 1 + MOST_CANDIDATES);
    let faults: Vec<_> = (hopeless + 1..unlisted).map(fault).collect();
    if !faults.is_empty() {
        text += &format!(" The rest fall short: {}.", faults.join("; "));
    }
    if unlisted < r {
        let others = counted(r - unlisted, "other");
        text += &format!(
            " The checker ruled out {others}, up to {}, likewise.",
            r - 1
        );
    }
    text
}

fn kummer(n: &Number, KummerOrder { r, f, primes, .. }: &KummerOrder) -> String {
    let d = f.len() - 1;
    let size = format!("{} − 1", power(n, d));
    let conjugates = if d > 1 {
        format!(", and `y^({n}^i) − y` for `0 < i < {d}`")
    } else {
        String::new()
    };
    format!(
        "Here `f = {}`, so `d = {d}`, and `r = {r}` divides `{size}`. Modulo {n} and f, the checker \
         found that `f(y^{n}) = 0` and `y^({size}) = 1`, so `ζ^r = 1`. It then multiplied together \
         `ζ^(r/p) − 1` for each prime p of r (`p = {}`){conjugates}. The certificate's inverse times \
         this product is 1, so none of them is 0 modulo any prime factor of {n}.",
        polynomial(&widened(f), "y", 1),
        values(primes),
    )
}

fn periods(n: &Number, f: &[IBig]) -> String {
    let d = f.len() as u64 - 1;
    let is_prime_factor = |&p: &u64| d.is_multiple_of(p) && (2..p).all(|it| p % it != 0);
    let primes: Vec<u64> = (2..=d).filter(is_prime_factor).collect();
    format!(
        "Here `f = {}`, so `d = {d}`. Modulo {n} and f, the checker found that `f(X^{n}) = 0`, so \
         each of those powers is a root, and that `X^({}) = X`, so their period divides d. It then \
         multiplied together `X^({n}^(d/ℓ)) − X` for each prime ℓ of d (`ℓ = {}`). The \
         certificate's inverse times this product is 1, so the period is no less than d modulo any \
         prime factor of {n}.",
        abridged(f, "X", 1),
        power(n, d),
        values(&primes),
    )
}
