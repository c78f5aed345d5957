//! Replaying recorded positions.

use std::sync::Arc;

use waymeet_fleet::replay::{self, Summary};
use waymeet_routing::Network;

use crate::world::*;

const CLEAN: &str = "vehicle_id,timestamp,trip_id,latitude,longitude\n\
                     bus,2024-05-15T08:02:00+02:00,t,52.0054,13.0\n\
                     bus,2024-05-15T08:00:00+02:00,t,52.0,13.0\n";

fn run(network: &Arc<Network>, csv: &[u8]) -> Result<(String, Summary), String> {
    let mut out = Vec::new();
    let summary = replay::arrivals(network.clone(), csv, &mut out).map_err(|error| error.to_string())?;
    Ok((String::from_utf8(out).unwrap(), summary))
}

#[test]
fn a_file_gives_the_same_rows_however_it_was_saved() {
    let network = network(&["1/t 08:00 ABC"]);
    let expected = "made_at,trip_id,stop_sequence,predicted_at\n1715752800,t,1,1715752800\n1715752800,t,2,1715752893\n\
                    1715752800,t,3,1715752997\n1715752920,t,2,1715752920\n1715752920,t,3,1715753013\n";
    let other = "\u{feff}Export\r\n\r\nLon;LAT;Trip ID;Time;Vehicle\r\n13,0;52,0;t;1715752800000;bus\r\n;;;;\r\n\
                 13; 52,0054 ;\"t\";2024/05/15 06:02:00 UTC;bus\r\n";
    let utf16: Vec<u8> = CLEAN.replace(',', "\t").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for csv in [CLEAN.as_bytes(), other.as_bytes(), &utf16] {
        let (rows, summary) = run(&network, csv).unwrap();
        assert_eq!((rows.as_str(), summary.skipped_rows), (expected, 0));
    }
}

#[test]
fn a_trip_id_saved_as_a_decimal_still_names_its_trip() {
    let network = network(&["1/7 07:55 ABC", "1/8 08:00 ABC"]);
    let rows = |id| run(&network, CLEAN.replace(",t,", id).as_bytes()).unwrap().0;
    assert!(rows(",7,").contains("1715752920,7,3,"));
    assert_eq!(rows(",7.0,"), rows(",7,"));
}

#[test]
fn bad_rows_are_counted_and_a_useless_file_names_its_fault() {
    let network = network(&["1/t 08:00 ABC"]);
    let spoilt = CLEAN.replacen('\n', "\nbus,\"never closed\nbus,1715752810,t,95,13\n", 1);
    let (_, summary) = run(&network, spoilt.as_bytes()).unwrap();
    assert_eq!((summary.reports, summary.skipped_rows), (2, 2));
    assert_eq!(summary.problems[1], "line 3: lat must be between -90 and 90");
    let fault = |csv: String| run(&network, csv.as_bytes()).unwrap_err();
    assert_eq!(fault(CLEAN.replace("latitude", "y")), "the positions file has no latitude column");
    assert!(fault(CLEAN.replace("+02:00", "")).contains("line 2: timestamp must be Unix seconds"));
}

#[test]
fn cutting_off_later_reports_changes_no_earlier_row() {
    let Some(folder) = shared("gtfs-rt/austin-series") else { return };
    let network = load(&folder.join("gtfs-rebuilt.zip"));
    let all = std::fs::read_to_string(folder.join("positions-2016-12-16.csv")).unwrap();
    let [early, late] = ["2016-12-16T06:30", "2016-12-16T07:30"].map(|end| {
        let kept =
            all.lines().enumerate().filter(|(index, row)| *index == 0 || row.split(',').nth(1) < Some(end));
        run(&network, Vec::from_iter(kept.map(|(_, row)| row)).join("\n").as_bytes()).unwrap().0
    });
    assert!(early.lines().count() > 50_000 && late.len() > early.len());
    assert!(late.starts_with(&early));
}
