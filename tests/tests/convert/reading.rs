//! Right certificates of other programs become right ones of ours.

use std::ops::ControlFlow;

use aks_prover::foreign::{self, Error, Format, Options};

use crate::support::*;

const N_PRIMO: &str = "113936683201668619058761238354569";

#[test]
fn each_step_becomes_one_link_in_order() {
    for (name, from, links, last) in [
        ("format-3.out", Format::Primo, "plee", "385526446181"),
        ("format-4.out", Format::Primo, "plee", "385526446181"),
        ("primo-blocks.txt", Format::Mpu, "ee", "385526446181"),
        ("curves.out", Format::Primo, "eeee", "27811739677"),
        ("curves.gp", Format::Pari, "eeee", "27811739677"),
        ("minus-one.gp", Format::Pari, "ll", "31757755568855353"),
        ("mixed.txt", Format::Mpu, "elleeel", "11610751485163"),
        ("maurer.txt", Format::Mpu, "lllll", "292703"),
        ("shawe-taylor.txt", Format::Mpu, "ppp", "2567533"),
        ("lucas.txt", Format::Mpu, "l", "2931542417"),
    ] {
        let (conversion, notes) = heard(&sample(name), Format::Aks, false);
        let conversion = conversion.unwrap();
        let certificate = check(&conversion.text).unwrap();
        assert_eq!(
            (kinds(&certificate).as_str(), certificate.last().n.as_str()),
            (links, last),
            "{name}"
        );
        assert_eq!(
            (conversion.from, conversion.copied, conversion.fresh),
            (from, links.len() as u64, 0)
        );
        assert_eq!((conversion.n, notes), (certificate.n, vec![]));
    }
    assert_eq!(proved(&sample("format-3.out")).n.as_str(), N_PRIMO);
    assert_eq!(
        proved(&sample("format-3.out")),
        proved(&sample("format-4.out"))
    );
}

#[test]
fn line_ends_marks_and_the_spelling_of_hex_change_nothing() {
    for name in SAMPLES {
        let (text, expected) = (sample(name), proved(&sample(name)));
        let is_hex = |line: &&str| line.contains('$') || line.contains("0x");
        let lower = |line: &str| match Some(line)
            .filter(is_hex)
            .and_then(|line| line.split_once('='))
        {
            Some((key, value)) => format!("{key}={}\n", value.to_lowercase().replace('$', "0x")),
            None => format!("{line}\n"),
        };
        for variant in [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            format!("\u{feff}\n{text}"),
            text.trim_end().to_owned(),
            text.lines().map(lower).collect(),
        ] {
            assert_eq!(proved(&variant), expected, "{variant}");
        }
    }
}

#[test]
fn what_proves_nothing_is_passed_over() {
    let chatter = "[Comments]\nN=5 is free text\n\n[Running Times (Wall-Clock)]\nTotal=1s\n\n[Candidate]\nFile=a.in";
    let signed = edited("format-4.out", "[Candidate]", chatter) + "\n[Signature]\n1=$00\n2=$01\n";
    assert_eq!(proved(&signed), proved(&sample("format-4.out")));
    let wrapped = format!(
        "c = {};\n",
        sample("curves.gp")
            .trim()
            .replace("], [", "],\n [")
            .replace(", ", ",")
    );
    assert_eq!(proved(&wrapped), proved(&sample("curves.gp")));
    let remarks = format!(
        "# A remark\n{}",
        edited("mixed.txt", "Type ECPP\n", "# Another\nType ecpp\n")
    );
    assert_eq!(proved(&remarks), proved(&sample("mixed.txt")));
}

#[test]
fn a_small_prime_needs_no_step() {
    let primo = "[PRIMO - Primality Certificate]\nFormat=4\nTestCount=0\n[Candidate]\nN=0x1F\n";
    for text in ["31\n", primo, &mpu(31, "Type Small;N 31"), &mpu(31, "")] {
        let certificate = proved(text);
        assert_eq!(
            (certificate.n.as_str(), certificate.links().len()),
            ("31", 0)
        );
    }
}

#[test]
fn a_right_step_without_a_link_ends_the_copying() {
    // The curve has 22 * 83 points, and 83 meets the usual bound but not ours.
    let short_q = mpu(1811, "Type ECPP;N 1811;A 7;B 1;M 1826;Q 83;X 0;Y 1");
    for (text, copied, step, bits) in [
        (sample("cube-root.gp"), 2, "step 3", 68),
        (sample("bls5.txt"), 0, "block 1 (line 7)", 100),
        (mpu(31, "Type BLS3;N 31;Q 3;A 3"), 0, "block 1 (line 4)", 5),
        (short_q, 0, "block 1 (line 4)", 11),
    ] {
        let (conversion, notes) = heard(&text, Format::Aks, false);
        let conversion = conversion.unwrap();
        let links = check(&conversion.text).unwrap().links().len() as u64;
        assert_eq!(
            (conversion.copied, conversion.fresh),
            (copied, links - copied)
        );
        let note = format!(
            "{step} has no counterpart in the format aks, so the {bits} bits that are left are proved afresh"
        );
        assert_eq!(notes, [note]);
    }
}

#[test]
fn a_partial_chain_is_finished_only_on_request() {
    let text = sample("partial.gp");
    let error = convert(&text, Format::Aks).unwrap_err();
    assert!(matches!(error, Error::Partial { bits: 113, .. }), "{error}");
    assert_contains(&error.to_string(), "step 5 needs");

    let (conversion, notes) = heard(&text, Format::Aks, true);
    let conversion = conversion.unwrap();
    assert_eq!((conversion.copied, conversion.fresh > 0), (5, true));
    assert_eq!(
        check(&conversion.text).unwrap().n.as_str(),
        format!("1{:060}", 7)
    );
    assert_contains(&notes[0], "the chain is partial, so the 113 bits");
}

#[test]
fn the_callback_can_cancel() {
    let result = foreign::convert(&sample("mixed.txt"), &Options::default(), |_| {
        ControlFlow::Break(())
    });
    assert!(matches!(
        result,
        Err(Error::Prover(aks_prover::Error::Cancelled))
    ));
}

#[test]
fn notes_may_stand_above_each_format() {
    for name in ["curves.gp", "curves.out", "mixed.txt"] {
        let noted = format!("# A note\r\n\n# And another\n{}", sample(name));
        assert_eq!(proved(&noted), proved(&sample(name)), "{name}");
    }
}
