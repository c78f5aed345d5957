use proptest::prelude::*;
use waymeet_domain::calendar::diary::Imported;
use waymeet_formats::ical::{MAX_BYTES, MAX_EVENTS, MAX_PROBLEMS, ReadError};

use super::*;
use crate::mangled::mangled;

const CLEAN: &str = "BEGIN:VCALENDAR\r\nX-WR-CALNAME:Club\r\nBEGIN:VEVENT\r\nUID:a\r\nSUMMARY:Café at the club\r\n\
    DTSTART;TZID=Europe/Berlin:20260302T090000\r\nDURATION:PT1H\r\nRRULE:FREQ=MONTHLY;BYDAY=1MO;COUNT=3\r\n\
    EXDATE:20260406T070000Z\r\nGEO:52.5;13.4\r\nBEGIN:VALARM\r\nDESCRIPTION:Soon\r\nEND:VALARM\r\nEND:VEVENT\r\n\
    BEGIN:VEVENT\r\nUID:a\r\nRECURRENCE-ID;RANGE=THISANDFUTURE:20260504T070000Z\r\nDTSTART:20260505T070000Z\r\n\
    END:VEVENT\r\nEND:VCALENDAR\r\n";

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let lower = |line: &str| {
        line.split_once(':').map(|(name, value)| format!("{}:{value}\n", name.to_lowercase())).unwrap()
    };
    let (before, after) = CLEAN.as_bytes().split_at(CLEAN.find('é').unwrap() + 1);
    let variants: [Vec<u8>; 12] = [
        format!("\u{feff}{CLEAN}").into(),
        format!("\u{feff}{CLEAN}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        CLEAN.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        CLEAN.replace("\r\n", "\n").into(),
        CLEAN.replace("\r\n", "\r").into(),
        CLEAN.replace("\r\n", " \r\r\n\r\n").into(),
        CLEAN.lines().map(lower).collect::<String>().replace("VEVENT", "vevent").into(),
        [before, b"\r\n\t", after].concat(),
        CLEAN.replace("the club", "\r\nthe club").into(),
        CLEAN.replacen("END:VEVENT\r\n", "", 1).into(),
        format!("Exported on Monday\r\n\r\n  {CLEAN}Sent from my phone").into(),
    ];
    let clean = read(CLEAN);
    assert_eq!((clean.name.as_deref(), listed(CLEAN).len()), (Some("Club"), 2));
    assert_eq!(in_2026(&diary_of(clean.clone()))[0].details.notes, None);
    for (number, variant) in variants.iter().enumerate() {
        assert_eq!(read(variant).events, clean.events, "variant {number}");
    }
}

#[test]
fn what_is_no_calendar_is_named() {
    let crowd = calendar(&vec!["UID:a"; MAX_EVENTS + 1]);
    let cases: [(&[u8], _); 6] = [
        (b"\xEF\xBB\xBF \r\n", ReadError::Empty),
        (b"\n<!DOCTYPE html><title>Sign in</title>", ReadError::WebPage),
        (b"PK\x03\x04", ReadError::Archive),
        (b"BEGIN:VCARD\nFN:Ada\nEND:VCARD", ReadError::NotCalendar),
        (&vec![b'x'; MAX_BYTES + 1], ReadError::TooLarge),
        (crowd.as_bytes(), ReadError::TooManyEvents),
    ];
    for (bytes, error) in cases {
        assert_eq!(ical::read(bytes, Berlin), Err(error));
    }
}

#[test]
fn a_file_that_breaks_off_says_so() {
    let calendar = read(&CLEAN[..CLEAN.find("RRULE").unwrap()]);
    assert_eq!(calendar.events, [Imported::Unreadable { uid: "a".into() }, Imported::CutShort]);
}

#[test]
fn problems_are_counted_beyond_those_listed() {
    let calendar = read(calendar(&["SUMMARY:No start"; 150]));
    assert_eq!((calendar.problems.len(), calendar.skipped), (MAX_PROBLEMS, 150));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn a_mangled_file_imports_once_or_not_at_all(bytes in mangled(&[CLEAN])) {
        if let Ok(calendar) = ical::read(&bytes, Berlin) {
            let mut diary = diary_of(calendar.clone());
            let before = diary.clone();
            import(&mut diary, calendar);
            prop_assert!(in_2026(&diary).iter().all(|one| one.start <= one.end));
            prop_assert_eq!(diary, before);
        }
    }
}
