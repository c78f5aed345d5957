#![allow(clippy::unwrap_used, reason = "a helper that fails should fail its test")]

mod brute_force;
mod feed;
mod generated;
mod generated_updates;
mod itineraries;
mod live;
mod meeting;
mod reading;
mod real_feeds;
mod retiming;
mod traps;
mod vehicles;
mod writing;
