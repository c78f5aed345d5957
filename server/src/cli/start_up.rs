//! Measuring how long a node takes to be ready after a crash, on a long log.

use std::{
    io::{BufRead, BufReader},
    ops::Range,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use anyhow::{bail, ensure};
use chrono::{TimeDelta, Utc};
use clap::{Args, value_parser};
use futures_util::{StreamExt, TryStreamExt, stream};
use indicatif::ProgressBar;
use prometheus::Registry;
use tempfile::TempDir;
use tokio::task::block_in_place;
use uuid::Uuid;
use waymeet_domain::{
    Time, TrackId, UserId,
    account::{AccountEvent, NewAccount},
    tracking::{DeviceNumber, Fix, Reading},
};
use waymeet_eventlog::{Append, Key, Log, MasterKey, NewEvent, StreamWrite, cluster::Cluster};
use waymeet_projections::{
    Haste, Live,
    stored::{encode_event, encode_sample},
};

const TARGET: Duration = Duration::from_secs(10);
/// Each append is one person's: an account event for every nine fixes.
const EVENTS_EACH: usize = 10;
const RECORDS_EACH: usize = 100;
const APPENDS_AT_ONCE: usize = 100;

#[derive(Args)]
pub struct Options {
    /// Records in the log: nine in ten are fixes, and the rest account events
    #[arg(long, default_value_t = 10_000_000, value_parser = value_parser!(u32).range(100..=100_000_000))]
    records: u32,
    /// Accounts that they belong to
    #[arg(long, default_value_t = 10_000, value_parser = value_parser!(u32).range(1..=1_000_000))]
    people: u32,
    /// How many of the records come after the last snapshot, which a node saves each minute
    #[arg(long, default_value_t = 100_000)]
    unsaved: u32,
}

/// A person's keys, and the version of their account before the first append.
struct Writer {
    account: Key,
    track: Key,
    version: i32,
}

pub async fn measure(postgres_bin: Option<PathBuf>, options: Options) -> anyhow::Result<()> {
    let (dir, master_key) = (TempDir::new()?, MasterKey::generate_base64());
    let cluster = block_in_place(|| Cluster::start(dir.path(), postgres_bin.as_deref()))?;
    let master: MasterKey = master_key.parse().map_err(anyhow::Error::msg)?;
    let log = Log::open(cluster.options(), master, &Registry::new()).await?;
    let filled = tokio::select! {
        filled = fill(&log, &options) => filled,
        _ = tokio::signal::ctrl_c() => Err(anyhow::anyhow!("interrupted")),
    };
    log.close().await;
    let (head, unsaved) = filled?;
    let took = block_in_place(|| time_start(dir.path(), &cluster.url(), &master_key))?;
    println!(
        "Ready in {:.2} s with {head} records of {} people, {unsaved} of them after the snapshot",
        took.as_secs_f64(),
        options.people
    );
    ensure!(took < TARGET, "that is over the {} s that a start may take", TARGET.as_secs());
    Ok(())
}

/// Gives the head, and how far that is beyond the snapshot.
async fn fill(log: &Log, options: &Options) -> anyhow::Result<(i64, i64)> {
    let (live, now) = (Live::load(log.clone()).await?, Utc::now());
    let appends = options.records as usize / RECORDS_EACH;
    let saved = appends.saturating_sub(options.unsaved as usize / RECORDS_EACH);
    let bar = ProgressBar::new(appends as u64);
    let write = async {
        let people = stream::iter(0..options.people).map(|number| sign_up(log, number, now));
        let people: Vec<Writer> = people.buffered(APPENDS_AT_ONCE).try_collect().await?;
        let append_all = |numbers: Range<usize>| {
            let sent = stream::iter(numbers).map(|number| log.append(activity(&people, number, now)));
            sent.buffered(APPENDS_AT_ONCE).map_ok(|_| bar.inc(1)).try_collect::<()>()
        };
        append_all(0..saved).await?;
        let snapshot = log.head().await?;
        while live.reach(snapshot).await.is_err() {}
        live.save_snapshot(Haste::Full).await?;
        append_all(saved..appends).await?;
        let head = log.head().await?;
        Ok((head, head - snapshot))
    };
    tokio::select! {
        written = write => written,
        error = live.follow(&()) => bail!(error),
    }
}

fn events(key: &Key, expected_version: i32, events: &[AccountEvent]) -> Vec<StreamWrite> {
    let events = events.iter().map(|event| NewEvent { key: Some(key.clone()), ..encode_event(event) });
    vec![StreamWrite { stream: key.id(), expected_version, events: events.collect() }]
}

async fn sign_up(log: &Log, number: u32, now: Time) -> anyhow::Result<Writer> {
    let [account, track] = [(); 2].map(|()| log.new_key(Uuid::new_v4()));
    let new = NewAccount {
        username: format!("person{number}"),
        email: Some(format!("person{number}@example.org")),
        ..NewAccount::default()
    };
    let signed_up = new.sign_up(UserId(account.key.id()), TrackId(track.key.id()), None)?;
    let writer =
        Writer { account: account.key.clone(), track: track.key.clone(), version: signed_up.len() as i32 };
    let streams = events(&writer.account, 0, &signed_up);
    log.append(Append { streams, create_keys: vec![account, track], ..Append::at(now) }).await?;
    Ok(writer)
}

fn activity(people: &[Writer], number: usize, now: Time) -> Append {
    let (person, round) = (&people[number % people.len()], number / people.len());
    let changes = vec![AccountEvent::TimeZoneSet { time_zone: chrono_tz::Europe::Rome }; EVENTS_EACH];
    let fixes = (round * RECORDS_EACH..).take(RECORDS_EACH - EVENTS_EACH).filter_map(|step| {
        let at = now - TimeDelta::days(2) + TimeDelta::milliseconds(step as i64);
        let fix = Fix::new(45.0 + fastrand::f64(), 9.0 + fastrand::f64(), at).ok()?;
        Some(encode_sample(DeviceNumber::SIGNED_IN, &Reading::Fix(fix)))
    });
    Append {
        streams: events(&person.account, person.version + (round * EVENTS_EACH) as i32, &changes),
        samples: Some((person.track.clone(), fixes.collect())),
        ..Append::at(now)
    }
}

/// From starting the process until it says that it is ready.
fn time_start(dir: &Path, database_url: &str, master_key: &str) -> anyhow::Result<Duration> {
    let mut serve = Command::new(std::env::current_exe()?);
    serve.args(["serve", "--listen", "127.0.0.1:0", "--mqtt-listen", "off", "--database-url", database_url]);
    serve.current_dir(dir).env_clear().env("WAYMEET_MASTER_KEY", master_key).env("WAYMEET_LOG", "warn");
    let started = Instant::now();
    let mut node = serve.stdout(Stdio::piped()).spawn()?;
    let mut lines =
        node.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines().map_while(Result::ok));
    let (is_ready, took) = (lines.any(|line| line.starts_with("Waymeet is ready")), started.elapsed());
    node.kill()?;
    node.wait()?;
    ensure!(is_ready, "the node did not start");
    Ok(took)
}
