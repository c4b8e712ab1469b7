//! Diffie-Hellman, DSA and elliptic-curve parameters in DER.

use der::asn1::{AnyRef, UintRef};
use der::{Decode, Reader as _, Tag, Tagged};
use num_bigint::BigUint;
use num_traits::One;

use crate::input::error::{Problem, Result};
use crate::input::found::Claim;
use crate::input::limits;
use crate::input::number::literal;
use crate::input::piece::{Found, Piece, Role};

/// The object identifier 1.2.840.10045.1.1, which marks a curve over a prime field.
const PRIME_FIELD: [u8; 7] = [0x2a, 0x86, 0x48, 0xce, 0x3d, 1, 1];

const LIKE_RSA: &str = "read two integers as DH parameters, but an RSA public key looks the same";

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    /// PKCS #3.
    Dh,
    X942,
    Dsa,
    Curve,
}

/// A SEQUENCE that starts with an INTEGER, or a curve's name. No text has these control characters.
pub(crate) fn is_in(bytes: &[u8]) -> bool {
    let is_sequence = matches!(bytes, [0x30, ..=0x7f, 2, ..] | [0x30, 0x81, _, 2, ..]);
    is_sequence
        || matches!(
            bytes,
            [0x30, 0x82, _, _, 2, ..] | [6, ..16, 0x2a | 0x2b, ..]
        )
}

pub(crate) fn read(bytes: &[u8]) -> Result<Found<'static>> {
    let mut found = Found::default();
    found.pieces.extend(parse(bytes, None, 1)?);
    let is_odd = |g: &Piece| g.text().ends_with(|digit| "13579bdf".contains(digit));
    // No RSA exponent is even.
    if matches!(&found.pieces[..], [_, g] if g.name == Some("g") && is_odd(g)) {
        found.remarks.warn(1, Problem::Remark(LIKE_RSA));
    }
    Ok(found)
}

/// Without a `kind`, which a PEM block states, the contents must tell it.
pub(super) fn parse<'a>(
    der: &[u8],
    kind: Option<Kind>,
    line: usize,
) -> Result<Vec<Piece<'a>>, Problem> {
    let container = if kind.is_some() { "PEM block" } else { "DER" };
    let damaged = |error: der::Error| Problem::Damaged(container, error.to_string());
    let whole = AnyRef::from_der(der).map_err(damaged)?;
    if whole.tag() == Tag::ObjectIdentifier {
        return Err(Problem::NamedCurve);
    }
    let members = members(whole).map_err(damaged)?;
    let (named, claim) = match (kind.or_else(|| kind_of(&members)), &members[..]) {
        (Some(Kind::Dh), &[p, g, ..]) => (vec![("p", p), ("g", g)], Claim::SafePrime),
        (Some(Kind::X942), &[p, g, q, ..]) => (vec![("p", p), ("g", g), ("q", q)], Claim::Prime),
        (Some(Kind::Dsa), &[p, q, g]) => (vec![("p", p), ("q", q), ("g", g)], Claim::Prime),
        (Some(Kind::Curve), &[_, field, _, _, order, ref cofactor @ ..]) => {
            let mut named = match self::members(field).map_err(damaged)?[..] {
                [kind, p] if kind.value() == PRIME_FIELD => vec![("p", p), ("order", order)],
                _ => vec![("order", order)],
            };
            named.extend(cofactor.first().map(|&cofactor| ("cofactor", cofactor)));
            (named, Claim::Prime)
        }
        (None, _) => return Err(Problem::Binary),
        _ => return Err(Problem::Damaged(container, "wrong count of fields".into())),
    };
    let piece = |(name, integer): (_, AnyRef<'_>)| {
        let value = integer.decode_as::<UintRef<'_>>().map_err(damaged)?;
        let mut piece = Piece::new(line, Some(name), "", Role::of_parameter(name, claim));
        (piece.text, piece.sources) = (Ok(literal::of_bytes(value.as_bytes()).into()), Vec::new());
        Ok(piece)
    };
    named.into_iter().map(piece).collect()
}

fn members(sequence: AnyRef<'_>) -> der::Result<Vec<AnyRef<'_>>> {
    sequence.sequence(|fields| {
        let mut members = Vec::new();
        while !fields.is_finished() {
            members.push(AnyRef::decode(fields)?);
            members.truncate(limits::FIELDS);
        }
        Ok(members)
    })
}

/// Bare DER has no label. DSA has p, q, g, where X9.42 has p, g, q; and q is the one to divide p - 1.
fn kind_of(members: &[AnyRef<'_>]) -> Option<Kind> {
    let is_order = |q: &AnyRef<'_>, p: &AnyRef<'_>| {
        let [q, p] = [q, p].map(|integer| BigUint::from_bytes_be(integer.value()));
        q.bits() > 64 && p.bits() <= limits::NUMBER_BITS && (p % q).is_one()
    };
    match members {
        [version, field, _, _, _, ..] if version.value() == [1] && field.tag() == Tag::Sequence => {
            Some(Kind::Curve)
        }
        // A private key starts with its version, and an RSA public key mostly ends in 65537.
        [version, ..] if matches!(version.value(), [0 | 1]) => None,
        [_, exponent] if exponent.value() == [1, 0, 1] => None,
        [p, q, _] if is_order(q, p) => Some(Kind::Dsa),
        [p, _, q, ..] if is_order(q, p) => Some(Kind::X942),
        [_, _] => Some(Kind::Dh),
        [_, _, secret_bits] if secret_bits.value().len() <= 8 => Some(Kind::Dh),
        _ => None,
    }
}
