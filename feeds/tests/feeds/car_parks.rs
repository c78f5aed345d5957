use waymeet_domain::parking::{Holidays, VehicleType, cost};
use waymeet_domain::{Invalid, Time};
use waymeet_feeds::car_parks::{Defaults, Sheet, read};

const CLEAN: &str = "id,name,lat,lon,car_lots,car_free,car_rates,ev_charging
007,Università Città,45.4642,9.19,1200,35,Mon-Fri 08:00-18:00 1.20/30min max 12; Sat 5 flat; free,yes
B,,45.5,-9.2,,,,
";

fn sheet(bytes: impl AsRef<[u8]>) -> Result<Sheet, Invalid> {
    read(bytes.as_ref(), &Defaults::new("site", Some("eur"), Some("europe/rome")).unwrap())
}

#[test]
fn a_row_gives_a_site_whose_rates_can_be_charged() {
    let sites = sheet(CLEAN).unwrap().sites;
    let (first, bare) = (&sites[0].car_park, &sites[1].car_park);
    assert_eq!(
        (&*first.id, first.capacity.car, sites[0].free.car, first.ev_charging),
        ("site:007", Some(1200), Some(35), Some(true))
    );
    assert_eq!((&bare.name, bare.capacity.car, bare.ev_charging), (&None, None, None));
    // The 2nd is a Monday.
    for (from, to, amount) in [("02T07", "02T10", 4.8), ("02T07", "02T23", 12.0), ("06T17", "08T20", 7.4)] {
        let [from, to] =
            [from, to].map(|time| format!("2026-03-{time}:00:00+01:00").parse::<Time>().unwrap());
        assert_eq!(cost(first, VehicleType::Car, from, to, &Holidays::new()).unwrap().amount, amount);
    }
}

#[test]
fn a_spreadsheets_way_of_saving_it_changes_nothing() {
    let saved = "Parcheggi 2026;;\r\n\r\n ID ;Name;Latitude;LONGITUDE;Car lots;Car free;Car rates;EV;\r\n\
        007;Università Città;45,4642;9,19;1.200;35,0;\"MON – FRI 8.00 - 18.00 €1,20 per 30 mins max 12\nsat 5 flat\nFree\";VERO;\r\n\
        ;;;\r\nB;;45,5;-9,2;n/a\r\n";
    let utf16: Vec<u8> = format!("\u{feff}{saved}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = encoding_rs::WINDOWS_1252.encode(saved).0;
    for bytes in [saved.as_bytes(), &utf16, &legacy] {
        assert_eq!(sheet(bytes).unwrap().sites, sheet(CLEAN).unwrap().sites);
    }
    assert_eq!(sheet(legacy).unwrap().notes, ["the file is not valid UTF-8, and was read as windows-1252"]);
}

#[test]
fn full_width_digits_and_a_stray_byte_spoil_nothing_else() {
    let file = [CLEAN.replace("1200", "１２００").as_bytes(), b"C\xff,,1,2"].concat();
    assert_eq!(sheet(file).unwrap().sites[..2], sheet(CLEAN).unwrap().sites);
}

#[test]
fn each_bad_row_is_named_by_its_line_and_spoils_no_other() {
    let file = "id,lat,lon,lots,rates\nA,1,2\n\nA,1,2\nB,north,2\nC,1,2,2.5\nD,1,2,,1.200/h\nE,1,2,,8-25 free\nF,1,2,,2\nG,1,2,3,free,x\nH,1,2";
    let sheet = sheet(file).unwrap();
    let fields: Vec<_> = sheet.problems.iter().map(|problem| problem.field.as_str()).collect();
    assert_eq!(
        fields,
        [
            "line 4: id",
            "line 5: lat",
            "line 6: car_lots",
            "line 7: car_rates",
            "line 8: car_rates",
            "line 9: car_rates",
            "line 10: row"
        ]
    );
    assert_eq!((sheet.sites.len(), &*sheet.problems[0].problem), (2, "is already used on line 2"));
}

#[test]
fn a_file_that_is_no_list_of_car_parks_is_refused() {
    let long = format!("id,lat,lon\n{}", "A,1,2\n".repeat(5001));
    for (file, problem) in [
        ("", "needs a header row with the columns id, lat and lon"),
        ("id,lat\nA,1", "needs a column named lon"),
        ("id,lat,latitude,lon", "has more than one column for lat"),
        ("PK\x03\x04", "is a workbook or an archive; save it as CSV"),
        (&long, "must have at most 5000 car parks"),
    ] {
        assert_eq!(sheet(file), Err(Invalid::new("file", problem)));
    }
}
