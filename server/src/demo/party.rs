//! A party whose members make their way to its destination, then on to the next.

use std::time::Duration;

use chrono::TimeDelta;
use futures_util::future::join_all;
use serde_json::{Value, json};
use tokio::time::sleep;
use waymeet_client::{Api, Method};
use waymeet_domain::Point;

use super::{
    shrug,
    town::{self, Corner, SQUARE},
};
use crate::clock::Clock;

const NAME: &str = "Friday evening";
const STOPS: [(&str, Corner); 3] =
    [("Market Square", SQUARE), ("The riverside", Corner(3, 7)), ("The old cinema", Corner(-3, 3))];
/// Where each walker starts, and how fast they go: by bus, by bike and running.
const WALKERS: [(Corner, f64); 3] = [(Corner(7, -6), 8.0), (Corner(-5, 6), 5.0), (Corner(-3, -4), 3.0)];
const FIX_INTERVAL: Duration = Duration::from_secs(2);
const TOGETHER_FOR: Duration = Duration::from_secs(20);

pub struct Outing {
    /// The first one leads.
    walkers: Vec<Api>,
    path: String,
    clock: Clock,
}

fn plan(stop: usize, clock: Clock) -> Value {
    let (name, corner) = STOPS[stop % STOPS.len()];
    json!({ "name": NAME, "destination": corner.point(), "destination_name": name, "arrive_by": clock.now() + TimeDelta::minutes(10) })
}

impl Outing {
    pub async fn prepare(visitors: Vec<Api>, walkers: Vec<Api>, clock: Clock) -> anyhow::Result<Self> {
        let everyone = || walkers.iter().chain(&visitors);
        for person in everyone() {
            let parties = person.get("/parties").await?;
            for old in parties["items"].as_array().into_iter().flatten().filter(|party| party["name"] == NAME)
            {
                person
                    .post(&format!("/parties/{}/leave", old["id"].as_str().unwrap_or_default()), Value::Null)
                    .await?;
            }
        }
        let party = walkers[0].post("/parties", plan(0, clock)).await?;
        let path = format!("/parties/{}", party["id"].as_str().unwrap_or_default());
        for person in everyone() {
            person.post("/parties/join", json!({ "pin": party["pin"] })).await?;
        }
        // A visitor's real position would be far from the town, and is theirs to offer.
        for visitor in &visitors {
            visitor
                .call(Method::PUT, &format!("{path}/sharing"), json!({ "paused": true }))
                .await?
                .success()?;
        }
        let Point { lat, lon } = Corner(2, -2).point();
        walkers[1]
            .post(&format!("{path}/map-pins"), json!({ "lat": lat, "lon": lon, "label": "Bike racks" }))
            .await?;
        Ok(Self { walkers, path, clock })
    }

    pub async fn simulate(self) {
        let mut origins = WALKERS.map(|(corner, _)| corner);
        for stop in 0.. {
            let destination = STOPS[stop % STOPS.len()].1;
            let trips = self.walkers.iter().zip(origins).zip(WALKERS);
            let trips = trips.map(|((walker, origin), (_, speed_mps))| {
                self.travel(walker, origin, destination, speed_mps)
            });
            // Sockets stay open, so those who have arrived are still shown as connected.
            let sockets = join_all(trips).await;
            sleep(TOGETHER_FOR).await;
            shrug(self.walkers[0].call(Method::PATCH, &self.path, plan(stop + 1, self.clock)).await);
            sockets.into_iter().for_each(shrug);
            origins = [destination; 3];
        }
    }

    async fn travel(
        &self,
        walker: &Api,
        from: Corner,
        to: Corner,
        speed_mps: f64,
    ) -> anyhow::Result<impl Sized> {
        let (mut socket, mut random) = (walker.socket().await?, fastrand::Rng::new());
        for point in town::route(from, to, speed_mps * FIX_INTERVAL.as_secs_f64(), &mut random) {
            let Point { lat, lon } = town::blurred(point, 1.5, &mut random);
            socket.ask(json!({ "type": "location", "id": 1, "lat": lat, "lon": lon, "at": self.clock.now(), "accuracy_m": 8 })).await?;
            sleep(FIX_INTERVAL).await;
        }
        // Reading on answers the server's pings.
        Ok(tokio_util::task::AbortOnDropHandle::new(tokio::spawn(async move {
            while socket.next().await.is_ok() {}
        })))
    }
}
