use waymeet_domain::{
    Point,
    calendar::{
        Venue,
        diary::{Draft, Imported, Scope, Span},
    },
};

use super::*;

#[test]
fn zones_are_known_by_any_of_their_names() {
    let names = [
        "America/New_York",
        "america/new_york",
        "Eastern Standard Time",
        "/mozilla.org/20050126_1/America/New_York",
        "US-Eastern",
        "\"(UTC-05:00) Eastern Time (US & Canada)\"",
    ];
    for name in names {
        let file = calendar(&[&format!("SUMMARY:A|DTSTART;TZID={name}:20260701T090000")]);
        assert_eq!((listed(&file), read(&file).problems), (vec!["07-01 13:00 0 A".into()], vec![]), "{name}");
    }
}

#[test]
fn a_zone_with_a_made_up_name_goes_by_its_definition_or_is_reported() {
    let file = calendar(&["SUMMARY:A|DTSTART;TZID=Office:20260302T090000|RRULE:FREQ=WEEKLY;COUNT=2"]);
    assert_eq!(read(&file).problems[0].cause, "DTSTART has an unknown time zone; Europe/Berlin was used");
    let zone = "BEGIN:VTIMEZONE|TZID:Office|\
        BEGIN:STANDARD|DTSTART:16010101T020000|TZOFFSETTO:-0600|RRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=11|END:STANDARD|\
        BEGIN:DAYLIGHT|DTSTART:16010101T020000|TZOFFSETTO:-0500|RRULE:FREQ=YEARLY;BYDAY=2SU;BYMONTH=3|END:DAYLIGHT|\
        END:VTIMEZONE|END:VCALENDAR";
    let file = file.replace("END:VCALENDAR", &zone.replace('|', "\r\n"));
    assert_eq!(listed(&file), ["03-02 15:00 0 A", "03-09 14:00 0 A"]);
    assert_eq!(read(&file).problems, []);
}

#[test]
fn ends_are_given_in_many_ways() {
    let file = calendar(&[
        "SUMMARY:Flight|DTSTART;TZID=Europe/Berlin:20260301T100000|DTEND;TZID=Europe/London:20260301T110000",
        "SUMMARY:A short day|DTSTART;TZID=Europe/Berlin:20260328T120000|DURATION:P1DT30M",
        "SUMMARY: |DTSTART;VALUE=DATE:20260402",
        "SUMMARY:Same date|DTSTART:20260502|DTEND:20260502",
        "SUMMARY:By hand|DTSTART:2026-06-01T09:00+02:00|DTEND:2026-06-01T24:00:00Z",
    ]);
    let expected = [
        "03-01 09:00 120 Flight",
        "03-28 11:00 1410 A short day",
        "04-01 22:00 1440 (No title)",
        "05-01 22:00 1440 Same date",
        "06-01 07:00 1020 By hand",
    ];
    assert_eq!(listed(&file), expected);
}

const SERIES: [&str; 4] = [
    "UID:a|SUMMARY:Old|DTSTART;TZID=Europe/Berlin:20260302T090000|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=6|\
        EXDATE:20260309T080000Z|RDATE;VALUE=PERIOD:20260304T080000Z/PT2H",
    "UID:a|SUMMARY:New|RECURRENCE-ID;RANGE=THISANDFUTURE:20260316T080000Z|DTSTART:20260317T090000Z|DURATION:PT30M",
    "UID:a|RECURRENCE-ID:20260323T080000Z|STATUS:CANCELLED",
    "UID:b|SUMMARY:Off|DTSTART:20260301T090000Z|STATUS:Cancelled",
];

#[test]
fn added_deleted_cancelled_and_onward_changes_combine() {
    let expected = [
        "03-02 08:00 60 Old",
        "03-04 08:00 120 Old",
        "03-17 09:00 30 New",
        "03-31 08:00 30 New",
        "04-07 08:00 30 New",
    ];
    assert_eq!(listed(&calendar(&SERIES)), expected);
    let ended = "UID:a|RECURRENCE-ID;RANGE=THISANDFUTURE:20260316T080000Z|STATUS:CANCELLED";
    assert_eq!(listed(&calendar(&[SERIES[0], ended])), expected[..2]);
}

#[test]
fn a_split_that_changes_nothing_keeps_every_occurrence_of_an_irregular_series() {
    let diary = diary_of(read(calendar(&SERIES)));
    let rows = |diary: &Diary| {
        in_2026(diary).into_iter().map(|one| (one.start, one.end, one.details)).collect::<Vec<_>>()
    };
    let rule = diary.appointments().next().unwrap().series.rule().map(ToString::to_string);
    for one in in_2026(&diary) {
        let span = Span::timed(one.start, one.end, Berlin).unwrap();
        let draft = Draft { details: one.details, span, rule: rule.clone() };
        let scope = Scope::ThisAndLater(one.id.slot.unwrap());
        let mut split = diary.clone();
        for event in diary.edit(one.id.appointment, 1, scope, draft, AppointmentId::default()).unwrap() {
            split.apply(&event, now());
        }
        assert_eq!(rows(&split), rows(&diary), "from {}", one.start);
    }
}

#[test]
fn outlooks_last_whole_day_is_kept() {
    let file =
        calendar(&["SUMMARY:Bins|DTSTART;VALUE=DATE:20260702|RRULE:FREQ=WEEKLY;UNTIL=20260708T220000Z"]);
    assert_eq!(listed(&file).len(), 2);
    assert_eq!(listed(&file.replace("220000Z", "235959Z")).len(), 1);
}

#[test]
fn places_come_with_their_points() {
    let venue = |lines: &str| {
        let file = calendar(&[&format!("DTSTART:20260301T090000Z|{lines}")]);
        in_2026(&diary_of(read(file))).remove(0).details.venue
    };
    let hall = |point| Some(Venue { name: "Hall, Mitte".into(), point });
    let point = Some(Point { lat: 52.5, lon: 13.4 });
    assert_eq!(venue("LOCATION:Hall\\nMitte|GEO:52.5;13.4"), hall(point));
    assert_eq!(
        venue("X-APPLE-STRUCTURED-LOCATION;X-ADDRESS=\"a:b\";X-TITLE=\"Hall, Mitte\":geo:52.5,13.4"),
        hall(point)
    );
    for unusable in ["0;0", "91;0", "NaN;1", "x"] {
        assert_eq!(venue(&format!("LOCATION:Hall\\, Mitte|GEO:{unusable}")), hall(None));
    }
    assert_eq!(venue("LOCATION:"), None);
}

#[test]
fn broken_events_are_reported_and_the_rest_read() {
    let long = format!("SUMMARY:{}|DTSTART:20260301T090000Z", "é".repeat(300));
    let calendar = read(calendar(&[
        "UID:a|SUMMARY:No start",
        "DTSTART:20260230T090000Z",
        "DTSTART:20260302T090000Z|DTEND:20260301T090000Z",
        "DTSTART:20260301T090000Z|RRULE:FREQ=SECONDLY",
        &long,
    ]));
    let problems: Vec<_> =
        calendar.problems.iter().map(|problem| (problem.line, problem.cause.as_str())).collect();
    let expected = [
        (3, "the event has no DTSTART"),
        (8, "DTSTART is not a date or a time like 20260301T090000"),
        (12, "DTEND must not be before the start"),
        (16, "RRULE must not repeat more than 96 times a day"),
        (19, "SUMMARY was cut to 200 characters"),
    ];
    assert_eq!((problems, calendar.skipped), (expected.to_vec(), 4));
    assert_eq!(calendar.problems[0].summary.as_deref(), Some("No start"));
    assert!(matches!(calendar.events[..], [Imported::Unreadable { .. }, Imported::Event { .. }]));
}

#[test]
fn a_file_with_one_changed_occurrence_leaves_the_rest_of_its_series() {
    let mut diary = diary_of(read(calendar(&SERIES[..1])));
    let update =
        read(calendar(&["UID:a|SUMMARY:Late|RECURRENCE-ID:20260302T080000Z|DTSTART:20260302T100000Z"]));
    assert_eq!([import(&mut diary, update.clone()).updated, import(&mut diary, update).updated], [1, 0]);
    let titles: Vec<_> = in_2026(&diary).into_iter().map(|one| one.details.title).collect();
    assert_eq!(titles, ["Late", "Old", "Old", "Old", "Old", "Old"]);
}
