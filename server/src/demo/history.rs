//! Two weeks of one person's past, so that the stats have something to show.

use chrono::{Datelike, NaiveDate, TimeDelta};
use serde_json::{Value, json};
use waymeet_client::Api;
use waymeet_domain::{Point, Time};

use waymeet_town::{CAFE, Corner, HOME, OFFICE, PARK, SQUARE, TIME_ZONE};

use super::{
    beacon::KEYS,
    route::{Route, blurred},
};

const DAYS: i64 = 14;
const MOVING_INTERVAL: TimeDelta = TimeDelta::seconds(15);
const STILL_INTERVAL: TimeDelta = TimeDelta::minutes(1);

/// The minute of the day to set off, where to, and how.
type Errand = (i64, Corner, &'static str);
const WORKDAY: [Errand; 4] =
    [(490, OFFICE, "bike"), (750, CAFE, "walk"), (805, OFFICE, "walk"), (1_060, HOME, "bike")];
const DAY_OFF: [Errand; 3] = [(600, PARK, "walk"), (720, SQUARE, "walk"), (930, HOME, "walk")];

/// A day is the same on every run, so sending it again adds nothing.
pub async fn upload(person: &Api, now: Time) -> anyhow::Result<()> {
    let today = now.with_timezone(&TIME_ZONE).date_naive();
    for date in (0..DAYS).map(|days_ago| today - TimeDelta::days(days_ago)) {
        let mut random = fastrand::Rng::with_seed(date.num_days_from_ce().unsigned_abs().into());
        let (mut fixes, mut pings) = (Vec::new(), Vec::new());
        for (at, point, is_home) in
            day(person, date, &mut random).await?.into_iter().take_while(|(at, ..)| *at < now)
        {
            let Point { lat, lon } = blurred(point, 6.0, &mut random);
            fixes.push(json!({ "lat": lat, "lon": lon, "at": at, "accuracy_m": 10 }));
            // The keys' beacon is heard at home, with a ping lost now and then.
            if is_home && random.f64() < 0.96 {
                pings.push(json!({ "uuid": KEYS.0, "major": KEYS.1, "minor": KEYS.2, "lat": lat, "lon": lon, "at": at }));
            }
        }
        person.post("/me/locations", Value::from(fixes)).await?;
        person.post("/pings", Value::from(pings)).await?;
    }
    Ok(())
}

/// Each moment's time and place, and whether that is at home.
async fn day(
    person: &Api,
    date: NaiveDate,
    random: &mut fastrand::Rng,
) -> anyhow::Result<Vec<(Time, Point, bool)>> {
    let midnight = date.and_time(Default::default());
    let start =
        midnight.and_local_timezone(TIME_ZONE).earliest().map_or(midnight.and_utc(), |start| start.to_utc());
    let errands: &[Errand] = if date.weekday().number_from_monday() <= 5 { &WORKDAY } else { &DAY_OFF };
    let (mut moments, mut at, mut here) = (Vec::new(), start, HOME);
    let delayed: Vec<Errand> =
        errands.iter().map(|&(minute, to, mode)| (minute + random.i64(0..20), to, mode)).collect();
    for (minute, to, mode) in delayed.into_iter().chain([(24 * 60, HOME, "walk")]) {
        while at < start + TimeDelta::minutes(minute) {
            moments.push((at, here.point(), here == HOME));
            at += STILL_INTERVAL;
        }
        if to != here {
            let (route, set_off) = (Route::search(person, here.point(), to.point(), mode).await?, at);
            while at - set_off < route.duration() {
                moments.extend(route.position(at - set_off).map(|point| (at, point, false)));
                at += MOVING_INTERVAL;
            }
        }
        here = to;
    }
    Ok(moments)
}
