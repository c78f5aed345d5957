//! The command line.

mod backup;
mod buses;
mod log;
mod maintenance;
mod start_up;

use std::{
    io::{IsTerminal, stderr},
    path::PathBuf,
};

use clap::{Parser, Subcommand};
use tracing_subscriber::EnvFilter;
use waymeet_domain::account::Role;

use crate::{
    config::{Config, LogFormat, Settings},
    node,
};

#[derive(Parser)]
#[command(name = "waymeet", version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Subcommand)]
enum Command {
    /// Run the server with simulated people and beacons
    Demo,
    /// Run the server
    Serve,
    /// Write a commented waymeet.toml
    Init,
    /// Give someone a role; running nodes see it at once
    Grant {
        username: String,
        /// driver, manager or admin
        role: Role,
    },
    /// Rebuild every read model from the log; nodes may keep running
    Rebuild,
    /// Put every data key under a new master key
    RotateKey,
    /// Print the arrivals that would have been predicted from recorded vehicle positions, with --gtfs
    ReplayArrivals {
        /// With a vehicle id, a time, a latitude and a longitude in each row
        #[arg(long, value_name = "CSV")]
        positions: PathBuf,
    },
    /// Compare fixed timetables with demand-led dispatch on simulated days
    Simulate {
        /// How many days, each with its own riders
        #[arg(long, default_value_t = 20)]
        seeds: u64,
    },
    /// Write the database to a new file; nodes may keep running. The master key is not in it
    Backup { file: PathBuf },
    /// Fill an empty database from a backup
    Restore { file: PathBuf },
    /// Print the log's records as lines of JSON, without personal data unless asked
    Log(log::Options),
    /// Time a start on a long log, made for the purpose in a temporary folder
    MeasureStartUp(start_up::Options),
}

pub async fn run() -> anyhow::Result<()> {
    let Cli { command, settings } = Cli::parse();
    match command {
        Command::Init => maintenance::init(settings.config),
        Command::Demo => node::run(configure(settings, true)?).await,
        Command::Serve => node::run(configure(settings, false)?).await,
        Command::Grant { username, role } => {
            maintenance::grant(configure(settings, false)?, &username, role).await
        }
        Command::RotateKey => maintenance::rotate_key(configure(settings, false)?).await,
        Command::ReplayArrivals { positions } => {
            buses::replay_arrivals(&configure(settings, false)?, &positions)
        }
        Command::Simulate { seeds } => buses::simulate(seeds),
        Command::Backup { file } => backup::backup(configure(settings, false)?, &file).await,
        Command::Restore { file } => backup::restore(configure(settings, false)?, &file).await,
        Command::Log(options) => log::print(configure(settings, false)?, options).await,
        Command::MeasureStartUp(options) => start_up::measure(settings.postgres_bin, options).await,
        Command::Rebuild => maintenance::rebuild(configure(settings, false)?).await,
    }
}

fn configure(settings: Settings, is_demo: bool) -> anyhow::Result<Config> {
    let config = settings.resolve(is_demo)?;
    // Only our own messages are known to be free of coordinates and secrets, so the level is theirs alone.
    let level = std::env::var("WAYMEET_LOG").unwrap_or_else(|_| "info".into());
    // The HTTP library calls a client's malformed request an error, so anyone could fill the log.
    let filter = EnvFilter::new(format!("error,actix_http::h1::dispatcher=off,waymeet={level}"));
    let logger = tracing_subscriber::fmt().with_env_filter(filter);
    let on_terminal = stderr().is_terminal();
    match config.log_format.unwrap_or(if on_terminal { LogFormat::Text } else { LogFormat::Json }) {
        LogFormat::Text => logger.with_writer(stderr).with_ansi(on_terminal).with_target(false).init(),
        LogFormat::Json => logger.with_writer(stderr).json().flatten_event(true).init(),
    }
    for key in &config.unknown_keys {
        tracing::warn!(key, "the settings file has a key that means nothing");
    }
    Ok(config)
}
