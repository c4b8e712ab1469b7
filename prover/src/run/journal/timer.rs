//! When the next save is due.

use std::time::{Duration, Instant};

pub(crate) struct Timer {
    interval: Duration,
    started: Instant,
}

impl Timer {
    pub(super) fn start(interval: Duration) -> Self {
        let started = Instant::now();
        Self { interval, started }
    }

    pub(crate) fn is_due(&self) -> bool {
        self.started.elapsed() >= self.interval
    }

    pub(crate) fn restart(&mut self) {
        self.started = Instant::now();
    }
}
