//! The one way in to the journey planner: our own search, then whatever outside providers can add.

use std::cmp::Reverse;

use waymeet_domain::{
    Point,
    journey::{Ask, Itinerary, LegMode, Means, Mode, When},
    parking::{Listing, VehicleType},
};
use waymeet_feeds::Feed;
use waymeet_routing::{Answer, CarParkChoice, Location, Query, QueryError, Reason};

use crate::{
    app::App,
    city::{City, mode_of},
    failure::Failure,
};

/// How far from the destination a car park is sought, and how many are compared.
const PARKING_RADIUS_M: f64 = 1_500.0;
const PARKING_CHOICES: usize = 12;

/// What a search asks for besides its query.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    /// Drives end at a car park with space.
    pub park: bool,
    /// Each such call is billed.
    pub traffic: bool,
}

impl Extras {
    /// For a plan, which nobody is looking at.
    pub fn of(means: &Means) -> Self {
        Self { park: means.park, traffic: false }
    }
}

pub fn point_of(city: &City, location: &Location) -> Option<Point> {
    match location {
        Location::Point(point) => Some(*point),
        Location::Stop(id) => city.network.stop(id).map(|stop| stop.point),
    }
}

pub fn means_of(query: &Query, extras: Extras) -> Means {
    let Query { wheelchair, max_walk_m, .. } = *query;
    Means { modes: query.modes.clone(), wheelchair, max_walk_m, park: extras.park }
}

fn best_first(options: &mut [Itinerary], when: When) {
    match when {
        When::DepartAt(_) => options.sort_by_key(|option| (option.arrive_at, option.transfers)),
        When::ArriveBy(_) => options.sort_by_key(|option| (Reverse(option.depart_at), option.transfers)),
    }
}

fn is_plain(option: &Itinerary, mode: LegMode) -> bool {
    matches!(&option.legs[..], [leg] if leg.mode == mode && leg.rental.is_none() && leg.parking.is_none())
}

fn parked(city: &City, query: &Query, mode: LegMode, vehicle: VehicleType) -> Option<Itinerary> {
    let near = city.car_parks.within(point_of(city, &query.to)?, PARKING_RADIUS_M, vehicle);
    let choice = |(listing, _): (&Listing, f64)| CarParkChoice {
        id: listing.car_park.id.clone(),
        name: listing.car_park.name.clone(),
        point: listing.car_park.point,
        available: listing.free_lots(vehicle),
    };
    let choices: Vec<_> =
        near.map(choice).filter(|choice| choice.available != Some(0)).take(PARKING_CHOICES).collect();
    city.network.drive_and_park(query, mode, &choices)
}

/// With no outside call.
pub fn search_locally(city: &City, query: &Query, park: bool) -> Result<Answer, QueryError> {
    let mut answer = city.network.search(query)?;
    let fleets =
        city.fleets.iter().filter(|fleet| mode_of(fleet).is_some_and(|mode| query.modes.contains(&mode)));
    answer.itineraries.extend(fleets.filter_map(|fleet| city.network.by_rental(query, fleet)));
    for (mode, vehicle) in [(LegMode::Car, VehicleType::Car), (LegMode::Motorbike, VehicleType::Motorcycle)] {
        for drive in answer.itineraries.iter_mut().filter(|option| park && is_plain(option, mode)) {
            *drive = parked(city, query, mode, vehicle).unwrap_or_else(|| drive.clone());
        }
    }
    best_first(&mut answer.itineraries, query.when);
    Ok(answer)
}

/// Asks a provider for what local data could only estimate, or not answer at all.
async fn fill_gaps(app: &App, ask: &Ask, answer: &mut Answer) {
    let Some((feed, router)) = app.feeds.able(Feed::router).find(|(_, router)| router.covers(ask)) else {
        return;
    };
    let lacks_transit = answer
        .reason
        .as_ref()
        .is_some_and(|reason| !matches!(reason, Reason::WalkingIsBetter | Reason::TooFarToWalk));
    let is_estimate =
        |mode| answer.itineraries.iter().any(|option| is_plain(option, mode) && option.estimated);
    let asked = if ask.means.modes.is_empty() { &[Mode::Walk, Mode::Transit][..] } else { &ask.means.modes };
    let lacking = asked.iter().copied().filter(|mode| match mode {
        Mode::Transit | Mode::Bus | Mode::Train => lacks_transit,
        Mode::Walk => is_estimate(LegMode::Walk),
        Mode::Bike => is_estimate(LegMode::Bike),
        Mode::Car => is_estimate(LegMode::Car),
        Mode::Motorbike => is_estimate(LegMode::Motorbike),
        Mode::Taxi => is_estimate(LegMode::Taxi),
        Mode::SharedBike | Mode::SharedScooter | Mode::SharedCar => false,
    });
    let ask = Ask { means: Means { modes: lacking.collect(), ..ask.means.clone() }, ..ask.clone() };
    if ask.means.modes.is_empty() {
        return;
    }
    for option in app.ask_feed(feed, "routes", router.route(&ask)).await.into_iter().flatten() {
        match &option.legs[..] {
            [leg] if leg.service.is_none() => answer.itineraries.retain(|own| !is_plain(own, leg.mode)),
            _ => answer.reason = None,
        }
        answer.itineraries.push(option);
    }
}

async fn time_in_traffic(app: &App, ask: &Ask, answer: &mut Answer) {
    let Some((feed, traffic)) = app.feeds.able(Feed::traffic).next() else { return };
    let is_drive =
        |option: &&mut Itinerary| is_plain(option, LegMode::Car) || is_plain(option, LegMode::Taxi);
    let drives: Vec<_> = answer.itineraries.iter_mut().filter(is_drive).collect();
    if drives.is_empty() {
        return;
    }
    let Some(Some(timed)) = app.ask_feed(feed, "traffic", traffic.drive(ask, app.clock.now())).await else {
        return;
    };
    for drive in drives {
        let mode = drive.legs[0].mode;
        let legs =
            timed.legs.iter().cloned().map(|leg| waymeet_domain::journey::Leg { mode, ..leg }).collect();
        *drive = Itinerary::of(legs, None).unwrap_or_else(|| drive.clone());
    }
}

pub async fn search(app: &App, query: Query, extras: Extras) -> Result<Answer, Failure> {
    let (when, avoids_nothing) = (query.when, query.avoid == Default::default());
    let local = app.city.ask(move |city| {
        let ends = point_of(city, &query.from).zip(point_of(city, &query.to));
        let ask = ends.map(|(from, to)| Ask { from, to, when, means: means_of(&query, extras) });
        search_locally(city, &query, extras.park).map(|answer| (answer, ask))
    });
    let (mut answer, ask) = local.await??;
    // A provider cannot be told what to keep away from.
    if let Some(ask) = ask.filter(|_| avoids_nothing) {
        fill_gaps(app, &ask, &mut answer).await;
        if extras.traffic {
            time_in_traffic(app, &ask, &mut answer).await;
        }
        best_first(&mut answer.itineraries, when);
    }
    Ok(answer)
}

pub(super) async fn quickest(app: &App, ask: &Ask) -> Result<Option<Itinerary>, Failure> {
    let answer = search(app, Query { max_options: 1, ..ask.into() }, Extras::of(&ask.means)).await?;
    Ok(answer.itineraries.into_iter().next())
}
