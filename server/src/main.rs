//! The `waymeet` binary: HTTP, WebSocket, MQTT, timers, the command line, and the wiring between them.

mod app;
mod auth;
mod bus;
mod calendar;
mod city;
mod cli;
mod clock;
mod commands;
mod config;
mod demo;
mod failure;
mod feeds;
mod http;
mod lease;
mod lifecycle;
mod limits;
mod listen;
mod metrics;
mod mqtt;
mod node;
mod notices;
mod outside;
mod passwords;
mod planning;
mod push;
mod queries;
mod retention;
mod seals;
mod share;
mod socket;
mod storage;
mod timers;
mod tls;
mod turns;
mod wire;
mod workers;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[tokio::main]
async fn main() -> ExitCode {
    match cli::run().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("waymeet: {error}");
            ExitCode::FAILURE
        }
    }
}
