//! Each client against a loopback server that speaks its protocol.

#![allow(clippy::unwrap_used, reason = "helpers of tests may panic too")]

mod car_parks;
mod city;
mod download;
mod guard;
mod mail;
mod oidc;
mod push;
mod scripted;
mod sms;

use waymeet_feeds::SendError;

fn temporary(problem: &str) -> Result<(), SendError> {
    Err(SendError::Temporary(problem.to_owned()))
}

fn permanent(problem: &str) -> Result<(), SendError> {
    Err(SendError::Permanent(problem.to_owned()))
}

/// Compiles only for a future that can move between threads, which its client must then allow too.
fn sendable<F: Future + Send>(future: F) -> F {
    future
}
