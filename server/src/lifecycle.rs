//! Whether a node takes clients, and how it lets them go.

use std::{
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    time::Duration,
};

use tokio_util::sync::CancellationToken;

use crate::{app::App, failure::Failure};

#[derive(Default)]
pub struct Lifecycle {
    has_started: AtomicBool,
    /// Cancelled when the node begins to hand its clients over. It serves the rest until it stops.
    pub draining: CancellationToken,
}

impl Lifecycle {
    pub fn finish_start_up(&self) {
        self.has_started.store(true, Relaxed);
    }

    pub fn is_draining(&self) -> bool {
        self.draining.is_cancelled()
    }

    pub fn ensure_in_service(&self) -> Result<(), Failure> {
        if self.has_started.load(Relaxed) && !self.is_draining() { Ok(()) } else { Err(Failure::NotServing) }
    }
}

impl App {
    /// When a connection should close: at a random moment of the drain, so that the other nodes get its
    /// clients a few at a time.
    pub async fn turn_to_leave(&self) {
        // A token of its own, because polling the shared one from every connection would contend on its lock.
        self.lifecycle.draining.child_token().cancelled_owned().await;
        let wait: Duration = self.config.drain.mul_f64(fastrand::f64());
        // Boxed, because every connection holds this future all its life.
        _ = Box::pin(tokio::time::timeout(wait, self.stopping.cancelled())).await;
    }
}
