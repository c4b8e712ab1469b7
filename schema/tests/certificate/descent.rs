//! The shape of a descent, and what its accessors answer.

use std::fs;

use aks_schema::{Claim, Descent};
use serde_json::{Value, json};

use crate::{AKS, ELLIPTIC, FACTOR, LUCAS, POCKLINGTON};
use crate::{accepted, assert_breach, edited, text, vectors};

#[test]
fn it_has_a_link() {
    let text = edited(ELLIPTIC, &[("links", "[]")]);
    assert_breach(&text, "links", "at least one entry");
}

#[test]
fn it_ends_in_a_proof_by_another_method() {
    for (last, place, reason) in [
        (FACTOR, "last.verdict", "must end in the verdict \"prime\""),
        (POCKLINGTON, "last.method", "cannot end in another descent"),
    ] {
        let links = accepted(&text(ELLIPTIC)).links().to_vec();
        let error = Descent::new(links, accepted(&text(last))).unwrap_err();
        assert!(error.to_string().starts_with(place), "{error}");

        // Without `powers`, a descent in a descent is shallow enough to be read.
        let last = match last {
            POCKLINGTON => edited(last, &[("last.order.powers", "[]")]),
            _ => text(last),
        };
        assert_breach(&edited(ELLIPTIC, &[("last", &last)]), place, reason);
    }
}

#[test]
fn a_breach_in_last_is_named_by_its_whole_path() {
    for (place, value, reason) in [
        ("last.order.r", "1", "at least 2"),
        ("last.n", "\"1\"", "neither prime nor composite"),
        ("last.gcd[0].product", "\"79\"", "must be below n"),
    ] {
        assert_breach(&edited(ELLIPTIC, &[(place, value)]), place, reason);
    }
}

/// These ranges depend on another link, so only the step `links` may hold them against it.
#[test]
fn the_ranges_of_a_link_are_left_to_the_checker() {
    for (place, value) in [("links[0].q", "\"0\""), ("links[0].x", "\"1009\"")] {
        let certificate = accepted(&edited(ELLIPTIC, &[(place, value)]));
        let mut written = serde_json::from_str(&certificate.to_json()).unwrap();
        assert_eq!(crate::at(&mut written, place).to_string(), value);
    }
}

#[test]
fn keys_are_written_in_the_order_of_the_format() {
    for name in [POCKLINGTON, ELLIPTIC, LUCAS, "p521", "two-links-to-periods"] {
        let compact: String = text(name).split_whitespace().collect();
        let certificate = accepted(&compact);
        assert_eq!(certificate.to_json_line(), compact);
        let link = &certificate.links()[0];
        assert_eq!(link.kind(), json!(link)["kind"]);
    }
}

#[test]
fn the_accessors_of_a_proof_answer_for_last() {
    let entries = fs::read_dir(vectors().join("descent/valid")).unwrap();
    let texts = entries.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap());
    let texts: Vec<String> = texts.collect();
    assert_eq!(texts.len(), 8);
    for text in texts {
        let (file, certificate): (Value, _) =
            (serde_json::from_str(&text).unwrap(), accepted(&text));
        assert_eq!(json!(certificate.links()), file["links"]);
        for (i, link) in certificate.links().iter().enumerate() {
            assert_eq!(link.kind(), file["links"][i]["kind"]);
            assert_eq!(link.q().as_str(), file["links"][i]["q"]);
        }
        let last = &file["last"];
        assert_eq!(certificate.last(), &accepted(&last.to_string()));
        let Claim::Prime(proof) = &certificate.claim else {
            panic!("a descent has the verdict prime");
        };
        assert_eq!(proof.method(), "descent");
        assert_eq!(proof.r(), last["order"]["r"]);
        let f = last["order"].get("f").cloned();
        assert_eq!(json!(proof.f()), f.unwrap_or(json!([-1, 1])));
        assert_eq!(json!(proof.perfect_power()), last["perfect_power"]);
        assert_eq!(json!(proof.gcd()), last["gcd"]);
        assert_eq!(json!(proof.congruences()), last["congruences"]);
    }
}

#[test]
fn any_other_certificate_has_no_links_and_is_its_own_last() {
    for name in [AKS, FACTOR] {
        let certificate = accepted(&text(name));
        assert_eq!(certificate.links(), []);
        assert_eq!(certificate.last(), &certificate);
    }
}
