//! The `links` step. Each link shows that if q is prime, so is N. The format's N is `n` here.

use crate::context::{Context, in_parallel};
use crate::integer::{bits, compare_power, parse, prime_factors, size};
use crate::{Error, Flaw, LinkFlaw, Step, Value, error::Result};
use crate::{curve::Chain, lucas::Sequences, modulus::Modulus};
use aks_schema::{Certificate, Decimal, Link, PrimePower};
use dashu_int::ops::{BitTest, DivRem, Gcd};
use dashu_int::{UBig, monty::MontgomeryRepr};
use std::iter::zip;

/// A link, with all that is needed to check it alone.
pub(super) struct Placed<'a> {
    pub(super) index: u64,
    link: &'a Link,
    /// The certificate's n for the first link, and then the q of the link before.
    n: UBig,
    q: UBig,
    is_last: bool,
}

/// Every link of a certificate, each with the N that it is about.
pub(super) fn place(certificate: &Certificate) -> Vec<Placed<'_>> {
    let links = certificate.links();
    let numbers = std::iter::once(&certificate.n).chain(links.iter().map(Link::q));
    let placed = zip(0.., zip(links, numbers)).map(|(index, (link, n))| Placed {
        index,
        link,
        n: parse(n),
        q: parse(link.q()),
        is_last: index + 1 == links.len() as u64,
    });
    placed.collect()
}

/// The n of the context is that of `last`.
pub(super) fn check(cx: &Context, links: &[Placed]) -> Result {
    for placed in links.iter().filter(|x| x.link.kind() == "elliptic") {
        cx.expect(bits(&placed.q).saturating_sub(1) * placed.work_for_each_bit());
    }
    in_parallel(links, |placed| placed.holds(cx))
}

impl Placed<'_> {
    fn holds(&self, cx: &Context) -> Result {
        let Self { n, q, is_last, .. } = self;
        self.require(UBig::ONE < *q && q < n, LinkFlaw::QOutOfRange)?;
        self.require(!is_last || q == cx.n, LinkFlaw::EndsElsewhere)?;
        match self.link {
            Link::Pocklington { base, .. } => self.pocklington(cx, base),
            Link::Elliptic { a, b, x, y, .. } => self.elliptic(cx, [a, b, x, y]),
            Link::Lucas { factors, trace, .. } => self.lucas(cx, factors, trace),
            _ => Err(Error::Unsupported),
        }
    }

    fn pocklington(&self, cx: &Context, base: &Decimal) -> Result {
        let (n, q, base) = (&self.n, &self.q, self.below_n("base", base)?);
        self.require((q + 1u8).sqr() > *n, LinkFlaw::SmallFactor)?;
        let (cofactor, remainder) = (n - 1u8).div_rem(q);
        self.require(remainder.is_zero(), LinkFlaw::NotDivisor)?;
        cx.expect(bits(&cofactor) + bits(q));
        let modulus = Modulus::new(n);
        let power = modulus.power(cx, &base, &cofactor)?;
        self.require(modulus.power(cx, &power, q)?.is_one(), LinkFlaw::Fermat)?;
        // The power is not 0, since its q-th power is 1.
        self.coprime_to_n(power - 1u8, LinkFlaw::WeakBase)
    }

    fn elliptic(&self, cx: &Context, [a, b, x, y]: [&Decimal; 4]) -> Result {
        let (a, b) = (self.below_n("a", a)?, self.below_n("b", b)?);
        let (x, y) = (self.below_n("x", x)?, self.below_n("y", y)?);
        self.require((&self.q - 1u8).sqr() > &self.n * 4u8, LinkFlaw::SmallOrder)?;
        self.coprime_to_n((a.pow(3) * 4u8 + b.sqr() * 27u8) * 6u8, LinkFlaw::Singular)?;
        let on_curve = y.sqr() % &self.n == (x.pow(3) + &a * &x + b) % &self.n;
        self.require(on_curve, LinkFlaw::OffCurve)?;
        self.chain_ends_in_minus_p(cx, [a, x, y])
    }

    /// (q − 1)·P = (x, −y). Montgomery's form needs an odd N > 1: N is above q, and coprime to 6.
    fn chain_ends_in_minus_p(&self, cx: &Context, numbers: [UBig; 3]) -> Result {
        let (modulus, multiple) = (MontgomeryRepr::new(self.n.clone()), &self.q - 1u8);
        let [a, x, y] = numbers.map(|number| modulus.reduce(number));
        let mut chain = Chain::new(a, (x, y));
        for bit in (0..multiple.bit_len() - 1).rev() {
            chain = chain.next(multiple.bit(bit));
            cx.advance(self.work_for_each_bit())?;
        }
        // P is now (x·Z², y·Z³). As 2y was the first denominator, y·Z³ is a unit exactly if Z is.
        let [r, (x, y)] = chain.end();
        self.coprime_to_n(y.residue(), |_| LinkFlaw::Denominator)?;
        self.require(r == (x, -y), LinkFlaw::WrongOrder)
    }

    fn lucas(&self, cx: &Context, factors: &[PrimePower], trace: &Decimal) -> Result {
        let (trace, f) = (self.below_n("trace", trace)?, self.f(cx, factors)?);
        self.require((&f - 1u8).sqr() > self.n, LinkFlaw::SmallF)?;
        // The divisor 1 gives V_F itself. A q that is also listed divides F twice.
        let listed = factors.iter().map(|factor| UBig::from(factor.prime));
        let divisors = [vec![UBig::ONE], listed.collect(), vec![self.q.clone()]].concat();
        let modulus = &Modulus::new(&self.n);
        let work = self.work_for_each_bit() / 8;
        let sequences = Sequences { cx, modulus, work };
        let mut terms = sequences.terms(&trace, &f, &divisors)?.into_iter();
        self.require(terms.next() == Some(2u8.into()), LinkFlaw::NoPeriod)?;
        let mut product = UBig::ONE;
        for term in terms {
            product = modulus.multiply(&product, &(term + &self.n - 2u8));
            cx.advance(0)?;
        }
        self.coprime_to_n(product, LinkFlaw::WeakTrace)
    }

    /// F = q · ∏ prime^exponent. Each power is measured before it is computed.
    fn f(&self, cx: &Context, factors: &[PrimePower]) -> Result<UBig> {
        let (mut f, mut before, most) = (self.q.clone(), 1, &self.n + 1u8);
        for &PrimePower { prime, exponent } in factors {
            self.require(prime_factors(prime) == [prime], LinkFlaw::NotPrime(prime))?;
            self.require(prime > before, LinkFlaw::NotIncreasing(prime))?;
            self.require(exponent > 0, LinkFlaw::ZeroExponent(prime))?;
            let fits = compare_power(&prime.into(), exponent, &(&most / &f)).is_le();
            self.require(fits, LinkFlaw::LargeF)?;
            (f, before) = (f * UBig::from(prime).pow(size(exponent)), prime);
            cx.advance(0)?;
        }
        Ok(f)
    }

    /// It only weighs the reports of progress.
    fn work_for_each_bit(&self) -> u64 {
        bits(&self.n).pow(2)
    }

    fn below_n(&self, key: &'static str, decimal: &Decimal) -> Result<UBig> {
        let number = parse(decimal);
        self.require(number < self.n, LinkFlaw::NotReduced(key))?;
        Ok(number)
    }

    fn coprime_to_n(&self, x: UBig, flaw: fn(Value) -> LinkFlaw) -> Result {
        let gcd = x.gcd(&self.n);
        self.require(gcd.is_one(), flaw(Value::of(gcd)))
    }

    fn require(&self, holds: bool, flaw: LinkFlaw) -> Result {
        let error = Error::Invalid(Step::Links, Flaw::Link(self.index, flaw));
        holds.then_some(()).ok_or(error)
    }
}
