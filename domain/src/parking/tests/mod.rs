mod costs;
mod favourites;
mod finding;
mod sites;

use chrono::TimeDelta;

use super::*;
use crate::{
    Ledger, Point, Time,
    city::{Item, Reading, Source},
};

const HERE: Point = Point { lat: 45.46, lon: 9.19 };

fn minute(minutes: i64) -> Time {
    "2026-03-02T08:00:00Z".parse::<Time>().unwrap() + TimeDelta::minutes(minutes)
}

/// For cars, on every type of day.
fn daily(from_h: u16, to_h: u16, price: f64, unit_min: Option<u16>, cap: Option<f64>) -> [RateBand; 3] {
    let (from_min, to_min) = (from_h * 60, to_h * 60);
    DayType::ALL.map(|day| RateBand {
        vehicle: VehicleType::Car,
        day,
        from_min,
        to_min,
        price,
        unit_min,
        cap,
    })
}

fn priced(rates: &[[RateBand; 3]]) -> CarPark {
    CarPark {
        rates: rates.concat(),
        currency: Some("EUR".into()),
        time_zone: Some(chrono_tz::Europe::Rome),
        ..CarPark::at("priced", HERE)
    }
}

fn site(id: &str, north_m: f64, capacity: Option<u32>, free: Option<u32>) -> Site {
    let cars = |car| PerVehicle { car, ..PerVehicle::default() };
    Site {
        car_park: CarPark { capacity: cars(capacity), ..CarPark::at(id, HERE.offset(north_m, 0.0)) },
        free: cars(free),
    }
}

fn source(name: &str, at: i64, sites: impl IntoIterator<Item = Site>) -> Source {
    let items: Vec<Item> = sites.into_iter().flat_map(Site::into_items).collect();
    let mut source = Source::default();
    for event in source.take(name, Reading::new(minute(at), &[], items)).unwrap() {
        source.apply(&event, minute(at));
    }
    assert_eq!(postcard::from_bytes::<Source>(&postcard::to_stdvec(&source).unwrap()).unwrap(), source);
    source
}
