//! Feeds as people really save them.

use std::io::Write;
use std::path::Path;

use waymeet_routing::Network;
use waymeet_routing::gtfs::{self, Source};
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::feed::{Feed, best, leaving, load};

fn clean() -> Feed {
    Feed::of(&["007: A 08:00, C 13:10", "owl: A 23:50, C 24:10"]).replace(
        "stops.txt",
        "Stop A",
        "Münchner Straße",
    )
}

fn zip(path: &Path, feed: &Feed, name: impl Fn(&str) -> String) {
    let mut zip = ZipWriter::new(std::fs::File::create(path).unwrap());
    for (file, text) in &feed.0 {
        let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Deflated);
        zip.start_file(name(file), options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
}

#[test]
fn encodings_separators_and_layouts_make_no_difference() {
    let forms: [fn(&str) -> Vec<u8>; 8] = [
        |text| format!("\u{feff}{text}").replace('\n', "\r\n").into(),
        |text| {
            format!("\u{feff}{text}").replace(',', "\t").encode_utf16().flat_map(u16::to_le_bytes).collect()
        },
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        |text| format!("sep=;\n{}", text.replace(',', ";").replace('.', ",")).into(),
        |text| format!("Timetable, summer\n\n{}", text.replace('\n', "\n,,\n\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace(',', " , ").into(),
        |text| {
            text.split_once('\n')
                .map(|(head, rows)| format!("{}\n{rows}", head.to_uppercase()))
                .unwrap()
                .into()
        },
    ];
    let expected = clean().load().unwrap().0;
    for (index, form) in forms.into_iter().enumerate() {
        assert!(clean().load_saved_as(form).unwrap().0 == expected, "form {index}");
    }
}

#[test]
fn values_rewritten_by_a_spreadsheet_make_no_difference() {
    let expected = clean().load().unwrap().0;
    for (file, old, new) in [
        ("stop_times.txt", "08:00:00", "8:00"),
        ("stop_times.txt", "13:10:00", "1:10:00 PM"),
        ("stop_times.txt", "24:10:00", "00:10:00"),
        ("stop_times.txt", "007,", "7,"),
        ("routes.txt", "008000", "8000"),
        ("routes.txt", ",3,", ",3.0,"),
        ("routes.txt", ",3,", ",3.00E+00,"),
        ("calendar.txt", "20241231", "2024-12-31"),
        ("calendar.txt", "20241231", "31.12.2024"),
        ("calendar.txt", "20241231", "12/31/2024"),
        ("calendar.txt", "20241231", "31 Dec 2024"),
        ("calendar.txt", "20241231", "20.241.231"),
        ("calendar.txt", "20241231", "2.0241231E+07"),
        ("calendar.txt", ",1,1,1,", ",TRUE,true,1,"),
        ("agency.txt", "Europe/Berlin", "europe/berlin"),
    ] {
        assert!(clean().replace(file, old, new).load().unwrap().0 == expected, "{new}");
    }
}

#[test]
fn a_frequency_that_ends_after_midnight_survives_a_spreadsheet() {
    let until = |end: &str| {
        let rows = format!("trip_id,start_time,end_time,headway_secs\nowl,05:00:00,{end},600");
        clean().with("frequencies.txt", &rows).load().unwrap().0
    };
    assert!(until("24:00:00") == until("0:00:00") && until("25:30:00") == until("1:30 AM"));
}

#[test]
fn a_price_may_have_its_sign_but_no_doubtful_comma() {
    let fare = |price: &str| {
        let feed =
            clean().with("fare_attributes.txt", &format!("fare_id;price;currency_type\none;{price};EUR"));
        let (timetable, report) = feed.load().unwrap();
        let answer = Network::new(timetable, None).search(&leaving("A", "C", "07:00")).unwrap();
        (answer.itineraries[0].fare.as_ref().map(|fare| fare.amount), report.skipped_rows)
    };
    assert_eq!(["1.25", "$1.25", "1,25\u{a0}€"].map(fare), [(Some(1.25), 0); 3]);
    assert_eq!(["1,250", "-1"].map(fare), [(None, 1); 2]);
}

#[test]
fn one_stray_byte_does_not_garble_the_other_names() {
    let feed = clean().replace("stops.txt", "Stop C", "Große Allee").replace("stops.txt", "Stop D", "Caf~");
    let stray = |text: &str| text.bytes().map(|byte| if byte == b'~' { 0xe9 } else { byte }).collect();
    let (timetable, report) = feed.load_saved_as(stray).unwrap();
    assert_eq!(timetable.stop("A").unwrap().name, "Münchner Straße");
    assert!(report.problems[0].message.contains("some bytes lost"));
}

#[test]
fn a_feed_that_cannot_be_used_is_refused_with_the_cause() {
    let refusal = |file, old, new| clean().replace(file, old, new).load().err().unwrap().reason;
    assert_eq!(
        refusal("calendar.txt", "20240101", "01/02/2024"),
        "calendar.txt line 2: start_date \"01/02/2024\" could be 2024-02-01 or 2024-01-02; write dates as YYYYMMDD"
    );
    assert_eq!(refusal("stops.txt", "stop_lat", "latitude"), "stops.txt has no stop_lat column");
    assert!(refusal("calendar.txt", "20241231", "2.024123E+07").contains("is not a date"));
    assert!(refusal("agency.txt", "Europe/Berlin", "Berlin").contains("line 2: agency_timezone \"Berlin\""));
}

#[test]
fn unusable_rows_are_reported_by_line_and_the_list_is_bounded() {
    let rows = format!("{}\n{}", clean().0["stop_times.txt"], "owl,Z,9,25:00:00,25:00:00\n".repeat(100));
    let (timetable, report) = clean().with("stop_times.txt", &rows.replace('\n', "\r\n")).load().unwrap();
    assert!(timetable == clean().load().unwrap().0);
    assert_eq!((report.skipped_rows, report.problems.len()), (100, 20));
    assert_eq!(
        report.problems[0].to_string(),
        "town: stop_times.txt line 7: stop_id \"Z\" is not in stops.txt"
    );
}

#[test]
fn blank_times_are_shared_out_by_distance() {
    let network = Feed::of(&["one: A 08:00, B, D, E 08:40"]).network();
    assert_eq!(best(&network, leaving("B", "D", "07:00")), "08:10 one 08:30");
}

#[test]
fn a_zip_may_hold_its_tables_in_a_folder_and_in_capitals() {
    let file = tempfile::NamedTempFile::new().unwrap();
    zip(file.path(), &clean(), |name| format!("export/{}", name.to_uppercase()));
    assert!(load(file.path()).unwrap().0 == clean().load().unwrap().0);
}

#[test]
fn zip_bombs_and_other_files_are_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    zip(file.path(), &clean().with("shapes.txt", &"\n".repeat(9 << 20)), str::to_owned);
    assert!(load(file.path()).err().unwrap().reason.contains("zip bomb"));
    std::fs::write(file.path(), "<html>Not found</html>").unwrap();
    assert!(load(file.path()).err().unwrap().reason.contains("is not a readable zip file"));
}

#[test]
fn several_feeds_get_prefixes_and_connect_on_foot() {
    let folder = tempfile::tempdir().unwrap();
    let sources =
        [("bus", "one: A 08:00, C 08:10"), ("rail", "one: C 08:20, D 08:30")].map(|(name, trip)| {
            let path = folder.path().join(format!("{name}.gtfs.zip"));
            zip(&path, &Feed::of(&[trip]), str::to_owned);
            Source::at(path)
        });
    let mut progress = Vec::new();
    let (timetable, _) = gtfs::load(&sources, &mut |done| progress.push(done)).unwrap();
    assert!(progress.is_sorted() && progress.last() == Some(&1.0));
    let network = Network::new(timetable, None);
    assert_eq!(best(&network, leaving("bus:A", "rail:D", "07:00")), "08:00 bus:one walk rail:one 08:30");
}

#[test]
fn damaged_tables_load_or_are_refused_but_never_panic() {
    let feed = Feed::of(&["one: A 08:00, B, C 08:20", "two: C 08:30, D 08:40"])
        .transfers("C,C,2,60,one,two")
        .with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\ntwo,08:00:00,09:00:00,600");
    let values = ["", "0", "-1", "4294967295", "167:59:59", "\"", "NaN", "S", "99991231", "é"];
    let mut random = fastrand::Rng::with_seed(7);
    let mut loaded = 0;
    for _ in 0..400 {
        let (file, text) = random.choice(&feed.0).unwrap();
        let mut cells: Vec<_> = text.split(',').collect();
        let cell = random.usize(..cells.len());
        cells[cell] = random.choice(values).unwrap();
        if let Ok((timetable, _)) = feed.clone().with(file, &cells.join(",")).load() {
            loaded += usize::from(Network::new(timetable, None).search(&leaving("A", "D", "07:00")).is_ok());
        }
    }
    assert!((200..400).contains(&loaded), "{loaded}");
}
