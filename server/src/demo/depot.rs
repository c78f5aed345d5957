//! The campus shuttle's fleet, its driver, and a week of its past.

use chrono::{Datelike, DurationRound, TimeDelta, Timelike};
use serde_json::json;
use uuid::Uuid;
use waymeet_client::{Api, Method};
use waymeet_domain::{
    BusRequestId, Time,
    bus::operations::{Demand, DemandEvent},
};
use waymeet_town::{CAMPUS, TIME_ZONE, live::CAMPUS_ROUTE};

use super::{landmark, send, shrug};
use crate::{app::App, bus::demand_id, commands};

/// Small, so that a few dozen riders make a rush.
pub const CAPACITY: u32 = 12;
pub const SHUTTLES: u64 = 4;
const SPARES: [&str; 2] = ["spare-1", "spare-2"];
const PAST: TimeDelta = TimeDelta::days(7);
const BUCKET: TimeDelta = TimeDelta::minutes(5);

pub fn shuttle_id(number: u64) -> String {
    format!("shuttle-{}", number % SHUTTLES + 1)
}

pub async fn prepare(manager: &Api, driver: &Api, now: Time) -> anyhow::Result<()> {
    if manager.get("/bus/depot").await?["vehicles"] == json!([]) {
        let settings = json!({ "safety_phone": "+39 0400 555 010", "default_capacity": CAPACITY, "spares_start": CAMPUS.point() });
        send(manager, Method::PUT, "/bus/depot", settings).await?;
        let regular = (0..SHUTTLES).map(|number| (shuttle_id(number), false));
        for (id, spare) in regular.chain(SPARES.map(|id| (id.to_owned(), true))) {
            let name = id.replacen('s', "S", 1).replace('-', " ");
            let vehicle = json!({ "name": name, "capacity": if spare { 2 * CAPACITY } else { CAPACITY }, "spare": spare, "usual_route_id": CAMPUS_ROUTE });
            send(manager, Method::PUT, &format!("/bus/vehicles/{id}"), vehicle).await?;
        }
    }
    let (hour, days) = (now.duration_trunc(TimeDelta::hours(1))?, TimeDelta::days);
    if manager.get("/bus/depot").await?["announcements"] == json!([]) {
        let text = "The loop is busiest around the hour, when classes change.";
        let exams = json!({ "title": "Exam week on campus", "text": text, "route_id": CAMPUS_ROUTE, "end": hour + days(7) });
        manager.post("/bus/announcements", exams).await?;
    }
    let (driving, driver_id) = (driver.get("/me/driving").await?, driver.get("/me").await?["user_id"].take());
    // A shift that an earlier start made is in the way of the same one again.
    for (start, vehicle_id, spare) in
        [(hour, SPARES[0].to_owned(), true), (hour + days(1), shuttle_id(0), false)]
    {
        let (end, place) = (start + TimeDelta::hours(6), landmark(CAMPUS));
        let shift = json!({
            "start": start.max(now), "end": end, "route_id": CAMPUS_ROUTE, "vehicle_id": vehicle_id, "place": place, "spare": spare, "driver_id": driver_id
        });
        shrug(manager.post("/bus/shifts", shift).await);
    }
    if driving["events"] == json!([]) {
        let (start, end) = (hour + days(5), hour + days(5) + TimeDelta::hours(5));
        manager.post("/bus/events", json!({ "name": "Graduation day", "start": start, "end": end })).await?;
        manager
            .post("/bus/messages", json!({ "text": "Road works on College Hill: take the bend slowly." }))
            .await?;
    }
    Ok(())
}

fn past_riders(at: Time, random: &mut fastrand::Rng) -> (u32, bool) {
    let local = at.with_timezone(&TIME_ZONE);
    let (is_class_day, is_class_change) = (local.weekday().num_days_from_monday() < 5, local.minute() >= 50);
    let usual = match local.hour() {
        8 | 12 | 16 | 17 => 9,
        7..=18 => 4,
        _ => 0,
    };
    let most = match (is_class_day, is_class_change) {
        (true, true) => 3 * usual,
        (true, false) => usual,
        (false, _) => usual / 3,
    };
    (random.u32(most / 2..=most), most > 2 * CAPACITY)
}

/// The API cannot write in the past, so this goes round it.
pub async fn remember_demand(app: &App, stop_ids: &[String]) -> anyhow::Result<()> {
    let (owner, mut random) = (demand_id(CAMPUS_ROUTE), fastrand::Rng::with_seed(1));
    if app.live.world().shelves.demands.entry(owner).version > 0 {
        return Ok(());
    }
    let last = app.clock.now().duration_trunc(BUCKET)? - BUCKET * 3;
    for at in (0..).map(|bucket| last - PAST + BUCKET * bucket).take_while(|at| *at <= last) {
        let (riders, is_crowded) = past_riders(at, &mut random);
        let mut events = Vec::new();
        for _ in 0..riders {
            let (request, stop_id) =
                (BusRequestId(Uuid::new_v4()), random.choice(stop_ids).cloned().unwrap_or_default());
            events.push(DemandEvent::Requested { request, stop_id });
            events.extend((is_crowded && random.f64() < 0.3).then_some(DemandEvent::LeftBehind { request }));
            events.push(DemandEvent::Boarded { request });
        }
        let written = commands::act(app, |draft| {
            draft.now = at;
            draft.write::<Demand>(owner, events.clone());
            Ok(())
        });
        if !events.is_empty() {
            written.await?;
        }
    }
    Ok(())
}
