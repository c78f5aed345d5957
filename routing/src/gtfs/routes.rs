//! agency.txt and routes.txt.

use chrono_tz::Tz;

use super::Reader;
use super::ids::Ids;
use crate::timetable::{Route, Timetable};
use waymeet_domain::journey::{Line, Vehicle};

pub(super) struct Agencies {
    pub ids: Ids,
    pub time_zone: Tz,
    names: Vec<String>,
}

pub(super) fn read_agencies(reader: &mut Reader) -> Result<Agencies, String> {
    let (mut ids, mut names, mut time_zone) = (Ids::of("agency.txt"), Vec::new(), None);
    reader.rows("agency.txt", ["agency_timezone", "agency_id", "agency_name"], 1, |row| {
        let [zone, id, name] = row.cells;
        let zone = Tz::from_str_insensitive(zone.text)
            .map_err(|_| zone.fault("is not a zone such as Europe/Oslo"))?;
        id.optional(|id| ids.add(id, names.len()))?;
        names.push(name.text.to_owned());
        time_zone.get_or_insert(zone);
        Ok(())
    })?;
    let time_zone = time_zone.ok_or_else(|| reader.nothing_usable("agency.txt", "gives no time zone"))?;
    Ok(Agencies { ids, time_zone, names })
}

pub(super) fn read(
    reader: &mut Reader,
    prefix: &str,
    agencies: &Agencies,
    timetable: &mut Timetable,
) -> Result<Ids, String> {
    let mut ids = Ids::of("routes.txt");
    let columns = [
        "route_id",
        "route_type",
        "agency_id",
        "route_short_name",
        "route_long_name",
        "route_color",
        "route_text_color",
    ];
    reader.rows("routes.txt", columns, 2, |row| {
        let [id, kind, agency, short_name, long_name, color, text_color] = row.cells;
        let vehicle = vehicle(kind.whole()?);
        let agency_index = agencies.ids.find(agency).ok().or((agencies.names.len() == 1).then_some(0));
        ids.add(id, timetable.routes.len())?;
        let line = Line {
            id: format!("{prefix}{}", id.text),
            short_name: short_name.owned().or(long_name.owned()).unwrap_or_else(|| id.text.to_owned()),
            long_name: long_name.text.to_owned(),
            vehicle,
            color: color.color(),
            text_color: text_color.color(),
            agency: agency_index.map(|index| agencies.names[index as usize].clone()).unwrap_or_default(),
            agency_id: agency.owned(),
        };
        timetable.routes.push(Route { line, agency_index, feed: timetable.feeds.len() as u32 });
        Ok(())
    })?;
    if ids.is_empty() { Err(reader.nothing_usable("routes.txt", "has no usable route")) } else { Ok(ids) }
}

/// The reference's route types and the extended ones.
fn vehicle(route_type: u32) -> Vehicle {
    match route_type {
        3 | 11 | 700..=899 => Vehicle::Bus,
        200..=299 => Vehicle::Coach,
        0 | 5 | 900..=999 => Vehicle::Tram,
        1 | 12 | 400..=699 => Vehicle::Metro,
        2 | 100..=199 | 300..=399 => Vehicle::Rail,
        4 | 1000..=1099 | 1200..=1299 => Vehicle::Ferry,
        _ => Vehicle::Other,
    }
}
