//! One VEVENT.

use chrono::{Datelike, NaiveDateTime, NaiveTime, TimeDelta, TimeZone};
use chrono_tz::Tz;
use waymeet_domain::calendar::{
    Details, Venue,
    diary::{
        Budget, Clock, Instance, MAX_EXCEPTIONS, MAX_NOTES_CHARS, MAX_PLACE_CHARS, MAX_TITLE_CHARS, Repeat,
        Rule, Span, instant,
    },
};

use super::{
    components::Component,
    lines::Line,
    values::{self, Stamp},
    zones::Zones,
};

/// In one file. An RDATE with a length of its own holds a copy of the event's text.
pub const MAX_PERIODS: usize = 2000;
const UNTITLED: &str = "(No title)";

/// A line's number, and what is wrong there.
pub type Fault = (usize, String);

/// A date or time, with the clock that it is on.
#[derive(Clone, Copy)]
pub struct Moment {
    pub local: NaiveDateTime,
    pub clock: Clock,
}

pub struct EventReader<'a, 'z> {
    pub event: &'a Component,
    pub zones: &'a mut Zones<'z>,
    /// What had to be changed to read it.
    pub notes: Vec<Fault>,
    pub budget: &'a Budget,
    pub periods_left: &'a mut usize,
}

fn fault(line: &Line, problem: &str) -> Fault {
    (line.number, format!("{} {problem}", line.name))
}

impl Moment {
    /// The local time that `clock` shows at this moment. One without a zone is taken to be on it already.
    fn on(self, clock: Clock) -> NaiveDateTime {
        match (self.clock, clock) {
            (Clock::Zoned(own), Clock::Zoned(zone)) if own != zone => {
                instant(self.local, own).with_timezone(&zone).naive_local()
            }
            _ => self.local,
        }
    }

    /// The slot that it names in a series which starts with `first`.
    pub fn slot_in(self, first: Span) -> NaiveDateTime {
        match (self.clock, first.clock()) {
            (Clock::AllDay, _) | (_, Clock::AllDay) => self.local.date().and_time(first.start().time()),
            _ => self.on(first.clock()),
        }
    }

    fn until(self, end: Self) -> TimeDelta {
        match (self.clock, end.clock) {
            (Clock::Zoned(from), Clock::Zoned(to)) => instant(end.local, to) - instant(self.local, from),
            (Clock::Zoned(zone), _) => instant(end.local, zone) - instant(self.local, zone),
            _ => end.local - self.local,
        }
    }
}

impl EventReader<'_, '_> {
    pub fn instance(&mut self) -> Result<Instance, Fault> {
        if self.event.is_unfinished {
            return Err((self.event.line, "the file ends in the middle of this event".into()));
        }
        Ok(Instance { span: self.span()?, details: self.details() })
    }

    pub fn moment(&mut self, line: &Line, text: &str) -> Result<Moment, Fault> {
        let stamp =
            values::stamp(text).ok_or_else(|| fault(line, "is not a date or a time like 20260301T090000"))?;
        let local = stamp.written();
        let clock = match (stamp, line.parameter("TZID").filter(|tzid| !tzid.is_empty())) {
            (Stamp::Date(_), _) => Clock::AllDay,
            _ if line.has_parameter("VALUE", "DATE") && local.time() == NaiveTime::MIN => Clock::AllDay,
            (Stamp::Utc(_), _) => {
                // Google writes times in UTC that are meant to repeat by the calendar's zone.
                let shown = |zone: Tz| Moment {
                    local: zone.from_utc_datetime(&local).naive_local(),
                    clock: Clock::Zoned(zone),
                };
                let zone =
                    self.zones.calendar.filter(|zone| instant(shown(*zone).local, *zone) == local.and_utc());
                return Ok(shown(zone.unwrap_or(Tz::UTC)));
            }
            (Stamp::Local(_), None) => self.zones.calendar.map_or(Clock::Floating, Clock::Zoned),
            (Stamp::Local(_), Some(tzid)) => {
                let resolved = self.zones.resolve(tzid, local.year());
                if resolved.is_guess && line.name == "DTSTART" {
                    self.notes
                        .push(fault(line, &format!("has an unknown time zone; {} was used", resolved.zone)));
                }
                Clock::Zoned(resolved.zone)
            }
        };
        Ok(Moment { local, clock })
    }

    fn span(&mut self) -> Result<Span, Fault> {
        let event = self.event;
        // A changed occurrence may leave out a start that did not change.
        let line = event.first("DTSTART").or_else(|| event.first("RECURRENCE-ID"));
        let line = line.ok_or((event.line, "the event has no DTSTART".to_owned()))?;
        let start = self.moment(line, &line.value)?;
        let end = match (event.first("DTEND"), event.first("DURATION")) {
            (Some(end), _) => Some((end, start.until(self.moment(end, &end.value)?))),
            (None, Some(length)) => Some((length, length_of(length, start, &length.value)?)),
            (None, None) => None,
        };
        spanning(line, start, end)
    }

    /// `None` for an event that happens once.
    pub fn repeat(&mut self, first: &Instance) -> Result<Option<Repeat>, Fault> {
        let event = self.event;
        let mut repeat = Repeat::default();
        if let Some(line) = event.first("RRULE") {
            let rule = Rule::parse(&line.value, first.span.clock(), self.zones.importer);
            repeat.rule = Some(rule.map_err(|invalid| fault(line, &invalid.problem))?);
            let other =
                event.all("RRULE").find(|other| other.value != line.value).or_else(|| event.first("EXRULE"));
            self.notes
                .extend(other.map(|line| fault(line, "was ignored: only an event's first rule is used")));
        }
        let listed = |name| {
            event.all(name).flat_map(|line| line.value.split(',').map(move |text| (line, text.trim())))
        };
        for name in ["RDATE", "EXDATE"] {
            if let Some((line, _)) = listed(name).nth(MAX_EXCEPTIONS) {
                return Err(fault(line, &format!("has more than {MAX_EXCEPTIONS} dates")));
            }
        }
        for (line, text) in listed("RDATE").filter(|(_, text)| !text.is_empty()) {
            let (start, end) = text.split_once('/').map_or((text, None), |(start, end)| (start, Some(end)));
            let start = self.moment(line, start)?;
            repeat.added.insert(start.slot_in(first.span));
            let Some(end) = end else { continue };
            let length = length_of(line, start, end)
                .or_else(|_| self.moment(line, end).map(|end| start.until(end)))?;
            let span = spanning(line, start, Some((line, length)))?;
            if span.length() != first.span.length() {
                let too_many =
                    || fault(line, &format!("is past the limit of {MAX_PERIODS} periods in a file"));
                *self.periods_left = self.periods_left.checked_sub(1).ok_or_else(too_many)?;
                repeat
                    .overrides
                    .insert(start.slot_in(first.span), Instance { span, details: first.details.clone() });
            }
        }
        for (line, text) in listed("EXDATE").filter(|(_, text)| !text.is_empty()) {
            repeat.skipped.insert(self.moment(line, text)?.slot_in(first.span));
        }
        Ok(Some(repeat).filter(|repeat| *repeat != Repeat::default()))
    }

    fn details(&mut self) -> Details {
        let event = self.event;
        let apple = event.first("X-APPLE-STRUCTURED-LOCATION");
        let point = event.all("GEO").chain(apple).find_map(|line| values::point(&line.value));
        let apple_name = || {
            let names = ["X-TITLE", "X-ADDRESS"].into_iter().filter_map(|name| apple?.parameter(name));
            names.map(values::text).find(|name| !name.is_empty())
        };
        let name = event.text("LOCATION").or_else(apple_name).map(|name| values::one_line(&name, ", "));
        let name = name.or_else(|| point.map(|point| format!("{:.5}, {:.5}", point.lat, point.lon)));
        let title = event.text("SUMMARY").map_or(UNTITLED.to_owned(), |title| values::one_line(&title, " "));
        Details {
            title: self.clipped("SUMMARY", &title, MAX_TITLE_CHARS),
            notes: event
                .text("DESCRIPTION")
                .map(|notes| self.clipped("DESCRIPTION", &notes, MAX_NOTES_CHARS)),
            venue: name.map(|name| Venue { name: self.clipped("LOCATION", &name, MAX_PLACE_CHARS), point }),
            ..Details::default()
        }
    }

    fn clipped(&mut self, name: &'static str, text: &str, max_chars: usize) -> String {
        let clipped = values::clipped(text, max_chars);
        if let Some(line) = self.event.first(name).filter(|_| clipped != text) {
            self.notes.push(fault(line, &format!("was cut to {max_chars} characters")));
        }
        clipped
    }
}

/// `end` is the line that gives the length, and the length.
fn spanning(line: &Line, start: Moment, end: Option<(&Line, TimeDelta)>) -> Result<Span, Fault> {
    let (end_line, mut length) = end.unwrap_or((line, TimeDelta::zero()));
    if start.clock == Clock::AllDay && length >= TimeDelta::zero() {
        // A whole day often has no end, or ends on the day that it starts, or at 23:59.
        length = TimeDelta::days(((length.num_seconds() + 86_399) / 86_400).max(1));
    }
    Span::new(start.local, length, start.clock)
        .map_err(|invalid| fault(if invalid.field == "start" { line } else { end_line }, &invalid.problem))
}

fn length_of(line: &Line, start: Moment, text: &str) -> Result<TimeDelta, Fault> {
    let length = values::duration(text).ok_or_else(|| fault(line, "is not a length of time like PT1H30M"))?;
    Ok(start.until(Moment { local: start.local + length.days, ..start }) + length.time)
}
