//! Following a message's advice gives the right numbers.

use aks_cli::text::shorten;

use crate::shapes::{expected, shape};
use crate::{HEX, PLAIN, assert_contains, assert_numbers, see};

/// The options that a message suggests, each with the numbers that it shows for them.
pub(crate) fn suggestions(message: &str) -> Vec<(&str, &str)> {
    let subjects = [" this is ", " the numbers are ", " the first numbers are "];
    let parts = message
        .split("; ")
        .filter_map(|part| part.strip_prefix("with "));
    parts
        .filter_map(|part| subjects.iter().find_map(|words| part.split_once(words)))
        .collect()
}

/// Every option in the message gives the numbers that are shown for it.
#[track_caller]
pub(crate) fn assert_tried(bytes: &[u8], message: &str) {
    let is_simple =
        |(options, shown): &(&str, &str)| !options.contains('\'') && !shown.contains("secret");
    for (options, shown) in suggestions(message).into_iter().filter(is_simple) {
        let seen = see(bytes, &options.replace("no option", ""));
        let first = Vec::from_iter(seen.numbers.iter().take(3).map(|n| shorten(n)));
        assert_eq!(
            (first.join(", "), seen.refusals),
            (shown.into(), vec![]),
            "{message}"
        );
    }
}

/// Takes `choice`, with any other option beside it, from the one message that the text gets.
#[track_caller]
fn follow(bytes: &[u8], options: &str, choice: &str, numbers: &str) {
    let seen = see(bytes, options);
    let context = format!("{} {seen:?}", String::from_utf8_lossy(bytes));
    assert!(
        seen.refusals.is_empty() || seen.numbers.is_empty(),
        "{context}"
    );
    let messages = [seen.refusals, seen.warnings].concat();
    assert_eq!(messages.len(), 1, "{context}");
    assert_tried(bytes, &messages[0]);
    let mut offers = suggestions(&messages[0]).into_iter();
    let (options, _) = offers
        .find(|(options, _)| options.contains(choice))
        .expect(&context);
    let seen = see(bytes, options);
    assert_eq!(seen.numbers.join(" "), numbers, "{context} {seen:?}");
    assert!(seen.warnings.is_empty(), "{context} {seen:?}");
}

#[test]
fn an_option_is_shown_with_what_it_gives_or_not_at_all() {
    assert_contains(&see("F5", PLAIN).refusals[0], "; with --hex this is 245");
    for text in [
        "F5\nF6x",
        "- 31\n- 37 or so\n* 41",
        "2^255 -\nx",
        "0b102z",
        "80 ± 1",
    ] {
        let seen = see(text, PLAIN);
        assert!(
            !seen.refusals.is_empty() && !seen.refusals.concat().contains("--"),
            "{seen:?}"
        );
    }
}

#[test]
fn for_the_shapes_that_people_have() {
    let rows = expected();
    let numbers = |file: &str| {
        rows.iter()
            .find(|row| row[0] == file && !row[2].is_empty())
            .unwrap()[2]
            .clone()
    };
    for name in ["quoted-rows.txt", "narrow-rows.txt", "named-rows.txt"] {
        for options in [PLAIN, HEX] {
            follow(&shape(name), options, "--join", &numbers("quoted-rows.txt"));
        }
    }
    for (name, choice) in [
        ("uneven-rows.txt", "--join"),
        ("comma-rows.txt", "--split"),
        ("table.txt", "--split"),
        ("columns.csv", "--field 2"),
        ("title-rows.csv", "--field 2"),
        ("b-file.txt", "--field 2"),
        ("curve.json", "--field p"),
    ] {
        follow(&shape(name), PLAIN, choice, &numbers(name));
    }
}

#[test]
fn for_each_message_that_names_an_option() {
    const M127: &str = "170141183460469231731687303715884105727";
    let (even, odd) = ("12".repeat(16), "13".repeat(16));
    for (text, choice, numbers) in [
        ("101 103 107", "--split", "101 103 107"),
        ("101 103 107", "--join", "101103107"),
        ("26 101", "--field 2", "101"),
        ("101,103", "--join", "101103"),
        ("10000019 10000079", "--split", "10000019 10000079"),
        ("00000001 00000001", "--hex", "4294967297"),
        (
            "17014 11834 60469 23173\n16873 03715 88410 5727",
            "--join",
            M127,
        ),
        ("7f ff ff ff", "--join", "2147483647"),
        ("1f 25\n29 2b", "--split", "31 37 41 43"),
        (
            "id,p\n1,fffffffb\n2,7fffffff",
            "--field 2",
            "4294967291 2147483647",
        ),
        ("2^127\n- 1", "--join", M127),
        ("65,\n537", "--join", "65537"),
        ("\"7fff\" +\n\"ffff\"", "--join", "2147483647"),
        ("\"65\" \\\n\"537\"", "--join", "65537"),
        ("7f:ff\nff:ff", "--join", "2147483647"),
        ("7FFFFFFF FFFFFFFF\n\nFFFFFFFF FFFFFFFF", "--join", M127),
        ("7F FFFFFFFF\nFFFFFFFF FFFFFFFF FFFFFF", "--join", M127),
        ("10:01", "--hex", "4097"),
        ("1f", "--hex", "31"),
        ("BigInteger p = new BigInteger(\"1f\", 16);", "--join", "31"),
        ("7fffffff\nffffffff\nffffffff\nffffffff", "--join", M127),
        (",prime\n0,31\n1,37", "--field 2", "31 37"),
        (
            "{\"p\": \"fffffffb\", \"bits\": 32}",
            "--field p",
            "4294967291",
        ),
        ("{\"first\": 31, \"second\": 37}", "--split", "31 37"),
        ("[[31, 2], [37, 5]]", "--field 1", "31 37"),
        (
            "prime1:\n  00:f1\nprime2:\n  00:fb\n",
            "--field prime2",
            "251",
        ),
        (
            &format!("{even}\n{odd}"),
            "--split",
            &format!("{even} {odd}"),
        ),
        (&format!("{even}\n{odd}"), "--join", &format!("{even}{odd}")),
        (
            &format!("p = 31\n{}", "some line of text\n".repeat(20)),
            "--field p",
            "31",
        ),
    ] {
        follow(text.as_bytes(), PLAIN, choice, numbers);
    }
}

#[test]
fn for_a_source_file_with_several_constants() {
    let java = "class Groups {\n  static final BigInteger P = new BigInteger(\"7FFF\"\n    + \"FFFF\", 16);\n  \
        static final BigInteger G = BigInteger.valueOf(2);\n}";
    follow(java.as_bytes(), "--join", "--field P", "2147483647");
    follow(java.as_bytes(), "--field P", "--join", "2147483647");
    // Advice for one constant must not bring --hex to the others.
    let mixed =
        java.replace("7FFF", &"7F".repeat(12)) + "\nQ = new BigInteger(\"65537\");\nR = 257;";
    let mixed = mixed.replace("(\"7F7F", "(\n\"7F7F");
    assert_contains(
        &see(&mixed, PLAIN).refusals[0],
        "with --join --field P this is",
    );
    assert_numbers(&[
        (&mixed, "--join --field Q", "65537"),
        (&mixed, "--field R", "257"),
    ]);
    let python = "import os\nG = 2\nP = int(\n    \"7fff\"\n    \"ffff\",\n    16,\n)";
    follow(python.as_bytes(), "--field P", "--join", "2147483647");
}

#[test]
fn for_each_message_that_asks_for_other_text() {
    for (text, advice, mended, numbers) in [
        (
            "2127 - 1",
            "write 2^127",
            "2^127 - 1",
            "170141183460469231731687303715884105727",
        ),
        (
            "0xffffffffffffffff,\n0x0000000001ffffff,",
            "LOW + HIGH * 2^64",
            "0xffffffffffffffff + 0x0000000001ffffff * 2^64",
            "618970019642690137449562111",
        ),
        ("5a", "starts with 0x", "0x5a", "90"),
        ("1 << 5 - 1", "add parentheses", "(1 << 5) - 1", "31"),
        (
            "2024-10-11",
            "spaces around each operator",
            "2024 - 10 - 11",
            "2003",
        ),
        (
            "1 105\n2 465",
            "remove the separators",
            "1105\n2465",
            "1105 2465",
        ),
        (
            "[1,009, 1,013]",
            "remove those within numbers",
            "[1009, 1013]",
            "1009 1013",
        ),
        (
            "0000000A 0000000B\n\n0000000C 0000000D",
            "start each number with a name",
            "p = 0000000A 0000000B\n\nq = 0000000C 0000000D",
            "42949672971 51539607565",
        ),
    ] {
        let seen = see(text, PLAIN);
        assert_contains(&[seen.refusals, seen.warnings].concat().concat(), advice);
        assert_numbers(&[(mended, PLAIN, numbers)]);
    }
}
