//! How a file was saved makes no difference.

use serde_json::json;

use crate::support::{Scratch, compact, feed, sha256, text};

/// The same text, as various programs save it.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for ending in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = mark.to_owned() + &text.replace('\n', ending);
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    files
}

#[test]
fn a_certificate_is_read_and_its_stored_bytes_are_hashed() {
    for bytes in saved(&text("valid/aks-31")) {
        let report = feed("--json -", &bytes).exits(0).report();
        assert_eq!(report["result"], "proved");
        assert_eq!(report["sha256"], sha256(bytes));
    }
}

#[test]
fn lines_give_the_same_reports() {
    let lines = compact("valid/aks-31") + "\n" + &compact("invalid/aks-short") + "\n";
    let plain = feed("--json -", &lines).exits(1);
    assert_eq!(plain.column("result"), json!(["proved", "invalid"]));
    for bytes in saved(&lines) {
        assert_eq!(feed("--json -", bytes).exits(1).stdout, plain.stdout);
    }
}

#[test]
fn a_list_for_covers_is_read() {
    for bytes in saved("31\n37\n") {
        feed("--covers - valid/aks-31.json", bytes)
            .exits(1)
            .says(":2: invalid: --covers is not met: no certificate proves 37 prime")
            .says("1 of 2");
    }
}

#[test]
fn files_with_byte_order_marks_can_be_joined() {
    let marked = format!("\u{feff}{}", text("valid/aks-31"));
    feed("-", marked.repeat(3)).exits(0).says("3 proved");
}

#[test]
fn damaged_or_unknown_encodings_are_named() {
    let mut odd = saved(&text("valid/aks-31")).swap_remove(3);
    odd.pop();
    let wide = "\u{feff}{}"
        .chars()
        .flat_map(|it| u32::from(it).to_le_bytes());
    let scratch = Scratch::new();
    scratch
        .write("odd.json", odd)
        .write("wide.json", Vec::from_iter(wide));
    scratch.check("odd.json").refuses("UTF-16 text is damaged");
    scratch.check("wide.json").refuses("UTF-32");
}
