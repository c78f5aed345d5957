//! stops.txt.

use super::Reader;
use super::ids::{Ids, loosen};
use super::values::{Cell, point};
use crate::timetable::{Stop, Timetable};

pub(super) fn read(reader: &mut Reader, prefix: &str, timetable: &mut Timetable) -> Result<Ids, String> {
    let mut ids = Ids::of("stops.txt");
    let mut parents = Vec::new();
    let columns = [
        "stop_id",
        "stop_lat",
        "stop_lon",
        "stop_name",
        "stop_code",
        "location_type",
        "parent_station",
        "platform_code",
        "wheelchair_boarding",
        "zone_id",
    ];
    reader.rows("stops.txt", columns, 3, |row| {
        let [id, lat, lon, name, code, kind, parent, platform, wheelchair, zone] = row.cells;
        let kind = kind.code()?;
        // No vehicle calls at entrances, or at the nodes of a station's pathways.
        if kind > 1 {
            return Ok(());
        }
        let point = point(lat, lon)?;
        let index = timetable.stops.len();
        ids.add(id, index)?;
        parents.extend(parent.owned().filter(|_| kind == 0).map(|parent| (index, parent, row.line)));
        let id = format!("{prefix}{}", id.text);
        timetable.stop_by_id.insert(id.clone(), index as u32);
        timetable.stops.push(Stop {
            name: name.owned().unwrap_or_else(|| id.clone()),
            id,
            code: code.owned(),
            point,
            is_station: kind == 1,
            parent_id: None,
            platform: platform.owned(),
            wheelchair: wheelchair.yes_or_no(),
            zone: zone.owned().map(|zone| loosen(&zone)),
            parent: None,
            children: Vec::new(),
            berths: Vec::new(),
        });
        Ok(())
    })?;
    if ids.is_empty() {
        return Err(reader.nothing_usable("stops.txt", "has no usable stop"));
    }

    for (child, parent, line) in parents {
        match ids.find(Cell { column: "parent_station", text: &parent }) {
            Ok(parent) if parent as usize != child => adopt(&mut timetable.stops, parent, child),
            _ => reader.note(
                "stops.txt",
                line,
                "parent_station is unknown; the stop is kept without it".into(),
            ),
        }
    }
    Ok(ids)
}

fn adopt(stops: &mut [Stop], parent: u32, child: usize) {
    let station = &mut stops[parent as usize];
    station.children.push(child as u32);
    let (id, wheelchair) = (station.id.clone(), station.wheelchair);
    let platform = &mut stops[child];
    platform.parent = Some(parent);
    platform.parent_id = Some(id);
    platform.wheelchair = platform.wheelchair.or(wheelchair);
}
