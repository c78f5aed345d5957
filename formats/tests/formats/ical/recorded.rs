//! Calendars from real programs give what recurring-ical-events 3.8.2 gives, for an importer in UTC.
//!
//! The counts and digests are the package's own, from `formats/examples/compare_ical.py`.

use std::collections::BTreeSet;

use chrono_tz::UTC;

use super::*;
use crate::recorded::data_folder;

const AGREED: [(&str, usize, &str); 13] = [
    ("apple-macos-tentative.ics", 3, "e79df123d3c2"),
    ("apple-us-holidays.ics", 800, "0d86ef4938bc"),
    ("google-large-anonymised.ics", 2711, "255d3d09b106"),
    ("google-moved-instances.ics", 6, "a4a40735ac1d"),
    ("google-override-first.ics", 3, "b33c03b2e752"),
    ("google-structured-location.ics", 3698, "90d5108cfa7e"),
    ("mozilla-geo.ics", 25, "bae977ae1d19"),
    ("outlook-all-day-moved.ics", 51, "18467ef3aed5"),
    ("outlook-bin-days.ics", 24, "747f949cdb14"),
    ("outlook-custom-timezone.ics", 51, "595f624d6187"),
    ("outlook-new-zealand.ics", 53, "c0bb7b1d637a"),
    ("thunderbird-changed-duration.ics", 7, "ee0b1d4a4111"),
    ("thunderbird-moved.ics", 7, "f418fe22fd94"),
];

#[test]
fn each_file_gives_the_agreed_occurrences_and_imports_once() {
    let Some(folder) = data_folder("ical") else { return };
    for (file, count, digest) in AGREED {
        let calendar = ical::read(&std::fs::read(folder.join(file)).unwrap(), UTC).unwrap();
        assert_eq!(calendar.problems, [], "{file}");
        let mut diary = diary_of(calendar.clone());
        let again = import(&mut diary, calendar);
        assert_eq!(again, ImportCounts { unchanged: diary.appointments().count(), ..Default::default() });

        let years = (1995..=2030)
            .flat_map(|year| diary.occurrences(new_year(year, UTC), new_year(year + 1, UTC), UTC).items);
        let rows: BTreeSet<_> = years
            .map(|one| (one.start.timestamp(), one.end.timestamp(), one.details.title, one.id))
            .collect();
        let text: String =
            rows.iter().map(|(start, end, title, _)| format!("{start}\t{end}\t{title}\n")).collect();
        let actual = Uuid::new_v5(&Uuid::nil(), text.as_bytes()).simple().to_string();
        assert_eq!((rows.len(), &actual[..12]), (count, digest), "{file}");
    }
}
