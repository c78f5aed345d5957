//! GPX 1.1. It has no elements for speed and course, so they go in Garmin's widely read extension;
//! accuracy and battery go in our own.

use std::fmt::Display;

use chrono::TimeDelta;
use quick_xml::escape::escape;
use waymeet_domain::{Time, tracking::Fix};

/// Viewers join the points of a segment with a line, which after this long would be made up.
const SEGMENT_GAP: TimeDelta = TimeDelta::minutes(10);

pub const HEADER: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="Waymeet" xmlns="http://www.topografix.com/GPX/1/1"
  xmlns:gpxtpx="http://www.garmin.com/xmlschemas/TrackPointExtension/v2" xmlns:waymeet="urn:waymeet:gpx:1">
<trk><name>Waymeet history</name>
<trkseg>
"#;
pub const FOOTER: &str = "</trkseg>\n</trk>\n</gpx>\n";

pub fn point(fix: &Fix, device: &str, previous: Option<Time>) -> String {
    let starts_segment = previous.is_some_and(|previous| fix.at - previous > SEGMENT_GAP);
    let boundary = if starts_segment { "</trkseg>\n<trkseg>\n" } else { "" };
    let motion = [optional("gpxtpx:speed", fix.speed_mps), optional("gpxtpx:course", fix.heading_deg)];
    let extensions = [
        element("gpxtpx:TrackPointExtension", &motion.concat()),
        optional("waymeet:accuracy", fix.accuracy_m),
        optional("waymeet:battery", fix.battery_percent),
    ];
    // The schema fixes this order.
    let children = [
        optional("ele", fix.altitude_m),
        element("time", &super::rfc3339(fix.at)),
        element("src", &escape(device.replace(is_unfit_for_xml, " "))),
        element("extensions", &extensions.concat()),
    ];
    format!(
        "{boundary}<trkpt lat=\"{}\" lon=\"{}\">{}</trkpt>\n",
        fix.point.lat,
        fix.point.lon,
        children.concat()
    )
}

fn optional(name: &str, number: Option<impl Display>) -> String {
    number.map(|number| element(name, &number.to_string())).unwrap_or_default()
}

fn element(name: &str, markup: &str) -> String {
    if markup.is_empty() { String::new() } else { format!("<{name}>{markup}</{name}>") }
}

/// XML 1.0 cannot hold most of these, even escaped.
fn is_unfit_for_xml(c: char) -> bool {
    c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}')
}
