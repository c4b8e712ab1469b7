//! The formats, and which file serves each.

use std::fmt;

use aks_schema::{Certificate, Link, limits};
use num_bigint::BigUint;

use super::error::{Error, within};
use super::meter::Meter;
use super::step::{Source, Step};
use super::text::{lines, without_mark};
use super::{aks, export, mpu, pari, primo};

/// A program's way to write a primality certificate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `aks-certificate/1`.
    #[default]
    Aks,
    /// Primo's, which PARI and CM write too. Formats 3 and 4 are read, and 4 is written.
    Primo,
    /// The vectors of PARI's `primecert`. Both are read, and that of curves is written.
    Pari,
    /// The text of Math::Prime::Util.
    Mpu,
}

/// `aks`, `primo`, `pari` or `mpu`.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Aks => "aks",
            Self::Primo => "primo",
            Self::Pari => "pari",
            Self::Mpu => "mpu",
        })
    }
}

impl Format {
    /// The format that a text starts like.
    pub fn of(text: &str) -> Option<Self> {
        let text = without_mark(text);
        match lines(text).find(|line| !line.text.starts_with('#'))?.text {
            primo::HEADER => Some(Self::Primo),
            mpu::HEADER => Some(Self::Mpu),
            line if line.starts_with('{') => Some(Self::Aks),
            _ => pari::is_recognised(text).then_some(Self::Pari),
        }
    }

    /// How the name of such a file ends, after the dot. Primo loads no other.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Aks => "json",
            Self::Primo => "out",
            Self::Pari => "gp",
            Self::Mpu => "txt",
        }
    }

    pub(super) fn read(self, text: &str) -> Result<Source, Error> {
        match self {
            Self::Aks => aks::read(text),
            Self::Primo => primo::read(text),
            Self::Pari => pari::read(text),
            Self::Mpu => mpu::read(text),
        }
    }

    /// The piece for the link that a step has become, if the format has one.
    pub(super) fn piece(
        self,
        step: &Step,
        link: Link,
        meter: &Meter<'_>,
    ) -> Result<Option<Piece>, Error> {
        let write = match self {
            Self::Aks => {
                return Ok(Some(Piece {
                    link,
                    text: String::new(),
                }));
            }
            Self::Primo => primo::write_step,
            Self::Pari => pari::write_step,
            Self::Mpu => mpu::write_step,
        };
        let rule = export::rule(aks::step(step.place.clone(), step.n.clone(), &link)?, meter)?;
        Ok(rule
            .and_then(|rule| write(&step.n, &rule))
            .map(|text| Piece { link, text }))
    }

    /// Only our own format needs `last`, the AKS proof of the last q.
    pub(super) fn write(
        self,
        n: &BigUint,
        pieces: Vec<Piece>,
        last: Option<Certificate>,
    ) -> Result<String, Error> {
        let (links, steps): (_, Vec<_>) = pieces
            .into_iter()
            .map(|piece| (piece.link, piece.text))
            .unzip();
        let text = match self {
            Self::Aks => aks::write(n, links, last.expect("the last q is proved"))?,
            Self::Primo => primo::write(n, &steps),
            Self::Pari => pari::write(n, &steps),
            Self::Mpu => mpu::write(n, &steps),
        };
        within(
            "the size of the result in bytes",
            text.len(),
            limits::TEXT_BYTES,
        )?;
        Ok(text)
    }
}

/// A link of the result and, for another program, the text of its step.
pub(super) struct Piece {
    pub(super) link: Link,
    text: String,
}
