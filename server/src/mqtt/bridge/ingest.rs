//! Taking devices' messages from an outside broker, acknowledging each only after its commit.
//!
//! Each node holds a numbered lane: a lease, and a persistent session in one shared subscription. A broker
//! goes on queueing for a session whose node has died, so another node empties and retires that lane.
//!
//! With `--mqtt-one-reader` there is one lane, whose subscription is a plain one, and the nodes take turns at it.

use std::time::Duration;

use anyhow::{bail, ensure};
use futures_util::{StreamExt, stream};
use rumqttc::{AsyncClient, Event, EventLoop, Packet, Publish, QoS, SubscribeFilter, SubscribeReasonCode};
use tokio::{
    sync::{mpsc, watch},
    time::{sleep, timeout},
};

use super::{BrokerUrl, connect, options, reconnecting};
use crate::{
    app::App,
    auth::Caller,
    failure::Failure,
    lease,
    metrics::Counted,
    mqtt::{
        ingest::{Connection, ingest},
        topics::{INGEST_FILTERS, Incoming, classify},
    },
};

const LANE_PREFIX: &str = "waymeet-ingest-";
const SOLE_LANE: &str = "waymeet-ingest-all";
const MAX_LANES: usize = 1_000;
const UNCOMMITTED: usize = 1_024;
/// More than can ever be unacknowledged, so that acknowledging never waits for the task that polls.
const ACK_QUEUE: usize = 65_536;
/// An abandoned lane that brings nothing for this long is empty.
const QUIET: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Receive,
    Drain,
}

pub async fn run(app: &App, url: &BrokerUrl) {
    loop {
        if let Some(lane) = free_lane(app).await {
            let receive = reconnecting("ingest", || session(app, url, &lane, Purpose::Receive));
            lease::holding(&app.log, &lane, receive).await;
        }
        sleep(lease::RENEWAL).await;
    }
}

pub async fn free_lane(app: &App) -> Option<String> {
    if app.config.mqtt_one_reader {
        return lease::acquire(&app.log, SOLE_LANE).await.then(|| SOLE_LANE.into());
    }
    app.log.head().await.ok()?;
    for lane in (0..MAX_LANES).map(|number| format!("{LANE_PREFIX}{number}")) {
        if lease::acquire(&app.log, &lane).await {
            return Some(lane);
        }
    }
    None
}

pub async fn drain_abandoned(app: &App, url: &BrokerUrl) {
    loop {
        sleep(lease::RENEWAL).await;
        let mut lanes = app.log.abandoned_leases(LANE_PREFIX).await.unwrap_or_default();
        lanes.retain(|lane| !app.config.mqtt_one_reader || lane != SOLE_LANE);
        for lane in lanes {
            let drain = reconnecting("draining", || session(app, url, &lane, Purpose::Drain));
            if lease::acquire(&app.log, &lane).await && lease::holding(&app.log, &lane, drain).await.is_some()
            {
                _ = app.log.finish_lease(&lane).await;
            }
        }
    }
}

async fn session(app: &App, url: &BrokerUrl, lane: &str, purpose: Purpose) -> anyhow::Result<()> {
    let mut options = options(url, lane);
    options.set_clean_session(false).set_manual_acks(true);
    let (client, events) = connect(options, ACK_QUEUE);
    let group = if lane == SOLE_LANE { "" } else { "$share/waymeet/" };
    let filters = INGEST_FILTERS.map(|filter| format!("{group}{filter}"));
    match purpose {
        Purpose::Receive => {
            client.try_subscribe_many(filters.map(|filter| SubscribeFilter::new(filter, QoS::AtLeastOnce)))?
        }
        Purpose::Drain => filters.into_iter().try_for_each(|filter| client.try_unsubscribe(filter))?,
    }
    let (received, waiting) = mpsc::channel(UNCOMMITTED);
    let (in_hand, mut progress) = watch::channel(0_usize);
    let emptied = async {
        // Something is in hand from its arrival until it is acknowledged, however long Postgres is down.
        while timeout(QUIET, progress.changed()).await.is_ok() || *progress.borrow() > 0 {}
    };
    tokio::select! {
        polled = poll(app, events, received, &in_hand) => polled,
        stored = store(app, &client, waiting, &in_hand) => stored,
        () = emptied, if purpose == Purpose::Drain => Ok(()),
    }
}

/// `in_hand` counts what must finish before a lane is empty. Connecting counts as one.
async fn poll(
    app: &App,
    mut events: EventLoop,
    received: mpsc::Sender<Publish>,
    in_hand: &watch::Sender<usize>,
) -> anyhow::Result<()> {
    in_hand.send_modify(|count| *count += 1);
    let mut _up = None;
    loop {
        match events.poll().await? {
            Event::Incoming(Packet::ConnAck(_)) => in_hand.send_modify(|count| *count -= 1),
            Event::Incoming(Packet::SubAck(ack)) => {
                let granted = !ack.return_codes.contains(&SubscribeReasonCode::Failure);
                ensure!(granted, "the broker refused a subscription; see its access rules in docs/mqtt.md");
                _up = Some(Counted::new(&app.metrics.mqtt_bridge_up));
            }
            Event::Incoming(Packet::Publish(publish)) => {
                in_hand.send_modify(|count| *count += 1);
                received.send(publish).await?;
            }
            _ => {}
        }
    }
}

async fn store(
    app: &App,
    client: &AsyncClient,
    mut waiting: mpsc::Receiver<Publish>,
    in_hand: &watch::Sender<usize>,
) -> anyhow::Result<()> {
    let handle = |publish: Publish| async move { (store_one(app, &publish).await, publish) };
    let mut handled = stream::poll_fn(|context| waiting.poll_recv(context)).map(handle).buffered(UNCOMMITTED);
    while let Some((stored, publish)) = handled.next().await {
        match stored {
            Err(Failure::Internal) => bail!("a message could not be stored, and stays with the broker"),
            Err(failure) => app.metrics.count_refused("mqtt", &failure),
            Ok(()) => {}
        }
        client.ack(&publish).await?;
        in_hand.send_modify(|count| *count -= 1);
    }
    Ok(())
}

async fn store_one(app: &App, publish: &Publish) -> Result<(), Failure> {
    let Some((incoming, username)) =
        classify(&publish.topic).filter(|(incoming, _)| *incoming != Incoming::Chatter)
    else {
        return Ok(());
    };
    loop {
        let sender = app.look_up(|world| {
            let (person, device) =
                world.people.with_device_username(username).ok_or(Failure::Unauthorized)?;
            Ok::<_, Failure>(Caller::of_device(&person.account, device))
        });
        match sender.await {
            Ok(caller) => return ingest(app, caller, Connection::Shared, incoming, &publish.payload).await,
            Err(failure) => sleep(failure.retry_after().ok_or(failure)?).await,
        }
    }
}
