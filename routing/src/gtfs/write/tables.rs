//! The feed's files.

use std::{collections::BTreeMap, io};

use chrono::{Datelike, NaiveDate, Weekday};
use waymeet_domain::{Invalid, bus::schedules::DayKind};

use super::{
    Agency, WriteError,
    departures::{Service, Trip},
};

const AGENCY_ID: &str = "agency";
const BUS: &str = "3";
const WEEK: [Weekday; 7] =
    [Weekday::Mon, Weekday::Tue, Weekday::Wed, Weekday::Thu, Weekday::Fri, Weekday::Sat, Weekday::Sun];

type File = (&'static str, Vec<u8>);

/// Those that have rows.
pub(super) fn all(agency: &Agency, services: &[Service]) -> Result<Vec<File>, WriteError> {
    let mut tables = Vec::from(about(agency, services)?);
    tables.extend(calendars(services)?);
    tables.extend(network(services)?);
    tables.extend(trips(services)?);
    let files = tables.into_iter().filter(|table| table.has_rows);
    files.map(|it| Ok((it.file, it.csv.into_inner().map_err(|error| error.into_error())?))).collect()
}

struct Table {
    file: &'static str,
    csv: csv::Writer<Vec<u8>>,
    has_rows: bool,
}

impl Table {
    fn new(file: &'static str, header: &str) -> io::Result<Self> {
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(header.split(','))?;
        Ok(Self { file, csv, has_rows: false })
    }

    /// GTFS allows no tabs or line breaks in a value.
    fn row(&mut self, values: &[&str]) -> io::Result<()> {
        self.has_rows = true;
        Ok(self.csv.write_record(values.iter().map(|value| value.trim().replace(char::is_control, " ")))?)
    }
}

fn date(day: NaiveDate) -> String {
    day.format("%Y%m%d").to_string()
}

fn clock(seconds: u32) -> String {
    format!("{:02}:{:02}:{:02}", seconds / 3_600, seconds / 60 % 60, seconds % 60)
}

fn shape_id(trip: &Trip) -> String {
    trip.direction
        .shape
        .as_ref()
        .map(|_| format!("{}-{}", trip.line.route_id, trip.direction_id))
        .unwrap_or_default()
}

/// Black or white, whichever reads better on the colour.
fn text_colour(colour: &str) -> &'static str {
    let Ok([_, red, green, blue]) = u32::from_str_radix(colour, 16).map(u32::to_be_bytes) else { return "" };
    let luma = 299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue);
    if luma < 128_000 { "FFFFFF" } else { "000000" }
}

fn about(agency: &Agency, services: &[Service]) -> Result<[Table; 2], WriteError> {
    let Agency { name, url, zone, language, phone } = agency;
    let days = || services.iter().flat_map(|service| &service.days);
    let (first, last) = days().min().zip(days().max()).ok_or(WriteError::NoService)?;
    let version = services.iter().map(|service| service.published.at).max().unwrap_or_default().to_rfc3339();
    let header = "agency_id,agency_name,agency_url,agency_timezone,agency_lang,agency_phone";
    let mut agencies = Table::new("agency.txt", header)?;
    agencies.row(&[AGENCY_ID, name, url, zone.name(), language, phone.as_deref().unwrap_or_default()])?;
    let header = "feed_publisher_name,feed_publisher_url,feed_lang,feed_start_date,feed_end_date,feed_version,feed_contact_url";
    let mut info = Table::new("feed_info.txt", header)?;
    info.row(&[name, url, language, &date(*first), &date(*last), &version, url])?;
    Ok([agencies, info])
}

fn calendars(services: &[Service]) -> io::Result<[Table; 2]> {
    let header = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date";
    let mut weeks = Table::new("calendar.txt", header)?;
    let mut exceptions = Table::new("calendar_dates.txt", "service_id,date,exception_type")?;
    for Service { id, published, days, .. } in services {
        let usual = |weekday| DayKind::ordinary(weekday) == published.plan.kind;
        if !published.plan.kind.is_special() {
            let (first, last) = (date(published.first_day), date(published.last_day));
            let flags = WEEK.map(|weekday| if usual(weekday) { "1" } else { "0" });
            weeks.row(&[&[*id][..], &flags, &[&first, &last]].concat())?;
        }
        for day in published.first_day.iter_days().take_while(|day| *day <= published.last_day) {
            let runs = days.binary_search(&day).is_ok();
            if runs != usual(day.weekday()) {
                exceptions.row(&[id, &date(day), if runs { "1" } else { "2" }])?;
            }
        }
    }
    Ok([weeks, exceptions])
}

/// Only what some trip uses.
fn network(services: &[Service]) -> Result<[Table; 3], WriteError> {
    let header =
        "route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color";
    let mut routes = Table::new("routes.txt", header)?;
    let mut stops = Table::new("stops.txt", "stop_id,stop_name,stop_lat,stop_lon")?;
    let mut shapes = Table::new("shapes.txt", "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence")?;
    let trips = services.iter().flat_map(|service| &service.trips);
    let ways: BTreeMap<_, _> = trips.map(|trip| ((&trip.line.route_id, trip.direction_id), trip)).collect();
    let mut written = BTreeMap::new();
    for trip @ Trip { line, direction, .. } in ways.into_values() {
        if trip.direction_id == 0 {
            let colour = line.colour.as_deref().unwrap_or_default();
            routes.row(&[
                &line.route_id,
                AGENCY_ID,
                &line.short_name,
                &line.long_name,
                BUS,
                colour,
                text_colour(colour),
            ])?;
        }
        for stop in &direction.stops {
            match written.insert(stop.id.trim(), stop.point) {
                None => stops.row(&[
                    &stop.id,
                    &stop.name,
                    &stop.point.lat.to_string(),
                    &stop.point.lon.to_string(),
                ])?,
                Some(point) if point == stop.point => {}
                Some(_) => return Err(Invalid::new(format!("stop {}", stop.id), "is in two places").into()),
            }
        }
        let id = shape_id(trip);
        for (sequence, point) in direction.shape.iter().flatten().enumerate() {
            shapes.row(&[&id, &point.lat.to_string(), &point.lon.to_string(), &sequence.to_string()])?;
        }
    }
    Ok([routes, stops, shapes])
}

fn trips(services: &[Service]) -> io::Result<[Table; 2]> {
    let mut trips =
        Table::new("trips.txt", "route_id,service_id,trip_id,trip_headsign,direction_id,shape_id")?;
    let mut times =
        Table::new("stop_times.txt", "trip_id,arrival_time,departure_time,stop_id,stop_sequence")?;
    for service in services {
        for trip in &service.trips {
            let (route, way) = (&trip.line.route_id, trip.direction_id.to_string());
            let id = trip.id(service.id, route);
            trips.row(&[route, service.id, &id, &trip.direction.headsign, &way, &shape_id(trip)])?;
            for (sequence, stop) in (1_u32..).zip(&trip.direction.stops) {
                let at = clock(trip.start_s + stop.running_s);
                times.row(&[&id, &at, &at, &stop.id, &sequence.to_string()])?;
            }
        }
    }
    Ok([trips, times])
}
