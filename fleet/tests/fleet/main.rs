#![allow(clippy::unwrap_used)]

mod campus;
mod feeds;
mod matching;
mod predicting;
mod replay;
mod reports;
mod routes;
mod world;
