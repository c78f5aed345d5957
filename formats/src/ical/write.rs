//! The published feed. Every occurrence is an event of its own, in UTC, so no reader has rules to get wrong.

use chrono_tz::Tz;
use waymeet_domain::{
    Time,
    calendar::{
        Occurrence,
        diary::{FEED_UID_SUFFIX, TRIP_UID_PREFIX},
    },
};

const MAX_LINE_BYTES: usize = 75;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trip {
    /// The same each time that this trip is published.
    pub uid: String,
    pub title: String,
    pub start: Time,
    pub end: Time,
    pub description: String,
    pub directions_url: String,
}

struct Feed {
    text: String,
    now: Time,
}

fn utc(time: Time) -> String {
    time.format("%Y%m%dT%H%M%SZ").to_string()
}

/// `owner_zone` is the one that the occurrences were worked out in.
pub fn write(name: &str, occurrences: &[Occurrence], trips: &[Trip], owner_zone: Tz, now: Time) -> String {
    let mut feed = Feed { text: String::new(), now };
    feed.line("BEGIN", "VCALENDAR");
    feed.line("VERSION", "2.0");
    feed.line("PRODID", "-//Waymeet//Calendar//EN");
    feed.escaped("NAME", name);
    feed.escaped("X-WR-CALNAME", name);
    feed.line("REFRESH-INTERVAL;VALUE=DURATION", "PT1H");
    feed.line("X-PUBLISHED-TTL", "PT1H");
    occurrences.iter().for_each(|occurrence| feed.occurrence(occurrence, owner_zone));
    trips.iter().for_each(|trip| feed.trip(trip));
    feed.line("END", "VCALENDAR");
    feed.text
}

impl Feed {
    fn occurrence(&mut self, Occurrence { id, start, end, all_day, details }: &Occurrence, zone: Tz) {
        self.begin_event(&id.to_string(), &details.title);
        if *all_day {
            let date = |time: &Time| time.with_timezone(&zone).format("%Y%m%d").to_string();
            self.line("DTSTART;VALUE=DATE", &date(start));
            self.line("DTEND;VALUE=DATE", &date(end));
        } else {
            self.times(*start, *end);
        }
        if let Some(notes) = &details.notes {
            self.escaped("DESCRIPTION", notes);
        }
        if let Some(venue) = &details.venue {
            self.escaped("LOCATION", &venue.name);
            if let Some(point) = venue.point {
                self.line("GEO", &format!("{};{}", point.lat, point.lon));
            }
        }
        self.line("END", "VEVENT");
    }

    fn trip(&mut self, trip: &Trip) {
        self.begin_event(&format!("{TRIP_UID_PREFIX}{}", trip.uid), &trip.title);
        self.times(trip.start, trip.end);
        // Google Calendar does not show URL.
        self.escaped("DESCRIPTION", format!("{}\n\n{}", trip.description, trip.directions_url).trim());
        if !trip.directions_url.is_empty() {
            self.line("URL", &trip.directions_url);
        }
        self.line("END", "VEVENT");
    }

    fn begin_event(&mut self, id: &str, title: &str) {
        self.line("BEGIN", "VEVENT");
        self.escaped("UID", &format!("{id}{FEED_UID_SUFFIX}"));
        self.line("DTSTAMP", &utc(self.now));
        self.escaped("SUMMARY", title);
    }

    fn times(&mut self, start: Time, end: Time) {
        self.line("DTSTART", &utc(start));
        // An end must be later than the start.
        if end > start {
            self.line("DTEND", &utc(end));
        }
    }

    fn escaped(&mut self, name: &str, text: &str) {
        self.line(
            name,
            &text.replace('\\', "\\\\").replace(';', "\\;").replace(',', "\\,").replace('\n', "\\n"),
        );
    }

    fn line(&mut self, name: &str, value: &str) {
        let mut length = 0;
        for c in name.chars().chain([':']).chain(value.chars().filter(|c| *c == '\t' || !c.is_control())) {
            if length + c.len_utf8() > MAX_LINE_BYTES {
                self.text.push_str("\r\n ");
                length = 1;
            }
            self.text.push(c);
            length += c.len_utf8();
        }
        self.text.push_str("\r\n");
    }
}
