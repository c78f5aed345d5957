//! Argon2id, off the request threads and a few at a time: each hash takes 19 MiB and a whole core.

use std::thread::available_parallelism;

use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use waymeet_domain::account::credentials::normalise_password;

use crate::{failure::Failure, workers::Workers};

pub struct Passwords(Workers);

impl Passwords {
    pub fn new() -> Self {
        Self(Workers::new(available_parallelism().map_or(1, usize::from).min(8)))
    }

    pub async fn hash(&self, password: &str) -> Result<String, Failure> {
        let password = normalise_password(password);
        let hashed = self.0.run(move || Argon2::default().hash_password(password.as_bytes())).await?;
        Ok(hashed.map_err(Failure::internal)?.to_string())
    }

    /// With no `hash` it takes just as long, so that the time does not tell who has an account.
    pub async fn verify(&self, password: &str, hash: Option<&str>) -> Result<bool, Failure> {
        let Some(hash) = hash else { return self.hash(password).await.map(|_| false) };
        let (password, hash) =
            (normalise_password(password), PasswordHash::new(hash).map_err(Failure::internal)?);
        self.0.run(move || Argon2::default().verify_password(password.as_bytes(), &hash).is_ok()).await
    }
}
