//! Tells on stderr how a long computation is going. Silent in the library, and for short runs.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::{IsTerminal, Write, stderr};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

static ENABLED: AtomicBool = AtomicBool::new(false);
const QUIET_ON_TERMINAL: Duration = Duration::from_secs(1);
const BETWEEN_LOG_LINES: Duration = Duration::from_secs(5);

pub fn enable() {
    ENABLED.store(true, Ordering::Relaxed);
}

/// One long task. Its bar goes when it is dropped.
pub struct Progress {
    /// The product's own words, never the user's.
    label: &'static str,
    total: Option<u64>,
    shown: Mutex<(Instant, Option<ProgressBar>)>,
}

impl Progress {
    pub fn new(label: &'static str, total: Option<u64>) -> Self {
        Self { label, total, shown: Mutex::new((Instant::now(), None)) }
    }

    /// Reads the clock, so call it once per batch of work.
    pub fn reached(&self, done: u64) {
        let Ok(mut shown) = self.shown.try_lock() else { return };
        let (since, bar) = &mut *shown;
        if !ENABLED.load(Ordering::Relaxed) || since.elapsed() < QUIET_ON_TERMINAL {
            return;
        }
        if stderr().is_terminal() {
            bar.get_or_insert_with(|| self.bar()).set_position(done);
        } else if since.elapsed() > BETWEEN_LOG_LINES {
            *since = Instant::now();
            let of = self.total.map(|total| format!(" of {total}")).unwrap_or_default();
            // Progress is not worth failing for.
            let _ = writeln!(stderr(), "{}: {done}{of}", self.label);
        }
    }

    fn bar(&self) -> ProgressBar {
        let template =
            if self.total.is_some() { "{msg} {bar:30} {pos}/{len}" } else { "{msg} {human_pos}" };
        ProgressBar::new(self.total.unwrap_or(u64::MAX))
            .with_style(
                ProgressStyle::with_template(template)
                    .unwrap_or_else(|_| ProgressStyle::default_bar()),
            )
            .with_message(self.label)
            .with_finish(indicatif::ProgressFinish::AndClear)
    }
}
