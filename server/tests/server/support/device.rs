use rumqttc::{AsyncClient, ConnectionError, Event, MqttOptions, Packet, QoS, SubscribeReasonCode};
use tokio::sync::mpsc;

use super::*;

#[derive(Clone)]
pub struct Device {
    pub path: String,
    pub username: String,
    pub password: String,
    pub topic: String,
}

impl Person {
    pub async fn device(&self) -> Device {
        self.device_like(json!({ "name": "Phone" })).await
    }

    pub async fn device_like(&self, new: Value) -> Device {
        let device = self.post("/me/devices", new).await;
        let [id, username, password, topic] =
            ["id", "username", "password", "topic"].map(|key| device[key].as_str().unwrap().to_owned());
        Device { path: format!("/me/devices/{id}"), username, password, topic }
    }
}

impl Device {
    /// A POST with HTTP Basic, to a full path.
    pub async fn post(&self, node: &Node, path: &str, body: impl ToString) -> Reply {
        let request = node.api.raw(Method::POST, path).basic_auth(&self.username, Some(&self.password));
        Reply::to(request.header("Content-Type", "application/json; charset=utf-8").body(body.to_string()))
            .await
            .unwrap()
    }

    pub async fn connect(&self, port: u16) -> Mqtt {
        self.try_connect(port).await.unwrap()
    }

    pub async fn try_connect(&self, port: u16) -> Result<Mqtt, ConnectionError> {
        let mut options = MqttOptions::new(&self.username, "127.0.0.1", port);
        options.set_credentials(&self.username, &self.password).set_max_packet_size(16 << 20, 16 << 20);
        let (client, mut events) = AsyncClient::new(options, 1_000);
        events.poll().await?;
        let ((ack, acks), (message, messages)) = (mpsc::unbounded_channel(), mpsc::unbounded_channel());
        tokio::spawn(async move {
            while let Ok(event) = events.poll().await {
                match event {
                    Event::Incoming(Packet::Publish(publish)) => {
                        _ = message.send((
                            publish.topic,
                            serde_json::from_slice(&publish.payload).unwrap_or(Value::Null),
                        ));
                    }
                    Event::Incoming(Packet::PingResp) | Event::Outgoing(_) => {}
                    Event::Incoming(packet) => _ = ack.send(packet),
                }
            }
        });
        Ok(Mqtt { client, acks, messages })
    }
}

/// One connection, which does not reconnect.
pub struct Mqtt {
    pub client: AsyncClient,
    pub acks: mpsc::UnboundedReceiver<Packet>,
    /// Topics and payloads. An empty payload is null.
    pub messages: mpsc::UnboundedReceiver<(String, Value)>,
}

impl Mqtt {
    pub async fn send(&self, topic: &str, payload: impl ToString) {
        self.client.publish(topic, QoS::AtLeastOnce, false, payload.to_string()).await.unwrap();
    }

    /// Waits for the PUBACK.
    pub async fn publish(&mut self, topic: &str, payload: impl ToString) {
        self.send(topic, payload).await;
        assert!(matches!(soon(self.acks.recv()).await, Some(Packet::PubAck(_))));
    }

    /// Whether it was granted.
    pub async fn subscribe(&mut self, filter: &str) -> bool {
        self.client.subscribe(filter, QoS::AtLeastOnce).await.unwrap();
        let Some(Packet::SubAck(ack)) = soon(self.acks.recv()).await else { panic!("no SUBACK") };
        ack.return_codes != [SubscribeReasonCode::Failure]
    }

    pub async fn next_where(&mut self, wanted: impl Fn(&str, &Value) -> bool) -> (String, Value) {
        loop {
            let (topic, payload) = soon(self.messages.recv()).await.expect("the connection closed");
            if wanted(&topic, &payload) {
                return (topic, payload);
            }
        }
    }

    pub async fn closed(&mut self) {
        while soon(self.messages.recv()).await.is_some() {}
    }
}
