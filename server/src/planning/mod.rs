//! Planning depends on timetables and the time, so it is no projection: it reads the live view, searches, and
//! records a plan when it has changed materially. Whatever happened since the last look becomes one run.

mod concerns;
mod journeys;
mod parties;
mod places;
mod search;
mod warnings;

use std::{sync::Arc, time::Duration};

use tokio::time::{Instant, sleep};
use waymeet_domain::{
    Time,
    journey::{Course, Itinerary, Leg, LegMode, differs_materially},
    parking::VehicleType,
};

pub use self::{
    concerns::{alternatives, flags},
    parties::{circumstances, options_for},
    places::{PlaceCache, find_places},
    search::{Extras, means_of, search, search_locally},
};
use crate::{
    app::App,
    city::City,
    failure::Failure,
    lease,
    share::{self, Share},
};

const LOOK_INTERVAL: Duration = Duration::from_millis(200);
/// A plan that was being made while the times changed is caught up this much later.
const RETIME_INTERVAL: Duration = Duration::from_secs(10);

pub async fn run(app: Arc<App>) {
    let app = &app;
    share::among_nodes(&app.log, "planner", |share| async move {
        let share = &share;
        tokio::join!(
            often(|| parties::plan_due(app, share)),
            often(|| journeys::act_on_fixes(app, share)),
            when_city_changes(app, share, || async {
                let (journeys, parties) =
                    tokio::join!(journeys::retime(app, share), parties::retime(app, share));
                journeys.and(parties).and(concerns::flag_journeys(app, share).await)
            }),
            when_city_changes(app, share, || warnings::warn_of_weather(app, share)),
            when_city_changes(app, share, || warnings::tell_of_favourites(app, share)),
        )
    })
    .await;
}

async fn often<F: Future<Output = Result<(), Failure>>>(job: impl Fn() -> F) {
    loop {
        let pause = job().await.err().map(|failure| failure.retry_after().unwrap_or(lease::RENEWAL));
        sleep(pause.unwrap_or(LOOK_INTERVAL)).await;
    }
}

async fn when_city_changes<F: Future<Output = Result<(), Failure>>>(
    app: &App,
    share: &Share,
    job: impl Fn() -> F,
) {
    let (mut changes, mut share) = (app.city.changes(), share.clone());
    loop {
        let started = Instant::now();
        changes.mark_unchanged();
        _ = job().await;
        sleep(LOOK_INTERVAL).await;
        tokio::select! {
            _ = tokio::time::timeout_at(started + RETIME_INTERVAL, changes.changed()) => {}
            () = share.changed() => {}
        }
    }
}

/// What the present times make of a course.
enum Verdict {
    Retimed(Itinerary),
    Disrupted,
}

fn legs_to_come(course: &Course) -> impl Iterator<Item = &Leg> {
    course.itinerary.legs.iter().skip(course.leg)
}

/// Whether a change in the city can bear on it. An outside provider's rides are in no timetable of ours, and have
/// no stop sequence.
fn may_be_upset(course: &Course) -> bool {
    legs_to_come(course).any(|leg| {
        leg.parking.is_some()
            || leg.rental.is_some()
            || leg.service.is_some() && leg.from.stop_sequence.is_some()
    })
}

fn ends_at_full_car_park(city: &City, leg: &Leg) -> bool {
    let vehicle = if leg.mode == LegMode::Motorbike { VehicleType::Motorcycle } else { VehicleType::Car };
    let listing = leg.parking.as_ref().and_then(|parking| city.car_parks.get(&parking.car_park_id));
    listing.is_some_and(|listing| listing.free_lots(vehicle) == Some(0))
}

fn has_lost_a_vehicle_or_lot(city: &City, course: &Course, now: Time) -> bool {
    legs_to_come(course).any(|leg| ends_at_full_car_park(city, leg))
        || course.rentals_ahead(now).any(|ride| !city.fleets.iter().any(|fleet| fleet.can_give(ride)))
}

/// Leaves out the courses that hold as they are.
async fn verdicts<K: Send + 'static>(
    app: &App,
    courses: Vec<(K, Course)>,
) -> Result<Vec<(K, Course, Verdict)>, Failure> {
    if courses.is_empty() {
        return Ok(Vec::new());
    }
    let now = app.clock.now();
    let judge = move |city: &City| {
        let verdict = |(key, course): (K, Course)| match city.network.retimed(&course.itinerary, course.leg) {
            _ if has_lost_a_vehicle_or_lot(city, &course, now) => Some((key, course, Verdict::Disrupted)),
            Some(new) if differs_materially(&course.itinerary, &new) => {
                Some((key, course, Verdict::Retimed(new)))
            }
            Some(_) => None,
            None => Some((key, course, Verdict::Disrupted)),
        };
        courses.into_iter().filter_map(verdict).collect()
    };
    app.city.ask(judge).await
}
