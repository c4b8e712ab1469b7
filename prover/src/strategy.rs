//! The options, resolved once: which route leads to the last q, and which AKS test proves it.

use aks_schema::limits;

use crate::descent::Kinds;
use crate::{Error, Method, Options};

/// All that decides a certificate, besides n.
#[derive(Clone, Copy)]
pub(crate) struct Strategy {
    /// Its name in messages and checkpoints. Nothing is decided by it.
    pub(crate) name: Method,
    pub(crate) route: Route,
    pub(crate) kinds: Kinds,
    pub(crate) test: Test,
    /// The one congruence to test in place of a proof, if any.
    pub(crate) lone: Option<Lone>,
    /// The fewest congruences to plan.
    pub(crate) least_s: u64,
}

/// The way from n to the last q.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    /// n itself is proved.
    Direct,
    /// At most one link, to a q that is cheap to prove.
    OneLink,
    /// Links down to a q of at most so many bits. If `safe`, the first leads to (n − 1)/2.
    Down { bits: u64, safe: bool },
}

/// The AKS test of the last q.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Test {
    /// The steps of the paper, with no quick witness before them.
    Aks,
    Bernstein,
    Kummer,
    /// One of those three, by the length of q.
    BySize,
    /// The cheapest plan of those three.
    Cheapest,
    /// The `kummer` plan that made q cheap enough for [`Route::OneLink`].
    Cheng,
    Periods,
}

/// A congruence that is tested alone, with no quick witness before it.
#[derive(Clone, Copy)]
pub(crate) enum Lone {
    Agrawal,
    Chosen { r: u64, a: u64 },
}

impl Strategy {
    pub(crate) fn resolve(options: &Options) -> Result<Self, Error> {
        let (bits, safe) = (options.descend_to, options.safe);
        let least_s = options.min_congruences.max(1);
        let (route, test) = match options.method {
            Method::Auto => (Route::Direct, Test::BySize),
            Method::Aks | Method::Agrawal | Method::Congruence => (Route::Direct, Test::Aks),
            Method::Bernstein => (Route::Direct, Test::Bernstein),
            Method::Kummer => (Route::Direct, Test::Kummer),
            Method::Periods => (Route::Direct, Test::Periods),
            Method::Cheng if least_s == 1 => (Route::OneLink, Test::Cheng),
            Method::Cheng => (Route::OneLink, Test::Kummer),
            Method::Descent => (Route::Down { bits, safe }, Test::Cheapest),
        };
        let lone = match (options.method, options.congruence) {
            (Method::Agrawal, _) => Some(Lone::Agrawal),
            (Method::Congruence, (r, a)) => Some(Lone::Chosen { r, a }),
            _ => None,
        };
        match route {
            _ if least_s > limits::CONGRUENCES && test != Test::Aks => {
                Err(Error::TooManyCongruences { asked: least_s })
            }
            Route::Direct | Route::OneLink if safe => Err(Error::SafeWithoutDescent),
            Route::Down { bits: ..2, .. } => Err(Error::DescendsTooFar),
            _ => Ok(Self {
                name: options.method,
                route,
                kinds: Kinds::All,
                test,
                lone,
                least_s,
            }),
        }
    }

    /// What takes over when a small n has no link.
    pub(crate) fn without_links(self) -> Self {
        Self {
            name: Method::Auto,
            route: Route::Direct,
            test: Test::BySize,
            ..self
        }
    }

    /// What decides the plan besides the method, for the name of a checkpoint's folder.
    pub(crate) fn plan_key(self) -> String {
        match self.lone {
            Some(Lone::Chosen { r, a }) => format!("{r}-{a}"),
            _ => self.least_s.to_string(),
        }
    }

    pub(crate) fn is_safe(self) -> bool {
        matches!(self.route, Route::Down { safe: true, .. })
    }

    /// The test to try first on a q of so many bits, and its name.
    pub(crate) fn first_choice(self, bits: u64) -> (Test, Method) {
        match (self.test, bits) {
            (Test::BySize, ..=20) => (Test::Aks, Method::Aks),
            (Test::BySize, ..=64) => (Test::Bernstein, Method::Bernstein),
            (Test::BySize, _) => (Test::Kummer, Method::Kummer),
            (test, _) => (test, self.name),
        }
    }
}
