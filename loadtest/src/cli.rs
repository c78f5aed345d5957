use std::{num::NonZeroUsize, path::PathBuf};

use chrono::{DateTime, Utc};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::measure::{DEFAULT_SOCKETS, Load};

/// Load generator for a Waymeet server that was started with --no-rate-limits
#[derive(Parser)]
#[command(version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Sign people up and save their tokens, keeping the saved ones that still work
    Seed(SeedArgs),
    /// Put the people into parties, send their locations on a fixed schedule and account for every one
    Run(RunArgs),
    /// Replace the operator's car parks with generated ones, and time searches among them
    CarParks(CarParkArgs),
    /// Fill a day with eight appointments, and time edits until their new plan is pushed
    Calendar(CalendarArgs),
    /// Print the settings of a stand-in OpenID provider, read the URL of a server that has them, and fill it with parties
    Enrol(EnrolArgs),
    /// Give the first people a device and a beacon each
    Equip(SeedArgs),
    /// Connect, print "connected", start on reading a line, print the outcome as JSON, and leave when input ends
    Drive(DriveArgs),
    /// Post past days of fixes, a batch for each person and day, as fast as they are taken
    Upload(UploadArgs),
}

#[derive(Args)]
pub struct Server {
    /// The server, which nobody else should be using
    #[arg(long, env = "WAYMEET_URL", default_value = "http://127.0.0.1:8080")]
    pub url: String,
    /// Where the people's tokens are kept
    #[arg(long, value_name = "FILE", default_value = "target/loadtest/tokens.json")]
    pub tokens: PathBuf,
}

#[derive(Args)]
pub struct SeedArgs {
    #[command(flatten)]
    pub server: Server,
    /// A run needs one for each socket
    #[arg(long, default_value_t = DEFAULT_SOCKETS)]
    pub people: usize,
}

#[derive(Args)]
pub struct RunArgs {
    #[command(flatten)]
    pub server: Server,
    #[command(flatten)]
    pub load: Load,
    /// Also fail if the latency or memory target is missed
    #[arg(long)]
    pub require_targets: bool,
    /// Stop once the parties are made, so that the server can be restarted before it is measured
    #[arg(long, conflicts_with = "keep_parties")]
    pub set_up_only: bool,
    /// Use the parties that --set-up-only made
    #[arg(long)]
    pub keep_parties: bool,
}

#[derive(Args)]
pub struct CarParkArgs {
    #[command(flatten)]
    pub server: Server,
    /// Up to 5,000
    #[arg(long, default_value_t = 5_000)]
    pub car_parks: usize,
    /// For each kind of search
    #[arg(long, default_value = "3000")]
    pub requests: NonZeroUsize,
    /// Also fail if the latency target is missed
    #[arg(long)]
    pub require_target: bool,
    /// Only print the username that will be used, which has to be made a manager
    #[arg(long)]
    pub sign_up_only: bool,
}

#[derive(Args)]
pub struct CalendarArgs {
    #[command(flatten)]
    pub server: Server,
    /// The middle of the server's city
    #[arg(long, allow_negative_numbers = true)]
    pub lat: f64,
    #[arg(long, allow_negative_numbers = true)]
    pub lon: f64,
    #[arg(long)]
    pub time_zone: String,
    /// Of the first appointment: a morning within a week of the server's clock
    #[arg(long)]
    pub first_start: DateTime<Utc>,
    #[arg(long, default_value = "100")]
    pub edits: NonZeroUsize,
    /// Fail if the target is missed
    #[arg(long)]
    pub require_target: bool,
}

#[derive(Args)]
pub struct EnrolArgs {
    #[arg(long, value_name = "FILE")]
    pub tokens: PathBuf,
    #[arg(long)]
    pub people: usize,
    #[arg(long, default_value = "5")]
    pub party_size: NonZeroUsize,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Dialect {
    Waymeet,
    Nats,
    Mqtt,
}

#[derive(Args)]
pub struct DriveArgs {
    pub dialect: Dialect,
    /// http://HOST:PORT, ws://HOST:PORT or HOST:PORT, by the dialect. Waymeet may have several
    #[arg(required = true)]
    pub addresses: Vec<String>,
    #[command(flatten)]
    pub load: Load,
    /// The people, whom NATS does not need
    #[arg(long, value_name = "FILE", default_value = "target/loadtest/tokens.json")]
    pub tokens: PathBuf,
    /// Date updates by the clock of this Waymeet, and not by the machine's
    #[arg(long, value_name = "URL")]
    pub clock: Option<String>,
    /// Be one of several generators: skip this many people, and connect from loopback addresses of their own
    #[arg(long)]
    pub first_person: Option<usize>,
    /// Replace a lost socket at another of Waymeet's nodes
    #[arg(long)]
    pub reconnect: bool,
}

#[derive(Args)]
pub struct UploadArgs {
    #[command(flatten)]
    pub server: Server,
    #[arg(long)]
    pub people: usize,
    /// The first day to fill, as days before today
    #[arg(long)]
    pub from_days_ago: u16,
    /// The last
    #[arg(long, default_value_t = 1)]
    pub to_days_ago: u16,
    /// Fixes in a batch
    #[arg(long, default_value_t = 1_000)]
    pub batch: u16,
    #[arg(long, default_value = "4")]
    pub connections: NonZeroUsize,
}
