//! Writes the timetable as a GTFS zip.

use std::io::{self, Cursor, Write};

use chrono::{Datelike, Days, NaiveDate};
use waymeet_domain::Point;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use super::lines::{Kind, LINES};
use super::schedule::{HOUR_S, PATTERNS, Pattern, SHIFTS, Shift, clock};
use super::stops::{STATIONS, STOPS, stop_id};
use crate::frame::TIME_ZONE;

const AGENCY: &str = "Wayford Transit";
const WEBSITE: &str = "https://transit.example.org/";

/// The files of a feed, in the order in which they were begun.
#[derive(Default)]
struct Feed {
    tables: Vec<(&'static str, csv::Writer<Vec<u8>>)>,
}

impl Feed {
    /// Adds a row of named cells. A table's first row gives it its header.
    fn row(&mut self, file: &'static str, cells: &[(&str, &str)]) -> io::Result<()> {
        let index = self.tables.iter().position(|table| table.0 == file).unwrap_or(self.tables.len());
        if index == self.tables.len() {
            let mut table = csv::Writer::from_writer(Vec::new());
            table.write_record(cells.iter().map(|cell| cell.0))?;
            self.tables.push((file, table));
        }
        Ok(self.tables[index].1.write_record(cells.iter().map(|cell| cell.1))?)
    }

    fn zip(self) -> io::Result<Vec<u8>> {
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Stored)
            .last_modified_time(DateTime::default());
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (file, table) in self.tables {
            zip.start_file(file, options)?;
            zip.write_all(&table.into_inner().map_err(|error| error.into_error())?)?;
        }
        Ok(zip.finish()?.into_inner())
    }
}

pub fn gtfs(today: NaiveDate) -> io::Result<Vec<u8>> {
    if !(1971..=9000).contains(&today.year()) {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "the year must be from 1971 to 9000"));
    }
    let mut feed = Feed::default();
    calendars(&mut feed, today - Days::new(7), today + Days::new(366))?;
    routes_and_fares(&mut feed)?;
    stops(&mut feed)?;
    for pattern in PATTERNS.iter() {
        shape(&mut feed, pattern)?;
        for shift in &SHIFTS {
            trips(&mut feed, pattern, shift)?;
        }
    }
    feed.zip()
}

fn calendars(feed: &mut Feed, first: NaiveDate, last: NaiveDate) -> io::Result<()> {
    let text = |date: NaiveDate| date.format("%Y%m%d").to_string();
    let (start, end) = (text(first), text(last));
    let publisher = [("feed_publisher_name", AGENCY), ("feed_publisher_url", WEBSITE), ("feed_lang", "en")];
    feed.row(
        "feed_info.txt",
        &[&publisher[..], &[("feed_start_date", &start), ("feed_end_date", &end)]].concat(),
    )?;
    for shift in &SHIFTS {
        let (runs, rests): (Vec<_>, Vec<_>) =
            first.iter_days().take_while(|&date| date <= last).partition(|&date| shift.runs_on(date));
        let (usually, exceptions, exception) =
            if runs.len() > rests.len() { ("1", rests, "2") } else { ("0", runs, "1") };
        let service = ("service_id", shift.service_id);
        let days = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
        let dates = [("start_date", start.as_str()), ("end_date", &end)];
        feed.row("calendar.txt", &[&[service][..], &days.map(|day| (day, usually)), &dates].concat())?;
        for date in exceptions {
            feed.row("calendar_dates.txt", &[service, ("date", &text(date)), ("exception_type", exception)])?;
        }
    }
    Ok(())
}

#[rustfmt::skip]
fn routes_and_fares(feed: &mut Feed) -> io::Result<()> {
    let agency = ("agency_id", "wayford");
    feed.row("agency.txt", &[
        agency, ("agency_name", AGENCY), ("agency_url", WEBSITE), ("agency_timezone", TIME_ZONE.name()),
    ])?;
    for (id, price, transfers) in [("urban", "1.70", ""), ("rail", "2.90", "0")] {
        feed.row("fare_attributes.txt", &[
            ("fare_id", id), ("price", price), ("currency_type", "EUR"), ("payment_method", "1"),
            ("transfers", transfers), ("transfer_duration", "5400"), agency,
        ])?;
    }
    for line in &LINES {
        feed.row("routes.txt", &[
            ("route_id", line.id), agency, ("route_short_name", line.id), ("route_long_name", line.name),
            ("route_type", &(line.kind as u8).to_string()), ("route_color", line.colour),
            ("route_text_color", "FFFFFF"),
        ])?;
        let fare = if line.kind == Kind::Rail { "rail" } else { "urban" };
        feed.row("fare_rules.txt", &[("fare_id", fare), ("route_id", line.id)])?;
    }
    Ok(())
}

#[rustfmt::skip]
fn stops(feed: &mut Feed) -> io::Result<()> {
    let mut stop = |id: &str, name: &str, point: Point, step_free: bool, [kind, parent, platform]: [&str; 3]| {
        feed.row("stops.txt", &[
            ("stop_id", id), ("stop_code", id), ("stop_name", name), ("stop_lat", &degrees(point.lat)),
            ("stop_lon", &degrees(point.lon)), ("location_type", kind), ("parent_station", parent),
            ("platform_code", platform), ("wheelchair_boarding", flag(step_free)),
        ])
    };
    for (index, (name, corner)) in STOPS.iter().enumerate() {
        stop(&stop_id(index), name, corner.point(), true, ["0", "", ""])?;
    }
    for station in &STATIONS {
        let point = station.spot.point();
        stop(station.id, station.name, point, station.is_step_free, ["1", "", ""])?;
        for (direction, platform, north_m) in [(0, "1", -4.0), (1, "2", 4.0)] {
            let (id, point) = (station.platform_id(direction), point.offset(north_m, 0.0));
            stop(&id, station.name, point, station.is_step_free, ["0", station.id, platform])?;
        }
    }
    // The stairs between the railway and the metro at the central station take longer than the walk.
    for (from, to) in [("R2", "M3"), ("M3", "R2")] {
        feed.row("transfers.txt", &[
            ("from_stop_id", from), ("to_stop_id", to), ("transfer_type", "2"), ("min_transfer_time", "180"),
        ])?;
    }
    Ok(())
}

#[rustfmt::skip]
fn shape(feed: &mut Feed, pattern: &Pattern) -> io::Result<()> {
    for (index, (point, along_m)) in pattern.shape.iter().enumerate() {
        feed.row("shapes.txt", &[
            ("shape_id", &pattern.id()), ("shape_pt_lat", &degrees(point.lat)),
            ("shape_pt_lon", &degrees(point.lon)), ("shape_pt_sequence", &index.to_string()),
            ("shape_dist_traveled", &along_m.round().to_string()),
        ])?;
    }
    Ok(())
}

#[rustfmt::skip]
fn trips(feed: &mut Feed, pattern: &Pattern, shift: &Shift) -> io::Result<()> {
    if pattern.line.kind != Kind::Metro {
        return shift.starts(pattern.line).try_for_each(|start_s| trip(feed, pattern, shift, start_s));
    }
    let first_s = shift.hours.start * HOUR_S;
    for (times, headway_s) in shift.periods(pattern.line) {
        // Ending a second early keeps readers from running the next period's first train twice.
        feed.row("frequencies.txt", &[
            ("trip_id", &pattern.trip_id(first_s)), ("start_time", &clock(times.start)),
            ("end_time", &clock(times.end - 1)), ("headway_secs", &headway_s.to_string()),
        ])?;
    }
    trip(feed, pattern, shift, first_s)
}

#[rustfmt::skip]
fn trip(feed: &mut Feed, pattern: &Pattern, shift: &Shift, start_s: u32) -> io::Result<()> {
    let id = pattern.trip_id(start_s);
    let is_heritage_tram = pattern.line.id == "T2" && start_s.is_multiple_of(2 * HOUR_S);
    feed.row("trips.txt", &[
        ("route_id", pattern.line.id), ("service_id", shift.service_id), ("trip_id", &id),
        ("trip_headsign", pattern.headsign()), ("direction_id", &pattern.direction.to_string()),
        ("shape_id", &pattern.id()), ("wheelchair_accessible", flag(!is_heritage_tram)),
    ])?;
    for (call, sequence) in pattern.calls.iter().zip(1_u32..) {
        feed.row("stop_times.txt", &[
            ("trip_id", &id), ("arrival_time", &clock(start_s + call.arrive_s)),
            ("departure_time", &clock(start_s + call.depart_s)), ("stop_id", &call.stop_id),
            ("stop_sequence", &sequence.to_string()), ("shape_dist_traveled", &call.along_m.round().to_string()),
        ])?;
    }
    Ok(())
}

fn degrees(value: f64) -> String {
    format!("{value:.6}")
}

fn flag(is_accessible: bool) -> &'static str {
    if is_accessible { "1" } else { "2" }
}
