//! Converts one certificate, and tells of it on the way.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use aks_cli::console::{Progress, counted, human_duration, shorten, signals};
use aks_prover::foreign::{Conversion, Format, Options, convert};
use aks_prover::{Event, Note};

use crate::arguments::Arguments;
use crate::source::Entry;
use crate::trouble::Trouble;

/// The progress units in one step.
const UNITS: u64 = 1_000_000;

pub(crate) struct Job<'a> {
    options: Options,
    progress: &'a Progress,
    is_stopped: AtomicBool,
}

impl<'a> Job<'a> {
    pub(crate) fn new(arguments: &Arguments, progress: &'a Progress) -> Self {
        let mut options = Options::default();
        (options.to, options.finish) = (arguments.to, arguments.finish);
        Self {
            options,
            progress,
            is_stopped: false.into(),
        }
    }

    /// Cancels the conversions that are running.
    pub(crate) fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    /// `None` for a file that is passed over. `tick` shows the progress of a run of several.
    pub(crate) fn run(
        &self,
        entry: Entry<'_>,
        tick: Option<&(dyn Fn() + Sync)>,
    ) -> Result<Option<Conversion>, Trouble> {
        let (place, text) = (entry.place(), entry.text?);
        if entry.source.is_optional && Format::of(&text).is_none() {
            self.progress
                .say(&format!("{place}: passed over, since it is no certificate"));
            return Ok(None);
        }
        let conversion = convert(&text, &self.options, |event| self.hear(event, &place, tick))?;
        if conversion.loses_safe_prime {
            self.progress.say(&format!(
                "{place}: the result no longer shows that n is a safe prime"
            ));
        }
        Ok(Some(conversion))
    }

    fn hear(
        &self,
        event: Event<'_>,
        place: &str,
        tick: Option<&(dyn Fn() + Sync)>,
    ) -> ControlFlow<()> {
        match event {
            Event::Progress { step, done, .. } if self.progress.is_enabled() => match tick {
                Some(tick) => tick(),
                None => {
                    self.progress
                        .update(&step.to_string(), (done * UNITS as f64) as u64, UNITS)
                }
            },
            Event::Note(note @ Note::Afresh { time, .. }) => {
                self.progress.say(&format!(
                    "{place}: {note}; that takes about {}",
                    human_duration(*time)
                ));
            }
            Event::Note(note) => self.progress.say(&format!("{place}: {note}")),
            _ => {}
        }
        if self.is_stopped.load(Relaxed) || signals::received().is_some() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

/// What became of one certificate.
pub(crate) fn summary(conversion: &Conversion, to: Format) -> String {
    let Conversion {
        n,
        from,
        copied,
        fresh,
        ..
    } = conversion;
    let fresh = if *fresh > 0 {
        format!(", {fresh} fresh")
    } else {
        String::new()
    };
    let left_out = if *from == Format::Aks && to != Format::Aks {
        ", the AKS proof left out unread"
    } else {
        ""
    };
    format!(
        "converted the certificate of {} from {from} to {to}: {} copied{fresh}{left_out}",
        shorten(n.as_str()),
        counted(copied, "step")
    )
}
