use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_secs(5);

/// Plain lines on standard error, which read as well in a log as on a terminal.
pub struct Progress {
    label: &'static str,
    total: usize,
    done: usize,
    shown: Instant,
}

impl Progress {
    pub fn new(label: &'static str, total: usize) -> Self {
        Self { label, total, done: 0, shown: Instant::now() }
    }

    pub fn advance(&mut self) {
        self.done += 1;
        if self.done == self.total || self.shown.elapsed() >= INTERVAL {
            eprintln!("{}: {} of {}", self.label, self.done, self.total);
            self.shown = Instant::now();
        }
    }
}
