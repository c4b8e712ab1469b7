//! The work on one number: a plan, a shard or a proof.

use std::time::Instant;

use aks_cli::console::{escape, escape_path, human_duration, shorten, shorten_numbers};
use aks_prover::{Certificate, Decimal, Error, Options, Outlook, Shard, Verdict};

use crate::archive::{Archive, Occupant, Stored};
use crate::context::Context;
use crate::trouble::Trouble;
use crate::watch::Watch;
use crate::{describe, rescue};

/// How the work on one number ended, if the run can go on.
pub(crate) enum Ending {
    Planned {
        /// Composite, if a quick witness shows it.
        verdict: Option<Verdict>,
        text: String,
    },
    ShardDone {
        summary: String,
    },
    Proved {
        verdict: Verdict,
        /// The certificate, unless it is in the archive by now.
        text: Option<String>,
        summary: String,
    },
    /// The archive has a certificate already.
    Skipped {
        verdict: Verdict,
        summary: String,
    },
    /// `--safe` was given, and (n − 1)/2 is not prime.
    NotSafe(String),
    Refused(String),
}

pub(crate) fn run(
    context: &Context<'_>,
    options: &Options,
    n: &Decimal,
    watch: &Watch<'_>,
) -> Result<Ending, Trouble> {
    if let Some(archive) = context.destination.archive()
        && !context.arguments.plan
        && let Some(occupant) = archive.occupant(n)
    {
        return Ok(leave(archive, n, occupant));
    }
    match compute(context, options, n, watch) {
        Err(Trouble::Prover(Error::Cancelled)) => Err(match &options.checkpoint {
            Some(directory) if watch.has_work_to_save() => Trouble::Saved(directory.clone()),
            _ => Trouble::Interrupted,
        }),
        Err(Trouble::Prover(error @ Error::NotSafe { .. })) => {
            Ok(Ending::NotSafe(shorten_numbers(&error.to_string())))
        }
        // A checkpoint directory that fails for one number would fail for all.
        Err(Trouble::Prover(error)) if !matches!(error, Error::Checkpoint { .. }) => Ok(
            Ending::Refused(escape(&describe::refusal(n, &error, options))),
        ),
        ending => ending,
    }
}

fn compute(
    context: &Context<'_>,
    options: &Options,
    n: &Decimal,
    watch: &Watch<'_>,
) -> Result<Ending, Trouble> {
    let start = Instant::now();
    let took = || human_duration(start.elapsed());
    if context.arguments.plan {
        let outlook = aks_prover::quick_plan(n, options, |event| watch.hear(event))?;
        return Ok(Ending::Planned {
            verdict: matches!(outlook, Outlook::Composite(_)).then_some(Verdict::Composite),
            text: describe::outlook(n, &outlook, &context.options, context.threads),
        });
    }
    if let Some((index, count)) = context.arguments.shard() {
        let shard = Shard { index, count };
        match aks_prover::prove_shard(n, options, shard, |event| watch.hear(event)) {
            // Findings are for the run that assembles the certificate.
            Ok(()) | Err(Error::NotSafe { .. }) => {}
            Err(error) => return Err(error.into()),
        }
        let (work, option) = if context.arguments.links_only {
            ("the search for the links".to_owned(), "--links-only")
        } else {
            (format!("shard {index}/{count}"), "--shard")
        };
        let (n, took) = (shorten(n.as_str()), took());
        let summary =
            format!("{work} of {n} is done ({took}); run without {option} for the certificate");
        return Ok(Ending::ShardDone { summary });
    }
    let certificate = aks_prover::prove(n, options, |event| watch.hear(event))?;
    let summary = format!("{} ({})", describe::certificate(&certificate), took());
    let text = match context.destination.archive() {
        // Stored at once, so that no finished proof is lost while it waits for an earlier one.
        Some(archive) => return store(context, archive, &certificate, summary),
        None if context.arguments.file.is_some() => certificate.to_json_line(),
        None => certificate.to_json(),
    };
    Ok(Ending::Proved {
        verdict: certificate.verdict(),
        text: Some(text),
        summary,
    })
}

fn store(
    context: &Context<'_>,
    archive: &Archive,
    certificate: &Certificate,
    summary: String,
) -> Result<Ending, Trouble> {
    let (n, text) = (&certificate.n, certificate.to_json() + "\n");
    let keep = || {
        rescue::keep(None, &context.progress, |out| {
            out.write_all(text.as_bytes())
        })
    };
    let remark = match archive.store(n, &text) {
        Ok(Stored::New) => String::new(),
        Ok(Stored::InPlaceOf(old)) => {
            format!("; the one that showed less is now {}", escape_path(&old))
        }
        Ok(Stored::Not(Occupant::Other(reason))) => {
            return Ok(Ending::Refused(format!("{reason}; {}", keep())));
        }
        Ok(Stored::Not(occupant)) => return Ok(leave(archive, n, occupant)),
        Err(trouble) => return Err(trouble.and(keep())),
    };
    Ok(Ending::Proved {
        verdict: certificate.verdict(),
        text: None,
        summary: format!("{summary} -> {}{remark}", escape_path(&archive.path(n))),
    })
}

fn leave(archive: &Archive, n: &Decimal, occupant: Occupant) -> Ending {
    match occupant {
        Occupant::Other(reason) => Ending::Refused(reason),
        Occupant::Certificate(verdict) => {
            let summary = format!(
                "{} is skipped: {} already claims that it is {verdict}",
                shorten(n.as_str()),
                escape_path(&archive.path(n))
            );
            Ending::Skipped { verdict, summary }
        }
    }
}
