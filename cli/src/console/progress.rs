//! The progress display. It has no thread: whoever reports progress draws, when a frame is due.

use std::io::{self, Write};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::output::{eprint_line, is_capable_terminal, print_line, say, use_colour};
use super::signals::{self, ERASE_LINE, FRAME_SHOWN};
use crate::text::human_duration;

/// A shorter run shows nothing.
const FIRST_FRAME: Duration = Duration::from_millis(250);
const FRAME: Duration = Duration::from_millis(100);
/// Lines in a log grow rarer as the run goes on, up to this gap.
const LONGEST_GAP: Duration = Duration::from_secs(60);
/// A rate measured over less time than this is noise.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(500);
const NARROWEST_BAR: usize = 10;

/// Shows the step, the share done and the time left on standard error. Dropping it erases it.
#[derive(Debug)]
pub struct Progress {
    display: Option<Mutex<Indicator>>,
}

impl Progress {
    /// A bar if standard error is a terminal; else plain lines now and then if `into_log`
    /// (`--progress`); nothing at all if `quiet`.
    pub fn new(quiet: bool, into_log: bool) -> Self {
        let terminal = is_capable_terminal(&io::stderr());
        let shown = !quiet && (terminal || into_log);
        Self {
            display: shown.then(|| Mutex::new(Indicator::new(terminal))),
        }
    }

    /// Whether updates can lead to any output.
    pub fn is_enabled(&self) -> bool {
        self.display.is_some()
    }

    /// Reports that `done` of the `total` units of `step` are finished; a `total` of 0 is unknown.
    ///
    /// It costs one reading of the clock and never waits for another thread. The time left comes
    /// from the rate since `step` or `total` last changed, so resumed work does not distort it.
    /// `step` is shown as it is: escape what comes from outside.
    pub fn update(&self, step: &str, done: u64, total: u64) {
        if let Some(display) = &self.display
            && let Ok(mut display) = display.try_lock()
        {
            let now = display.start.elapsed();
            if display.record(step, done, total, now) {
                display.draw(now);
            }
        }
    }

    /// Runs `write` with the bar out of the way. `write` must not print through this display.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        let display = self.lock();
        let frame = display.as_ref().and_then(|display| display.frame.as_ref());
        frame.inspect(|_| erase());
        let result = write();
        frame.inspect(|frame| show(frame));
        result
    }

    /// Writes a line to standard output, above the bar.
    ///
    /// # Errors
    /// The stream's own; a closed pipe is [`io::ErrorKind::BrokenPipe`].
    pub fn print_line(&self, line: &str) -> io::Result<()> {
        self.suspend(|| print_line(line))
    }

    /// Writes a line to standard error, above the bar.
    pub fn eprint_line(&self, line: &str) {
        self.suspend(|| eprint_line(line));
    }

    /// Writes an error or a note above the bar, as [`say`] does.
    pub fn say(&self, message: &str) {
        self.suspend(|| say(message));
    }

    /// Erases the bar and forgets the step. A later update brings it back.
    pub fn clear(&self) {
        if let Some(mut display) = self.lock() {
            display.meter = Meter::default();
            display.frame.take().inspect(|_| erase());
        }
    }

    fn lock(&self) -> Option<MutexGuard<'_, Indicator>> {
        let display = self.display.as_ref()?;
        Some(display.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}

/// All its times count from `start`.
#[derive(Debug)]
struct Indicator {
    terminal: bool,
    start: Instant,
    next_frame: Duration,
    meter: Meter,
    /// What is on the terminal.
    frame: Option<String>,
}

impl Indicator {
    fn new(terminal: bool) -> Self {
        Self {
            terminal,
            start: Instant::now(),
            next_frame: FIRST_FRAME,
            meter: Meter::default(),
            frame: None,
        }
    }

    /// Takes in an update, and says whether a frame is due.
    fn record(&mut self, name: &str, done: u64, total: u64, now: Duration) -> bool {
        let meter = &mut self.meter;
        if meter.name != name || meter.total != total || done < meter.done_at_first {
            name.clone_into(&mut meter.name);
            (meter.total, meter.done_at_first, meter.first_seen) = (total, done, now);
        }
        meter.done = done;
        let due = now >= self.next_frame;
        if due {
            let gap = now.clamp(Duration::from_secs(1), LONGEST_GAP);
            self.next_frame = now + if self.terminal { FRAME } else { gap };
        }
        due
    }

    fn draw(&mut self, now: Duration) {
        if !self.terminal {
            return eprint_line(&self.meter.log_line(now));
        }
        // Without the handlers, the worst that happens is a frame left behind by Ctrl-C.
        signals::install().ok();
        // Some terminals wrap as soon as the last column is written.
        let width = usize::from(console::Term::stderr().size().1).saturating_sub(1);
        let frame = self.meter.frame(now, width, use_colour(&io::stderr()));
        show(self.frame.insert(frame));
    }
}

/// The cursor goes back to the start. At the end, the echo of Ctrl-C would wrap it to the next
/// line, and the frame would be out of the signal handler's reach.
fn show(frame: &str) {
    if signals::received().is_none() {
        FRAME_SHOWN.store(true, SeqCst);
        let text = format!("\r{frame}\x1b[K\r");
        io::stderr().write_all(text.as_bytes()).ok();
    }
}

fn erase() {
    io::stderr().write_all(ERASE_LINE.as_bytes()).ok();
    FRAME_SHOWN.store(false, SeqCst);
}

#[derive(Debug, Default)]
struct Meter {
    name: String,
    done: u64,
    total: u64,
    first_seen: Duration,
    done_at_first: u64,
}

impl Meter {
    /// Rounded down, so that 100% means finished.
    fn thousandths(&self) -> Option<u64> {
        let done = u128::from(self.done.min(self.total));
        Some((done * 1000).checked_div(self.total.into())? as u64)
    }

    fn time_left(&self, now: Duration) -> Option<Duration> {
        let sample = now - self.first_seen;
        if sample < SHORTEST_SAMPLE || self.done >= self.total {
            return None;
        }
        let ratio = (self.total - self.done) as f64 / (self.done - self.done_at_first) as f64;
        Duration::try_from_secs_f64((sample.as_secs_f64() * ratio).max(1.0)).ok()
    }

    fn figures(&self, now: Duration) -> String {
        let Some(share) = self.thousandths() else {
            return "running".into();
        };
        let percent = format!("{}.{}%", share / 10, share % 10);
        match self.time_left(now) {
            Some(left) => format!("{percent}, {} left", human_duration(left)),
            None => percent,
        }
    }

    fn log_line(&self, now: Duration) -> String {
        let elapsed = human_duration(now);
        format!("[{elapsed}] {}: {}", self.name, self.figures(now))
    }

    /// A line of at most `width` columns. The bar gives way first, and then the name.
    fn frame(&self, now: Duration, width: usize, colour: bool) -> String {
        let (name, figures) = (&self.name, self.figures(now));
        // A fixed width keeps the end of the bar still as the figures change.
        let text = console::measure_text_width(name) + " [] ".len() + figures.len().max(23);
        if let Some(share) = self.thousandths()
            && let length @ NARROWEST_BAR.. = width.saturating_sub(text)
        {
            let arrow = "=".repeat(length * share as usize / 1000) + ">";
            let bar = console::style(format!("{arrow:<length$.length$}")).cyan();
            return format!("{name} [{}] {figures}", bar.force_styling(colour));
        }
        match width.saturating_sub(figures.len() + 1) {
            0..4 => format!("{figures:.width$}"),
            room => format!("{} {figures}", console::truncate_str(name, room, "…")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn seconds(count: u64) -> Duration {
        Duration::from_secs(count)
    }

    fn resumed_at_half() -> Indicator {
        let mut display = Indicator::new(false);
        display.record("congruences", 500, 1000, seconds(0));
        display.record("congruences", 600, 1000, seconds(20));
        display
    }

    #[test]
    fn a_short_run_draws_nothing() {
        for terminal in [false, true] {
            let mut display = Indicator::new(terminal);
            assert!(!display.record("order", 0, 1, Duration::from_millis(1)));
            assert!(!display.record("gcd", 1, 1, Duration::from_millis(200)));
            assert!(display.record("gcd", 1, 1, FIRST_FRAME));
        }
    }

    #[test]
    fn log_lines_thin_out_to_one_a_minute() {
        let mut display = Indicator::new(false);
        let lines: Vec<u64> = (0..200)
            .filter(|&time| display.record("congruences", time, 200, seconds(time)))
            .collect();
        assert_eq!(lines, [1, 2, 4, 8, 16, 32, 64, 124, 184]);
    }

    #[test]
    fn resumed_work_does_not_count_toward_the_rate() {
        let line = resumed_at_half().meter.log_line(seconds(20));
        assert_eq!(line, "[20 s] congruences: 60.0%, 1 min 20 s left");
    }

    #[test]
    fn odd_counts_give_no_estimate() {
        for (done, total, expected) in [
            (0, 0, "running"),
            (0, 9, "0.0%"),
            (10, 9, "100.0%"),
            (1, u64::MAX, "0.0%"),
        ] {
            let mut display = Indicator::new(false);
            display.record("bound", 0, total, seconds(0));
            display.record("bound", done, total, seconds(9));
            assert_eq!(display.meter.figures(seconds(9)), expected);
        }
    }

    #[test]
    fn the_bar_and_then_the_name_give_way_in_a_narrow_terminal() {
        for (width, line) in [
            (48, "congruences [======>   ] 60.0%, 1 min 20 s left"),
            (40, "congruences 60.0%, 1 min 20 s left"),
            (30, "congru… 60.0%, 1 min 20 s left"),
            (5, "60.0%"),
        ] {
            let frame = resumed_at_half().meter.frame(seconds(20), width, false);
            assert_eq!(frame, line);
        }
    }

    #[test]
    fn quiet_wins() {
        assert!(!Progress::new(true, true).is_enabled());
        assert!(Progress::new(false, true).is_enabled());
    }
}
