//! Listens to running proofs: shows their progress and notes, and tells them when to stop.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::time::Instant;

use aks_cli::console::signals::{self, Delay};
use aks_cli::console::{counted, escape_path, human_seconds};
use aks_prover::{Decimal, Event, Method, Note, Plan, Step};

use crate::context::Context;
use crate::describe::{self, LONG_RUN};
use crate::item::Item;
use crate::trouble::Trouble;

/// The progress units in one step, or in one number of many.
const UNITS: u64 = 1_000_000;

/// What the watches of one run share.
#[derive(Default)]
pub(crate) struct Overall {
    numbers: u64,
    units_done: AtomicU64,
    warned: AtomicBool,
    stopped: AtomicBool,
}

impl Overall {
    pub(crate) fn new(numbers: usize) -> Self {
        Self {
            numbers: numbers as u64,
            ..Self::default()
        }
    }

    /// Cancels the proofs that are running.
    pub(crate) fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }
}

/// The listener for one number.
pub(crate) struct Watch<'a> {
    context: &'a Context<'a>,
    overall: &'a Overall,
    n: Option<&'a Decimal>,
    /// Starts each message about the number.
    place: String,
    /// Whether the display shows the whole list, and not this number's steps.
    one_of_many: bool,
    units_done: AtomicU64,
    /// Whether the checkpoint held earlier work on the plan that comes next.
    resumed: AtomicBool,
    /// The plan of a resumed proof, kept until it tells how much is left.
    unannounced: Mutex<Option<Plan>>,
    /// Held from when there may be work to save.
    delay: OnceLock<Delay>,
    /// Whether the checkpoint holds any work on the number.
    saved: AtomicBool,
    started: Instant,
}

impl<'a> Watch<'a> {
    pub(crate) fn new(
        context: &'a Context<'a>,
        overall: &'a Overall,
        item: &'a Item,
        one_of_many: bool,
    ) -> Self {
        Self {
            context,
            overall,
            n: item.entry.number.as_ref().ok(),
            place: item.place(),
            one_of_many,
            units_done: AtomicU64::new(0),
            resumed: AtomicBool::new(false),
            unannounced: Mutex::new(None),
            delay: OnceLock::new(),
            saved: AtomicBool::new(false),
            started: Instant::now(),
        }
    }

    pub(crate) fn must_stop(&self) -> bool {
        self.overall.stopped.load(Relaxed) || signals::received().is_some()
    }

    fn is_late(&self) -> bool {
        let limit = self.context.arguments.time_limit;
        limit.is_some_and(|limit| self.started.elapsed() >= limit)
    }

    /// Why the proof was cancelled: its time ran out, or else the whole run is to end.
    pub(crate) fn why_cancelled(&self) -> Result<String, Trouble> {
        let saved = match &self.context.options.checkpoint {
            Some(directory) if self.saved.load(Relaxed) => format!(
                "; the work is saved in {}, and the same command resumes it",
                escape_path(directory)
            ),
            Some(_) => "; there was no work to save yet".to_owned(),
            None => String::new(),
        };
        match self.context.arguments.time_limit {
            Some(limit) if !self.must_stop() => Ok(format!(
                "undecided: the time limit of {} s ran out{saved}",
                limit.as_secs_f64()
            )),
            _ => Err(Trouble::Interrupted(saved)),
        }
    }

    pub(crate) fn hear(&self, event: Event<'_>) -> ControlFlow<()> {
        match event {
            Event::Planned(plan) if !self.context.arguments.plan => {
                if self.context.options.checkpoint.is_some() {
                    self.delay.get_or_init(signals::delay);
                }
                let resumed = self.resumed.swap(false, Relaxed);
                *self.unannounced.lock().expect("no holder panics") = resumed.then(|| plan.clone());
                if !resumed {
                    self.warn_if_long(plan, None);
                    self.warn_if_list_is_long(plan);
                }
            }
            Event::Progress { step, done, .. } => {
                // The first report of a long step has only the work from the checkpoint.
                if matches!(step, Step::Links | Step::Congruences)
                    && let Some(plan) = self.unannounced.lock().expect("no holder panics").take()
                {
                    self.warn_if_long(&plan, Some(done));
                }
                if self.context.progress.is_enabled() {
                    self.show(step, (done * UNITS as f64) as u64);
                }
            }
            Event::Note(note) => {
                let resumes = matches!(note, Note::Resumed { .. } | Note::ResumedLinks);
                self.resumed.fetch_or(resumes, Relaxed);
                self.saved.fetch_or(resumes, Relaxed);
                self.say(&note.to_string());
            }
            Event::Saved => self.saved.store(true, Relaxed),
            _ => {}
        }
        if self.must_stop() || self.is_late() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// Counts the number as done, however it ended.
    pub(crate) fn finish(&self) {
        self.advance(UNITS);
        if !self.one_of_many {
            self.context.progress.clear();
        }
    }

    fn show(&self, step: Step, units: u64) {
        let longest = match self.context.options.method {
            Method::Descent => Step::Links,
            _ => Step::Congruences,
        };
        if step == longest {
            self.advance(units);
        }
        if !self.one_of_many {
            // A search has no known length.
            let total = if units == 0 && step != Step::Congruences {
                0
            } else {
                UNITS
            };
            let name = format!("{}{step}", self.place);
            self.context.progress.update(&name, units, total);
        }
    }

    fn advance(&self, units: u64) {
        let gain = units.saturating_sub(self.units_done.fetch_max(units, Relaxed));
        let done = self.overall.units_done.fetch_add(gain, Relaxed) + gain;
        if self.one_of_many {
            let numbers = self.overall.numbers;
            let name = counted(numbers, "number");
            self.context.progress.update(&name, done, numbers * UNITS);
        }
    }

    /// The estimate for this process's share of a plan. Each shard needs all the links.
    fn seconds(&self, plan: &Plan) -> f64 {
        let (index, count) = self.context.arguments.shard().unwrap_or((0, 1));
        let share = match plan.shifts.len() as u64 {
            0 => 1.0,
            all => all.saturating_sub(index).div_ceil(count) as f64 / all as f64,
        };
        plan.prove.time.as_secs_f64() * share
    }

    fn warn_if_long(&self, plan: &Plan, resumed: Option<f64>) {
        let seconds = self.seconds(plan) * (1.0 - resumed.unwrap_or(0.0));
        if seconds <= LONG_RUN {
            return;
        }
        let rest = resumed.map_or("", |_| "the rest of ");
        let what = match (self.context.arguments.shard(), plan.links) {
            _ if self.context.arguments.links_only => "the search for links".to_owned(),
            (Some(_), _) => "this shard".to_owned(),
            (_, Some(links)) if links.found => {
                format!("the AKS proof of the last q ({} bits)", links.last_bits)
            }
            _ => "the proof".to_owned(),
        };
        let advice = match self.context.options.checkpoint {
            Some(_) => "",
            None => "; with --checkpoint DIR it can be stopped and resumed",
        };
        self.say(&format!(
            "{rest}{what} is expected to take about {} on {}{advice}{}",
            human_seconds(seconds),
            counted(self.context.threads as u64, "thread"),
            self.descent_instead(1)
        ));
    }

    fn warn_if_list_is_long(&self, plan: &Plan) {
        let numbers_left = self.overall.numbers - self.overall.units_done.load(Relaxed) / UNITS;
        let all_seconds = self.seconds(plan) * numbers_left as f64;
        if numbers_left > 1 && all_seconds > LONG_RUN && !self.overall.warned.swap(true, Relaxed) {
            self.say(&format!(
                "if the {numbers_left} numbers left are primes like this one, they will take about {}{}",
                human_seconds(all_seconds),
                self.descent_instead(numbers_left)
            ));
        }
    }

    fn descent_instead(&self, primes: u64) -> String {
        self.n
            .and_then(|n| describe::descent_instead(n, primes, &self.context.options))
            .map_or_else(String::new, |descent| format!("; {descent}"))
    }

    fn say(&self, message: &str) {
        self.context
            .progress
            .say(&format!("{}{message}", self.place));
    }
}
