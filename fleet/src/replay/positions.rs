//! Reads vehicle positions from CSV as people save it.

use std::io::Read;

use chrono::DateTime;
use csv::{ReaderBuilder, StringRecord, Trim};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use waymeet_domain::bus::VehicleReport;
use waymeet_domain::{Invalid, Point, Time};

use super::{ReplayError, Summary};

const MAX_BYTES: u64 = 512 << 20;
const MAX_LINES_ABOVE_HEADER: usize = 20;
const MAX_PROBLEMS: usize = 10;
const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The names that each column goes by. The first four are required.
const COLUMNS: [&[&str]; 8] = [
    &["vehicle_id", "vehicle", "bus_id"],
    &["timestamp", "time", "at"],
    &["latitude", "lat"],
    &["longitude", "lon", "lng"],
    &["route_id", "route"],
    &["trip_id", "trip"],
    &["speed", "speed_mps"],
    &["bearing", "heading", "heading_deg"],
];
const REQUIRED: usize = 4;
/// 1973 to 5138 in seconds. A larger number counts milliseconds, and a smaller one is no Unix time.
const UNIX_SECONDS: std::ops::Range<f64> = 1e8..1e11;

type Places = [Option<usize>; COLUMNS.len()];

pub(super) fn read(input: impl Read, summary: &mut Summary) -> Result<Vec<VehicleReport>, ReplayError> {
    let mut bytes = Vec::new();
    input.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(ReplayError::Read)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(ReplayError::Positions(format!("is larger than {} MB", MAX_BYTES >> 20)));
    }
    let text = decode(&bytes);
    let (lines_above, separator, places) = find_header(&text)?;
    let body_start: usize = text.split_inclusive('\n').take(lines_above + 1).map(str::len).sum();

    let mut reports = Vec::new();
    // Line by line, so that one stray quotation mark costs one row and not all that follow.
    let (mut record, mut reader) = (StringRecord::new(), csv_reader(separator, ""));
    for (line, number) in text[body_start..].lines().zip(lines_above + 2..) {
        *reader.get_mut() = std::io::Cursor::new(line);
        let is_read = reader.seek_raw(std::io::SeekFrom::Start(0), csv::Position::new()).is_ok()
            && reader.read_record(&mut record).is_ok_and(|is_read| is_read);
        if !is_read || record.iter().all(str::is_empty) {
            continue;
        }
        match report(places.map(|place| place.and_then(|it| record.get(it)).map_or("", clean))) {
            Ok(report) => reports.push(report),
            Err(invalid) => {
                summary.skipped_rows += 1;
                if summary.problems.len() < MAX_PROBLEMS {
                    summary.problems.push(format!("line {number}: {invalid}"));
                }
            }
        }
    }
    if reports.is_empty() {
        let cause = summary.problems.first().map(|problem| format!("; {problem}")).unwrap_or_default();
        return Err(ReplayError::Positions(format!("has no usable row{cause}")));
    }
    Ok(reports)
}

/// The text, with `\n` for every line end.
fn decode(bytes: &[u8]) -> String {
    let encoding = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).unwrap_or_else(|| match bytes {
        [_, 0, ..] => UTF_16LE,
        [0, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    });
    encoding.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}

/// How many lines lie above the header, its separator, and where it has each column.
fn find_header(text: &str) -> Result<(usize, u8, Places), ReplayError> {
    let lines = text.lines().take(MAX_LINES_ABOVE_HEADER).enumerate();
    let readings = lines.flat_map(|(index, line)| {
        SEPARATORS.into_iter().filter_map(move |separator| {
            let record = csv_reader(separator, line).into_records().next()?.ok()?;
            let names: Vec<String> = record.iter().map(letters).collect();
            let place = |spelling: &&str| names.iter().position(|name| *name == letters(spelling));
            Some((index, separator, COLUMNS.map(|spellings| spellings.iter().find_map(place))))
        })
    });
    let best = readings.min_by_key(|(.., places)| places.iter().filter(|place| place.is_none()).count());
    let best = best.ok_or_else(|| ReplayError::Positions("is empty".into()))?;
    match (0..REQUIRED).find(|&column| best.2[column].is_none()) {
        Some(missing) => Err(ReplayError::Positions(format!("has no {} column", COLUMNS[missing][0]))),
        None => Ok(best),
    }
}

fn csv_reader(separator: u8, line: &str) -> csv::Reader<std::io::Cursor<&str>> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).trim(Trim::All).delimiter(separator);
    builder.from_reader(std::io::Cursor::new(line))
}

fn letters(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|it| it.to_ascii_lowercase()).collect()
}

fn clean(cell: &str) -> &str {
    cell.trim_matches(|it: char| it.is_whitespace() || matches!(it, '"' | '\u{feff}' | '\u{200b}' | '\u{1a}'))
}

fn report(cells: [&str; COLUMNS.len()]) -> Result<VehicleReport, Invalid> {
    let [vehicle_id, at, lat, lon, route_id, trip_id, speed, heading] = cells;
    let owned = |text: &str| (!text.is_empty()).then(|| text.to_owned());
    let degrees =
        |field, text| number(text).ok_or_else(|| Invalid::new(field, "must be a number of degrees"));
    let wanted_time = "must be Unix seconds, or year first with an offset, as in 2024-05-15T08:00:00+02:00";
    Ok(VehicleReport {
        vehicle_id: owned(vehicle_id).ok_or_else(|| Invalid::new("vehicle_id", "is empty"))?,
        at: time(at).ok_or_else(|| Invalid::new("timestamp", wanted_time))?,
        point: Point::new(degrees("latitude", lat)?, degrees("longitude", lon)?)?,
        route_id: owned(route_id),
        trip_id: owned(trip_id),
        speed_mps: number(speed).map(|it| it as f32),
        heading_deg: number(heading).map(|it| it as f32),
        load: None,
        spare: None,
    })
}

fn number(text: &str) -> Option<f64> {
    text.replace(',', ".").replace('\u{2212}', "-").parse().ok().filter(|it: &f64| it.is_finite())
}

/// A time with no offset is refused, as it could be UTC or local.
fn time(text: &str) -> Option<Time> {
    if let Some(number) = number(text) {
        let unix_s = [number, number / 1000.0].into_iter().find(|it| UNIX_SECONDS.contains(it))?;
        return Time::from_timestamp(unix_s as i64, 0);
    }
    let text =
        text.to_uppercase().replace("UTC", "Z").replace("GMT", "Z").replace('T', " ").replace('/', "-");
    let formats = ["%Y-%m-%d %H:%M:%S%.f %#z", "%Y-%m-%d %H:%M %#z", "%Y%m%d %H%M%S%#z"];
    let parsed = formats.iter().find_map(|format| DateTime::parse_from_str(&text, format).ok())?;
    Time::from_timestamp(parsed.timestamp(), 0).filter(|it| UNIX_SECONDS.contains(&(it.timestamp() as f64)))
}
