use waymeet_domain::tracking::Fix;
use waymeet_formats::gpx::{GpxError, Import, MAX_BYTES, MAX_POINTS, read};

use crate::fix;

pub const CLEAN: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">
<trk><name>Café</name><trkseg>
<trkpt lat="45.52" lon="-122.68"><ele>31.125</ele><time>2026-03-01T08:15:30Z</time></trkpt>
</trkseg></trk>
</gpx>
"#;
const TIME: &str = "<time>2026-03-01T08:15:30Z</time>";

fn read_track(points: &str) -> Result<Import, GpxError> {
    read(format!("<gpx><trk><trkseg>\n{points}</trkseg></trk></gpx>").as_bytes())
}

#[track_caller]
fn assert_same_as_clean(bytes: &[u8]) {
    let fixes = vec![Fix { altitude_m: Some(31.125), ..fix(45.52, -122.68) }];
    assert_eq!(
        read(bytes),
        Ok(Import { fixes, skipped: 0, notes: vec![] }),
        "{}",
        String::from_utf8_lossy(bytes)
    );
}

#[test]
fn the_encoding_makes_no_difference() {
    for text in [CLEAN, &format!("\u{feff}{CLEAN}")] {
        assert_same_as_clean(text.as_bytes());
        assert_same_as_clean(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        assert_same_as_clean(&text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    assert_same_as_clean(&encoding_rs::WINDOWS_1252.encode(CLEAN).0);
    // In this encoding the name's bytes include a `<`.
    let japanese = CLEAN.replace("UTF-8", "ISO-2022-JP").replace("Café", "七");
    assert_same_as_clean(&encoding_rs::ISO_2022_JP.encode(&japanese).0);
}

#[test]
fn the_spelling_makes_no_difference() {
    for text in [
        format!("\r\n\r\n{CLEAN}\0\0\u{1a}"),
        CLEAN.to_uppercase(),
        CLEAN.replace('.', ","),
        CLEAN.replace('"', "'"),
        CLEAN.replace("</", "\0").replace('<', "<g:").replace('\0', "</g:").replace("<g:?", "<?"),
        CLEAN.replace("Café", "Fish & chips &nbsp;"),
        CLEAN.replace("45.52", " 45&#46;52 "),
        CLEAN.replace(TIME, "<time>\n <![CDATA[2026-03-01T08:15:30Z]]>\n</time>"),
        CLEAN.replace(TIME, "<time>2026-03-01 <!-- local -->10:15:30.000&#x2B;02:00</time>"),
    ] {
        assert_same_as_clean(text.as_bytes());
    }
}

#[test]
fn measurements_come_from_children_or_extensions() {
    let import = read_track(&format!(
        r#"<trkpt lat="1" lon="2">{TIME}<course>90</course><speed>1.5</speed><hdop>3</hdop></trkpt>
        <trkpt lat="1" lon="2"><extensions><x:time>14545</x:time><x:hAcc>4</x:hAcc>
        <y:TrackPointExtension><y:speed>1.5</y:speed></y:TrackPointExtension><x:speed>7</x:speed>
        </extensions>{TIME}</trkpt>"#
    ));
    let moving = Fix { speed_mps: Some(1.5), ..fix(1.0, 2.0) };
    assert_eq!(
        import.unwrap().fixes,
        [Fix { heading_deg: Some(90.0), ..moving }, Fix { accuracy_m: Some(4.0), ..moving }]
    );
}

#[test]
fn notes_say_what_was_skipped_or_assumed_and_where() {
    let import = read_track(&format!(
        r#"<trkpt lat="1" lon="2"/>
        <trkpt lat="91.234" lon="2">{TIME}</trkpt>
        <trkpt lat="1" lon="2"><time> </time></trkpt>
        <trkpt lat="1">{TIME}</trkpt>
        <trkpt lat="1" lon="2"><time>2026-03-01T08:15:30</time></trkpt>
        <trkpt lat="1.5" lon="2"><ele>1,234</ele>{TIME}</trkpt>"#
    ))
    .unwrap();
    assert_eq!((import.fixes, import.skipped), (vec![fix(1.0, 2.0), fix(1.5, 2.0)], 4));
    assert_eq!(
        import.notes[..4],
        [
            "Skipped 2 points (the first on line 2): time is missing.",
            "Skipped 1 point (line 3): lat must be between -90 and 90.",
            "Skipped 1 point (line 5): lon is missing.",
            "Read the time of 1 point (line 6) as UTC, since it names no time zone.",
        ]
    );
    assert!(import.notes[4].starts_with("Kept 1 point (line 7) without an elevation"));
}

#[test]
fn an_ambiguous_date_is_named() {
    let error = read_track(r#"<trkpt lat="1" lon="2"><time>01/03/2026 08:15</time></trkpt>"#).unwrap_err();
    assert!(error.to_string().contains("(line 2): time is ambiguous"), "{error}");
}

#[test]
fn waypoints_and_routes_count_only_without_a_track() {
    let others =
        format!(r#"<wpt lat="1" lon="2">{TIME}</wpt><rte><rtept lat="3" lon="4">{TIME}</rtept></rte>"#);
    let import = read(format!("<gpx>{others}<trk/></gpx>").as_bytes()).unwrap();
    assert_eq!(import.fixes, [fix(1.0, 2.0), fix(3.0, 4.0)]);
    assert!(import.notes[0].contains("no track"));
    assert_same_as_clean(CLEAN.replace("<trk>", &format!("{others}<trk>")).as_bytes());
}

#[test]
fn files_joined_end_to_end_are_all_read() {
    assert_eq!(read(CLEAN.repeat(2).as_bytes()).unwrap().fixes.len(), 2);
}

#[test]
fn declared_entities_are_not_expanded() {
    let text = r#"<!DOCTYPE gpx [<!ENTITY when "2026-03-01T08:15:30Z">]>
        <gpx><wpt lat="1" lon="2"><time>&when;</time></wpt></gpx>"#;
    assert!(matches!(read(text.as_bytes()), Err(GpxError::NoUsablePoints { .. })));
}

#[test]
fn other_formats_are_named() {
    for (bytes, expected) in [
        (&b" \n"[..], GpxError::Empty),
        (b"lat,lon\n1,2\n", GpxError::NotGpx),
        (b"<gpx/>", GpxError::NoPoints),
        (b"<?xml version='1.0'?><kml/>", GpxError::OtherFormat("KML")),
        (b"<TrainingCenterDatabase/>", GpxError::OtherFormat("TCX")),
        (b"\x0e\x10\x43\x08\0\0\0\0.FIT", GpxError::OtherFormat("FIT")),
        (b"{\"type\":\"Feature\"}", GpxError::OtherFormat("JSON")),
        (b"PK\x03\x04", GpxError::Archive("zip")),
        (b"\x1f\x8b\x08", GpxError::Archive("gzip")),
        (b"\xff\xfe\0\0<\0\0\0", GpxError::Utf32),
    ] {
        assert_eq!(read(bytes), Err(expected));
    }
}

#[test]
fn a_file_cut_anywhere_is_truncated() {
    for end in CLEAN.find("<gpx").unwrap() + 1..CLEAN.trim_end().len() {
        let result = read(&CLEAN.as_bytes()[..end]);
        assert!(matches!(result, Err(GpxError::Truncated { .. })), "at {end}: {result:?}");
    }
}

#[test]
fn broken_markup_names_its_line_whatever_the_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let error = read(CLEAN.replace("</ele>", "").replace('\n', ending).as_bytes()).unwrap_err();
        assert_eq!(
            error,
            GpxError::Malformed { line: 4, problem: "an end tag does not match its start tag" }
        );
    }
}

#[test]
fn limits_are_enforced() {
    assert!(read(&vec![b' '; MAX_BYTES + 1]).unwrap_err().is_too_large());
    assert!(read_track(&"<trkpt/>".repeat(MAX_POINTS + 1)).unwrap_err().is_too_large());
    assert!(!read_track(&"<trkpt/>".repeat(MAX_POINTS)).unwrap_err().is_too_large());
    assert!(read_track(&"<a>".repeat(100)).unwrap_err().to_string().contains("nested too deeply"));
}
