//! Refuses what would make an invalid feed.

use waymeet_domain::{Invalid, Point};

use super::{Agency, Direction, Line};

const MAX_STOPS: usize = 500;
const MAX_SHAPE_POINTS: usize = 20_000;

fn require(holds: bool, field: &str, problem: &str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid::new(field, problem)) }
}

fn filled(field: &str, text: &str) -> Result<(), Invalid> {
    require(!text.trim().is_empty(), field, "must not be empty")
}

pub(super) fn agency(agency: &Agency) -> Result<(), Invalid> {
    filled("name", &agency.name)?;
    filled("language", &agency.language)?;
    let host = ["http://", "https://"].iter().find_map(|scheme| agency.url.strip_prefix(scheme));
    require(host.is_some_and(|it| !it.is_empty()), "url", "must start with http:// or https://")
}

pub(super) fn line(line: &Line) -> Result<(), Invalid> {
    filled("short_name or long_name", &format!("{}{}", line.short_name, line.long_name))?;
    let is_colour = |text: &String| text.len() == 6 && text.bytes().all(|it| it.is_ascii_hexdigit());
    require(line.colour.as_ref().is_none_or(is_colour), "colour", "must be six hexadecimal digits")?;
    require((1..=2).contains(&line.directions.len()), "directions", "must be one or two")?;
    line.directions.iter().try_for_each(direction)
}

fn direction(Direction { stops, shape, .. }: &Direction) -> Result<(), Invalid> {
    require((2..=MAX_STOPS).contains(&stops.len()), "stops", &format!("must number 2 to {MAX_STOPS}"))?;
    let rising =
        stops.is_sorted_by_key(|it| it.running_s) && stops.first().is_some_and(|it| it.running_s == 0);
    require(rising, "running_s", "must start at 0 and never fall")?;
    stops.iter().try_for_each(|stop| filled("stop id", &stop.id).and(filled("stop name", &stop.name)))?;
    let drawable = shape.as_ref().is_none_or(|it| (2..=MAX_SHAPE_POINTS).contains(&it.len()));
    require(drawable, "shape", &format!("must have 2 to {MAX_SHAPE_POINTS} points"))?;
    let mut points = stops.iter().map(|stop| &stop.point).chain(shape.iter().flatten());
    points.try_for_each(|point| Point::new(point.lat, point.lon).map(drop))
}
