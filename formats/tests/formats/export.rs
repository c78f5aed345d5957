use chrono::TimeDelta;
use proptest::option::of as maybe;
use proptest::prelude::*;
use serde_json::{Value, json};
use waymeet_domain::tracking::Fix;
use waymeet_domain::{Point, Time};
use waymeet_formats::export::{Exporter, Format};
use waymeet_formats::gpx;

use crate::{fix, sample_time};

fn export(format: Format, pages: &[&[(Fix, &str)]]) -> String {
    let mut exporter = Exporter::new(format);
    let mut file = exporter.header();
    file.extend(pages.iter().map(|page| exporter.page(page)));
    file + &exporter.footer()
}

fn after_minutes(minutes: i64) -> Fix {
    Fix { at: sample_time() + TimeDelta::minutes(minutes), ..fix(45.52, -122.68) }
}

#[test]
fn gpx_starts_a_segment_after_a_long_gap_even_between_pages() {
    let pages = [&[(after_minutes(0), "a"), (after_minutes(10), "a")][..], &[], &[(after_minutes(21), "a")]];
    let file = export(Format::Gpx, &pages);
    let points: Vec<usize> =
        file.split("<trkseg>").skip(1).map(|part| part.matches("<trkpt").count()).collect();
    assert_eq!(points, [2, 1]);
}

#[test]
fn gpx_keeps_a_device_name_as_text() {
    let file = export(Format::Gpx, &[&[(fix(1.0, 2.0), "</src><speed>9 & \u{1}\u{ffff}é")]]);
    assert!(file.contains("<src>&lt;/src&gt;&lt;speed&gt;9 &amp;   é</src>"), "{file}");
}

#[test]
fn geojson_is_one_collection_across_pages_with_longitude_first() {
    let first = Fix { accuracy_m: Some(6.1), battery_percent: Some(64), ..after_minutes(0) };
    let file = export(Format::GeoJson, &[&[], &[(first, "\"Zoë\"")], &[(after_minutes(1), "b")]]);
    let collection: Value = serde_json::from_str(&file).unwrap();
    assert_eq!(collection["features"].as_array().unwrap().len(), 2);
    assert_eq!(
        collection["features"][0],
        json!({
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [-122.68, 45.52]},
            "properties": {
                "at": "2026-03-01T08:15:30Z", "accuracy_m": 6.1, "altitude_m": null, "speed_mps": null,
                "heading_deg": null, "battery_percent": 64, "device": "\"Zoë\"",
            },
        })
    );
}

#[test]
fn csv_keeps_numbers_as_numbers_and_names_as_text() {
    let file = export(Format::Csv, &[&[(Fix { altitude_m: Some(-3.5), ..after_minutes(0) }, "=A1,\"x\"")]]);
    let mut reader = csv::Reader::from_reader(file.as_bytes());
    assert_eq!(reader.headers().unwrap().iter().take(3).collect::<Vec<_>>(), ["at", "lat", "lon"]);
    assert_eq!(
        reader.records().map(Result::unwrap).collect::<Vec<_>>(),
        [vec!["2026-03-01T08:15:30Z", "45.52", "-122.68", "", "-3.5", "", "", "", "'=A1,\"x\""]]
    );
}

#[test]
fn an_export_of_nothing_is_still_a_valid_file() {
    assert_eq!(gpx::read(export(Format::Gpx, &[]).as_bytes()), Err(gpx::GpxError::NoPoints));
    let collection: Value = serde_json::from_str(&export(Format::GeoJson, &[])).unwrap();
    assert_eq!(collection, json!({"type": "FeatureCollection", "features": []}));
    assert_eq!(export(Format::Csv, &[]).lines().count(), 1);
}

prop_compose! {
    fn any_fix()(
        micros in 400_000_000_000_000..30_000_000_000_000_000i64,
        lat in -90.0..=90.0,
        lon in -180.0..=180.0,
        accuracy_m in maybe(0.0..5000f32),
        altitude_m in maybe(-400.0..9000f32),
        speed_mps in maybe(0.0..300f32),
        heading_deg in maybe(0.0..=360f32),
        battery_percent in maybe(0..=100u8),
    ) -> Fix {
        let at = Time::from_timestamp_micros(micros).unwrap();
        Fix { at, point: Point { lat, lon }, accuracy_m, altitude_m, speed_mps, heading_deg, battery_percent }
    }
}

proptest! {
    #[test]
    fn gpx_reads_back_exactly(fixes in prop::collection::vec(any_fix(), 1..8), device in "(?s).{0,20}") {
        let page: Vec<_> = fixes.iter().map(|&fix| (fix, device.as_str())).collect();
        let import = gpx::read(export(Format::Gpx, &[&page]).as_bytes());
        prop_assert_eq!(import, Ok(gpx::Import { fixes, skipped: 0, notes: vec![] }));
    }

    #[test]
    fn csv_has_one_whole_row_for_any_name(fix in any_fix(), device in "(?s).{0,20}") {
        let file = export(Format::Csv, &[&[(fix, &device)]]);
        let widths: Vec<_> = csv::Reader::from_reader(file.as_bytes()).records().map(|row| row.unwrap().len()).collect();
        prop_assert_eq!(widths, [9]);
    }
}
