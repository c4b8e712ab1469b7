//! Another version of the format is named as such, whatever else it holds.

use aks_schema::Error;

use crate::{AKS, assert_breach, edited, refusal, string};

#[test]
fn a_later_version_is_named() {
    assert_eq!(
        refusal(&edited(AKS, &[("format", "\"aks-certificate/2\"")])).to_string(),
        "this is format version \"aks-certificate/2\", and this program reads aks-certificate/1; \
         a later release may read it"
    );
    for version in ["9", "10", "1.1"] {
        let format = string(format!("aks-certificate/{version}"));
        let text = edited(AKS, &[("format", &format)]);
        assert_eq!(refusal(&text), Error::Version(format));
    }
}

#[test]
fn a_later_version_need_keep_none_of_our_rules() {
    let format = string("aks-certificate/2");
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    let long = format!("[{}0]", "0,".repeat(1 << 19));
    for value in ["31", "1e999", "null", r#"{"a":1,"a":1}"#, &deep, &long] {
        for text in [
            format!("\u{feff} {{\"format\": {format}, \"n\": {value}}}"),
            format!("{{\"n\": {value}, \"format\": {format}}}"),
        ] {
            assert_eq!(refusal(&text), Error::Version(format.clone()));
        }
    }
}

#[test]
fn other_text_is_not_taken_for_a_version() {
    for format in [
        "",
        "2",
        "ecpp/2",
        "AKS-certificate/1",
        "aks-certificate/",
        "aks-certificate/0",
        "aks-certificate/01",
        "aks-certificate/1 ",
    ] {
        let text = edited(AKS, &[("format", &string(format))]);
        assert_breach(&text, "format", "expected \"aks-certificate/1\"");
    }
    assert_breach("[\"aks-certificate/2\"]", "", "expected an object");
}
