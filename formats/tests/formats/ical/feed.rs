use proptest::prelude::*;
use waymeet_domain::calendar::diary::Imported;
use waymeet_formats::ical::Trip;

use super::*;

fn own_diary() -> Diary {
    diary_of(read(calendar(&[
        "SUMMARY:Tea\\; cake\\, \\\\n|DESCRIPTION:One\\nTwo|LOCATION:Hall|GEO:52.5;13.4|DTSTART:20260302T090000Z|DURATION:PT1H|RRULE:FREQ=DAILY;COUNT=2",
        "SUMMARY:Fair|DTSTART;VALUE=DATE:20260329",
    ])))
}

fn trip(description: &str) -> Trip {
    let (title, directions_url) = ("To the hall".into(), "https://example.org/?to=52.5,13.4".into());
    Trip { uid: "1".into(), title, start: now(), end: now(), description: description.into(), directions_url }
}

fn feed(diary: &Diary) -> String {
    let found = diary.published(new_year(2026, Berlin), new_year(2027, Berlin), Berlin);
    ical::write("Ada", &found.items, &[trip("Walk")], Berlin, now())
}

#[test]
fn a_feed_reads_back_as_the_same_occurrences() {
    let rows = |diary: &Diary| -> Vec<_> {
        in_2026(diary).into_iter().map(|one| (one.start, one.end, one.all_day, one.details)).collect()
    };
    let (own, text) = (own_diary(), feed(&own_diary()));
    assert!(text.contains("\r\nSUMMARY:Tea\\; cake\\, \\\\n\r\n"));
    assert!(text.contains("\r\nURL:https://example.org/?to=52.5,13.4\r\n"));
    assert_eq!((rows(&diary_of(read(text))), rows(&own).len()), (rows(&own), 3));
}

#[test]
fn feeds_do_not_echo_within_a_diary_or_between_two() {
    let (mut ada, mut ben) = (own_diary(), Diary::default());
    let adas_feed = read(feed(&ada));
    assert_eq!(import(&mut ada, adas_feed.clone()).created, 0);
    assert_eq!(import(&mut ben, adas_feed).created, 3);
    assert_eq!(import(&mut ada, read(feed(&ben))).created, 0);
}

proptest! {
    #[test]
    fn any_text_is_folded_and_read_back(text in "x(\\PC|[ \n\\\\,;:n]|\nEND:VEVENT\n){0,200}") {
        let trip = trip(&text);
        let feed = ical::write("Ada", &[], std::slice::from_ref(&trip), Berlin, now());
        prop_assert!(feed.split("\r\n").all(|line| line.len() <= 75 && !line.contains('\n')));
        let [Imported::Event { series, .. }] = &read(feed).events[..] else { panic!("not one event") };
        prop_assert_eq!(series.details.notes.clone(), Some(format!("{text}\n\n{}", trip.directions_url)));
    }
}
