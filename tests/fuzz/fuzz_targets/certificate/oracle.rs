//! What the outcome of each step says about a small n, held against trial division.

use aks_checker::{Error, Flaw, Step};
use aks_schema::{Certificate, Claim, Proof};

/// Trial division is quick below this.
const SMALL: u64 = 1 << 36;

pub fn judge(certificate: &Certificate, outcomes: &[(Step, Result<(), Error>)]) {
    let Ok(n @ ..SMALL) = certificate.n.as_str().parse::<u64>() else {
        return;
    };
    let least_factor = (2..=n.isqrt()).find(|&divisor| n.is_multiple_of(divisor));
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
