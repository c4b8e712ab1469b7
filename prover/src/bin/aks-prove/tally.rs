//! Reports on each number in its turn, and adds up the exit status.

use aks_cli::console::{counted, shorten};
use aks_cli::input::Entry;
use aks_prover::Verdict;

use crate::context::Context;
use crate::job::Ending;
use crate::status::Status;
use crate::trouble::Trouble;

#[derive(Default)]
pub(crate) struct Tally {
    status: Status,
    prime: u64,
    composite: u64,
    not_safe: u64,
    skipped: u64,
    planned: u64,
    shards: u64,
    refused: u64,
    /// The summary of a lone number. It waits until the certificate is safely written.
    last_word: Option<String>,
}

impl Tally {
    pub(crate) fn take(
        &mut self,
        context: &Context<'_>,
        entry: &Entry,
        ending: Ending,
    ) -> Result<(), Trouble> {
        let Context {
            arguments,
            destination,
            progress,
            ..
        } = context;
        let mut complain = |status, message: &str| {
            self.status = self.status.max(status);
            progress.say(&format!("{}{message}", context.place(entry)));
        };
        let (count, verdict, summary) = match ending {
            Ending::Planned { verdict, text } => {
                let gap = if self.planned == 0 { "" } else { "\n" };
                let read = format!("{:<13}{}", "read:", entry.origin);
                let printed = progress.print_line(&format!("{gap}{text}\n{read}"));
                printed.map_err(Trouble::Stdout)?;
                (&mut self.planned, verdict, None)
            }
            Ending::NotSafe(reason) => {
                complain(Status::Unexpected, &reason);
                (&mut self.not_safe, None, None)
            }
            Ending::Refused(_) if entry.is_only_counted => (&mut self.refused, None, None),
            Ending::Refused(reason) => {
                complain(Status::Trouble, &reason);
                (&mut self.refused, None, None)
            }
            Ending::ShardDone { summary } => (&mut self.shards, None, Some(summary)),
            Ending::Skipped { verdict, summary } => {
                (&mut self.skipped, Some(verdict), Some(summary))
            }
            Ending::Proved {
                verdict,
                text,
                summary,
            } => {
                if let Some(text) = text {
                    destination.write(&text, progress)?;
                }
                let count = match verdict {
                    Verdict::Prime => &mut self.prime,
                    Verdict::Composite => &mut self.composite,
                };
                (count, Some(verdict), Some(summary))
            }
        };
        *count += 1;
        match summary.filter(|_| !arguments.quiet) {
            Some(summary) if arguments.file.is_some() => progress.eprint_line(&summary),
            summary => self.last_word = summary,
        }
        if let (Some(found), Ok(n), None) = (verdict, &entry.number, arguments.shard()) {
            let n = shorten(n.as_str());
            let expected = arguments.expect.filter(|_| !arguments.plan);
            if arguments.safe && found == Verdict::Composite {
                let message = format!("{n} is not a safe prime: it is composite");
                complain(Status::Unexpected, &message);
            } else if let Some(expected) = expected.filter(|&expected| expected != found) {
                let message = format!("{n} was expected to be {expected}, but is {found}");
                complain(Status::Unexpected, &message);
            }
        }
        Ok(())
    }

    pub(crate) fn conclude(self, context: &Context<'_>) -> Status {
        if let Some(summary) = &self.last_word {
            context.progress.eprint_line(summary);
        }
        if context.arguments.file.is_some() && !context.arguments.quiet {
            context.progress.eprint_line(&self.counts());
        }
        self.status
    }

    fn counts(&self) -> String {
        let counts = [
            (self.prime, "prime"),
            (self.composite, "composite"),
            (self.not_safe, "not safe"),
            (self.planned, "planned"),
            (self.shards, "with this shard done"),
            (self.skipped, "already there"),
            (self.refused, "refused"),
        ];
        let total = counted(counts.iter().map(|(count, _)| count).sum::<u64>(), "number");
        let nonzero = counts.iter().filter(|(count, _)| *count > 0);
        let parts: Vec<String> = nonzero
            .map(|(count, what)| format!("{count} {what}"))
            .collect();
        format!("{total}: {}", parts.join(", "))
    }
}
