//! OneMap's transit answers, which are those of OpenTripPlanner 1.

use chrono::NaiveDate;
use serde_json::Value;
use waymeet_domain::Time;
use waymeet_domain::journey::{
    Itinerary, Leg, LegMode, Line, Money, Place, Service, StopCall, Vehicle, polyline,
};

use crate::city::json::{self, Lenient};

/// `None` if any leg is unreadable, since the rest would leave a gap.
pub fn transit(option: &Value) -> Option<Itinerary> {
    let legs = option["legs"].rows().iter().map(leg).collect::<Option<_>>()?;
    let fare = option["fare"].number().filter(|amount| *amount >= 0.0);
    Itinerary::of(legs, fare.map(|amount| Money { amount, currency: Some("SGD".to_owned()) }))
}

fn leg(row: &Value) -> Option<Leg> {
    let mode = match row["mode"].as_str()? {
        "WALK" => LegMode::Walk,
        "BUS" => LegMode::Transit(Vehicle::Bus),
        "SUBWAY" => LegMode::Transit(Vehicle::Metro),
        "TRAM" => LegMode::Transit(Vehicle::Tram),
        "RAIL" => LegMode::Transit(Vehicle::Rail),
        "FERRY" => LegMode::Transit(Vehicle::Ferry),
        _ => LegMode::Transit(Vehicle::Other),
    };
    let depart_at = time(&row["startTime"])?;
    let arrive_at = time(&row["endTime"]).filter(|time| *time >= depart_at)?;
    let mut leg = Leg::between(mode, place(&row["from"])?, place(&row["to"])?, depart_at, arrive_at);
    leg.distance_m =
        row["distance"].number().filter(|metres| (0.0..1e7).contains(metres)).unwrap_or(leg.distance_m);
    let geometry = row["legGeometry"]["points"].as_str().and_then(|points| polyline::decode(points, 5));
    if let Some(geometry) = geometry.filter(|points| points.len() > 1) {
        leg.geometry = geometry;
    }
    if let LegMode::Transit(vehicle) = mode {
        leg.service = Some(service(row, vehicle, &leg)?);
        leg.intermediate_stops = row["intermediateStops"].rows().iter().filter_map(stop_call).collect();
    }
    Some(leg)
}

/// Ids get a prefix, so that none is taken for one of a local timetable.
fn service(row: &Value, vehicle: Vehicle, leg: &Leg) -> Option<Service> {
    let short_name = row["routeShortName"].text().or_else(|| row["route"].text())?;
    let id = |field: &str| format!("onemap:{}", row[field].text().unwrap_or_else(|| short_name.clone()));
    let date = row["serviceDate"].as_str().and_then(|date| NaiveDate::parse_from_str(date, "%Y%m%d").ok());
    Some(Service {
        trip_id: id("tripId"),
        line: Line {
            id: id("routeId"),
            short_name,
            long_name: row["routeLongName"].text().unwrap_or_default(),
            vehicle,
            color: None,
            text_color: None,
            agency: row["agencyName"].text().unwrap_or_default(),
            agency_id: row["agencyId"].text(),
        },
        service_date: date.unwrap_or(leg.depart_at.with_timezone(&chrono_tz::Asia::Singapore).date_naive()),
        // OneMap does not say when the trip began.
        starts_at: leg.depart_at,
        headsign: row["headsign"].text().or_else(|| leg.to.name.clone()).unwrap_or_default(),
        headway_s: None,
        wheelchair: None,
    })
}

fn stop_call(row: &Value) -> Option<StopCall> {
    Some(StopCall {
        place: place(row)?,
        arrive_at: time(&row["arrival"])?,
        depart_at: time(&row["departure"])?,
    })
}

/// The ends of the journey are only called "Origin" and "Destination".
fn place(row: &Value) -> Option<Place> {
    Some(Place {
        name: row["name"].text().filter(|_| row["stopId"].is_string()),
        stop_code: row["stopCode"].text(),
        ..row.point("lat", "lon")?.into()
    })
}

fn time(milliseconds: &Value) -> Option<Time> {
    json::unix_time(milliseconds.as_i64()? / 1000)
}
