//! A random number in each layout comes back, or is refused. It never becomes another in silence.

use der::Encode;
use der::asn1::UintRef;
use der::pem::LineEnding;
use num_bigint::BigUint;
use proptest::prelude::*;

use crate::properties::{chunked, seeded};
use crate::see;

const OPTIONS: [&str; 6] = [
    "",
    "--join",
    "--split",
    "--field p",
    "--field 2",
    "--join --field p",
];

fn rows(digits: &str, width: usize) -> Vec<&str> {
    digits
        .as_bytes()
        .chunks(width)
        .map(|row| str::from_utf8(row).unwrap())
        .collect()
}

fn der(integers: &[&BigUint]) -> Vec<u8> {
    let bytes: Vec<Vec<u8>> = integers.iter().map(|n| n.to_bytes_be()).collect();
    let integers: Vec<UintRef<'_>> = bytes
        .iter()
        .map(|bytes| UintRef::new(bytes).unwrap())
        .collect();
    integers.to_der().unwrap()
}

pub(crate) fn pem(label: &str, integers: &[&BigUint]) -> String {
    der::pem::encode_string(label, LineEnding::LF, &der(integers)).unwrap()
}

/// Layouts of these digits in rows, which `--join` reads.
fn wrapped(digits: &str, width: usize) -> Vec<String> {
    let rows = rows(digits, width);
    let (head, tail) = digits.split_at(width - 2);
    vec![
        rows.join("\n"),
        format!("{head}\n{}", self::rows(tail, width).join("\n")),
        format!(
            "{}\n{}",
            &digits[..width / 2 + 10],
            self::rows(&digits[width / 2 + 10..], width).join("\n")
        ),
        format!("p\n{}", rows.join("\n")),
        format!("The prime\n\n   {}", rows.join("\n   ")),
        format!("p = {}", rows.join("\n    ")),
        format!("\"{}\"", rows.join("\"\n\"")),
        format!("    \"{}\"", rows.join("\"\n    \"")),
        format!("\"{}\"", rows.join("\" +\n\"")),
        format!("p = '{}';", rows.join("'\n  + '")),
        format!("p = (\"{}\")", rows.join("\" \\\n  \"")),
        format!("p = \"\"\"\n{}\n\"\"\"", rows.join("\n")),
        format!("p = \"{}\";", rows.join("\\\n    ")),
        rows.join("\\\n"),
        self::rows(&self::rows(digits, 5).join(" "), 36).join("\n"),
    ]
}

/// Layouts with these digits in one piece, each with the options that read it.
fn whole(digits: &str) -> Vec<(String, &'static str)> {
    vec![
        (digits.to_owned(), ""),
        (format!("Primes in use\n\nprime\n(exact)\n{digits}"), ""),
        (format!("p: {digits}"), ""),
        (format!("const P: Big = \"{digits}\"; // the prime"), ""),
        (format!("[{digits}]"), ""),
        (format!("{{\"p\": \"{digits}\"}}"), ""),
        (
            format!("[{{\"bits\": 99, \"field\": {{\"p\": \"{digits}\"}}}}]"),
            "--field p",
        ),
        (format!("26 {digits}"), "--field 2"),
        (format!("26,{digits}"), "--field 2"),
        (
            format!("name,p,bits\r\nfirst,\"{digits}\",99\r\n"),
            "--field p",
        ),
        (format!("sep=;\nTitle\nindex;p\n26;{digits}"), "--field p"),
        (format!("index\tp\n26\t{digits}"), "--field 2"),
        (
            format!("| index | p |\n|---|---|\n| 26 | {digits} |"),
            "--field p",
        ),
    ]
}

/// Layouts that are hexadecimal by their nature. `n` has a whole number of 32-bit words.
fn containers(n: &BigUint) -> Vec<Vec<u8>> {
    let (hex, two) = (format!("{n:X}"), BigUint::from(2u8));
    let block = rows(&rows(&hex, 8).join(" "), 27).join("\n   ");
    let bytes = rows(&rows(&hex, 2).join(":"), 45).join("\n    ");
    let page_break = "\n\nAuthor   Standard   [Page 3]\n\x0c\nRFC 1   Groups   May 2020\n\n";
    let texts = [
        pem("DH PARAMETERS", &[n, &two]),
        format!("Made on 1 May\n{}", pem("DSA PARAMETERS", &[n, &two, &two])),
        pem("X9.42 DH PARAMETERS", &[n, &two, &two]),
        format!(
            "DH Parameters: ({} bit)\nP:\n    00:{bytes}\nG:    2 (0x2)",
            n.bits()
        ),
        format!("20260105120000 2 6 100 {} 2 {hex}", n.bits() - 1),
        format!("2.  A Group\n\n   p = {block}\n\n   Its generator is 2."),
        format!(
            "Its value is:\n\n   {}",
            block.replacen('\n', page_break, 1)
        ),
        format!(
            "It is:\n{}",
            block.replacen('\n', &page_break.replace('\x0c', ""), 1)
        ),
    ];
    texts
        .into_iter()
        .map(String::into_bytes)
        .chain([der(&[n, &two])])
        .collect()
}

/// `right` must give n. Any other option must give n or a refusal, unless it is in `untrue`: with
/// those, the user has asked for another reading. Only a composite may get just a warning, for its
/// bare rows are a list of composites too.
fn check(
    bytes: &[u8],
    hex: &str,
    right: &str,
    untrue: &[&str],
    n: &BigUint,
) -> Result<(), TestCaseError> {
    for options in OPTIONS.iter().filter(|options| !untrue.contains(options)) {
        let seen = see(bytes, &format!("{hex} {options}"));
        let is_n = seen.numbers == [n.to_string()] && seen.refusals.is_empty();
        let is_refused = seen.numbers.is_empty();
        let is_warned = seen
            .warnings
            .iter()
            .any(|warning| warning.contains("--join"));
        let holds = if *options == right {
            is_n
        } else {
            is_n || is_refused || (is_warned && !is_prime(n))
        };
        prop_assert!(
            holds,
            "{}\nwith {} {}: {:?}",
            String::from_utf8_lossy(bytes),
            hex,
            options,
            seen
        );
    }
    Ok(())
}

fn is_prime(n: &BigUint) -> bool {
    BigUint::from(3u8).modpow(&(n - 1u8), n) == BigUint::from(1u8)
}

fn next_prime(n: &BigUint) -> BigUint {
    std::iter::successors(Some(n | BigUint::from(1u8)), |n| Some(n + 2u8))
        .find(is_prime)
        .unwrap()
}

/// From 9 to 20 words of 32 bits. The first digit is a letter, so that hex is not in doubt.
fn large() -> impl Strategy<Value = BigUint> {
    let words = (
        prop::collection::vec(any::<u32>(), 8..20),
        0xa000_0000..0xf000_0000u32,
    );
    words.prop_map(|(words, top)| BigUint::new([words, vec![top]].concat()))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, ..seeded() })]

    #[test]
    fn in_rows(n in large(), is_prime: bool, width in 24..70usize) {
        let n = if is_prime { next_prime(&n) } else { n };
        for (digits, hex) in [(n.to_string(), ""), (format!("{n:X}"), "--hex")] {
            for text in wrapped(&digits, width) {
                check(text.as_bytes(), hex, "--join", &["--split", "--field 2"], &n)?;
            }
        }
        // Without --hex, no row that happens to lack letters is read.
        for text in wrapped(&format!("{n:x}"), width) {
            check(text.as_bytes(), "", "none", &["--split", "--field 2"], &n)?;
        }
    }

    #[test]
    fn in_one_piece(n in prop_oneof![large(), (1000..u64::MAX).prop_map(BigUint::from), (2..9999u32).prop_map(BigUint::from)]) {
        for (digits, hex) in [(n.to_string(), ""), (format!("{n:#x}"), ""), (format!("{n:08x}"), "--hex")] {
            for (text, right) in whole(&digits) {
                // A lone `26,101` is also 26101, and read so with a note.
                if digits.len() != 3 || !text.starts_with("26") {
                    let untrue: &[_] = if right.is_empty() { &[] } else { &["--split", "--join"] };
                    check(text.as_bytes(), hex, right, untrue, &n)?;
                }
            }
        }
        for separator in [",", " ", "_", "'", "\u{a0}"] {
            let text = format!("name;p\nfirst;{}", chunked(&n.to_string(), 3, separator));
            check(text.as_bytes(), "", "--field p", &["--split"], &n)?;
        }
    }

    #[test]
    fn in_a_container(n in large()) {
        for bytes in containers(&n) {
            check(&bytes, "", "", &["--split", "--field 2"], &n)?;
        }
    }

    #[test]
    fn in_limbs(n in large(), is_reversed: bool) {
        let mut limbs: Vec<String> = n.to_u64_digits().iter().map(|limb| format!("{limb:#018x}")).collect();
        if is_reversed {
            limbs.reverse();
        }
        for text in [limbs.join(",\n"), limbs.join(", "), format!("p = [{}];", limbs.join(", "))] {
            for options in ["", "--join", "--split"] {
                let seen = see(&text, options);
                let is_one_row = options.is_empty() && text == limbs.join(", ");
                let reason = if is_one_row { "this is a table" } else { "limbs" };
                prop_assert!([seen.refusals, seen.warnings].concat().concat().contains(reason), "{} {}", text, options);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn in_a_column_that_another_program_wrote(
        rows in prop::collection::vec(("[a-z][a-z ,;\"]{0,9}", 2..u32::MAX), 1..5),
        delimiter in prop::sample::select(&b",;\t"[..]),
    ) {
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
        writer.write_record(["name", "p"]).unwrap();
        for (name, n) in &rows {
            writer.write_record([name, &n.to_string()]).unwrap();
        }
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let seen = see(&text, "--field p");
        let numbers = Vec::from_iter(rows.iter().map(|row| row.1.to_string()));
        prop_assert_eq!((seen.numbers, seen.refusals), (numbers, vec![]), "{}", text);
    }
}
