//! Recognises other programs' certificates by how they start. `aks-convert` reads them.

use std::fmt;

/// Whose format a certificate is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Primo's, which CM and PARI also write.
    Primo,
    /// One of PARI's two vectors, which CM and FLINT also write.
    Pari,
    /// That of Math::Prime::Util.
    Mpu,
}

impl Format {
    /// What every program but `aks-convert` says about such a file.
    pub fn advice(self) -> String {
        format!(
            "this is a certificate in the format of {self}; to check it, run: aks-convert FILE | \
             aks-check --expect prime -"
        )
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Primo => "Primo",
            Self::Pari => "PARI",
            Self::Mpu => "Math::Prime::Util",
        })
    }
}

/// Looks at the start of a UTF-8 text, after any byte-order mark, blank lines and `#` lines.
pub fn recognise(text: &[u8]) -> Option<Format> {
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    let mut text = text.trim_ascii_start();
    while text.starts_with(b"#") {
        let end = text.iter().position(|byte| b"\r\n".contains(byte))?;
        text = text[end..].trim_ascii_start();
    }
    if text.starts_with(b"[PRIMO - Primality Certificate]") {
        Some(Format::Primo)
    } else if text.starts_with(b"[MPU - Primality Certificate]") {
        Some(Format::Mpu)
    } else {
        let name = text
            .iter()
            .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let value = text[name.count()..].trim_ascii_start().strip_prefix(b"=");
        let has_shape = |shape| starts_like(value.unwrap_or(text), shape).is_some();
        (has_shape("[[0,0,0,0,[") || has_shape("[0,[")).then_some(Format::Pari)
    }
}

/// In `shape`, 0 stands for any integer.
fn starts_like<'a>(text: &'a [u8], shape: &str) -> Option<&'a [u8]> {
    shape.bytes().try_fold(text, |text, token| {
        let text = text.trim_ascii_start();
        if token != b'0' {
            return text.strip_prefix(&[token]);
        }
        let text = text.strip_prefix(b"-").unwrap_or(text);
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (digits > 0).then(|| &text[digits..])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_is_told_from_a_list_of_numbers() {
        for (text, format) in [
            (
                "\u{feff}\r\n[PRIMO - Primality Certificate]\r\n",
                Some(Format::Primo),
            ),
            (
                "# by hand\r[MPU - Primality Certificate]",
                Some(Format::Mpu),
            ),
            ("[[1009, -20,\n 10, 0, [1, 2]]]", Some(Format::Pari)),
            ("cert_1 = [1009, [2, 3, 7]];", Some(Format::Pari)),
            ("[31, 37]", None),
            ("[[2, 3], [5, 7]]", None),
            ("[[2, 3, 5, 7, 11]]", None),
            ("# [MPU - Primality Certificate]", None),
            ("", None),
        ] {
            assert_eq!(recognise(text.as_bytes()), format, "{text}");
        }
    }
}
