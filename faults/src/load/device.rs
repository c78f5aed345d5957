//! A tracker that reports through the broker at QoS 1.

use std::time::{Duration, Instant};

use rumqttc::{AsyncClient, Event, EventLoop, MqttOptions, Packet, QoS};
use tokio::time::{sleep, timeout};

use super::{Client, Crowd, RETRY_WAIT, SILENCE_LIMIT};
use crate::history::{Fix, Person};

const REPORT_INTERVAL: Duration = Duration::from_millis(500);

struct Connection {
    client: AsyncClient,
    events: EventLoop,
}

impl Connection {
    fn new((username, password): &(String, String), port: u16) -> Self {
        let mut options = MqttOptions::new(username, "127.0.0.1", port);
        options.set_credentials(username, password);
        let (client, events) = AsyncClient::new(options, 1);
        Self { client, events }
    }

    async fn publish(&mut self, username: &str, fix: Fix) -> anyhow::Result<()> {
        let topic = format!("waymeet/{username}/location");
        self.client.try_publish(topic, QoS::AtLeastOnce, false, fix.to_json().to_string())?;
        while !matches!(
            timeout(SILENCE_LIMIT, self.events.poll()).await??,
            Event::Incoming(Packet::PubAck(_))
        ) {}
        Ok(())
    }
}

impl Crowd {
    pub(super) async fn track(
        &self,
        owner: Person,
        login: &(String, String),
        port: u16,
        mut random: fastrand::Rng,
    ) {
        let mut connection = Connection::new(login, port);
        while self.goes_on_after(REPORT_INTERVAL, &mut random).await {
            let (fix, first_sent) = (self.record().new_fix(owner), Instant::now());
            while connection.publish(&login.0, fix).await.is_err() {
                sleep(RETRY_WAIT).await;
                connection = Connection::new(login, port);
            }
            let mut recorder = self.record();
            recorder.history.fixes.push((fix, None));
            recorder.serve(Client::Device(owner), first_sent);
        }
    }
}
