//! Waymeet as the system under load, through its public API alone.

mod metrics;
pub mod parties;
pub mod people;
mod progress;
mod protocol;
mod sockets;
mod walk;

use std::{rc::Rc, time::Duration};

use anyhow::{Context, Result};
use futures_util::SinkExt;
use tokio::time::sleep;
use waymeet_client::{Api, tungstenite::Message};

use self::{metrics::Reading, people::Person, protocol::Protocol};
use crate::{
    measure::{Load, Outcome, Recorder},
    report::Usage,
};

/// Answering costs the server a query, so it is not asked often.
const METRICS_INTERVAL: Duration = Duration::from_secs(1);

pub async fn put_under_load(api: &Api, people: Vec<Person>, load: Load) -> Result<(Outcome, Usage)> {
    let idle = Reading::take(api).await?;
    let protocol = Rc::new(Protocol::new(Recorder::new(load), people));
    let recorder = &protocol.recorder;
    let mut writers = sockets::connect_all(api, &protocol).await?;

    eprintln!("Sending for {} s", load.warm_up_seconds + load.seconds);
    protocol.start_clock();
    let send = async |update| {
        let writer = &mut writers[recorder.schedule.sender(update)];
        writer.send(Message::text(protocol.encode(update))).await.is_ok()
    };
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
        () = recorder.play(send) => {}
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
