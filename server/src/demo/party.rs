//! A party whose members follow their plans to its destination, then on to the next.

use std::time::Duration;

use chrono::TimeDelta;
use futures_util::future::join_all;
use serde_json::{Value, json};
use tokio::time::sleep;
use tokio_util::task::AbortOnDropHandle;
use waymeet_client::{Api, Method};
use waymeet_domain::Point;
use waymeet_town::{CINEMA, Corner, HOME, RIVERSIDE, SQUARE};

use super::{
    route::{Route, blurred},
    shrug,
};
use crate::clock::Clock;

const NAME: &str = "Friday evening";
const STOPS: [(&str, Corner); 3] =
    [("Market Square", SQUARE), ("The Riverside", RIVERSIDE), ("The Old Cinema", CINEMA)];
const FIX_INTERVAL: Duration = Duration::from_secs(2);
const TOGETHER_FOR: Duration = Duration::from_secs(20);
/// For someone whose trip a visitor has got in the way of.
const LONGEST_ROUND: TimeDelta = TimeDelta::minutes(40);

struct Habit {
    start: Corner,
    mode: &'static str,
    /// When they set off, unless a timetable says. One leaves too late, so that the others are told.
    sets_off_after: TimeDelta,
}

const HABITS: [Habit; 3] = [
    Habit { start: HOME, mode: "transit", sets_off_after: TimeDelta::zero() },
    Habit { start: Corner(13, 12), mode: "bike", sets_off_after: TimeDelta::zero() },
    Habit { start: Corner(-3, -4), mode: "walk", sets_off_after: TimeDelta::minutes(4) },
];

pub struct Outing {
    /// The first one leads.
    members: Vec<Api>,
    path: String,
    clock: Clock,
}

/// The earliest that all of them can be there.
async fn plan(members: &[Api], origins: [Point; 3], stop: usize) -> anyhow::Result<Value> {
    let ((name, corner), mut arrivals) = (STOPS[stop % STOPS.len()], Vec::new());
    for ((member, habit), origin) in members.iter().zip(&HABITS).zip(origins) {
        arrivals.push(Route::search(member, origin, corner.point(), habit.mode).await?.arrive_at);
    }
    let arrive_by = arrivals.into_iter().max().map(|last| last + TimeDelta::seconds(20));
    Ok(
        json!({ "name": NAME, "destination": corner.point(), "destination_name": name, "arrive_by": arrive_by }),
    )
}

fn starts() -> [Point; 3] {
    HABITS.map(|habit| habit.start.point())
}

impl Outing {
    pub async fn prepare(visitors: &[Api], members: Vec<Api>, clock: Clock) -> anyhow::Result<Self> {
        let everyone = || members.iter().chain(visitors);
        for person in everyone() {
            let parties = person.get("/parties").await?;
            for old in parties["items"].as_array().into_iter().flatten().filter(|party| party["name"] == NAME)
            {
                person
                    .post(&format!("/parties/{}/leave", old["id"].as_str().unwrap_or_default()), Value::Null)
                    .await?;
            }
        }
        for (member, habit) in members.iter().zip(&HABITS) {
            member
                .call(Method::PUT, "/me/travel/means", json!({ "modes": [habit.mode, "walk"] }))
                .await?
                .success()?;
        }
        let party = members[0].post("/parties", plan(&members, starts(), 0).await?).await?;
        let path = format!("/parties/{}", party["id"].as_str().unwrap_or_default());
        for person in everyone() {
            person.post("/parties/join", json!({ "pin": party["pin"] })).await?;
        }
        // A visitor's real position would be far from the town, and is theirs to offer.
        for visitor in visitors {
            visitor
                .call(Method::PUT, &format!("{path}/sharing"), json!({ "paused": true }))
                .await?
                .success()?;
        }
        let Point { lat, lon } = Corner(2, -2).point();
        members[1]
            .post(&format!("{path}/map-pins"), json!({ "lat": lat, "lon": lon, "label": "Bike racks" }))
            .await?;
        Ok(Self { members, path, clock })
    }

    pub async fn simulate(self) {
        let mut origins = starts();
        for stop in 0.. {
            let trips = self.members.iter().zip(&HABITS).zip(origins);
            // Sockets stay open, so those who have arrived are still shown as connected.
            let sockets =
                join_all(trips.map(|((member, habit), origin)| self.travel(member, habit, origin))).await;
            sleep(TOGETHER_FOR).await;
            origins = [STOPS[stop % STOPS.len()].1.point(); 3];
            let move_on = async {
                let plan = plan(&self.members, origins, stop + 1).await?;
                anyhow::Ok(self.members[0].call(Method::PATCH, &self.path, plan).await?)
            };
            shrug(move_on.await);
            sockets.into_iter().for_each(shrug);
        }
    }

    async fn travel(&self, member: &Api, habit: &Habit, mut here: Point) -> anyhow::Result<impl Sized> {
        let (mut socket, mut random, began) =
            (member.socket().await?, fastrand::Rng::new(), self.clock.now());
        let mut route = None::<Route>;
        while self.clock.now() < began + LONGEST_ROUND {
            let Point { lat, lon } = blurred(here, 1.5, &mut random);
            socket.ask(json!({ "type": "location", "id": 1, "lat": lat, "lon": lon, "at": self.clock.now(), "accuracy_m": 8 })).await?;
            sleep(FIX_INTERVAL).await;
            if route.as_ref().is_none_or(Route::keeps_a_timetable) {
                let mut trip = member.get(&format!("{}/trip", self.path)).await?;
                route = serde_json::from_value(trip["itinerary"].take()).ok().or(route);
            }
            let Some(route) = &route else { continue };
            let set_off =
                if route.keeps_a_timetable() { route.depart_at } else { began + habit.sets_off_after };
            let elapsed = self.clock.now() - set_off;
            here = route.position(elapsed).unwrap_or(here);
            if elapsed > route.duration() + TimeDelta::seconds(5) {
                break;
            }
        }
        // Reading on answers the server's pings.
        Ok(AbortOnDropHandle::new(tokio::spawn(async move { while socket.next().await.is_ok() {} })))
    }
}
