//! Names, vectors, tables and joined rows, with the options that choose a reading.

use crate::{HEX, PLAIN, assert_no_numbers, assert_numbers, entries, parse};

#[test]
fn names_titles_and_units() {
    assert_numbers(&[
        ("p = 7\n7\n", PLAIN, "7 7"),
        ("order: 561\n31", PLAIN, "561 31"),
        ("order: ffab\n1f", HEX, "65451 31"),
        ("p = 31\nQ = 37\np = 41", "--field q", "37"),
        ("p = 31\nq = 37\np = 41", "--field P", "31 41"),
        ("p:\n31\n37\nq:\n41", "--field p", "31 37"),
        ("p =\n  31\nq =\n  37", PLAIN, "31 37"),
        (
            "// Fermat\nconst A: u32 = 257;\nconst B: u32 = 65_537; // the last one",
            PLAIN,
            "257 65537",
        ),
        (
            "My primes\nExported: 2024-05-01 12:30\n\nprime\n(decimal)\n-----\n31",
            PLAIN,
            "31",
        ),
        ("Primes up to 2^64\n31", PLAIN, "31"),
        ("prime\n-\n31", PLAIN, "31"),
        ("```text\n31\n37\n```", PLAIN, "31 37"),
        ("Primes, 2024\n31\n37", PLAIN, "31 37"),
        ("prime\n2^5 - 1\n1,009", "--field Prime", "31 1009"),
        ("1753597933,\n1997986597", PLAIN, "1753597933 1997986597"),
        (",prime,\n,31,\n,37,", PLAIN, "31 37"),
        ("7,919\n104,729", PLAIN, "7919 104729"),
        ("7 919\n104 729", PLAIN, "7919 104729"),
    ]);
    assert_no_numbers(&[
        (
            "p = 31\nq = 37",
            "--field r",
            "no field \"r\" in a list; the fields are \"p\", \"q\"",
        ),
        ("prime\nNaN", PLAIN, "a number is missing"),
        ("#WERT!", PLAIN, "a number is missing"),
    ]);
    for first in ["order: 56x1", "p = next_prime(2**64)", "NULL", "inf"] {
        assert!(
            entries(format!("{first}\n31"), PLAIN)[0].starts_with("line 1"),
            "{first}"
        );
    }
}

#[test]
fn vectors() {
    assert_numbers(&[
        ("[101,103,107]", PLAIN, "101 103 107"),
        ("%1 = [2^5 - 1, 0x25]~", PLAIN, "31 37"),
        ("[ 31  37\n  41]", PLAIN, "31 37 41"),
        ("{31, 37}", PLAIN, "31 37"),
        (
            "int primes[] = {\n  31, // first\n  37,\n};",
            "--field primes",
            "31 37",
        ),
        ("[\n  \"31\",\n  \"37\"\n]", PLAIN, "31 37"),
        ("(2^5 - 1) * (3 + 4)", PLAIN, "217"),
    ]);
    assert_no_numbers(&[
        ("[1,000,003]", PLAIN, "commas part both"),
        ("[\"7,919\", \"31\"]", PLAIN, "commas part both"),
        ("(101,103)", PLAIN, "or several"),
        ("[]", PLAIN, "no number"),
    ]);
}

#[test]
fn a_column() {
    assert_numbers(&[
        (
            "name,p\n\"a, b\",31\n\"c\nd\",\"1,009\"\n",
            "--field p",
            "31 1009",
        ),
        ("name\tp\n\t31\nb\t37\n", "--field p", "31 37"),
        (
            "| name | p |\n|---|--:|\n| a | `31` |\n| b | 37 |",
            "--field p",
            "31 37",
        ),
        ("#,p\n1,31\n2,37\n#,p\n3,41", "--field p", "31 37 41"),
        ("n,N\n31,37", "--field N", "37"),
        ("p,a,b\n1f,2,3", "--hex --field a", "2"),
        (
            "Report,,\n,,\nname,p,bits\n,(decimal),(count)\na,31,5\n,,",
            "--field p",
            "31",
        ),
        (
            "Top 3 primes of the year\nn  p\n1  1,009\n2  2^5 - 1",
            "--field p",
            "1009 31",
        ),
        ("1  1,009\n2  1,013", "--field 2", "1009 1013"),
        ("alice 31\nbob 37", "--field 2", "31 37"),
        (
            "10000000 17942467\n10000001 17942471",
            "--field 2",
            "17942467 17942471",
        ),
        ("(1, 31),\n(2, 37),", "--field 2", "31 37"),
        ("2^5 - 1\n37", "--field 1", "31 37"),
    ]);
    assert_no_numbers(&[
        ("alice,31\nbob,37", PLAIN, "the fields are 1, 2"),
        ("alice 31\nbob 37", PLAIN, "the fields are 1, 2"),
        (
            "name,p\na,31",
            "--field q",
            "the fields are 1 or \"name\", 2 or \"p\"",
        ),
        ("name,p\na,31", "--field 3", "no field \"3\""),
        ("name,p\na,31", "--field 0", "no field \"0\""),
        ("p,p\n31,37", "--field p", "several columns"),
        (
            "name,p\na,1,000,003",
            "--field p",
            "has 2 columns, but this row has 4",
        ),
        ("name,p,bits\na,,5", "--field p", "a number is missing"),
        ("name,p\na,#N/A", "--field p", "a number is missing"),
        (
            "name,p\n\"a,31\nb,37",
            "--field p",
            "line 2: a quote in this row is never closed",
        ),
    ]);
    // A row without any number is not taken for a heading in silence, nor is a short one read.
    let found = entries("name,p,bits\na,31,5\nb,soon,many\n37,6", "--field p");
    assert!(
        found[1].contains("\"soon\" is not") && found[2].contains("this row has 2"),
        "{found:?}"
    );
}

#[test]
fn every_number_on_a_row() {
    assert_numbers(&[
        (
            "31, 37;41\t43 47 | 53 # six",
            "--split",
            "31 37 41 43 47 53",
        ),
        ("primes: 2^5 - 1  (2^13 + 1) / 3", "--split", "31 2731"),
        ("\"1,009\",\"1,013\"", "--split", "1009 1013"),
        ("[2, 3]\n(5, 7)\n{11, 13};", "--split", "2 3 5 7 11 13"),
        (
            "FFFFFFFB 7FFFFFFF",
            "--hex --split",
            "4294967291 2147483647",
        ),
    ]);
}

#[test]
fn joined_rows() {
    let same = [
        "\"0x7fff\"\n\"ffff\"",
        "p = int(\n  \"7fff\"\n  \"ffff\",\n  16)",
        "static final BigInteger P = new BigInteger(\"7FFF\"\n  + \"FFFF\", 16);",
        "p = bytes.fromhex('''7F FF\n  FF FF''')",
        "const P: &str = \"0x7fff\\\n  ffff\";",
        "q = \"\"\"\n  21474\n  83647\n  \"\"\".replace(\"\\n\", \"\")",
        "'21474' . // first half\n'83647';",
        "The prime is\n\n21474\n\n83647\n\nIt has 31 bits.",
        "p = int(b\"7fff\"\n  b\"ffff\", base=16)",
        "2,147,\n483,647",
        "0x7fff_\nffff",
        "2^31\n  - 1",
    ];
    assert_numbers(&same.map(|text| (text, "--join", "2147483647")));
    assert_numbers(&[(
        "p = 7FFF\n  FFFF\nq = FFFF\n  FFFB\n\nThat is all.",
        "--hex --join --field q",
        "4294967291",
    )]);
    assert_no_numbers(&[
        ("7fff\nffff", "--join", "with --hex --join"),
        ("12e3\n45", "--join", "with --hex --join"),
        ("1000 +\n9", "--join", "could add these rows or join them"),
        (
            "int(\"65\"\n\"538\") - 1",
            "--join",
            "is not part of one number",
        ),
        (
            "f(\"65\");\ng(\"537\");",
            "--join",
            "is not part of one number",
        ),
        (
            "p = 65\nq = 537",
            "--join",
            "with --join --field q this is 537",
        ),
        (
            "p = 65\n\nPage three\n\n537",
            "--join --field p",
            "line 3: \"Page three\" is not part",
        ),
        ("\"65\"\n537\"", "--join", "never closed"),
        ("65\\\n537\\", "--join", "cut short"),
        (
            "p = from_le_hex(\"0101\")",
            "--join",
            "least significant first",
        ),
        ("0xffffffff,\n0x7fffffff,", "--join", "limbs"),
        ("4294967295, 2147483647", "--join", "limbs"),
        ("{\"p\": [31, 37]}", "--join", "JSON with several numbers"),
    ]);
}

#[test]
fn no_fragment_of_a_refused_number_is_read() {
    let row = "DE3944187311D8A3C2CE6F447ED4D57B";
    let decimal = "34203357106998797487792109701420";
    assert_no_numbers(&[
        (&format!("{row}\n{row}\n127"), PLAIN, "--hex --join"),
        (&format!("0x{row}\n{row}\n127"), PLAIN, "with --join"),
        (
            &format!("p = int(\"{decimal}\"\n\"127\")"),
            PLAIN,
            "with --join",
        ),
        (
            &format!("{decimal}?\n127"),
            PLAIN,
            "could be one wrapped number",
        ),
        (&format!("p = {decimal}\n127"), "--field p", "with --join"),
        (
            "c90fdaa2\n2168c234\n29024e08\n49286651",
            PLAIN,
            "could be one wrapped number",
        ),
        ("p = 0xFFFF\n      FFFB", "--field p", "--join"),
        ("65\\\n537", "--split", "seems to go on below"),
        ("1 65\\\n537 2", "--field 1", "seems to go on below"),
        (
            &format!("n,p\n1,{decimal}\n127\n2,31"),
            "--field p",
            "line 3: the table has 2 columns",
        ),
        (
            "p = 2^255\n# the last term\n  - 19",
            "--field p",
            "with --join",
        ),
        ("n\n1 101\n2 103", "--field n", "or several"),
    ]);
}

#[test]
fn a_number_that_starts_in_a_sentence_is_not_read_without_its_start() {
    let text = "The prime that we use in this paper is 57896044618658097711\n\
        785492504343953926634992332820282019728792003956564819949";
    assert_no_numbers(&[PLAIN, "--join"].map(|options| (text, options, "may start at the end of")));
    assert_numbers(&[("Primes below 4294967296\n31", PLAIN, "31")]);
}

#[test]
fn source_code_is_not_read_against_its_language() {
    assert_no_numbers(&[
        ("const int p = 0177;", PLAIN, "octal"),
        ("#define P 0177", PLAIN, "octal"),
        (
            "p = f(\"1f\", 16).add(ONE);",
            "--join",
            "is not part of one number",
        ),
        (
            "p = f(\"1f\", 16).shiftLeft(16);",
            "--join",
            "is not part of one number",
        ),
        (
            "p = f(\"31\").nextProbablePrime();",
            "--join",
            "is not part of one number",
        ),
        ("p = int(\"31\") + q", "--join", "is not part of one number"),
        ("p = q + int(\"31\")", "--join", "is not part of one number"),
        (
            "p = int(\"31\") << k",
            "--join",
            "is not part of one number",
        ),
        ("#define P ((uint64_t)561)", PLAIN, "is not a number"),
        ("2024/01/02", PLAIN, "a date"),
    ]);
    assert_numbers(&[("p = 0177", PLAIN, "177")]);
}

#[test]
fn a_field_that_is_meant_for_a_file_leaves_a_lone_argument_alone() {
    assert_eq!(parse("2^5 - 1", "--field p").unwrap().as_str(), "31");
    assert_eq!(parse("26 101", "--field 2").unwrap().as_str(), "101");
}
