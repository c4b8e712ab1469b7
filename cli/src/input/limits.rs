//! Every limit of the reader. `docs/numbers.md` lists those that a user can meet.

pub(super) use aks_schema::limits::COMPOSITE_BITS as NUMBER_BITS;

/// Values on the way may be larger than the result, as in (2^65537 + 1)/3.
pub(super) const WORKING_BITS: u64 = 2 * NUMBER_BITS;
/// The longest text of one number. The largest fits, in groups with three-byte spaces.
pub(super) const NUMBER_BYTES: usize = 100_000;
/// How deep parentheses, signs and powers may nest, and JSON, YAML and TOML too.
pub(super) const DEPTH: usize = 64;

/// The most text that is read, as UTF-8.
pub(super) const FILE_BYTES: usize = 64 << 20;
/// The most numbers, and the most lines besides blank ones and comments.
pub(super) const LINES: usize = 1_000_000;
/// The most values in JSON.
pub(super) const VALUES: usize = 10_000_000;
/// The most punctuation marks and line ends in YAML or TOML, whose parsers keep a token for each.
pub(super) const MARKS: usize = 1_000_000;
/// Digits in all the numbers of a file. Eight bytes such as `2^65535` stand for 19,729 of them.
pub(super) const FILE_DIGITS: u64 = 100_000_000;

/// Work is counted in products of two 64-bit words, as schoolbook arithmetic would need them.
pub(super) const NUMBER_WORK: u64 = 1 << 27;
pub(super) const FILE_WORK: u64 = 1 << 32;
/// The work of the tests for primes behind a doubt.
pub(super) const DOUBT_WORK: u64 = 1 << 32;
/// No longer number gets such a test, which would take seconds.
pub(super) const DOUBT_DIGITS: usize = 2_500;
/// Advice stops trying options once it has read this much text, or has made this many trials.
pub(super) const TRIAL_BYTES: usize = 16 << 20;
pub(super) const TRIALS: usize = 130;

/// Past this many, refused lines are only counted. So are notes, and so are warnings.
pub(super) const MESSAGES: usize = 10;
/// The most fields that a message lists.
pub(super) const FIELDS: usize = 30;
/// The most characters that a message quotes.
pub(super) const EXCERPT: usize = 40;
