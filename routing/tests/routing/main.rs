#![allow(clippy::unwrap_used, reason = "a helper that fails should fail its test")]

mod brute_force;
mod feed;
mod generated;
mod itineraries;
mod reading;
mod real_feeds;
mod traps;
mod writing;
