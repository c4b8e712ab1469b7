//! The methods `cheng` and `descent`.

use aks_prover::{Certificate, Error, Method, Note, Outlook, Verdict};
use aks_schema::Link;
use num_bigint::BigUint;
use rayon::prelude::*;

use crate::support::{
    Heard, PRIME_32, PRIME_101, at_least, by, check, down_to, number, plan, proof, prove,
    prove_and_listen, prove_until, random_prime, safe, two_to, value, witness,
};

/// The length of each q.
fn lengths(certificate: &Certificate) -> Vec<u64> {
    let links = certificate.links().iter();
    links.map(|link| value(link.q()).bits()).collect()
}

fn descends_from_random_primes(lengths_of_n: impl Iterator<Item = u64>) {
    let cases: Vec<(u64, u64)> = (0..).zip(lengths_of_n).collect();
    cases.into_par_iter().for_each(|(seed, bits)| {
        let n = random_prime(bits, seed);
        // The shortest would need no link under the default of 64 bits.
        let end = if seed % 2 == 0 || bits <= 64 { 32 } else { 64 };
        let certificate = prove(&n, &down_to(end));
        assert_eq!(check(&certificate), Verdict::Prime, "{n}");
        let lengths = lengths(&certificate);
        let first_short = lengths.iter().position(|&bits| bits <= end);
        assert_eq!(first_short, Some(lengths.len() - 1), "{n}");
    });
}

#[test]
fn the_descent_proves_100_random_primes_of_33_to_231_bits() {
    descends_from_random_primes((33..=231).step_by(2));
}

#[test]
#[ignore = "takes a minute"]
fn the_descent_proves_100_random_primes_of_232_to_1024_bits() {
    descends_from_random_primes((232..=1024).step_by(8));
}

/// Whether the AKS part has d = 1 and r·s ≤ 0.06·lg² n.
fn is_cheap(certificate: &Certificate) -> bool {
    let lg = certificate.n.as_str().parse::<f64>().unwrap().log2();
    let last = proof(certificate.last());
    let m = last.r() * last.congruences().len() as u64;
    last.method() == "kummer" && last.f().len() == 2 && m as f64 <= 0.06 * lg * lg
}

#[test]
fn cheng_takes_at_most_one_link_to_a_cheap_prime() {
    let links = |bits| {
        let n = random_prime(bits, bits);
        let (certificate, heard) = prove_and_listen(&n, &by(Method::Cheng));
        assert_eq!(check(&certificate), Verdict::Prime, "{n}");
        assert!(is_cheap(&certificate), "{n}");
        match (certificate.links(), &heard.notes[..]) {
            ([], [Note::NoLink { .. }]) => 0,
            ([_], []) => 1,
            other => panic!("{n}: {other:?}"),
        }
    };
    let linked: u32 = (65..105u64).into_par_iter().map(links).sum();
    assert!(linked >= 20, "{linked}");
}

#[test]
fn cheng_leaves_no_512_bit_prime_much_dearer_than_a_lucky_one() {
    let lucky = plan(two_to(521) - 1u8, &by(Method::Auto));
    for seed in 0..6 {
        let n = random_prime(512, seed);
        let settled = |heard: &Heard| heard.plans.iter().any(|plan| !plan.provisional);
        let (_, heard) = prove_until(&n, &by(Method::Cheng), settled);
        let plan = heard.plans.last().unwrap();
        assert!(!plan.provisional && plan.f.len() == 2, "{n}");
        // 0.06·512² is 15728.6.
        assert!(plan.r * plan.shifts.len() as u64 <= 15_728, "{n}");
        assert!(plan.prove.time < lucky.prove.time.mul_f64(1.2), "{n}");
    }
}

#[test]
fn an_n_that_is_cheap_or_small_already_gets_aks_alone_and_a_note() {
    // 840 divides n − 1, and 0.06·lg² n is 930.
    let cheap = 31_415_926_535_897_932_384_626_433_832_795_028_841u128;
    for (n, options, word) in [
        (cheap, by(Method::Cheng), "cheap"),
        (PRIME_32.into(), down_to(32), "small"),
        ((1 << 64) - 59, by(Method::Descent), "small"),
    ] {
        let (certificate, heard) = prove_and_listen(n, &options);
        assert_eq!(proof(&certificate).method(), "kummer");
        assert_eq!(check(&certificate), Verdict::Prime);
        assert!(matches!(&heard.notes[..], [note] if note.to_string().contains(word)));
        assert_eq!(heard.plans, [plan(n, &options)]);
        assert_eq!(heard.plans[0].links, None);
    }
    assert_eq!(prove(PRIME_32, &down_to(31)).links().len(), 1);
}

#[test]
fn the_last_q_gets_the_cheapest_of_the_three_methods() {
    let coefficients = |n, method| {
        let plan = plan(n, &by(method));
        plan.r * (plan.f.len() as u64 - 1) * plan.shifts.len() as u64
    };
    for n in [3, 23, 1009, 1_048_583, PRIME_32] {
        let each = [Method::Aks, Method::Bernstein, Method::Kummer].map(|by| coefficients(n, by));
        let least = each.into_iter().min();
        assert_eq!(Some(coefficients(n, Method::Descent)), least, "{n}");
    }
}

#[test]
fn min_congruences_changes_the_last_proof_and_no_link() {
    for method in [Method::Cheng, Method::Descent] {
        let many = prove(PRIME_101, &at_least(7, method));
        assert!(proof(&many).congruences().len() >= 7);
        assert_eq!(many.links(), prove(PRIME_101, &by(method)).links());
        assert_eq!(check(&many), Verdict::Prime);
    }
}

#[test]
fn a_safe_prime_starts_with_the_link_to_its_half() {
    // The last is the least safe prime above 2^128.
    for n in [5u8.into(), 47u8.into(), two_to(128) + 12_451u32] {
        let certificate = prove(&n, &safe(64));
        assert_eq!(check(&certificate), Verdict::Prime);
        let Link::Pocklington { q, .. } = &certificate.links()[0] else {
            panic!("{n}");
        };
        assert_eq!(value(q), &n >> 1);
        assert_eq!(certificate.links().len() == 1, n.bits() <= 65);
    }
}

#[test]
fn an_n_that_is_not_a_safe_prime_is_told_why() {
    for (n, why) in [
        (2u64, "is below 2"),
        (3, "is below 2"),
        (13, "with the factor 2"),
        (19, "a perfect power"),
        (2 * 1031 * 1033 + 1, "fails a strong test"),
    ] {
        let error = prove_until(n, &safe(64), |_| false).0.unwrap_err();
        assert!(error.to_string().contains(why), "{n}: {error}");
        let Error::NotSafe { half, .. } = error else {
            panic!("{n}: {error}");
        };
        let shown = half.map(|half| (value(&half.n), check(&half)));
        assert_eq!(shown, (n > 3).then(|| ((n / 2).into(), Verdict::Composite)));
    }
    // 35 = 2·17 + 1.
    assert_eq!(
        witness(&prove(35, &safe(64))),
        witness(&prove(35, &by(Method::Kummer)))
    );
}

#[test]
fn the_plan_is_announced_before_the_search_and_after_it() {
    for options in [by(Method::Cheng), by(Method::Descent)] {
        let (certificate, heard) = prove_and_listen(PRIME_101, &options);
        let [before, after] = &heard.plans[..] else {
            panic!("{:?}", heard.plans);
        };
        assert_eq!(*before, plan(PRIME_101, &options));
        assert!(!before.links.unwrap().found);
        let (links, lengths) = (after.links.unwrap(), lengths(&certificate));
        assert_eq!(
            (links.found, links.count, Some(&links.last_bits)),
            (true, lengths.len() as u64, lengths.last())
        );
        assert_eq!(
            (after.method, after.bits, after.r),
            (options.method, 101, proof(&certificate).r())
        );
    }
}

#[test]
fn the_search_reports_and_can_be_cancelled() {
    for options in [by(Method::Cheng), by(Method::Descent)] {
        let (result, heard) = prove_until(PRIME_101, &options, |heard| heard.searched(0.0));
        assert!(matches!(result, Err(Error::Cancelled)));
        assert_eq!(heard.plans.len(), 1);
        let (result, _) = prove_until(PRIME_101, &options, |heard| heard.searched(1.0));
        assert!(matches!(result, Err(Error::Cancelled)));
    }
}

#[test]
fn a_plan_for_a_large_n_searches_for_nothing() {
    let n: BigUint = two_to(8000) + 3081u32;
    let plan = |method| {
        let searches = |heard: &Heard| heard.searched(0.0);
        Heard::during(searches, |hear| {
            aks_prover::quick_plan(&number(&n), &by(method), hear)
        })
        .0
    };
    let Ok(Outlook::Proof(descent)) = plan(Method::Descent) else {
        panic!("no plan");
    };
    assert!(descent.links.unwrap().count > 100);
    let offered = aks_prover::estimate_descent(n.bits(), &by(Method::Auto));
    assert_eq!(descent.prove, offered);

    let error = plan(Method::Cheng).unwrap_err();
    assert!(matches!(error, Error::OutOfReach { .. }), "{error}");
    assert!(error.to_string().ends_with("use the method descent"));
}
