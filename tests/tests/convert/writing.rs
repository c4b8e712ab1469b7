//! Our certificates, in the formats of other programs. `.ci/peers` shows them to those programs.

use aks_prover::foreign::{Conversion, Error, Format};
use aks_prover::{Certificate, Method};
use num_bigint::BigUint;

use crate::support::*;

/// Writes the text, and requires that all of the result reads back as a proof of the same n.
#[track_caller]
fn written(text: &str, to: Format) -> (Conversion, Vec<String>) {
    let (conversion, notes) = heard(text, to, false);
    let conversion = conversion.unwrap();
    assert_eq!(Format::of(&conversion.text), Some(to));
    let back = convert(&conversion.text, Format::Aks).unwrap();
    assert_eq!(check(&back.text).unwrap().n, conversion.n);
    assert_eq!(
        (back.copied, back.fresh),
        (conversion.copied + conversion.fresh, 0)
    );
    (conversion, notes)
}

fn vector(name: &str) -> String {
    std::fs::read_to_string(aks_tests::data("vectors").join(name)).unwrap()
}

#[test]
fn each_link_is_copied_if_the_target_has_its_like() {
    for (name, copied) in [
        ("format-4.out", [4, 0, 4]),
        ("curves.gp", [4, 4, 4]),
        ("mixed.txt", [7, 1, 7]),
        ("minus-one.gp", [1, 0, 2]),
        ("lucas.txt", [0, 0, 1]),
        // Its last two steps are about small primes.
        ("maurer.txt", [3, 0, 3]),
    ] {
        let ours = proved(&sample(name)).to_json();
        for (to, copied) in FOREIGN.into_iter().zip(copied) {
            let (conversion, notes) = written(&ours, to);
            assert_eq!(conversion.copied, copied, "{name} to {to}");
            assert_eq!(notes.len(), usize::from(conversion.fresh > 0));
            notes.iter().for_each(|note| {
                assert_contains(
                    note,
                    &format!("link {copied} has no counterpart in the format {to}"),
                )
            });
            assert_eq!(written(&sample(name), to).0.text, conversion.text);
        }
    }
}

#[test]
fn primo_is_spelt_as_primo_spells_it() {
    let text = written(&sample("format-3.out"), Format::Primo).0.text;
    assert!(
        text.starts_with(sample("format-4.out").split("T=").next().unwrap()),
        "{text}"
    );
    assert_contains(&text, "\nB=0\nT=$");
}

#[test]
fn a_proof_by_aks_alone_is_made_afresh() {
    for to in FOREIGN {
        let (conversion, notes) = written(&vector("valid/kummer-curve25519.json"), to);
        assert_eq!(conversion.copied, 0);
        assert_contains(&notes[0], "the AKS proof has no counterpart");
        for small in ["valid/aks-2.json", "valid/bernstein-64-bits.json"] {
            let (conversion, notes) = written(&vector(small), to);
            assert_eq!((conversion.fresh, notes), (0, vec![]));
        }
    }
}

#[test]
fn a_composite_has_only_our_format() {
    let json = vector("valid/composite-factor.json");
    for to in FOREIGN {
        assert!(matches!(convert(&json, to), Err(Error::Composite)));
    }
    let same = convert(&json, Format::Aks).unwrap().text;
    assert_eq!(Certificate::from_json(&same), Certificate::from_json(&json));
    let forged = convert(&vector("invalid/kummer-2047.json"), Format::Pari).unwrap_err();
    assert_contains(&forged.to_string(), "takes for a prime is none");
}

#[test]
fn it_tells_when_a_safe_prime_no_longer_shows() {
    let json = prove((1u128 << 80) + 2191, Method::Descent, true);
    assert_eq!(
        FOREIGN.map(|to| written(&json, to).0.loses_safe_prime),
        [false, true, false]
    );
    assert!(
        !written(&sample("format-4.out"), Format::Pari)
            .0
            .loses_safe_prime
    );
}

/// Just above 2^64, a descent often takes a curve of prime order, which Math::Prime::Util refuses.
#[test]
fn a_fresh_descent_has_only_steps_that_the_target_takes() {
    let is_prime = |n: &BigUint| BigUint::from(3u8).modpow(n, n) == 3u8.into();
    let primes = (1u128 << 64..).map(BigUint::from).filter(is_prime).take(40);
    let scarce = "57904474965158845460285094162225891680619430431101868029011098185625054083447";
    for n in primes.chain([scarce.parse().unwrap()]) {
        for to in FOREIGN {
            let conversion = heard(&mpu(&n, ""), to, true).0.unwrap();
            assert_eq!(written(&conversion.text, to).0.copied, conversion.fresh);
            assert_eq!(kinds(&proved(&conversion.text)).replace('e', ""), "");
        }
    }
}
