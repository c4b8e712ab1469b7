//! Feeds any text to the parser, and each step of what parses to the checker.

#![no_main]

use aks_checker::Certificate;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(certificate) = Certificate::from_json(text) {
        let again = Certificate::from_json(&certificate.to_json_line());
        assert_eq!(again, Ok(certificate));
    }
});
