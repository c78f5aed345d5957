//! The feed that other calendar programs subscribe to.

use chrono::{SecondsFormat, TimeDelta};
use url::form_urlencoded::Serializer;
use waymeet_domain::calendar::planning::{DayPlan, Trip};
use waymeet_formats::ical;

use super::Owner;
use crate::{app::App, failure::Failure, notices::Words};

const PAST: TimeDelta = TimeDelta::days(30);
const FUTURE: TimeDelta = TimeDelta::days(335);

fn directions(origin: &str, trip: &Trip) -> String {
    let mut query = Serializer::new(String::new());
    query.append_pair("to", &format!("{:.6},{:.6}", trip.to.point.lat, trip.to.point.lon));
    query.extend_pairs(trip.to.name.as_ref().map(|name| ("to_name", name)));
    query.extend_pairs(trip.due.map(|due| ("arrive_by", due.to_rfc3339_opts(SecondsFormat::Secs, true))));
    format!("{origin}/go?{}", query.finish())
}

fn trips(app: &App, owner: &Owner) -> Vec<ical::Trip> {
    let world = app.live.world();
    let Some(person) = world.people.get(owner.user) else { return Vec::new() };
    let event = |plan: &DayPlan, (index, trip): (usize, &Trip)| {
        let departure = plan.departure(trip)?;
        let Words { title, body, .. } = Words::of_trip(&world, &person.account, &departure);
        // A day with an evening out has two ways home.
        let earlier = plan.trips.iter().take(index).filter(|other| other.id == trip.id).count();
        Some(ical::Trip {
            uid: format!("{}-{}-{}-{earlier}", owner.user, plan.date, trip.id),
            title,
            start: departure.leave_by,
            end: departure.arrive_at,
            description: body,
            directions_url: directions(&app.origin, trip),
        })
    };
    let plans = owner.planning.state.plans();
    plans.flat_map(|plan| plan.trips.iter().enumerate().filter_map(|trip| event(plan, trip))).collect()
}

pub async fn published(app: &App, owner: Owner) -> Result<String, Failure> {
    let trips = trips(app, &owner);
    let write = move || {
        let Owner { now, zone, .. } = owner;
        let occurrences = owner.diary.state.published(now - PAST, now + FUTURE, zone).items;
        ical::write("Waymeet", &occurrences, &trips, zone, now)
    };
    app.city.work(write).await
}
