//! Publishing every device's channels and friends to an outside broker, from one node.

use std::{collections::HashMap, sync::Arc, time::Duration};

use futures_util::{StreamExt, stream::FuturesUnordered};
use parking_lot::Mutex;
use rumqttc::{AsyncClient, Event, EventLoop, Packet, QoS};
use waymeet_domain::account::DeviceKind;

use super::{BrokerUrl, connect, options};
use crate::{
    app::App,
    auth::Caller,
    mqtt::topics::{self, SYNC_FILTER},
    push::{Attachment, Feed, Transport},
};

const QUEUE: usize = 1_024;
/// Looking for new devices reads every account, so a burst of them is taken together.
const RESCAN_SPACING: Duration = Duration::from_millis(200);

/// By username.
type Devices = Mutex<HashMap<String, Arc<Attachment>>>;

/// Every connection starts with fresh snapshots, which cover whatever was missed in between.
pub async fn run(app: &Arc<App>, url: &BrokerUrl) -> anyhow::Result<()> {
    let (client, mut events) = connect(options(url, "waymeet-publish"), QUEUE);
    client.try_subscribe(SYNC_FILTER, QoS::AtMostOnce)?;
    events.poll().await?;
    let devices = Devices::default();
    tokio::select! {
        polled = answer_syncs(app, events, &devices) => polled,
        () = forward_all(app, &client, &devices) => Ok(()),
    }
}

async fn answer_syncs(app: &App, mut events: EventLoop, devices: &Devices) -> anyhow::Result<()> {
    loop {
        if let Event::Incoming(Packet::Publish(publish)) = events.poll().await?
            && let Some((_, username)) = topics::classify(&publish.topic)
            && let Some(attachment) = devices.lock().get(username).cloned()
            && app.limits.request(attachment.caller).is_ok()
        {
            attachment.follow(Feed::Channels);
        }
    }
}

async fn forward_all(app: &Arc<App>, client: &AsyncClient, devices: &Devices) {
    let mut forwarding = FuturesUnordered::new();
    loop {
        for (username, attachment) in attach_new(app, devices) {
            forwarding.push(async move {
                forward(client, &username, &attachment).await;
                devices.lock().remove(&username);
                // Unless it was revoked, it starts again from a snapshot.
                app.hub.device_added.notify_one();
            });
        }
        let rescan_due = async {
            tokio::time::sleep(RESCAN_SPACING).await;
            app.hub.device_added.notified().await;
        };
        tokio::pin!(rescan_due);
        loop {
            tokio::select! {
                () = &mut rescan_due => break,
                Some(()) = forwarding.next() => {}
            }
        }
    }
}

fn feeds_for(kind: DeviceKind) -> &'static [Feed] {
    match kind {
        DeviceKind::OwnTracks => &[Feed::Friends],
        DeviceKind::Other => &[Feed::Channels, Feed::Friends],
        DeviceKind::Traccar | DeviceKind::OpenMqttGateway | DeviceKind::Espresense => &[],
    }
}

fn attach_new(app: &Arc<App>, devices: &Devices) -> Vec<(String, Arc<Attachment>)> {
    let mut devices = devices.lock();
    let mut new = Vec::new();
    for account in app.live.world().people.iter().map(|person| &person.account) {
        let unattached = account.devices.iter().filter(|device| !devices.contains_key(&device.username));
        let listening = unattached.filter(|device| !feeds_for(device.kind).is_empty());
        new.extend(
            listening
                .map(|device| (device.username.clone(), Caller::of_device(account, device), device.kind)),
        );
    }
    let attach = |(username, caller, kind): (String, Caller, DeviceKind)| {
        let attachment = Arc::new(Attachment::new(app, caller, Transport::Bridge, Arc::default()).ok()?);
        feeds_for(kind).iter().for_each(|feed| attachment.follow(*feed));
        devices.insert(username.clone(), attachment.clone());
        Some((username, attachment))
    };
    new.into_iter().filter_map(attach).collect()
}

/// Nothing is retained: the broker would keep a location after the right to see it had ended.
async fn forward(client: &AsyncClient, username: &str, attachment: &Attachment) {
    let publish_all = async {
        loop {
            let frame = attachment.outbox.next().await;
            let topic = topics::outgoing(username, frame.route);
            if client.publish_bytes(topic, QoS::AtLeastOnce, false, frame.text.into_bytes()).await.is_err() {
                break;
            }
        }
    };
    tokio::select! {
        _ = attachment.outbox.closed() => {}
        () = publish_all => {}
    }
}
