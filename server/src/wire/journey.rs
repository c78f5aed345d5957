//! Searching for a journey.

use std::sync::Arc;

use futures_util::future::join_all;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use waymeet_domain::{
    Invalid, Time, UserId,
    journey::{self, Means, Ranking, When},
};
use waymeet_routing::{self as routing, Query};

use super::{
    Instant, Point,
    city::Freshness,
    concern::RouteConcern,
    itinerary::{Itinerary, TravelMode},
    live_city::Weather,
};
use crate::{
    app::App,
    failure::Failure,
    feeds::{Patience, want_forecast},
    planning,
    seals::Offer,
};

/// A filter or an order is of more use with more to choose from.
const OPTIONS_TO_RANK: usize = 8;

mirror! {
    #[serde(rename_all = "snake_case")]
    JourneyOrder: journey::Order { Departure, Arrival, Duration, Walking, UnshelteredWalking, Fare, Co2 }
}

/// A point, or a `stop_id`. A station's id stands for all its platforms.
#[derive(Deserialize, ToSchema)]
pub struct Endpoint {
    lat: Option<f64>,
    lon: Option<f64>,
    stop_id: Option<String>,
}

impl Endpoint {
    fn checked(self, field: &str) -> Result<routing::Location, Invalid> {
        match (self.stop_id, self.lat.zip(self.lon)) {
            (Some(id), _) => Ok(routing::Location::Stop(id)),
            (None, Some((lat, lon))) => Point { lat, lon }.checked(field).map(routing::Location::Point),
            (None, None) => Err(Invalid::new(field, "must have lat and lon, or stop_id")),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct JourneySearch {
    from: Endpoint,
    to: Endpoint,
    /// This or `arrive_by`. With neither, now.
    depart_at: Option<Instant>,
    arrive_by: Option<Instant>,
    /// By default, walking and transit.
    modes: Option<Vec<TravelMode>>,
    /// For the whole journey. 0 means no walking, between stops included.
    max_walk_m: Option<f64>,
    min_transfer_s: Option<u32>,
    max_transfers: Option<u32>,
    wheelchair: Option<bool>,
    /// Drives by car or motorbike end at a car park with space, where one is near, and go on by foot.
    #[serde(default)]
    pub park: bool,
    /// Least first, and unknown last.
    sort: Option<JourneyOrder>,
    earliest_departure: Option<Instant>,
    latest_arrival: Option<Instant>,
    max_unsheltered_walk_m: Option<f64>,
    /// An unknown fare is not within it.
    max_fare: Option<f64>,
    max_co2_g: Option<f64>,
}

impl JourneySearch {
    pub fn checked(self, now: Time) -> Result<(Query, Ranking), Invalid> {
        let when = match (self.depart_at, self.arrive_by) {
            (Some(_), Some(_)) => return Err(Invalid::new("arrive_by", "cannot go with depart_at")),
            (None, Some(at)) => When::ArriveBy(at.0),
            (depart_at, None) => When::DepartAt(depart_at.map_or(now, |at| at.0)),
        };
        let ranking = Ranking {
            order: self.sort.map(Into::into),
            earliest_departure: self.earliest_departure.map(|at| at.0),
            latest_arrival: self.latest_arrival.map(|at| at.0),
            max_unsheltered_walk_m: self.max_unsheltered_walk_m,
            max_fare: self.max_fare,
            max_co2_g: self.max_co2_g,
        };
        let usual = Query::new(self.from.checked("from")?, self.to.checked("to")?, when);
        let query = Query {
            modes: self.modes.into_iter().flatten().map(Into::into).collect(),
            max_walk_m: self.max_walk_m,
            min_transfer_s: self.min_transfer_s,
            max_transfers: self.max_transfers,
            wheelchair: self.wheelchair.unwrap_or_default(),
            max_options: if ranking == Ranking::default() { usual.max_options } else { OPTIONS_TO_RANK },
            ..usual
        };
        Ok((query, ranking.checked()?))
    }
}

#[derive(Default, Serialize, ToSchema)]
pub struct Journeys {
    /// Unless sorted otherwise: earliest arrival first, or for `arrive_by`, latest departure first.
    itineraries: Vec<JourneyOption>,
    /// Why there are none, or why none uses the transit that was asked for.
    #[schema(required)]
    reason: Option<Reason>,
    /// Of the live times. Null if no feed gives any.
    #[schema(required)]
    live: Option<Freshness>,
}

#[derive(Serialize, ToSchema)]
pub struct JourneyOption {
    #[serde(flatten)]
    itinerary: Itinerary,
    /// Those that the caller has not switched off.
    concerns: Vec<RouteConcern>,
    /// At the destination, on arrival. Null without a forecast.
    #[schema(required)]
    weather: Option<Weather>,
    /// Opaque. Send it back to take this option.
    option: String,
}

#[derive(Serialize, ToSchema)]
pub struct Reason {
    code: String,
    detail: String,
}

impl Journeys {
    pub async fn new(
        app: &Arc<App>,
        user: UserId,
        mut answer: routing::Answer,
        means: &Means,
        ranking: &Ranking,
    ) -> Result<Self, Failure> {
        let found = answer.itineraries.len();
        ranking.apply(&mut answer.itineraries);
        let filtered_out = (found > 0 && answer.itineraries.is_empty()).then(|| Reason {
            code: "filtered_out".into(),
            detail: "there are options, but none is within the filters".into(),
        });
        let given =
            answer.reason.map(|reason| Reason { code: reason.code().into(), detail: reason.to_string() });

        let ends = answer
            .itineraries
            .first()
            .and_then(|best| Some([best.legs.first()?.from.point, best.legs.last()?.to.point]));
        join_all(ends.into_iter().flatten().map(|end| want_forecast(app, end, Patience::Incidental))).await;
        let (city, now) = (app.city.latest().await, app.clock.now());
        let offered = |itinerary: journey::Itinerary| {
            let flags = planning::flags(&city, &app.live.world(), user, &itinerary, 0, now);
            let weather = ends.and_then(|[_, end]| city.weather(end, itinerary.arrive_at));
            let offer = Offer { itinerary, means: means.clone(), flags };
            Ok(JourneyOption {
                itinerary: (&offer.itinerary).into(),
                concerns: offer.flags.iter().map(RouteConcern::from).collect(),
                weather: weather.map(|weather| Weather::new(offer.itinerary.arrive_at, weather)),
                option: app.seals.offer(user, &offer)?,
            })
        };
        let itineraries = answer.itineraries.into_iter().map(offered).collect::<Result<_, Failure>>()?;
        Ok(Self { itineraries, reason: filtered_out.or(given), live: Freshness::of_times(app) })
    }
}
