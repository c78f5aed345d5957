//! URA's details: a row for each car park, class of vehicle and time band.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::{NaiveTime, Timelike};
use chrono_tz::Asia::Singapore;
use proj4rs::Proj;
use serde_json::Value;
use waymeet_domain::Point;
use waymeet_domain::city::Item;
use waymeet_domain::parking::{CarPark, DayType, MINUTES_IN_DAY, RateBand, VehicleType};

use crate::FeedError;
use crate::city::json::{self, Lenient};

/// EPSG:3414.
const SVY21: &str = "+proj=tmerc +lat_0=1.366666666666667 +lon_0=103.8333333333333 +k=1 \
    +x_0=28001.642 +y_0=38744.572 +ellps=WGS84 +units=m";
const WGS84: &str = "+proj=longlat +ellps=WGS84";
/// All of Singapore lies within this many metres north and east of the grid's origin.
const GRID_M: f64 = 100_000.0;
const MAX_ROWS_PER_CAR_PARK: usize = 100;

const DAYS: [(DayType, &str, &str); 3] = [
    (DayType::Weekday, "weekdayRate", "weekdayMin"),
    (DayType::Saturday, "satdayRate", "satdayMin"),
    (DayType::SundayOrHoliday, "sunPHRate", "sunPHMin"),
];

/// Those that have a position.
pub fn car_parks(rows: &[Value]) -> Result<Vec<Item>, FeedError> {
    let projection =
        |text| Proj::from_proj_string(text).map_err(|_| FeedError::malformed("SVY21 could not be set up"));
    let (from, to) = (projection(SVY21)?, projection(WGS84)?);
    let mut by_code = BTreeMap::<_, Vec<_>>::new();
    for (code, row) in rows.iter().filter_map(|row| Some((row["ppCode"].text()?, row))) {
        by_code.entry(code).or_default().push(row);
    }
    let located = by_code.iter().filter_map(|(code, rows)| {
        let mut geometries = rows.iter().flat_map(|row| row["geometries"].rows());
        let point = geometries.find_map(|geometry| point(geometry["coordinates"].as_str()?, &from, &to))?;
        Some(Item::CarPark(Arc::new(car_park(code, point, rows))))
    });
    Ok(located.collect())
}

fn point(coordinates: &str, from: &Proj, to: &Proj) -> Option<Point> {
    let metres = |text: &str| text.trim().parse().ok().filter(|metres| (1.0..GRID_M).contains(metres));
    let (easting, northing) = coordinates.split_once(',')?;
    let mut position = (metres(easting)?, metres(northing)?, 0.0);
    proj4rs::transform::transform(from, to, &mut position).ok()?;
    // Rounded, so that nodes whose mathematics differ in the last bit see no change.
    let degrees = |radians: f64| (radians.to_degrees() * 1e7).round() / 1e7;
    json::point(degrees(position.1), degrees(position.0))
}

fn car_park(code: &str, point: Point, rows: &[&Value]) -> CarPark {
    let mut car_park = CarPark {
        name: rows.iter().find_map(|row| row["ppName"].text()),
        currency: Some("SGD".to_owned()),
        time_zone: Some(Singapore),
        ..CarPark::at(format!("ura:{code}"), point)
    };
    let mut bands = Vec::new();
    for row in rows.iter().take(MAX_ROWS_PER_CAR_PARK) {
        let vehicle = match row["vehCat"].text().as_deref() {
            Some("Car") => VehicleType::Car,
            Some("Motorcycle") => VehicleType::Motorcycle,
            Some("Heavy Vehicle") => VehicleType::Heavy,
            _ => continue,
        };
        let capacity = car_park.capacity.slot(vehicle);
        *capacity = row["parkCapacity"].count().max(*capacity);
        bands.extend(DAYS.into_iter().filter_map(|(day, rate, unit)| band(row, vehicle, day, rate, unit)));
    }
    car_park.rates = with_caps(bands);
    car_park
}

fn band(row: &Value, vehicle: VehicleType, day: DayType, rate: &str, unit: &str) -> Option<RateBand> {
    let (from_min, to_min) = (minute_of_day(&row["startTime"])?, minute_of_day(&row["endTime"])?);
    let price =
        row[rate].text()?.trim_start_matches('$').parse().ok().filter(|price| (0.0..1e6).contains(price))?;
    let unit_min: u16 = row[unit].text()?.trim_end_matches(char::is_alphabetic).trim().parse().ok()?;
    let length_min = (to_min + MINUTES_IN_DAY - from_min - 1) % MINUTES_IN_DAY + 1;
    let unit_min = Some(unit_min).filter(|minutes| (1..length_min).contains(minutes));
    Some(RateBand { vehicle, day, from_min, to_min, price, unit_min, cap: None })
}

/// One price for a whole band, beside a rate by the half hour for the same band, is that rate's cap.
fn with_caps(mut bands: Vec<RateBand>) -> Vec<RateBand> {
    let span = |band: &RateBand| (band.vehicle, band.day, band.from_min, band.to_min);
    bands.sort_by_key(|band| (span(band), band.unit_min.is_none()));
    bands.dedup_by(|later, first| {
        let same = span(later) == span(first);
        if same && first.unit_min.is_some() && later.unit_min.is_none() && later.price > 0.0 {
            first.cap = Some(later.price);
        }
        same
    });
    bands
}

/// As in `08.30 AM`.
fn minute_of_day(time: &Value) -> Option<u16> {
    let time = NaiveTime::parse_from_str(&time.text()?.replace(':', "."), "%I.%M %p").ok()?;
    u16::try_from(time.num_seconds_from_midnight() / 60).ok()
}
