//! The real binary, driven through its public interfaces, on a real Postgres and real brokers.
#![allow(clippy::unwrap_used)]

mod access;
mod accounts;
mod admin;
mod backups;
mod beacons;
mod broker_checks;
mod buses;
mod calendar;
mod city;
mod durability;
mod hand_over;
mod hardening;
mod journeys;
mod locations;
mod mqtt;
mod notices;
mod openid;
mod operations;
mod outside_broker;
mod oversize;
mod parties;
mod party_trips;
mod phone_apps;
mod privacy;
mod rebuild;
mod retention;
mod sign_in;
mod sockets;
mod start_up;
mod stats;
mod stopped_views;
mod support;
mod travel;
mod two_nodes;
