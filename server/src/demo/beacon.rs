//! A gateway in the hall that hears a key-ring beacon, and a neighbour's.

use std::{net::SocketAddr, time::Duration};

use rumqttc::{AsyncClient, MqttOptions, QoS};
use serde_json::{Value, json};
use tokio::time::sleep;
use waymeet_client::{Api, Method, Reply};

use waymeet_town::HOME;

use super::shrug;
use crate::clock::Clock;

/// UUID, major and minor.
pub const KEYS: (&str, u16, u16) = ("7c2a1f0e5b9d4e63a8c14f27d6b3e905", 1, 1);
const UNREGISTERED: (&str, u16, u16) = (KEYS.0, 1, 2);
const DEVICE_NAME: &str = "Hall gateway";
const REPORT_INTERVAL: Duration = Duration::from_secs(20);

pub struct Gateway {
    server: Api,
    broker: Option<SocketAddr>,
    username: String,
    password: String,
    clock: Clock,
}

impl Gateway {
    pub async fn prepare(owner: &Api, broker: Option<SocketAddr>, clock: Clock) -> anyhow::Result<Self> {
        match owner
            .post("/me/beacons", json!({ "uuid": KEYS.0, "major": KEYS.1, "minor": KEYS.2, "name": "Keys" }))
            .await
        {
            Err(error) if !error.has_code("beacon_taken") => return Err(error.into()),
            _ => {}
        }
        // A password is shown only once, so the last run's gateway is replaced.
        let devices = owner.get("/me/devices").await?;
        for old in
            devices["items"].as_array().into_iter().flatten().filter(|device| device["name"] == DEVICE_NAME)
        {
            owner
                .call(
                    Method::DELETE,
                    &format!("/me/devices/{}", old["id"].as_str().unwrap_or_default()),
                    Value::Null,
                )
                .await?;
        }
        let device = owner
            .post(
                "/me/devices",
                json!({ "name": DEVICE_NAME, "kind": "openmqttgateway", "place": HOME.point() }),
            )
            .await?;
        let field = |name: &str| device[name].as_str().unwrap_or_default().to_owned();
        Ok(Self {
            server: Api::new(owner.origin())?,
            broker,
            username: field("username"),
            password: field("password"),
            clock,
        })
    }

    pub async fn simulate(self) {
        let Some(broker) = self.broker else { return self.report_over_http().await };
        let mut options = MqttOptions::new("demo-gateway", broker.ip().to_string(), broker.port());
        options.set_credentials(&self.username, &self.password);
        let (client, mut events) = AsyncClient::new(options, 8);
        let report = async {
            loop {
                for (uuid, major, minor) in [KEYS, UNREGISTERED] {
                    let heard = json!({ "model_id": "IBEACON", "uuid": uuid, "major": major, "minor": minor, "rssi": fastrand::i16(-75..-55) });
                    let topic = format!("home/hall/BTtoMQTT/C0FFEE00000{minor}");
                    shrug(client.try_publish(topic, QoS::AtLeastOnce, false, heard.to_string()));
                }
                sleep(REPORT_INTERVAL).await;
            }
        };
        let stay_connected = async {
            loop {
                if events.poll().await.is_err() {
                    sleep(REPORT_INTERVAL).await;
                }
            }
        };
        tokio::join!(report, stay_connected);
    }

    async fn report_over_http(&self) {
        loop {
            for (uuid, major, minor) in [KEYS, UNREGISTERED] {
                let home = HOME.point();
                let ping = json!({ "uuid": uuid, "major": major, "minor": minor, "lat": home.lat, "lon": home.lon, "at": self.clock.now() });
                shrug(
                    Reply::to(
                        self.server
                            .request(Method::POST, "/pings")
                            .basic_auth(&self.username, Some(&self.password))
                            .json(&ping),
                    )
                    .await,
                );
            }
            sleep(REPORT_INTERVAL).await;
        }
    }
}
