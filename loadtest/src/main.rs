//! A load generator. `measure` schedules and counts, and knows no protocol; `waymeet` speaks the public API,
//! and `nats` and `mqtt` speak to the peers.

mod calendar;
mod car_parks;
mod cli;
mod conducted;
mod measure;
mod mqtt;
mod nats;
mod progress;
mod report;
mod waymeet;
mod websocket;

use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use tokio::task::LocalSet;
use waymeet_client::Api;

use crate::{
    cli::{Cli, Command, RunArgs, SeedArgs},
    report::Report,
    waymeet::{history, parties, people},
};

/// Room for HTTP connections and the runtime's own files.
const SPARE_FILES: u64 = 256;

// One thread, so that the other cores are the server's.
#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<ExitCode> {
    match Cli::parse().command {
        Command::Seed(args) => seed(&args).await,
        Command::Calendar(args) => calendar::measure(&args).await,
        Command::CarParks(args) => car_parks::measure(&args).await,
        Command::Run(args) => LocalSet::new().run_until(run(&args)).await,
        Command::Enrol(args) => conducted::enrol(&args).await,
        Command::Equip(args) => equip(&args).await,
        Command::Drive(args) => LocalSet::new().run_until(conducted::drive(args)).await,
        Command::Upload(args) => history::upload(&args).await,
    }
}

async fn seed(args: &SeedArgs) -> Result<ExitCode> {
    people::seed(&Api::new(&args.server.url)?, &args.server.tokens, args.people).await?;
    Ok(ExitCode::SUCCESS)
}

async fn equip(args: &SeedArgs) -> Result<ExitCode> {
    let mut owners = people::load_some(&args.server.tokens, 0, args.people)?;
    people::equip(&Api::new(&args.server.url)?, &mut owners).await?;
    owners.extend(people::load(&args.server.tokens)?.into_iter().skip(args.people));
    people::save(&args.server.tokens, &owners)?;
    Ok(ExitCode::SUCCESS)
}

async fn run(args: &RunArgs) -> Result<ExitCode> {
    let load = args.load;
    load.check()?;
    ensure!(load.party_size > 1, "--party-size must be at least 2");
    allow_open_files(load.sockets)?;
    let mut everyone = people::load(&args.server.tokens)?;
    ensure!(
        everyone.len() >= load.sockets,
        "{} holds {} people: run `waymeet-loadtest seed --people {}` first",
        args.server.tokens.display(),
        everyone.len(),
        load.sockets
    );
    if !args.keep_parties {
        parties::regroup(&Api::new(&args.server.url)?, &mut everyone[..load.sockets], load.party_size)
            .await?;
        people::save(&args.server.tokens, &everyone)?;
    }
    if args.set_up_only {
        return Ok(ExitCode::SUCCESS);
    }
    everyone.truncate(load.sockets);
    let (outcome, usage) = waymeet::put_under_load(&Api::new(&args.server.url)?, everyone, load).await?;
    let report = Report::new(load, outcome, usage);
    println!("{report}\n{}", serde_json::to_string(&report)?);
    Ok(if report.passes(args.require_targets) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn allow_open_files(sockets: usize) -> Result<()> {
    let (needed, limit) = (SPARE_FILES.saturating_add(sockets as u64), getrlimit(Resource::Nofile));
    let is_enough = limit.current.is_none_or(|current| current >= needed);
    ensure!(
        is_enough || setrlimit(Resource::Nofile, Rlimit { current: Some(needed), ..limit }).is_ok(),
        "this run needs {needed} open files: raise the hard limit (`ulimit -Hn`) or lower --sockets"
    );
    Ok(())
}
