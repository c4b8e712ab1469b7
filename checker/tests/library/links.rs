//! The conditions of `links`, and what a descent shows.

use crate::forge::{self, elliptic, pocklington, two_links};
use crate::{link_model, support::*};
use aks_checker::{Error, Flaw, LinkFlaw, Options, Selection, Step::*};
use aks_checker::{audit, check, claims_safe_prime};
use dashu_int::{IBig, ops::RemEuclid};
use serde_json::Value;

/// A descent of one link. Its `last` has the right n, and nothing else that is right.
pub(crate) fn alone(n: impl ToString, link: Value) -> Value {
    let last = forge::aks(2).with("/n", link["q"].clone());
    forge::descent(n, &[link], last)
}

#[track_caller]
pub(crate) fn assert_link_fails(n: u64, link: Value, reason: &str) {
    assert_fails(&alone(n, link), Links, &format!("link 0: {reason}"));
}

#[test]
fn each_forged_vector_fails_for_its_reason() {
    let (small, ends) = ("q is too small", "(q - 1) P is not (x, -y)");
    for (name, reason) in [
        ("base-not-reduced", "link 0: base is not below N"),
        ("hasse-only", small),
        ("last-other-prime", "its q is not last.n"),
        ("link-missing", "link 1: "),
        ("no-fermat", "base^(N - 1) is not 1 mod N"),
        ("no-unit", "a denominator on the way"),
        ("off-the-curve", "is not on the curve"),
        ("only-x", ends),
        ("only-y", ends),
        ("pocklington-base-1", "not coprime to N: the gcd is 47"),
        ("pocklington-small-q", small),
        ("q-is-n", "q is not between 2 and N - 1"),
        ("singular", "27b^2) is not coprime to N: the gcd is 263"),
        ("small-q", small),
        ("wrong-order", ends),
    ] {
        let flaw = flaw(&parse(&vector(&format!("descent/invalid/{name}"))), Links).unwrap();
        assert!(flaw.contains(reason), "{name}: {flaw}");
    }
}

#[test]
fn q_is_at_least_2_and_below_the_q_before() {
    for (index, q) in [(0, 0), (0, 1), (0, 607), (1, 0), (1, 101), (1, 103)] {
        let json = two_links().with(&format!("/links/{index}/q"), q.to_string());
        let reason = format!("link {index}: q is not between 2 and N - 1");
        assert_fails_only(&json, Links, &reason);
    }
    assert_passes(&alone(3, pocklington(2, 2)), Links);
}

#[test]
fn the_other_values_are_below_the_q_before() {
    for (index, key, value) in [
        (0, "base", 607),
        (0, "base", 609),
        (1, "a", 103),
        (1, "b", 102),
        (1, "x", 101),
        (1, "y", 102),
    ] {
        let json = two_links().with(&format!("/links/{index}/{key}"), value.to_string());
        assert_fails_only(&json, Links, &format!("link {index}: {key} is not below N"));
    }
}

#[test]
fn the_last_link_leads_to_last() {
    let reason = "link 1: it is the last link, but its q is not last.n";
    for other in [19, 101, 607] {
        let json = two_links().with("/last", forge::aks(2).with("/n", other.to_string()));
        assert_fails(&json, Links, reason);
    }
    assert_fails_only(&two_links().with("/last", forge::aks(19)), Links, reason);
}

#[test]
fn pocklingtons_bound_is_strict() {
    // 9 = (2 + 1)², and the base 8 meets every other condition. So 9 would be prime.
    let reason = "q is too small: (q + 1)^2 is not above N";
    assert_link_fails(9, pocklington(2, 8), reason);
    assert_passes(&alone(7, pocklington(2, 6)), Links);
    assert_passes(&alone(31, pocklington(5, 2)), Links);
}

#[test]
fn q_divides_n_minus_1() {
    // 2 has order 5 mod 31, so this would hold if 30/25 were rounded down.
    assert_link_fails(31, pocklington(25, 2), "q does not divide N - 1");
}

#[test]
fn not_one_does_not_mean_that_the_difference_is_a_unit() {
    // 4^14 = 1 mod 15, and 4^1 − 1 is neither 0 nor a unit.
    let reason = "base^((N - 1)/q) - 1 is not coprime to N: the gcd is 3";
    assert_link_fails(15, pocklington(14, 4), reason);
}

#[test]
fn the_bound_on_an_order_is_strict() {
    let reason = "q is too small: (q - 1)^2 is not above 4N";
    assert_link_fails(25, elliptic(11, [1, 1, 0, 1]), reason);
    let reason = "the point (x, y) is not on the curve";
    assert_link_fails(25, elliptic(12, [1, 1, 0, 2]), reason);
}

#[test]
fn a_curve_needs_an_n_that_is_coprime_to_6() {
    // Here 4a³ + 27b² is 31.
    for (n, gcd) in [(100, 2), (99, 3), (96, 6), (155, 31)] {
        let reason = format!("6 (4a^3 + 27b^2) is not coprime to N: the gcd is {gcd}");
        assert_link_fails(n, elliptic(47, [1, 1, 0, 1]), &reason);
    }
}

#[test]
fn the_chain_has_no_special_cases() {
    let reason = "a denominator on the way to (q - 1) P is not coprime to N";
    // A point of order 2 cannot be doubled.
    assert_link_fails(101, elliptic(24, [1, 0, 0, 0]), reason);
    // P has order 23, so 45·P is −P. The chain goes there from 22·P by 44·P, and is defined.
    assert_passes(&alone(101, elliptic(46, [2, 1, 0, 1])), Links);
    // For 47·P it must add P to 22·P = −P.
    assert_link_fails(101, elliptic(48, [2, 1, 0, 1]), reason);
    // For 25·P it must add P to 24·P = P.
    assert_link_fails(101, elliptic(26, [2, 1, 0, 1]), reason);
}

/// The big integers work in one word, in two, or in many. Each N is the nearest prime on its side
/// of a boundary with N + 1 = 4q for a prime q; then y² = x³ + a·x has 4q points.
#[test]
fn links_hold_on_both_sides_of_each_word_boundary() {
    for (bits, offsets) in [
        (64, [-13_269, 6_987]),
        (128, [-107_565, 18_051]),
        (192, [-37_485, 138_315]),
    ] {
        for offset in offsets {
            let n: &IBig = &((IBig::ONE << bits) + offset);
            let q: IBig = (n + 1) / 4;
            // The curve through (3, 2).
            let a = link_model::divide((4 - 27).into(), 3.into(), n).unwrap();
            let (x, y) = link_model::multiple(&4.into(), &(3.into(), 2.into()), &a, n).unwrap();
            let link = |q: IBig, y: IBig| elliptic(q, [a.clone(), IBig::ZERO, x.clone(), y]);
            assert_passes(&alone(n, link(q.clone(), y.clone())), Links);
            assert_passes(
                &alone(n, link(q.clone(), (-&y).rem_euclid(n).into())),
                Links,
            );
            let reason = "link 0: (q - 1) P is not (x, -y)";
            assert_fails(&alone(n, link(q - 2, y)), Links, reason);
        }
    }
}

fn audit_links(json: &Value, step: aks_checker::Step, links: &[u64]) -> Result<(), Error> {
    let mut selection = Selection::steps(&[step]);
    selection.links = Some(links.to_vec());
    let audited = audit(&parse(json), &selection, &Options::default());
    assert_eq!(audited.map_err(|failure| failure.error)?.passed, [step]);
    Ok(())
}

#[test]
fn only_the_selected_links_are_checked() {
    let fails = |index, flaw| Err(Error::Invalid(Links, Flaw::Link(index, flaw)));
    let wrong = two_links().with("/links/1/b", "2");
    assert_eq!(audit_links(&wrong, Links, &[]), Ok(()));
    assert_eq!(audit_links(&wrong, Links, &[0, 0]), Ok(()));
    assert_eq!(
        audit_links(&wrong, Links, &[1]),
        fails(1, LinkFlaw::OffCurve)
    );

    // The last link that is selected need not be the last link.
    let elsewhere = two_links().with("/last", forge::aks(19));
    assert_eq!(audit_links(&elsewhere, Links, &[0]), Ok(()));
    assert_eq!(
        audit_links(&elsewhere, Links, &[1]),
        fails(1, LinkFlaw::EndsElsewhere)
    );

    // A link relies on no other, so it may be asked about an N of 0.
    let zero = two_links().with("/links/0/q", "0");
    assert_eq!(
        audit_links(&zero, Links, &[1]),
        fails(1, LinkFlaw::QOutOfRange)
    );
}

#[test]
fn a_selection_must_name_links_that_are_there() {
    assert_eq!(
        audit_links(&two_links(), Links, &[0, 2]),
        Err(Error::NoSuchLink(2))
    );
    assert_eq!(
        audit_links(&two_links(), Gcd, &[0]),
        Err(Error::NoSuchLink(0))
    );
    assert_eq!(
        audit_links(&forge::aks(23), Links, &[]),
        Err(Error::NoSuchStep(Links))
    );
}

#[test]
fn the_earliest_false_link_is_reported_by_any_number_of_threads() {
    // Link 1 fails only at the end of its chain, and each link after it at once.
    let mut wrong = vector("descent/valid/p521");
    let q: IBig = wrong["links"][1]["q"].as_str().unwrap().parse().unwrap();
    wrong["links"][1]["q"] = (q - 2u8).to_string().into();
    for link in &mut wrong["links"].as_array_mut().unwrap()[2..] {
        link["q"] = "0".into();
    }
    for threads in [1, 4] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let reason = "link 1: (q - 1) P is not (x, -y)";
        pool.build()
            .unwrap()
            .install(|| assert_fails(&wrong, Links, reason));
    }
}

#[test]
fn a_check_takes_the_links_second_and_then_the_steps_of_last() {
    let wrong = two_links().with("/last/gcd/0/count", 0);
    let failure = check(&parse(&wrong), &Options::default()).unwrap_err();
    assert_eq!(failure.passed, [Screen, Links, PerfectPower, Order, Bound]);
    let message = "the gcd step fails: the count of range is 21, not 0";
    assert_eq!(failure.to_string(), message);
}

#[test]
fn the_congruences_of_last_are_checked_and_can_be_selected() {
    let wrong = vector("descent/valid/elliptic-1009");
    let wrong = parse(&wrong.with("/last/congruences/44/sha256", "0".repeat(64)));
    assert!(
        flaw(&wrong, Congruences)
            .unwrap()
            .starts_with("the digest for a = 45")
    );
    let mut selection = Selection::steps(&[Congruences]);
    selection.congruences = Some(vec![1, 44]);
    let audited = audit(&wrong, &selection, &Options::default());
    assert_eq!(audited.unwrap().passed, [Congruences]);
}

#[test]
fn a_safe_prime_is_shown_by_a_first_q_of_half_n() {
    let on_curves = (0..47).flat_map(|a| (1..47).map(move |y| elliptic(23, [a, y * y % 47, 0, y])));
    let mut links = on_curves.filter(|link| link_model::link_holds(&47.into(), link));
    let by_curve = forge::descent(47, &[links.next().unwrap()], forge::aks(23));
    // 23 and 11 are safe primes, but that is not what these two show.
    let second_is_half = [pocklington(23, 2), pocklington(11, 2)];
    for (json, is_safe) in [
        (vector("descent/valid/pocklington-5"), true),
        (vector("descent/valid/pocklington-47"), true),
        (by_curve, true),
        (forge::descent(139, &second_is_half, forge::aks(11)), false),
        (forge::aks(23), false),
        (two_links(), false),
        (vector("valid/composite-factor"), false),
    ] {
        let certificate = parse(&json);
        assert_eq!(claims_safe_prime(&certificate), is_safe, "{json}");
        let proved = check(&certificate, &Options::default()).unwrap();
        assert_eq!(proved.is_safe_prime(), is_safe, "{json}");
    }
}
