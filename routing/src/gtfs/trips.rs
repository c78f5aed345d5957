//! trips.txt, with shapes.txt and frequencies.txt.

use std::collections::HashMap;

use super::Reader;
use super::ids::Ids;
use super::values::point;
use crate::calendar::DAY_S;
use crate::timetable::{Timetable, Trip};

const SMALL_HOURS_S: i32 = 5 * 3600;

pub(super) fn read_shapes(reader: &mut Reader, timetable: &mut Timetable) -> Result<Ids, String> {
    let mut ids = Ids::of("shapes.txt");
    let mut shapes: Vec<Vec<_>> = Vec::new();
    let first = timetable.shapes.len();
    reader.rows(
        "shapes.txt",
        ["shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"],
        4,
        |row| {
            let [id, lat, lon, sequence] = row.cells;
            let vertex = (sequence.whole()?, point(lat, lon)?);
            match ids.exact(id.text) {
                Some(shape) => shapes[shape as usize - first].push(vertex),
                None => {
                    ids.add(id, first + shapes.len())?;
                    shapes.push(vec![vertex]);
                }
            }
            Ok(())
        },
    )?;
    for mut shape in shapes {
        shape.sort_by_key(|(sequence, _)| *sequence);
        timetable.shapes.push(shape.iter().map(|(_, point)| *point).collect());
    }
    Ok(ids)
}

pub(super) fn read(
    reader: &mut Reader,
    prefix: &str,
    routes: &Ids,
    calendars: &Ids,
    shapes: &Ids,
    timetable: &mut Timetable,
) -> Result<Ids, String> {
    let mut ids = Ids::of("trips.txt");
    let columns = ["trip_id", "route_id", "service_id", "trip_headsign", "shape_id", "wheelchair_accessible"];
    reader.rows("trips.txt", columns, 3, |row| {
        let [id, route, service, headsign, shape, wheelchair] = row.cells;
        let (route, calendar) = (routes.find(route)?, calendars.find(service)?);
        ids.add(id, timetable.trips.len())?;
        timetable.trips.push(Trip {
            id: format!("{prefix}{}", id.text),
            route,
            calendar,
            headsign: headsign.owned(),
            shape: shapes.find(shape).ok(),
            wheelchair: wheelchair.yes_or_no(),
            sequences: Vec::new(),
        });
        Ok(())
    })?;
    if ids.is_empty() { Err(reader.nothing_usable("trips.txt", "has no usable trip")) } else { Ok(ids) }
}

pub(super) struct Frequency {
    pub start: i32,
    pub end: i32,
    pub headway_s: u32,
    pub exact: bool,
}

/// By trip. A trip whose rows were all skipped has an empty list: its stop times are only a template.
pub(super) type Frequencies = HashMap<u32, Vec<Frequency>>;

pub(super) fn read_frequencies(reader: &mut Reader, trips: &Ids) -> Result<Frequencies, String> {
    let mut frequencies = Frequencies::new();
    reader.rows(
        "frequencies.txt",
        ["trip_id", "start_time", "end_time", "headway_secs", "exact_times"],
        4,
        |row| {
            let [trip, start, end, headway, exact] = row.cells;
            let periods = frequencies.entry(trips.find(trip)?).or_default();
            let start = start.time()?;
            let end_s = end.time()?;
            // A spreadsheet saves 05:00 to 25:00 as 05:00 to 01:00.
            let next_morning = (end_s <= SMALL_HOURS_S).then_some(end_s + DAY_S).filter(|&it| it > start);
            let end = super::stop_times::not_before(start, end_s)
                .or(next_morning)
                .ok_or_else(|| end.fault("is before start_time"))?;
            let headway_s = headway.whole()?;
            if headway_s == 0 {
                return Err(headway.fault("must be more than zero"));
            }
            periods.push(Frequency { start, end, headway_s, exact: exact.code()? == 1 });
            Ok(())
        },
    )?;
    Ok(frequencies)
}
