//! Working through an outside broker. It checks sign-ins and keeps each device to topics with its own
//! username (docs/mqtt.md); we trust the name in the topic.

mod ingest;
mod publish;
mod url;

use std::{sync::Arc, time::Duration};

use rumqttc::{AsyncClient, EventLoop, MqttOptions, Transport};
use tokio::time::{Instant, sleep, timeout};

pub use self::url::BrokerUrl;
use crate::{app::App, lease};

const KEEP_ALIVE: Duration = Duration::from_secs(15);
/// The protocol's own limit. With a lower one, a large message would end the connection every time it
/// was delivered again; this way it is refused, acknowledged and gone.
const MAX_PACKET_BYTES: usize = 256 << 20;
const FIRST_RETRY: Duration = Duration::from_millis(250);
/// Short, because a restarted broker may have forgotten our subscription, and drops messages until we return.
const LONGEST_RETRY: Duration = Duration::from_secs(2);
const START_WAIT: Duration = Duration::from_secs(5);

/// Ingest and publishing have separate connections, so that neither can hold up the other.
pub async fn bridge(app: Arc<App>, url: BrokerUrl) {
    let publishing = || reconnecting("publishing", || publish::run(&app, &url));
    tokio::join!(
        ingest::run(&app, &url),
        ingest::drain_abandoned(&app, &url),
        lease::on_one_node(&app.log, "mqtt-publish", publishing),
    );
}

/// Gives the broker a moment, so that "ready" means subscribed. One that is down holds nothing else up.
pub async fn wait_for_bridge(app: &App) {
    if app.config.mqtt_one_reader && ingest::free_lane(app).await.is_none() {
        return;
    }
    let subscribed = async {
        while app.metrics.mqtt_bridge_up.get() == 0 {
            sleep(Duration::from_millis(20)).await;
        }
    };
    _ = timeout(START_WAIT, subscribed).await;
}

fn options(url: &BrokerUrl, client_id: &str) -> MqttOptions {
    let mut options = MqttOptions::new(client_id, &url.host, url.port);
    options.set_keep_alive(KEEP_ALIVE).set_max_packet_size(MAX_PACKET_BYTES, MAX_PACKET_BYTES);
    if let Some((username, password)) = &url.credentials {
        options.set_credentials(username, password);
    }
    if url.tls {
        options.set_transport(Transport::tls_with_default_config());
    }
    options
}

/// A client serves one connection only: an acknowledgement held over a reconnect would hit another message.
fn connect(options: MqttOptions, queue: usize) -> (AsyncClient, EventLoop) {
    let (client, mut events) = AsyncClient::new(options, queue);
    events.network_options.set_tcp_nodelay(true);
    (client, events)
}

/// Runs `connection` again, with jittered back-off, until it succeeds.
async fn reconnecting<F: Future<Output = anyhow::Result<()>>>(purpose: &str, connection: impl Fn() -> F) {
    let mut wait = FIRST_RETRY;
    loop {
        let started = Instant::now();
        let Err(error) = connection().await else { return };
        wait = if started.elapsed() > LONGEST_RETRY { FIRST_RETRY } else { (wait * 2).min(LONGEST_RETRY) };
        tracing::warn!(purpose, %error, "no connection to the MQTT broker; check it and --mqtt-url");
        sleep(wait.mul_f64(0.5 + fastrand::f64() / 2.0)).await;
    }
}
