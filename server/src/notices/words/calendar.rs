//! Words for appointments, and for the reminders of a planned day.

use chrono::NaiveDate;
use waymeet_domain::{
    Language, UserId,
    calendar::{
        away::Titles,
        planning::{Departure, Reminder},
    },
    notice::AppointmentMention,
};

use super::{Reader, Values, Words, fill, text};
use crate::wire::name_of;

/// Of a morning's list. The rest are in the app.
const LISTED_APPOINTMENTS: usize = 8;

pub fn trip_titles(language: Language) -> Titles {
    let title = |key| text(language, "trip_titles", key).to_owned();
    Titles { outward: title("outward"), back: title("back"), lodging: title("lodging"), home: title("home") }
}

fn page_of(date: NaiveDate) -> String {
    format!("/calendar?date={date}")
}

impl Reader<'_> {
    /// An erased organiser's words go with them.
    pub(super) fn invitation(&self, from: UserId, appointment: &AppointmentMention) -> (Values, String) {
        if self.world.people.get(from).is_some() {
            return self.appointment(from, appointment);
        }
        let title = self.text("common", "an_appointment").into();
        self.appointment(from, &AppointmentMention { title, place: None, ..*appointment })
    }

    pub(super) fn appointment(&self, user: UserId, appointment: &AppointmentMention) -> (Values, String) {
        // The organiser's own account sends the mail to those who have none, whose time zone we do not know.
        let is_to_stranger = user == self.account.id;
        let format = if appointment.all_day {
            "date"
        } else if is_to_stranger {
            "time_with_zone"
        } else {
            "time"
        };
        let when = [Some(self.time(appointment.start, format)), appointment.place.clone()];
        let values = vec![
            ("user", self.person(user)),
            ("title", appointment.title.clone()),
            ("when", self.list(when.into_iter().flatten())),
            (
                "sign_up",
                if is_to_stranger { self.text("appointment_invitation", "sign_up") } else { "" }.into(),
            ),
        ];
        (values, page_of(appointment.start.with_timezone(&self.account.time_zone).date_naive()))
    }

    fn departure(&self, departure: &Departure) -> Values {
        let by = match &departure.lines[..] {
            [] => self.text("travel_modes", &name_of(departure.mode)).to_owned(),
            lines => fill(self.text("common", "by_lines"), &[("lines", self.list(lines.iter().cloned()))]),
        };
        let minutes = [("minutes", (departure.late_s as f64 / 60.0).ceil().to_string())];
        vec![
            ("to", departure.title.clone().unwrap_or(self.text("trip_titles", "home").into())),
            ("by", by),
            ("leave_by", self.clock(departure.leave_by)),
            ("eta", self.clock(departure.arrive_at)),
            (
                "late",
                if departure.late_s > 0 {
                    fill(self.text("common", "late_by"), &minutes)
                } else {
                    String::new()
                },
            ),
        ]
    }

    fn way(&self, departure: &Departure) -> String {
        fill(self.text("common", "way"), &self.departure(departure))
    }

    pub(super) fn trip(&self, departure: &Departure) -> Words {
        self.words(
            "published_trip",
            &[self.departure(departure), vec![("way", self.way(departure))]].concat(),
            None,
        )
    }

    pub(super) fn reminder(&self, reminder: &Reminder) -> (Values, String) {
        let either = |section: &str, ways: Vec<String>| {
            let ways = ways.join(self.text("common", "clause_separator"));
            fill(self.text(section, if ways.is_empty() { "no_way" } else { "ways" }), &[("ways", ways)])
        };
        let (date, values) = match reminder {
            Reminder::Morning { date, appointments, trips, warnings, .. } => {
                let entry = |(start, title): &(Option<_>, String)| {
                    start.map_or(title.clone(), |at| format!("{} {title}", self.clock(at)))
                };
                let more = (appointments.len() > LISTED_APPOINTMENTS).then(|| "…".to_owned());
                let list = self.list(appointments.iter().take(LISTED_APPOINTMENTS).map(entry).chain(more));
                let first = trips
                    .first()
                    .map(|trip| fill(self.text("day_ahead", "first"), &[("way", self.way(trip))]));
                let warned = (*warnings > 0).then(|| self.text("day_ahead", "warned").to_owned());
                (
                    date,
                    vec![
                        ("list", list),
                        ("advice", first.into_iter().chain(warned).collect::<Vec<_>>().join(" ")),
                    ],
                )
            }
            Reminder::TimeToLeave { date, departure } => (date, self.departure(departure)),
            Reminder::Missed { date, title, options, .. } => {
                let advice =
                    either("leave_by_missed", options.iter().map(|option| self.way(option)).collect());
                (date, vec![("to", title.clone().unwrap_or_default()), ("advice", advice)])
            }
            Reminder::BreakStarting { date, planned } => {
                (date, vec![("name", planned.name.clone()), ("until", self.clock(planned.end))])
            }
            Reminder::PlanBroken { date, cause, was, now } => {
                let advice = either("plan_broken", now.iter().map(|option| self.way(option)).collect());
                (
                    date,
                    [
                        self.departure(was),
                        vec![("cause", self.text("plan_broken", &name_of(cause)).into()), ("advice", advice)],
                    ]
                    .concat(),
                )
            }
        };
        (values, page_of(*date))
    }
}
