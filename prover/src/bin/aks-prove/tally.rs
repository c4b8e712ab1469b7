//! Reports on each number in its turn, and adds up the exit status.

use aks_cli::console::{counted, input_name};
use aks_cli::input::Claim;
use aks_prover::{Outlook, Verdict};

use crate::context::Context;
use crate::item::Item;
use crate::job::Ending;
use crate::status::Status;
use crate::trouble::Trouble;
use crate::{describe, plan_json};

pub(crate) struct Tally<'a> {
    context: &'a Context<'a>,
    /// Whether a summary starts with its place, since the number alone would not tell it.
    shows_places: bool,
    status: Status,
    counts: Counts,
    /// The summary of a lone number. It waits until the certificate is safely written.
    last_word: Option<String>,
}

#[derive(Default)]
struct Counts {
    prime: u64,
    composite: u64,
    not_safe: u64,
    skipped: u64,
    planned: u64,
    shards: u64,
    refused: u64,
}

impl<'a> Tally<'a> {
    pub(crate) fn new(context: &'a Context<'a>, items: &[Item]) -> Self {
        let is_unclear = |item: &Item| item.demand.is_secret || item.file != items[0].file;
        Self {
            context,
            shows_places: context.arguments.reading.parameters || items.iter().any(is_unclear),
            status: Status::Done,
            counts: Counts::default(),
            last_word: None,
        }
    }

    /// Takes the ending of a number for one of its places.
    pub(crate) fn take(&mut self, item: &Item, ending: &mut Ending) -> Result<(), Trouble> {
        let context = self.context;
        if let Ending::NotSafe { otherwise, .. } = ending
            && let (Some(ending), Claim::Prime) = (otherwise, item.entry.claim)
        {
            return self.take(item, ending);
        }
        if context.arguments.json {
            self.print(&plan_json::line(context, item, ending))?;
        }
        match ending {
            Ending::Planned(outlook) => self.plan(item, outlook)?,
            Ending::NotSafe { reason, .. } => {
                self.counts.not_safe += 1;
                self.complain(item, Status::Unexpected, reason);
            }
            Ending::Refused(reason) => {
                self.counts.refused += 1;
                if !item.entry.is_only_counted {
                    self.complain(item, Status::Trouble, reason);
                }
            }
            Ending::ShardDone { summary } => {
                self.counts.shards += 1;
                self.summarise(item, summary);
            }
            Ending::Proved {
                verdict,
                text,
                summary,
            } => {
                context.destination.write(text, &context.progress)?;
                *self.counts.of(*verdict) += 1;
                self.summarise(item, summary);
                self.judge(item, *verdict);
                *summary = format!("{} is {verdict}, as above", item.name());
            }
            Ending::Archived {
                verdict,
                news,
                summary,
            } => {
                let news = news.take();
                match news {
                    Some(_) => *self.counts.of(*verdict) += 1,
                    None => self.counts.skipped += 1,
                }
                self.summarise(item, news.as_ref().unwrap_or(summary));
                self.judge(item, *verdict);
            }
        }
        Ok(())
    }

    fn plan(&mut self, item: &Item, outlook: &Outlook) -> Result<(), Trouble> {
        let context = self.context;
        if !context.arguments.json {
            let gap = if self.counts.planned == 0 { "" } else { "\n" };
            let text = describe::outlook(item.public(), outlook, &context.options, context.threads);
            let place = item.file.as_deref().filter(|_| self.shows_places);
            let file = place.map_or_else(String::new, |path| input_name(path) + ": ");
            let origin = &item.entry.origin;
            self.print(&format!("{gap}{text}\n{:<13}{file}{origin}", "read:"))?;
        }
        self.counts.planned += 1;
        if matches!(outlook, Outlook::Composite(_)) {
            self.judge(item, Verdict::Composite);
        }
        Ok(())
    }

    /// Holds a verdict against what the options and the file claim. A shard judges nothing.
    fn judge(&mut self, item: &Item, found: Verdict) {
        let (arguments, n) = (self.context.arguments, item.name());
        let expected = if arguments.reading.parameters {
            Some(Verdict::Prime)
        } else {
            arguments.expect.filter(|_| !arguments.plan)
        };
        let message = match (item.entry.claim, found, expected) {
            _ if arguments.shard().is_some() => return,
            (Claim::SafePrime, Verdict::Composite, _) => {
                format!("{n} is not a safe prime: it is composite")
            }
            (.., Some(expected)) if expected != found => {
                format!("{n} was expected to be {expected}, but is {found}")
            }
            _ => return,
        };
        self.complain(item, Status::Unexpected, &message);
    }

    fn complain(&mut self, item: &Item, status: Status, message: &str) {
        self.status = self.status.max(status);
        let progress = &self.context.progress;
        progress.say(&format!("{}{message}", item.place()));
    }

    fn summarise(&mut self, item: &Item, summary: &str) {
        let progress = &self.context.progress;
        match &item.file {
            _ if self.context.arguments.quiet => {}
            None => self.last_word = Some(summary.to_owned()),
            Some(_) if self.shows_places => progress.eprint_line(&(item.place() + summary)),
            Some(_) => progress.eprint_line(summary),
        }
    }

    fn print(&self, line: &str) -> Result<(), Trouble> {
        let printed = self.context.progress.print_line(line);
        printed.map_err(Trouble::Stdout)
    }

    pub(crate) fn conclude(self) -> Status {
        let (arguments, progress) = (self.context.arguments, &self.context.progress);
        if let Some(summary) = &self.last_word {
            progress.eprint_line(summary);
        }
        if !arguments.files.is_empty() && !arguments.quiet {
            progress.eprint_line(&self.counts.in_words());
        }
        self.status
    }
}

impl Counts {
    fn of(&mut self, verdict: Verdict) -> &mut u64 {
        match verdict {
            Verdict::Prime => &mut self.prime,
            Verdict::Composite => &mut self.composite,
        }
    }

    fn in_words(&self) -> String {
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
