//! The fault suite. docs/faults.md says what it does and checks.

mod check;
mod evidence;
mod fault;
mod history;
mod load;
mod report;
mod rig;
mod suite;

use std::{path::PathBuf, process::ExitCode};

use clap::Parser;

use crate::{check::Rule, fault::Fault};

/// Runs three nodes, nginx, two Postgres servers and Mosquitto on loopback, breaks them in turn under load, and
/// compares what the clients saw with the log and the views
#[derive(Parser)]
struct Options {
    /// The server's binary
    #[arg(long, env = "WAYMEET_BIN")]
    waymeet: PathBuf,
    /// Decides the order of the faults, their victims, and what the clients do
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Inject at least this many faults
    #[arg(long, default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..=1_000))]
    faults: u32,
    /// Go on, for up to three times as many faults, until this many writes are acknowledged
    #[arg(long, default_value_t = 0)]
    writes: usize,
    /// Parties of five people
    #[arg(long, default_value_t = 40, value_parser = clap::value_parser!(u8).range(1..=200))]
    parties: u8,
    /// Only these faults [default: all]
    #[arg(long, value_delimiter = ',')]
    only: Vec<Fault>,
    /// Plant a fault: commits do not wait for the standby, which is behind when it is promoted. The run succeeds only
    /// if the checker finds the lost writes
    #[arg(long)]
    lagging_standby: bool,
}

#[tokio::main]
async fn main() -> anyhow::Result<ExitCode> {
    let options = Options::parse();
    let folder = rig::Folder::new()?;
    let outcome = tokio::select! {
        report = suite::run(&options, &folder) => report,
        _ = tokio::signal::ctrl_c() => return Ok(ExitCode::FAILURE),
    };
    let has_passed = outcome.as_ref().is_ok_and(|report| {
        println!("{report}");
        match options.lagging_standby {
            false => report.violations.is_empty(),
            true => report.violations.iter().any(|violation| violation.rule == Rule::ExactlyOnce),
        }
    });
    if !has_passed {
        eprintln!("FAILED. The servers' logs are in {}", folder.keep().display());
    }
    outcome.map(|_| if has_passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
