//! The work on one number: a plan, a shard or a proof.

use std::time::Instant;

use aks_cli::console::atomic::Readers;
use aks_cli::console::{escape, escape_path, human_duration, shorten_numbers};
use aks_cli::input::Claim;
use aks_prover::{Certificate, Decimal, Error, Options, Outlook, Shard, Verdict};

use crate::archive::{Occupant, Slot, Stored};
use crate::context::Context;
use crate::item::Item;
use crate::trouble::Trouble;
use crate::watch::Watch;
use crate::{describe, paper, rescue};

/// How the work on one number ended, if the run can go on.
pub(crate) enum Ending {
    Planned(Outlook),
    ShardDone {
        summary: String,
    },
    /// The certificate is still to be written.
    Proved {
        verdict: Verdict,
        text: String,
        summary: String,
    },
    /// The archive has a certificate.
    Archived {
        verdict: Verdict,
        /// The summary of its proof, if it is new.
        news: Option<String>,
        summary: String,
    },
    /// A safe prime was asked for, and (n − 1)/2 is not prime.
    NotSafe {
        reason: String,
        /// The ending for the places, if there are any, that ask only for a prime.
        otherwise: Option<Box<Self>>,
    },
    Refused(String),
}

pub(crate) struct Job<'a> {
    pub(crate) context: &'a Context<'a>,
    pub(crate) item: &'a Item,
    pub(crate) n: &'a Decimal,
    /// This number's share of the memory.
    pub(crate) memory: Option<u64>,
    pub(crate) watch: &'a Watch<'a>,
}

impl Job<'_> {
    /// Serves all the places of the number.
    pub(crate) fn run(&self) -> Result<Ending, Trouble> {
        let demand = self.item.demand;
        let mut ending = self.attempt(demand.strongest)?;
        if let Ending::NotSafe { otherwise, .. } = &mut ending
            && demand.weakest == Claim::Prime
        {
            *otherwise = Some(self.attempt(Claim::Prime)?.into());
        }
        Ok(ending)
    }

    fn attempt(&self, claim: Claim) -> Result<Ending, Trouble> {
        let mut options = self.context.options.clone();
        options.memory = self.memory;
        options.safe = claim == Claim::SafePrime;
        options.owner_only = self.item.demand.is_secret;
        let archive = self.context.destination.archive();
        let slot = archive.map(|archive| archive.slot(self.n, options.safe, self.readers()));
        if let Some(slot) = &slot
            && !self.context.arguments.plan
            && let Some(occupant) = slot.occupant()
        {
            return Ok(self.leave(slot, occupant));
        }
        match self.compute(&options, slot.as_ref()) {
            Err(Trouble::Prover(error)) => self.failure(error, &options),
            ending => ending,
        }
    }

    fn failure(&self, error: Error, options: &Options) -> Result<Ending, Trouble> {
        let reason = match error {
            Error::Cancelled => return self.watch.why_cancelled().map(Ending::Refused),
            // A checkpoint directory that fails for one number would fail for all.
            Error::Checkpoint { .. } => return Err(error.into()),
            // A factor of (n − 1)/2 would tell something of n.
            Error::NotSafe { .. } if self.item.demand.is_secret => {
                format!("{} is not a safe prime", self.item.name())
            }
            Error::NotSafe { .. } => shorten_numbers(&error.to_string()),
            _ => {
                let reason = describe::refusal(self.n, &error, options);
                return Ok(Ending::Refused(escape(&reason)));
            }
        };
        Ok(Ending::NotSafe {
            reason,
            otherwise: None,
        })
    }

    fn compute(&self, options: &Options, slot: Option<&Slot<'_>>) -> Result<Ending, Trouble> {
        let Self { n, item, watch, .. } = *self;
        let (arguments, start) = (self.context.arguments, Instant::now());
        let took = || human_duration(start.elapsed());
        if arguments.plan {
            let outlook = aks_prover::quick_plan(n, options, |event| watch.hear(event))?;
            return Ok(Ending::Planned(outlook));
        }
        if let Some((index, count)) = arguments.shard() {
            let shard = Shard { index, count };
            match aks_prover::prove_shard(n, options, shard, |event| watch.hear(event)) {
                // Findings are for the run that assembles the certificate.
                Ok(()) | Err(Error::NotSafe { .. }) => {}
                Err(error) => return Err(error.into()),
            }
            let (work, option) = if arguments.links_only {
                ("the search for the links".to_owned(), "--links-only")
            } else {
                (format!("shard {index}/{count}"), "--shard")
            };
            let (n, took) = (item.name(), took());
            let summary =
                format!("{work} of {n} is done ({took}); run without {option} for the certificate");
            return Ok(Ending::ShardDone { summary });
        }
        let certificate = aks_prover::prove(n, options, |event| watch.hear(event))?;
        let step = paper::last_step(&certificate, options.method);
        let summary = match item.public() {
            Some(_) => format!("{}{step} ({})", describe::certificate(&certificate), took()),
            // r, a last q and a witness each tell something of n.
            None => format!("{} is {} ({})", item.name(), certificate.verdict(), took()),
        };
        let text = match slot {
            // Stored at once, so that no finished proof is lost while it waits for an earlier one.
            Some(slot) => return self.store(slot, &certificate, summary),
            None if item.file.is_some() => certificate.to_json_line(),
            None => certificate.to_json(),
        };
        Ok(Ending::Proved {
            verdict: certificate.verdict(),
            text,
            summary,
        })
    }

    fn store(
        &self,
        slot: &Slot<'_>,
        certificate: &Certificate,
        summary: String,
    ) -> Result<Ending, Trouble> {
        let text = certificate.to_json() + "\n";
        let keep = || {
            rescue::keep(None, self.readers(), &self.context.progress, |out| {
                out.write_all(text.as_bytes())
            })
        };
        let remark = match slot.store(&text) {
            Ok(Stored::New) => String::new(),
            Ok(Stored::InPlaceOf(old)) => {
                format!("; the one that showed less is now {}", escape_path(&old))
            }
            Ok(Stored::Not(Occupant::Other(problem))) => {
                let reason = self.blocked(slot, &problem);
                return Ok(Ending::Refused(format!("{reason}; {}", keep())));
            }
            Ok(Stored::Not(occupant)) => return Ok(self.leave(slot, occupant)),
            Err(trouble) => return Err(trouble.and(keep())),
        };
        let news = format!("{summary} -> {}{remark}", escape_path(&slot.path));
        Ok(self.archived(slot, certificate.verdict(), Some(news)))
    }

    fn leave(&self, slot: &Slot<'_>, occupant: Occupant) -> Ending {
        match occupant {
            Occupant::Other(problem) => Ending::Refused(self.blocked(slot, &problem)),
            Occupant::Certificate(verdict) => self.archived(slot, verdict, None),
        }
    }

    fn archived(&self, slot: &Slot<'_>, verdict: Verdict, news: Option<String>) -> Ending {
        let (n, path) = (self.item.name(), escape_path(&slot.path));
        Ending::Archived {
            verdict,
            news,
            summary: format!("{n} is skipped: {path} already claims that it is {verdict}"),
        }
    }

    fn blocked(&self, slot: &Slot<'_>, problem: &str) -> String {
        let (n, path) = (self.item.name(), escape_path(&slot.path));
        format!("{path} {problem}; it is left alone, so move it away to prove {n}")
    }

    fn readers(&self) -> Readers {
        Readers::of_secret(self.item.demand.is_secret)
    }
}
