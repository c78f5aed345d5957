//! Content lines to the components that we use. Alarms, tasks and unused properties are passed over.

use super::{
    MAX_EVENTS, Problems, ReadError,
    lines::{self, Line},
    values,
};

const MAX_OBSERVANCES: usize = 5000;
/// In the whole file, with each date of a list counted as one.
const MAX_KEPT_LINES: usize = 400_000;
const USED: [&str; 22] = [
    "DESCRIPTION",
    "DTEND",
    "DTSTART",
    "DURATION",
    "EXDATE",
    "EXRULE",
    "GEO",
    "LOCATION",
    "NAME",
    "RDATE",
    "RECURRENCE-ID",
    "RRULE",
    "SEQUENCE",
    "STATUS",
    "SUMMARY",
    "TZID",
    "TZOFFSETTO",
    "UID",
    "X-APPLE-STRUCTURED-LOCATION",
    "X-LIC-LOCATION",
    "X-WR-CALNAME",
    "X-WR-TIMEZONE",
];

#[derive(Default)]
pub struct Component {
    pub line: usize,
    pub lines: Vec<Line>,
    /// The file ended inside it.
    pub is_unfinished: bool,
}

#[derive(Default)]
pub struct ZoneDefinition {
    pub zone: Component,
    pub observances: Vec<Component>,
}

#[derive(Default)]
pub struct Outline {
    pub calendar: Component,
    pub events: Vec<Component>,
    pub zones: Vec<ZoneDefinition>,
    pub breaks_off_at: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Nothing,
    Calendar,
    Event,
    Zone,
    Observance,
    /// A component that we do not use, inside an event or not.
    Other {
        in_event: bool,
    },
}

impl Component {
    pub fn all(&self, name: &'static str) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(move |line| line.name == name && !line.value.is_empty())
    }

    pub fn first(&self, name: &'static str) -> Option<&Line> {
        self.all(name).next()
    }

    /// Unescaped, with blank meaning none.
    pub fn text(&self, name: &'static str) -> Option<String> {
        self.first(name).map(|line| values::text(&line.value)).filter(|text| !text.is_empty())
    }
}

impl Outline {
    /// Several calendars in one file are read as one. A missing END is made up for by the next BEGIN.
    pub fn read(bytes: &[u8], problems: &mut Problems) -> Result<Self, ReadError> {
        let mut outline = Self::default();
        let mut within = Within::Nothing;
        let (mut last_line, mut kept, mut observances) = (0, 0, 0);
        let (mut begun, mut in_calendar, mut saw_legacy) = (false, false, false);
        for line in lines::read(bytes) {
            last_line = line.number;
            if line.name == "BEGIN" || line.name == "END" {
                let (begins, name) = (line.name == "BEGIN", line.value.to_ascii_uppercase());
                if name == "VCALENDAR" {
                    in_calendar = begins;
                }
                observances +=
                    usize::from(begins && ["VTIMEZONE", "STANDARD", "DAYLIGHT"].contains(&name.as_str()));
                within = if begins { outline.begin(&name, line.number, within) } else { end(&name, within) };
                begun |= matches!(within, Within::Calendar | Within::Event) && begins;
            } else if USED.contains(&line.name.as_str())
                && let Some(component) = outline.current(within)
            {
                if line.is_legacy && !std::mem::replace(&mut saw_legacy, true) {
                    let cause = "the text is not UTF-8, and was read as Western European (Windows-1252); \
                        if letters look wrong, save the file as UTF-8 and import it again";
                    problems.note(line.number, cause);
                }
                kept += 1 + if line.name.ends_with("DATE") { line.value.matches(',').count() } else { 0 };
                component.lines.push(line);
            }
            if outline.events.len() > MAX_EVENTS || kept > MAX_KEPT_LINES || observances > MAX_OBSERVANCES {
                return Err(ReadError::TooManyEvents);
            }
        }
        let in_event = matches!(within, Within::Event | Within::Other { in_event: true });
        if let Some(event) = outline.events.last_mut() {
            event.is_unfinished = in_event;
        }
        outline.breaks_off_at = (in_calendar || in_event).then_some(last_line);
        if begun { Ok(outline) } else { Err(ReadError::NotCalendar) }
    }

    fn begin(&mut self, name: &str, line: usize, within: Within) -> Within {
        let component = Component { line, ..Component::default() };
        match (name, within, self.zones.last_mut()) {
            ("VCALENDAR", ..) => Within::Calendar,
            ("VEVENT", ..) => {
                self.events.push(component);
                Within::Event
            }
            ("VTIMEZONE", ..) => {
                self.zones.push(ZoneDefinition { zone: component, observances: vec![] });
                Within::Zone
            }
            ("STANDARD" | "DAYLIGHT", Within::Zone | Within::Observance, Some(zone)) => {
                zone.observances.push(component);
                Within::Observance
            }
            (_, Within::Other { .. }, _) => within,
            _ => Within::Other { in_event: within == Within::Event },
        }
    }

    fn current(&mut self, within: Within) -> Option<&mut Component> {
        match within {
            Within::Calendar => Some(&mut self.calendar),
            Within::Event => self.events.last_mut(),
            Within::Zone => Some(&mut self.zones.last_mut()?.zone),
            Within::Observance => self.zones.last_mut()?.observances.last_mut(),
            Within::Nothing | Within::Other { .. } => None,
        }
    }
}

fn end(name: &str, within: Within) -> Within {
    match (name, within) {
        ("VCALENDAR", _) => Within::Nothing,
        ("VEVENT" | "VTIMEZONE" | "VTODO" | "VJOURNAL" | "VFREEBUSY", _) => Within::Calendar,
        (_, Within::Observance) => Within::Zone,
        (_, Within::Other { in_event: true }) => Within::Event,
        _ => within,
    }
}
