//! Why there is no certificate.

use std::io;
use std::path::PathBuf;

use aks_schema::{Certificate, Claim, Witness, limits};

use crate::descent::SEARCH_BITS;
use crate::{Kernel, Method, Shard};

/// Why there is no certificate. None of these says that n is composite.
///
/// Each displays as a whole sentence, with its cause and any way out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// n is 0 or 1.
    #[error("0 and 1 are neither prime nor composite; n must be at least 2")]
    BelowTwo,
    /// n is too long for a certificate of either verdict.
    #[error("n has {bits} bits, past the limit of {}", limits::COMPOSITE_BITS)]
    #[non_exhaustive]
    TooLarge {
        /// bits(n).
        bits: u64,
    },
    /// n has no quick witness, and is too long for the method to prove it prime.
    #[error(
        "undecided: {}, and its {bits} bits are past the limit of {}",
        if *strong_test {
            "no quick witness shows that n is composite"
        } else {
            "n is too long for a plan to try the strong test that may show it composite"
        },
        limit_of_proofs(*alternative)
    )]
    #[non_exhaustive]
    Undecided {
        /// bits(n).
        bits: u64,
        /// Whether n passed a strong test. [`quick_plan`](crate::quick_plan) leaves out one that takes long.
        strong_test: bool,
        /// A method that may reach n.
        alternative: Option<Method>,
    },
    /// The one congruence of [`Method::Agrawal`] or [`Method::Congruence`] holds, which is no proof.
    #[error("undecided: {}", why_no_proof(*method, *r, *a))]
    #[non_exhaustive]
    CongruenceHolds {
        /// The method.
        method: Method,
        /// r.
        r: u64,
        /// a.
        a: u64,
    },
    /// [`Options::congruence`](crate::Options::congruence) is not one that a witness may have.
    #[error("cannot test the congruence with r = {r} and a = {a}: {reason}")]
    #[non_exhaustive]
    NoSuchCongruence {
        /// r.
        r: u64,
        /// a.
        a: u64,
        /// The limit in the way.
        reason: String,
    },
    /// A step of [`Method::Periods`] failed, and yet n seems to be prime.
    #[error(
        "undecided: a step of the method periods failed, as it does only for a composite n, but no \
         strong test confirms that; if there is a checkpoint, remove it, and try again"
    )]
    NoWitness,
    /// The method has no parameters for n within the format's limits.
    #[error(
        "the method {method} cannot reach this n of {bits} bits: {reason}; {}",
        way_out(*alternative)
    )]
    #[non_exhaustive]
    OutOfReach {
        /// The method.
        method: Method,
        /// bits(n).
        bits: u64,
        /// The limit in the way, with its figure.
        reason: String,
        /// A method that may reach n.
        alternative: Option<Method>,
    },
    /// More congruences were asked for than a certificate may hold.
    #[error(
        "{asked} congruences were asked for, past the limit of {}",
        limits::CONGRUENCES
    )]
    #[non_exhaustive]
    TooManyCongruences {
        /// The value of [`Options::min_congruences`](crate::Options::min_congruences).
        asked: u64,
    },
    /// Not even one congruence fits in the memory allowed.
    #[error(
        "the proof needs {} MiB of memory, and {} MiB are available; use a machine with more, plan \
         more congruences (each is then smaller), or move to a smaller prime with the method descent",
        needed.div_ceil(1 << 20),
        available >> 20
    )]
    #[non_exhaustive]
    Memory {
        /// The bytes needed with one congruence at a time, or by the search for links.
        needed: u64,
        /// The value of [`Options::memory`](crate::Options::memory).
        available: u64,
    },
    /// This CPU cannot run the kernel that was asked for.
    #[error("this CPU cannot run the kernel {0}; the best that it has is {best}", best = Kernel::best())]
    KernelUnavailable(Kernel),
    /// The shard's index is not below its count.
    #[error("there is no shard {}/{}: shards are numbered from 0 to one below their count", .0.index, .0.count)]
    NoSuchShard(Shard),
    /// A shard was asked for without a checkpoint directory.
    #[error("a shard needs a checkpoint directory to put its work in")]
    ShardWithoutCheckpoint,
    /// The checkpoint directory, or a file in it, could not be read or written.
    #[error("cannot use the checkpoint {path:?}: {cause}")]
    #[non_exhaustive]
    Checkpoint {
        /// The directory or file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The callback cancelled the proof. With a checkpoint directory, the work so far is saved.
    #[error("cancelled")]
    Cancelled,
    /// [`Options::safe`](crate::Options::safe) was set, and (n − 1)/2 is not prime.
    #[error("n is not a safe prime: (n - 1)/2 {}", why_not_prime(half.as_deref()))]
    #[non_exhaustive]
    NotSafe {
        /// The certificate that (n − 1)/2 is composite. There is none if n is 2 or 3.
        half: Option<Box<Certificate>>,
    },
    /// [`Options::safe`](crate::Options::safe) was set with a method that cannot show it.
    #[error("only the method descent proves that n is a safe prime")]
    SafeWithoutDescent,
    /// [`Options::descend_to`](crate::Options::descend_to) is 0 or 1.
    #[error("a descent cannot end below 2 bits, since no prime is so short")]
    DescendsTooFar,
    /// The search for links has run out.
    #[error(
        "undecided: the method {method} found no links from this n of {bits} bits; {}",
        way_out(Some(if *method == Method::Cheng { Method::Descent } else { Method::Auto }))
    )]
    #[non_exhaustive]
    NoLinks {
        /// The method.
        method: Method,
        /// bits(n).
        bits: u64,
    },
}

fn why_not_prime(half: Option<&Certificate>) -> String {
    let Some(Claim::Composite { witness }) = half.map(|half| &half.claim) else {
        return "is below 2".to_owned();
    };
    match witness {
        Witness::Factor { factor } => format!("is composite, with the factor {factor}"),
        Witness::Power { exponent, .. } => format!("is a perfect power, with exponent {exponent}"),
        Witness::Strong { .. } => "is composite, as it fails a strong test".to_owned(),
        _ => "is composite, as it fails a congruence".to_owned(),
    }
}

/// The programs that go further.
const PEERS: &str = "CM or Primo, and then aks-convert";

fn limit_of_proofs(alternative: Option<Method>) -> String {
    match alternative {
        Some(method) => format!(
            "{} for AKS alone; use the method {method}",
            limits::PRIME_BITS
        ),
        None => format!(
            "{SEARCH_BITS} for a prime of no special form, in which neither n - 1 nor n + 1 has \
             enough small factors; at this size use {PEERS}"
        ),
    }
}

fn why_no_proof(method: Method, r: u64, a: u64) -> String {
    match method {
        Method::Agrawal => format!(
            "(X - 1)^n = X^n - 1 holds modulo n and X^{r} - 1, so n is prime if Agrawal's \
             conjecture is true. The conjecture is doubted, so this is no proof; for one, use the \
             method auto"
        ),
        _ => format!(
            "(X + {a})^n = X^n + {a} holds modulo n and X^{r} - 1. One congruence proves nothing: \
             every prime passes it, but a composite may too, as 1729 = 7 * 13 * 19 does with r = 3. \
             A proof needs an r modulo which n has a large order, and many values of a; the method \
             aks chooses them"
        ),
    }
}

fn way_out(alternative: Option<Method>) -> String {
    match alternative {
        Some(method) => format!("use the method {method}"),
        None => format!("use {PEERS}"),
    }
}
