//! What the outcome of each step says about a small n, held against trial division.

use aks_checker::{Error, Flaw, Step};
use aks_schema::{Certificate, Claim, Decimal, Link, Proof};

/// Trial division is quick below this.
const SMALL: u64 = 1 << 36;

type Outcomes = [(Step, Result<(), Error>)];

pub fn judge(certificate: &Certificate, outcomes: &Outcomes) {
    if certificate.links().is_empty() {
        return judge_steps(certificate, outcomes);
    }
    judge_descent(certificate, outcomes);
    let mut of_last = outcomes.to_vec();
    of_last.retain(|(step, _)| ![Step::Screen, Step::Links].contains(step));
    judge_steps(certificate.last(), &of_last);
}

fn small(number: &Decimal) -> Option<u64> {
    number.as_str().parse().ok().filter(|&n| n < SMALL)
}

fn least_factor(n: u64) -> Option<u64> {
    (2..=n.isqrt()).find(|&divisor| n.is_multiple_of(divisor))
}

fn judge_descent(certificate: &Certificate, outcomes: &Outcomes) {
    let is_prime = |number| small(number).map(|n| n >= 2 && least_factor(n).is_none());
    let (n, last_n) = (&certificate.n, &certificate.last().n);
    for (_, outcome) in outcomes {
        let screened = match outcome {
            Err(Error::Invalid(_, Flaw::Even | Flaw::Screened(_))) => n,
            Err(Error::Invalid(_, Flaw::LastEven | Flaw::LastScreened(_))) => last_n,
            _ => continue,
        };
        assert_ne!(is_prime(screened), Some(true), "{screened} is prime");
    }
    if outcomes.contains(&(Step::Links, Ok(()))) {
        let mut above = n;
        for q in certificate.links().iter().map(Link::q) {
            let is_forged = is_prime(q) == Some(true) && is_prime(above) == Some(false);
            assert!(!is_forged, "a link leads from {above} to {q}");
            above = q;
        }
        assert_eq!(above, last_n);
    }
}

fn judge_steps(certificate: &Certificate, outcomes: &Outcomes) {
    let Some(n) = small(&certificate.n) else {
        return;
    };
    let least_factor = least_factor(n);
    for (step, outcome) in outcomes {
        // A prime has no witness, passes the screen, and meets the congruence in every ring.
        let shows_composite = matches!(
            (step, outcome),
            (Step::Witness, Ok(()))
                | (Step::Screen, Err(Error::Invalid(..)))
                | (_, Err(Error::Invalid(_, Flaw::CongruenceFails(..))))
        );
        assert!(
            !shows_composite || least_factor.is_some(),
            "{step}: {n} is prime"
        );
    }
    let Claim::Prime(proof) = &certificate.claim else {
        return;
    };
    let passed = |step| outcomes.contains(&(step, Ok(())));
    if passed(Step::PerfectPower) {
        assert!(!is_power(n), "{n} is a perfect power");
    }
    if let Proof::Aks(_) = proof
        && passed(Step::Gcd)
    {
        assert!(least_factor.is_none_or(|factor| factor > proof.r()));
    }
    if passed(Step::Order) {
        let r = proof.r();
        match proof {
            Proof::Aks(steps) => assert_eq!(order(n, r), Some(steps.order.order)),
            Proof::Bernstein(_) => assert_eq!(order(n, r), Some(r - 1)),
            Proof::Periods(steps) => {
                // A root x of f has x^n ≠ x, so it is no integer mod a prime n.
                let f = Vec::from_iter(steps.order.f.iter().filter_map(small).map(u128::from));
                let at = |x: u128| f.iter().rfold(0, |sum, c| (sum * x + c) % u128::from(n));
                let has_root = (0..100).any(|x| at(x) == 0);
                assert!(least_factor.is_some() || !has_root, "f has a root mod {n}");
            }
            _ => assert_eq!(proof.f()[1..].iter().fold(1, |x, _| x * n % r), 1),
        }
    }
    // The theorems do not need the screen, so it may not be what stops a forgery.
    let mut needed = outcomes.iter().filter(|(step, _)| *step != Step::Screen);
    if needed.all(|(_, outcome)| outcome.is_ok()) {
        assert_eq!(least_factor, None, "{n} was proved prime");
    }
}

fn is_power(n: u64) -> bool {
    (2..36).any(|exponent| {
        let root = (n as f64).powf(1.0 / f64::from(exponent)).round() as u64;
        root.checked_pow(exponent) == Some(n)
    })
}

fn order(n: u64, r: u64) -> Option<u64> {
    let mut power = 1;
    (1..r).find(|_| {
        power = power * n % r;
        power == 1
    })
}
