//! Waymeet as the system under load, through its public API alone.

pub mod history;
mod metrics;
pub mod parties;
pub mod people;
mod protocol;

use std::time::Duration;

use anyhow::{Context, Result};
use chrono::{DateTime, TimeDelta, Utc};
use tokio::time::sleep;
use waymeet_client::Api;

pub use self::protocol::Protocol;
use self::{metrics::Reading, people::Person};
use crate::{
    measure::{Crowd, Load, Outcome},
    report::Usage,
};

/// Answering costs the server a query, so it is not asked often.
const METRICS_INTERVAL: Duration = Duration::from_secs(1);

/// By the server's clock, which may have been set.
pub async fn now(api: &Api) -> Result<DateTime<Utc>> {
    let config = api.get("/config").await.context("could not ask the server for its time")?;
    Ok(DateTime::parse_from_rfc3339(config["now"].as_str().unwrap_or_default())?.to_utc())
}

pub async fn clock_offset(api: &Api) -> Result<TimeDelta> {
    Ok(now(api).await? - Utc::now())
}

pub async fn put_under_load(api: &Api, people: Vec<Person>, load: Load) -> Result<(Outcome, Usage)> {
    let idle = Reading::take(api).await?;
    let clock_offset = clock_offset(api).await?;
    let protocol = Protocol { people, nodes: vec![api.origin().to_owned()], first_source: None };
    let crowd = Crowd::gather(protocol, load, false).await?;
    let recorder = &crowd.recorder;

    eprintln!("Sending for {} s", load.warm_up_seconds + load.seconds);
    let (mut readings, mut warm) = (Vec::new(), None);
    let watch = async {
        for second in 0.. {
            match Reading::take(api).await {
                Ok(reading) => readings.push(reading),
                Err(error) => recorder.ledger().error(format!("{error:#}")),
            }
            sleep((METRICS_INTERVAL * (second + 1)).saturating_sub(recorder.now())).await;
        }
    };
    let read_when_warm = async {
        sleep(recorder.schedule.due(load.warm_up_updates())).await;
        warm = Reading::take(api).await.ok();
    };
    tokio::select! {
        biased;
        () = crowd.play(clock_offset) => {}
        _ = async { tokio::join!(watch, read_when_warm) } => {}
    }

    let outcome = recorder.ledger().outcome();
    let last =
        Reading::take(api).await.with_context(|| format!("the server failed under load: {outcome:?}"))?;
    readings.push(last);
    let usage = Usage {
        stored: last.stored.saturating_sub(idle.stored),
        idle_memory_bytes: idle.memory_bytes,
        peak_memory_bytes: readings.iter().filter_map(|reading| reading.memory_bytes).reduce(f64::max),
        server_cpu_s: warm.and_then(|warm| Some(last.cpu_s? - warm.cpu_s?)),
    };
    Ok((outcome, usage))
}
