//! Work that keeps a core busy: off the request threads, and a few pieces at a time.

use std::sync::Arc;

use tokio::sync::Semaphore;

use crate::failure::Failure;

const MAX_WAITING: usize = 1_000;

pub struct Workers {
    waiting: Semaphore,
    working: Arc<Semaphore>,
}

impl Workers {
    pub fn new(at_once: usize) -> Self {
        Self { waiting: Semaphore::new(MAX_WAITING), working: Arc::new(Semaphore::new(at_once)) }
    }

    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Failure> {
        let _place = self.waiting.try_acquire().map_err(|_| Failure::Overloaded)?;
        // The turn moves into the task, which goes on even if the client hangs up.
        let turn = self.working.clone().acquire_owned().await;
        tokio::task::spawn_blocking(move || (work(), turn).0).await.map_err(Failure::internal)
    }
}
