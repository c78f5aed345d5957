//! Reading the log, for operators.

use std::{
    io::{ErrorKind, Write, stdout},
    time::Duration,
};

use clap::Args;
use prometheus::Registry;
use serde_json::{Value, json};
use tokio::signal::unix::{SignalKind, signal};
use uuid::Uuid;
use waymeet_domain::tracking::Reading;
use waymeet_eventlog::{Event, Log, Position, Record, Sample};
use waymeet_projections::stored::{
    FIX_KIND, StoredEvent, VEHICLES, decode_event, decode_report, decode_sample,
};

use super::maintenance::open_existing;
use crate::{config::Config, http::remove_secrets};

const RECENT_POSITIONS: Position = 100;
const RETRY_WAIT: Duration = Duration::from_secs(1);

#[derive(Args)]
pub struct Options {
    /// Start at this position [default: the last 100]
    #[arg(long, value_name = "POSITION", value_parser = clap::value_parser!(Position).range(0..))]
    from: Option<Position>,
    /// Go on as records are added
    #[arg(long, short)]
    follow: bool,
    /// Only kinds that start like this, such as party. or sample.fix
    #[arg(long, value_name = "PREFIX")]
    kind: Option<String>,
    /// Only this stream, such as a person's or a party's id
    #[arg(long, value_name = "ID")]
    stream: Option<Uuid>,
    /// Show personal data, locations included. Secrets stay hidden
    #[arg(long)]
    personal: bool,
}

pub async fn print(config: Config, options: Options) -> anyhow::Result<()> {
    // Caught, so that a private Postgres that was started for this is stopped again.
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    let storage = open_existing(&config, &Registry::new()).await?;
    let printed = tokio::select! {
        printed = options.print(&storage.log) => printed,
        _ = terminate.recv() => Ok(()),
        _ = interrupt.recv() => Ok(()),
    };
    storage.close().await;
    printed
}

impl Options {
    async fn print(&self, log: &Log) -> anyhow::Result<()> {
        let head = log.head().await?;
        let mut position = self.from.map_or(head - RECENT_POSITIONS, |from| from - 1).clamp(0, head);
        let mut tail = log.tail(position);
        while self.follow || position < head {
            let page = match tail.next().await {
                Err(error) if self.follow && error.is_transient() => {
                    tracing::warn!(%error, "cannot read the log; retrying");
                    tokio::time::sleep(RETRY_WAIT).await;
                    continue;
                }
                page => page?,
            };
            let lines =
                page.records.iter().filter_map(|record| self.show(record)).map(|line| format!("{line}\n"));
            match stdout().write_all(lines.collect::<String>().as_bytes()) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
                written => written?,
            }
            position = page.through;
        }
        Ok(())
    }

    fn show(&self, record: &Record) -> Option<Value> {
        let (at, stream, kind, kind_version) = match record {
            Record::Event(event) => {
                (event.recorded_at, event.stream, event.kind.as_str(), event.kind_version)
            }
            Record::Sample(sample) => {
                let kind = if sample.kind == FIX_KIND { "sample.fix" } else { "sample.ping" };
                (sample.recorded_at, sample.stream, kind, sample.kind_version)
            }
        };
        let is_wanted = self.from.is_none_or(|from| record.position() >= from)
            && self.stream.is_none_or(|wanted| wanted == stream)
            && kind.starts_with(self.kind.as_deref().unwrap_or_default());
        is_wanted.then(|| {
            let data = match record {
                Record::Event(event) => self.data_of(event),
                Record::Sample(sample) if self.personal => reading_of(sample),
                Record::Sample(_) => "hidden".into(),
            };
            json!({ "position": record.position(), "at": at, "stream": stream, "kind": kind, "kind_version": kind_version, "data": data })
        })
    }

    /// Whatever is not known to be public counts as personal.
    fn data_of(&self, event: &Event) -> Value {
        let Some(payload) = &event.payload else { return "erased".into() };
        if !self.personal
            && !matches!(decode_event(event), Ok(StoredEvent::Ledger(_, event)) if !event.is_personal())
        {
            return "hidden".into();
        }
        let mut data = serde_json::from_slice(payload).unwrap_or_else(|_| "unreadable".into());
        remove_secrets(&mut data);
        data
    }
}

fn reading_of(stored: &Sample) -> Value {
    if stored.stream == VEHICLES {
        return decode_report(stored).map_or("unreadable".into(), |report| json!(report));
    }
    let Ok(sample) = decode_sample(stored) else { return "unreadable".into() };
    let (point, beacon) = match sample.reading {
        Reading::Fix(fix) => (Some(fix.point), None),
        Reading::Ping(beacon, ping) => (ping.point, Some(beacon)),
    };
    json!({ "at": stored.at, "device_number": sample.device, "beacon_number": beacon, "point": point })
}
