//! Why a check did not succeed.

use crate::Step;
use aks_schema::Family;
use std::fmt;

pub(crate) type Result<T = (), E = Error> = std::result::Result<T, E>;

/// A check that did not succeed, and how far it came.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{error}")]
#[non_exhaustive]
pub struct Failure {
    /// The steps that held before it stopped, in checking order.
    pub passed: Vec<Step>,
    /// Why it stopped.
    pub error: Error,
}

/// Why a check stopped. Only [`Invalid`](Self::Invalid) says that the certificate is wrong.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// This step fails, for this reason.
    #[error("the {0} step fails: {1}")]
    Invalid(Step, Flaw),
    /// The certificate breaks an encoding rule or a limit, so no step was run.
    #[error(transparent)]
    Refused(#[from] aks_schema::Error),
    /// The selection has no steps.
    #[error("no step is selected")]
    NothingSelected,
    /// The selection names this step, which the certificate lacks.
    #[error("the certificate has no {0} step")]
    NoSuchStep(Step),
    /// The selection names this a, which is in none of the selected steps.
    #[error("there is no congruence with a = {0} to check")]
    NoSuchCongruence(u64),
    /// The schema crate knows a method or a witness that this release of the checker does not.
    #[error("this release cannot check that kind of certificate")]
    Unsupported,
    /// The bytes that one congruence needs, and the fewer bytes that it may use.
    #[error("one congruence needs {} MiB of memory, and {} MiB are available", .0.div_ceil(1 << 20), .1 >> 20)]
    Memory(u64, u64),
    /// The callback cancelled the check during this step.
    #[error("cancelled during the {0} step")]
    Cancelled(Step),
    /// The selection names the link with this index, which is in none of the selected steps.
    #[error("there is no link {0} to check")]
    NoSuchLink(u64),
}

/// The condition that a certificate breaks. Each message shows what its values are.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// A field differs from its definition: what it is, its true value, and its claimed value.
    #[error("{0} is {1}, not {2}")]
    Mismatch(String, Value, Value),
    /// The strong test needs an odd n.
    #[error("n is even")]
    Even,
    /// A base of `screen` is a strong witness.
    #[error("n is composite: it fails the strong test to base {0}")]
    Screened(Value),
    /// A record of `perfect_power` does not enclose n.
    #[error("n is not strictly between {0}^{1} and ({0} + 1)^{1}")]
    Root(Value, u64),
    /// n has no order mod r.
    #[error("r = {0} is not coprime to n")]
    NotCoprime(u64),
    /// The order is too small for `aks`.
    #[error("the order of n mod {0} is {1}, which is not above floor(lg^2 n) = {2}")]
    SmallOrder(u64, u64, u64),
    /// r is too small for `bernstein`.
    #[error("r is 2, and must be at least 3")]
    SmallR,
    /// n is not a primitive root mod r.
    #[error("the order of n mod {0} is {1}, and must be r - 1")]
    NotPrimitive(u64, u64),
    /// r does not suit the degree of f.
    #[error("r = {0} does not divide n^{1} - 1")]
    NotDivisor(u64, usize),
    /// y^n is no root of f.
    #[error("f(y^n) is not 0 modulo n and f")]
    NotConjugate,
    /// The order of y does not divide n^d − 1.
    #[error("y^(n^{0} - 1) is not 1 modulo n and f")]
    NotRootOfUnity(usize),
    /// `inverse` is wrong, or there is none.
    #[error("the inverse times the product that it must invert is not 1")]
    Inverse,
    /// S is empty.
    #[error("there are no congruences")]
    NoCongruences,
    /// S is not strictly increasing.
    #[error("the values of a must increase, but {0} is followed by {1}")]
    NotIncreasing(u64, u64),
    /// c or k is out of range.
    #[error("k <= c < t and k <= m must hold, but k = {0}, c = {1}, t = {2} and m = {3}")]
    Split(
        /// The claimed k.
        u64,
        /// The claimed c.
        u64,
        /// The method's t.
        u64,
        /// The method's m.
        u64,
    ),
    /// The counting bound does not hold.
    #[error("the congruences are too few: the product of the binomials is below n^{0}")]
    TooFew(u64),
    /// A member of a family is not coprime to n.
    #[error("the family {0} is not coprime to n: the gcd is {1}")]
    CommonFactor(Family, Value),
    /// An a of `bernstein` fails Fermat's test.
    #[error("{0}^(n - 1) is not 1 mod n")]
    Fermat(Value),
    /// A congruence of a proof fails.
    #[error("(X + {0})^n is not X^n + {0}")]
    CongruenceFails(u64),
    /// A `power` witness is wrong.
    #[error("{0}^{1} is not n, or the exponent is below 2")]
    NotPower(Value, u64),
    /// A `factor` witness is wrong.
    #[error("{0} is not a factor of n between 2 and n - 1")]
    NotFactor(Value),
    /// The base of a `strong` witness is out of range.
    #[error("the base {0} is not between 2 and n - 2")]
    Base(Value),
    /// A `strong` witness is wrong.
    #[error("n passes the strong test to base {0}, so that is no witness")]
    Liar(Value),
    /// A `congruence` witness is wrong.
    #[error("(X + {0})^n is X^n + {0}, so that is no witness")]
    CongruenceHolds(u64),
    /// In `screen`, the n of a descent's `last` is even.
    #[error("last.n is even")]
    LastEven,
    /// A base of `screen` is a strong witness for the n of a descent's `last`.
    #[error("last.n is composite: it fails the strong test to base {0}")]
    LastScreened(Value),
    /// The link with this index, counted from 0, breaks this condition.
    #[error("link {0}: {1}")]
    Link(u64, LinkFlaw),
    /// For `periods`, X^n is no root of f.
    #[error("f(X^n) is not 0 modulo n and f")]
    NotRoot,
    /// For `periods`, raising X to the power n, d times, does not lead back to X.
    #[error("X^(n^{0}) is not X modulo n and f")]
    NoPeriod(u64),
    /// An entry of `inverse` is out of range.
    #[error("an entry of the inverse is not below n")]
    InverseNotReduced,
}

/// The condition that a link breaks. N is the number that the link is about.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LinkFlaw {
    /// q is out of range.
    #[error("q is not between 2 and N - 1")]
    QOutOfRange,
    /// The last link leads to another number than the one that `last` is about.
    #[error("it is the last link, but its q is not last.n")]
    EndsElsewhere,
    /// The value of this key is out of range.
    #[error("{0} is not below N")]
    NotReduced(&'static str),
    /// q is too small for `pocklington`.
    #[error("q is too small: (q + 1)^2 is not above N")]
    SmallFactor,
    /// q is no factor of N − 1.
    #[error("q does not divide N - 1")]
    NotDivisor,
    /// The base fails Fermat's test.
    #[error("base^(N - 1) is not 1 mod N")]
    Fermat,
    /// Modulo some factor of N, the order of the base may lack the factor q.
    #[error("base^((N - 1)/q) - 1 is not coprime to N: the gcd is {0}")]
    WeakBase(Value),
    /// q is too small for `elliptic`.
    #[error("q is too small: (q - 1)^2 is not above 4N")]
    SmallOrder,
    /// Modulo some factor of N, the curve is no elliptic curve.
    #[error("6 (4a^3 + 27b^2) is not coprime to N: the gcd is {0}")]
    Singular(Value),
    /// P is not on the curve.
    #[error("the point (x, y) is not on the curve")]
    OffCurve,
    /// The chain for (q − 1)·P is not defined.
    #[error("a denominator on the way to (q - 1) P is not coprime to N")]
    Denominator,
    /// The chain ends in another point.
    #[error("(q - 1) P is not (x, -y)")]
    WrongOrder,
    /// This listed prime is not above the one before it.
    #[error("the primes must increase, but {0} is not above the one before")]
    NotIncreasing(u64),
    /// This listed prime is none.
    #[error("the listed factor {0} is not prime")]
    NotPrime(u64),
    /// This listed prime has the exponent 0.
    #[error("the exponent of {0} is 0")]
    ZeroExponent(u64),
    /// F is too large for `lucas`.
    #[error("F is above N + 1")]
    LargeF,
    /// F is too small for `lucas`.
    #[error("F is too small: (F - 1)^2 is not above N")]
    SmallF,
    /// The sequence is not back at its start after F steps.
    #[error("V_F is not 2 mod N")]
    NoPeriod,
    /// Modulo some factor of N, the sequence may be back at its start before F.
    #[error(
        "V_(F/l) - 2 is not coprime to N for some prime l of F: the gcd of their product is {0}"
    )]
    WeakTrace(Value),
}

/// A number, a name or a digest, as the format writes it. A long number is displayed cut short.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value(pub String);

impl Value {
    pub(crate) fn of(value: impl ToString) -> Self {
        Self(value.to_string())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, length) = (&self.0, self.0.len());
        match text.get(length.saturating_sub(12)..) {
            Some(last) if length > 64 => write!(f, "{text:.12}...{last} ({length} digits)"),
            _ => f.pad(text),
        }
    }
}
