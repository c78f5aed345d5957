//! Car parks.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use waymeet_domain::{
    Time,
    city::ItemKind,
    journey,
    parking::{self, Count, Filter, Listing, Parker, SENSOR_SILENT_AFTER},
};

use super::{Point, itinerary::Money};
use crate::{
    app::App,
    feeds::{Freshness, OWN_SITES},
};

mirror! {
    #[serde(rename_all = "snake_case")]
    ParkedVehicle: parking::VehicleType { Car, #[serde(alias = "motorbike")] Motorcycle, Heavy }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    DayType: parking::DayType { Weekday, Saturday, SundayOrHoliday }
}

#[derive(Serialize, ToSchema)]
pub struct Lots {
    vehicle: ParkedVehicle,
    /// Like `capacity`, null when unknown.
    #[schema(required)]
    available: Option<u32>,
    #[schema(required)]
    capacity: Option<u32>,
}

/// What changes from minute to minute.
#[derive(Serialize, ToSchema)]
pub struct CarParkCount {
    pub id: String,
    /// For each type of vehicle that it takes.
    lots: Vec<Lots>,
    /// Its feed or sensor is failing or silent, so the counts are the last that it gave.
    stale: bool,
    /// When the counts were last confirmed. Null without any.
    #[schema(required)]
    updated_at: Option<DateTime<Utc>>,
}

/// Looks up each feed's health once, however many car parks are shown.
pub struct FeedFreshness {
    feeds: Vec<(String, ItemKind, Freshness)>,
    now: Time,
}

impl FeedFreshness {
    pub fn new(app: &App) -> Self {
        let (now, kinds) = (app.clock.now(), [ItemKind::Availability, ItemKind::CarPark]);
        let all = app.feeds.all.iter().flat_map(|feed| kinds.map(|kind| (feed.name(), kind)));
        let feeds = all.filter_map(|(feed, kind)| {
            Some((feed.into(), kind, app.feeds.health.freshness(feed, kind, now)?))
        });
        Self { feeds: feeds.collect(), now }
    }

    fn of_count(&self, count: &Count) -> Freshness {
        let Freshness { read_at, stale } = self.of(&count.feed, ItemKind::Availability);
        let is_silent = &*count.feed == OWN_SITES && self.now - count.changed_at >= SENSOR_SILENT_AFTER;
        Freshness { read_at: read_at.max(Some(count.changed_at)), stale: stale || is_silent }
    }

    fn of(&self, feed: &str, kind: ItemKind) -> Freshness {
        self.feeds
            .iter()
            .find(|(name, of, _)| name == feed && *of == kind)
            .map(|(.., freshness)| *freshness)
            .unwrap_or_default()
    }
}

impl CarParkCount {
    pub fn new(listing: &Listing, feeds: &FeedFreshness) -> Self {
        let taken = || parking::VehicleType::ALL.into_iter().filter(|vehicle| listing.admits(*vehicle));
        let lots = |vehicle: parking::VehicleType| Lots {
            vehicle: vehicle.into(),
            available: listing.free_lots(vehicle),
            capacity: listing.car_park.capacity.get(vehicle).copied(),
        };
        let counted =
            taken().filter_map(|vehicle| listing.free.get(vehicle)).map(|count| feeds.of_count(count));
        let counted = Freshness::worst(counted);
        let described = || listing.feed.as_ref().is_some_and(|feed| feeds.of(feed, ItemKind::CarPark).stale);
        Self {
            id: listing.car_park.id.clone(),
            lots: taken().map(lots).collect(),
            stale: counted.map_or_else(described, |counted| counted.stale),
            updated_at: counted.and_then(|counted| counted.read_at),
        }
    }
}

#[derive(Serialize)]
pub struct CarParkCounts {
    pub car_parks: Vec<CarParkCount>,
}

#[derive(Serialize, ToSchema)]
pub struct CarPark {
    #[serde(flatten)]
    pub count: CarParkCount,
    /// Null for the many that have none on the map.
    #[schema(required)]
    name: Option<String>,
    #[serde(flatten)]
    point: Point,
    /// In a straight line. Null when no point was given.
    #[schema(required)]
    distance_m: Option<f64>,
    /// Like `capacity` and `cost`, for the vehicle asked about, and null when unknown.
    #[schema(required)]
    available: Option<u32>,
    #[schema(required)]
    capacity: Option<u32>,
    /// Of the stay.
    #[schema(required)]
    cost: Option<Money>,
    /// The age of the counts.
    #[schema(required)]
    age_s: Option<i64>,
    #[schema(required)]
    ev_charging: Option<bool>,
    #[schema(required)]
    accessible_lots: Option<u32>,
    favourite: bool,
}

/// What is the same for every car park in one answer.
pub struct Asking<'a> {
    pub vehicle: parking::VehicleType,
    pub parker: &'a Parker,
    pub feeds: FeedFreshness,
    pub now: Time,
}

impl CarPark {
    pub fn new(
        listing: &Listing,
        distance_m: Option<f64>,
        cost: Option<&journey::Money>,
        asking: &Asking<'_>,
    ) -> Self {
        let (car_park, count) = (&listing.car_park, CarParkCount::new(listing, &asking.feeds));
        Self {
            name: car_park.name.clone(),
            point: car_park.point.into(),
            distance_m: distance_m.map(f64::round),
            available: listing.free_lots(asking.vehicle),
            capacity: car_park.capacity.get(asking.vehicle).copied(),
            cost: cost.map(Money::from),
            age_s: count.updated_at.map(|at| (asking.now - at).num_seconds().max(0)),
            ev_charging: car_park.ev_charging,
            accessible_lots: car_park.accessible_lots,
            favourite: asking.parker.favourites.contains_key(&car_park.id),
            count,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Rate {
    vehicle: ParkedVehicle,
    /// The day on which the band starts.
    day: DayType,
    /// Local times such as `07:00`. A band may cross midnight.
    from: String,
    to: String,
    /// For each started `unit_min` or, where that is null, for any part of the band.
    price: f64,
    #[schema(required)]
    unit_min: Option<u16>,
    /// The most that is charged within the band.
    #[schema(required)]
    cap: Option<f64>,
}

#[derive(Serialize, ToSchema)]
pub struct CarParkDetail {
    #[serde(flatten)]
    car_park: CarPark,
    rates: Vec<Rate>,
    #[schema(required)]
    currency: Option<String>,
    /// The feed that describes it. Null for one from OpenStreetMap.
    #[schema(required)]
    source: Option<String>,
}

impl CarParkDetail {
    pub fn new(car_park: CarPark, listing: &Listing) -> Self {
        let clock = |minute: u16| format!("{:02}:{:02}", minute / 60, minute % 60);
        let rate = |band: &parking::RateBand| Rate {
            vehicle: band.vehicle.into(),
            day: band.day.into(),
            from: clock(band.from_min),
            to: clock(band.to_min),
            price: band.price,
            unit_min: band.unit_min,
            cap: band.cap,
        };
        Self {
            car_park,
            rates: listing.car_park.rates.iter().map(rate).collect(),
            currency: listing.car_park.currency.clone(),
            source: listing.feed.as_deref().map(Into::into),
        }
    }
}

/// The filters that the app starts with. Searches use only what they are given.
#[derive(Deserialize, Serialize, ToSchema)]
pub struct ParkingPreferences {
    pub vehicle: ParkedVehicle,
    radius_m: Option<f64>,
    max_price: Option<f64>,
    min_available: Option<u32>,
    #[serde(default)]
    ev_charging: bool,
}

impl ParkingPreferences {
    pub fn filter(&self) -> Filter {
        Filter {
            radius_m: self.radius_m,
            max_price: self.max_price,
            min_free_lots: self.min_available,
            ev_charging: self.ev_charging,
        }
    }
}

impl From<&Parker> for ParkingPreferences {
    fn from(parker: &Parker) -> Self {
        let Filter { radius_m, max_price, min_free_lots, ev_charging } = parker.filter;
        Self {
            vehicle: parker.vehicle.into(),
            radius_m,
            max_price,
            min_available: min_free_lots,
            ev_charging,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct MyParking {
    pub preferences: ParkingPreferences,
    /// Those that are still listed, with the cost of an hour from now.
    pub favourites: Vec<CarPark>,
}

#[derive(Deserialize, Serialize, ToSchema)]
pub struct SitesImported {
    pub sites: usize,
    /// The first twenty rows that were left out.
    pub problems: Vec<String>,
    /// What was guessed or ignored.
    pub notes: Vec<String>,
}

/// Either `available` or `change`.
#[derive(Deserialize, ToSchema)]
pub struct SensorReport {
    /// By default, `car`.
    pub vehicle: Option<ParkedVehicle>,
    pub available: Option<u32>,
    /// In free lots: -1 when a vehicle enters. Send an `Idempotency-Key`, so that a retry counts once.
    pub change: Option<i32>,
}
