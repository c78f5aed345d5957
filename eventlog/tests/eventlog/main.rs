//! The log against a real Postgres. Each test has a cluster of its own.
#![allow(clippy::unwrap_used)]

mod appending;
mod cluster;
mod erasure;
mod half_open;
mod reading;
mod support;
