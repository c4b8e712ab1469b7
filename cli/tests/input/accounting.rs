//! Every number in a file is read, or counted in a note, or the file is refused.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::advice::assert_tried;
use crate::layouts::pem;
use crate::properties::seeded;
use crate::{PLAIN, assert_contains, assert_no_numbers, assert_numbers, notes, read, see};

/// Each container, with the options that read it.
fn containers() -> Vec<(String, &'static str)> {
    let texts = [
        ("Primes\n31\n2^7 - 1\nq = 37\n", PLAIN),
        ("p = 31\nq = 37\n", "--field p"),
        ("[31,\n 37]\n", PLAIN),
        ("name,p\na,31\nb,37\n", "--field p"),
        ("| name | p |\n|---|---|\n| a | 31 |\n", "--field p"),
        ("one 31\ntwo 37\n", "--field 2"),
        ("31 37\n41, 43\n", "--split"),
        (
            "P = int(\"7fff\"\n  \"ffff\", 16)\nG = 2\n",
            "--join --field p",
        ),
        ("{\n\"p\": 31,\n\"g\": [2, 3]\n}\n", "--field p"),
        ("rings:\n  - p: 31\n    g: 2\n  - p: 37\n", "--field p"),
        ("[ring]\np = [31, 37]\ng = 2\n", "--field p"),
        (
            "The prime is:\n\np = FFFFFFFF 00000001\n\nThat is all.\n",
            PLAIN,
        ),
        (
            "DH Parameters: (16 bit)\nP:\n    00:ff:f1\nG:    2 (0x2)\n",
            PLAIN,
        ),
        ("# Time Type\n20260105120000 2 6 100 31 2 FFFFFFFB\n", PLAIN),
    ];
    let block = pem("DH PARAMETERS", &[&65521u32.into(), &2u32.into()]);
    let texts = texts.map(|(text, options)| (text.to_owned(), options));
    texts
        .into_iter()
        .chain([(format!("Ours\n{block}"), PLAIN)])
        .collect()
}

/// What may stand around a planted number, N.
const PLANTS: [&str; 16] = [
    " N ",
    ",N,",
    " # N ",
    " // N ",
    "\nN\n",
    "\n# N\n",
    "\n# x,N\n",
    "\nx,N\n",
    "\np = N\n",
    "\n    p: N\n",
    "\n  - p: N\n",
    "\nx = N\n",
    "\nIt is N.\n",
    "\"p\": N,",
    "\"x\": \"N\",",
    "\n/* N */\n",
];

/// The numbers that were read, and the count of the others. `None` if anything was refused.
fn account(text: &str, options: &str) -> Option<(Vec<String>, usize)> {
    let found = read(text.as_bytes(), options).ok()?;
    let note = found
        .notes
        .iter()
        .find_map(|x| x.split_once(" other number"));
    let count = note.map_or(0, |(start, _)| {
        start.rsplit(' ').next().unwrap().parse().unwrap()
    });
    let numbers = found
        .entries
        .into_iter()
        .map(|x| Some(x.number.ok()?.to_string()));
    Some((numbers.collect::<Option<_>>()?, count))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, ..seeded() })]

    #[test]
    fn a_number_planted_anywhere_is_read_or_noted_or_refused(
        (text, options) in select(containers()),
        plant in select(&PLANTS[..]),
        place: Index,
        n in prop_oneof![1000..100_000u128, 1u128 << 64..],
    ) {
        let (numbers, count) = account(&text, options).unwrap();
        let mut planted = text.clone();
        planted.insert_str(place.index(text.len() + 1), &plant.replace('N', &n.to_string()));
        let seen = see(&planted, options);
        for message in [seen.refusals, seen.warnings].concat() {
            assert_tried(planted.as_bytes(), &message);
        }
        if let Some((after, later)) = account(&planted, options) {
            // With --join it may become a part of the number.
            let is_read = after.contains(&n.to_string()) || (options.contains("--join") && after != numbers);
            let is_counted = later > 0 && after.len() + later > numbers.len() + count;
            prop_assert!(is_read || is_counted, "{}\nwith {}: {:?}, {}", planted, options, after, later);
        }
    }
}

#[test]
fn one_note_counts_what_was_not_read() {
    let text = "# below 1000\n31\n# 561\n#2,1105\n37 /* 2465 */";
    assert_eq!(
        notes(text),
        ["line 1: 5 other numbers were not read, from here to line 5"]
    );
    assert!(notes("# Mersenne\n31").is_empty());
}

#[test]
fn a_value_under_the_field_is_read_or_refused() {
    let reason = "stands under the name \"p\", but not in a form that is read";
    for unread in [
        "x - p=561",
        "size=3 p=561",
        "f(p=561)",
        "p 561",
        "p <- 561",
        "q = 2; p = 561",
        "{p: 561",
        "> p:\n  561",
    ] {
        assert_no_numbers(&[(&format!("p = 31\n{unread}"), "--field p", reason)]);
    }
    for other in [
        "# p = 561",
        "bits of p: 5",
        "if (p == 561)",
        "p2 = 561",
        "; p=561",
    ] {
        assert_numbers(&[(&format!("p = 31\n{other}"), "--field p", "31")]);
    }
}

#[test]
fn a_number_in_the_column_is_read_or_refused_whatever_its_row_looks_like() {
    let reason = "line 2: this value stands under the name \"p\"";
    for row in [
        "a long title,561,x",
        "a,561,see [Page 3]\nRFC 3526 group,37",
    ] {
        assert_no_numbers(&[(&format!("name,p\n{row}\nb,41"), "--field p", reason)]);
    }
    assert_numbers(&[
        (
            "name,p\na [Page 3],31\nRFC 3526 group,37",
            "--field p",
            "31 37",
        ),
        ("name,p\n\"a\nsee 1,2\nb\",41", "--field p", "41"),
    ]);
    // This is likelier a comment than a row.
    let seen = see("name,p\n# made on May 5, 2024\nb,41", "--field p");
    assert_eq!(seen.numbers, ["41"]);
    assert_contains(&seen.warnings[0], "line 2: warning: skipped the number in");
}

#[test]
fn a_label_that_states_a_base_is_not_read_against() {
    for label in [
        "modulus (hex): ",
        "p_hex = ",
        "pHex = ",
        "Base 16\n",
        "All of these are in hex\n",
    ] {
        assert_no_numbers(&[(
            &format!("{label}700001"),
            PLAIN,
            "with --hex this is 7340033",
        )]);
    }
    assert_no_numbers(&[("Base 16\n700001", "--field 1", "in base 16")]);
    for title in [
        "Primes of the hex grid",
        "Pseudoprimes to base 16",
        "Primes in hexagons",
    ] {
        assert_numbers(&[(&format!("{title}\n700001"), PLAIN, "700001")]);
    }
}

#[test]
fn a_first_row_with_words_around_its_number_is_no_header() {
    for cell in ["561 (retired)", "**561**", "~561", "n=561", "M11"] {
        for text in [
            format!("name,p\nold,{cell}\nnew,1009\n"),
            format!("| name | p |\n|---|---|\n| old | {cell} |\n| new | 1009 |\n"),
        ] {
            assert_no_numbers(&[(&text, "--field p", "stands under the name")]);
        }
    }
    for text in ["p\nabout 561\n1009\n", "name p\nold **561**\nnew 1009\n"] {
        assert_no_numbers(&[(text, "--field p", "stands under the name")]);
    }
    assert_numbers(&[
        ("name,p\n,(10 bit)\nnew,1009\n", "--field p", "1009"),
        ("name,p\ntext,base 10\nnew,1009\n", "--field p", "1009"),
    ]);
}

#[test]
fn a_list_in_a_cell_or_a_string_gets_a_warning() {
    for text in [
        r#"{"p": "101,103,107"}"#,
        "[a]\np = \"101 103 107\"\n",
        "name,p\na,101 103 107\n",
    ] {
        let seen = see(text, "--field p");
        assert_eq!(seen.numbers, ["101103107"]);
        assert_contains(&seen.warnings.concat(), "101 and 103 and 107");
    }
}

#[test]
fn trees_hide_neither_a_number_nor_a_base() {
    let notes = read(&br#"{"p": 1009, "x": "\n561"}"#[..], "--field p");
    assert_contains(&notes.unwrap().notes.concat(), "1 other number");
    assert_no_numbers(&[(r#"{"hex": {"p": "700001"}}"#, "--field p", "--hex")]);
    let halved = "rings:\n  - p: 1009\n    note: (q-1) // 2\n  - p: 1013\n";
    assert_numbers(&[(halved, "--field p", "1009 1013")]);
}
