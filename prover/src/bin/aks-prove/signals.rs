//! SIGINT and SIGTERM end the program at once, except while there is something to finish first.

use std::ffi::c_int;
use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::trouble::Trouble;

pub(crate) struct Signals {
    /// The number of a signal that had to wait, or 0.
    received: Arc<AtomicUsize>,
    /// True exactly while there is no delay.
    at_once: Arc<AtomicBool>,
    delays: Mutex<usize>,
}

impl Signals {
    pub(crate) fn install() -> Result<Self, Trouble> {
        let signals = Self {
            received: Arc::default(),
            at_once: Arc::new(AtomicBool::new(true)),
            delays: Mutex::new(0),
        };
        signals.register().map_err(Trouble::Signals)?;
        Ok(signals)
    }

    fn register(&self) -> io::Result<()> {
        for signal in [SIGINT, SIGTERM] {
            if can_die_by_signal() {
                flag::register_conditional_default(signal, self.at_once.clone())?;
            } else {
                flag::register_conditional_shutdown(signal, 128 + signal, self.at_once.clone())?;
            }
            flag::register_usize(signal, self.received.clone(), signal as usize)?;
        }
        // With any handler, a write past `ulimit -f` fails as on a full disk, and we can tidy up.
        #[cfg(unix)]
        flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
        Ok(())
    }

    /// Makes signals wait until the result is dropped. Whoever works on must then watch
    /// [`Self::received`].
    pub(crate) fn delay(&self) -> Delay<'_> {
        self.count_delays(1);
        Delay(self)
    }

    fn count_delays(&self, change: isize) {
        let mut delays = self.delays.lock().unwrap_or_else(PoisonError::into_inner);
        *delays = delays.saturating_add_signed(change);
        self.at_once.store(*delays == 0, SeqCst);
    }

    pub(crate) fn received(&self) -> Option<c_int> {
        Some(self.received.load(SeqCst) as c_int).filter(|&signal| signal != 0)
    }
}

pub(crate) struct Delay<'a>(&'a Signals);

impl Drop for Delay<'_> {
    fn drop(&mut self) {
        self.0.count_delays(-1);
    }
}

/// Dies of the signal itself, because a shell stops its loop on Ctrl-C only then.
pub(crate) fn end_by(signal: c_int) -> ! {
    if can_die_by_signal() {
        low_level::emulate_default_handler(signal).ok();
    }
    std::process::exit(128 + signal)
}

/// The first process of a container is immune to the default action.
fn can_die_by_signal() -> bool {
    cfg!(unix) && std::process::id() != 1
}
