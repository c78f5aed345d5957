//! Argon2id, off the request threads and a few at a time: each hash takes 19 MiB and a whole core.

use std::{sync::Arc, thread::available_parallelism};

use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use tokio::sync::Semaphore;
use waymeet_domain::account::credentials::normalise_password;

use crate::failure::Failure;

const MAX_WAITING: usize = 1_000;

pub struct Passwords {
    waiting: Semaphore,
    working: Arc<Semaphore>,
}

impl Passwords {
    pub fn new() -> Self {
        let cores = available_parallelism().map_or(1, usize::from);
        Self { waiting: Semaphore::new(MAX_WAITING), working: Arc::new(Semaphore::new(cores.min(8))) }
    }

    pub async fn hash(&self, password: &str) -> Result<String, Failure> {
        let password = normalise_password(password);
        let hashed = self.run(move || Argon2::default().hash_password(password.as_bytes())).await?;
        Ok(hashed.map_err(Failure::internal)?.to_string())
    }

    /// With no `hash` it takes just as long, so that the time does not tell who has an account.
    pub async fn verify(&self, password: &str, hash: Option<&str>) -> Result<bool, Failure> {
        let Some(hash) = hash else { return self.hash(password).await.map(|_| false) };
        let (password, hash) =
            (normalise_password(password), PasswordHash::new(hash).map_err(Failure::internal)?);
        self.run(move || Argon2::default().verify_password(password.as_bytes(), &hash).is_ok()).await
    }

    async fn run<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T, Failure> {
        let _place = self.waiting.try_acquire().map_err(|_| Failure::Overloaded)?;
        // The turn moves into the task, which goes on even if the client hangs up.
        let turn = self.working.clone().acquire_owned().await;
        tokio::task::spawn_blocking(move || (work(), turn).0).await.map_err(Failure::internal)
    }
}
