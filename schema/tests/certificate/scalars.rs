//! Decimal strings and digests, by themselves.

use aks_schema::{Decimal, Digest};

#[test]
fn a_decimal_keeps_its_digits() {
    for digits in ["0", "7", "10", "1234567890123456789012345678900"] {
        let decimal: Decimal = digits.parse().unwrap();
        assert_eq!(decimal.as_str(), digits);
        assert_eq!(format!("{decimal:>3}"), format!("{digits:>3}"));
    }
}

#[test]
fn a_decimal_is_only_ascii_digits() {
    for text in [
        "", "00", "01", "-0", "+1", " 1", "1\n", "1.0", "1e3", "1_000", "/", ":", "٣", "３", "²",
    ] {
        let error = text.parse::<Decimal>().unwrap_err().to_string();
        let reason = "is not decimal digits without a sign or a leading zero";
        assert!(error.ends_with(reason), "{error}");
    }
}

#[test]
fn a_digest_is_its_bytes_in_order() {
    for start in (0..=255).step_by(32) {
        let digest = Digest(std::array::from_fn(|i| start + i as u8));
        assert_eq!(digest.to_string().parse(), Ok(digest));
    }
    let mut bytes = [0; 32];
    (bytes[0], bytes[31]) = (0xa1, 0x0f);
    assert_eq!(Digest(bytes).to_string(), format!("a1{:060}0f", 0));
}

#[test]
fn a_digest_is_only_lower_case_hex() {
    for stranger in ["/", ":", "`", "g", "A", "F", "+", " ", "é"] {
        for before in [0, 1, 64 - stranger.len()] {
            let after = 64 - before - stranger.len();
            let text = "0".repeat(before) + stranger + &"0".repeat(after);
            let error = text.parse::<Digest>().unwrap_err().to_string();
            assert!(error.ends_with("64 lower-case hex digits"), "{error}");
        }
    }
}
