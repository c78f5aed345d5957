//! The real binary, driven through its public interfaces, on a real Postgres and real brokers.
#![allow(clippy::unwrap_used)]

mod accounts;
mod beacons;
mod durability;
mod locations;
mod mqtt;
mod operations;
mod outside_broker;
mod parties;
mod phone_apps;
mod privacy;
mod rebuild;
mod sockets;
mod start_up;
mod stats;
mod support;
mod two_nodes;
