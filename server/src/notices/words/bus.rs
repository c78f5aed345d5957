//! Words for riders, drivers and managers of buses.

use waymeet_domain::{
    bus::staff::{DriverNews, ManagerNews, Shift},
    notice::BusMention,
};

use super::{Reader, Values, fill};
use crate::wire::name_of;

pub fn bus_at(BusMention { line, stop }: &BusMention) -> Values {
    vec![("line", line.clone()), ("stop", stop.clone())]
}

impl Reader<'_> {
    pub(super) fn shift(&self, shift: &Shift, line: &str) -> Values {
        vec![
            ("line", line.into()),
            ("time", self.time(shift.start, "time")),
            ("until", self.clock(shift.end)),
            ("place", shift.place.name.clone()),
        ]
    }

    pub(super) fn shift_news(&self, news: &DriverNews, line: &str) -> Values {
        let (key, values) = match news {
            DriverNews::Assigned { shift, weeks: 1 } | DriverNews::StartsSoon { shift } => {
                ("assigned", self.shift(shift, line))
            }
            DriverNews::Assigned { shift, weeks } => {
                ("assigned_weekly", [self.shift(shift, line), vec![("weeks", weeks.to_string())]].concat())
            }
            DriverNews::Changed { shift } => ("changed", self.shift(shift, line)),
            DriverNews::Removed { shift } => ("removed", self.shift(shift, line)),
            DriverNews::Relieved { .. } => ("relieved", vec![]),
            DriverNews::ProblemDismissed { .. } => ("problem_dismissed", vec![]),
            DriverNews::Message { text, .. } => return vec![("news", text.clone())],
            DriverNews::HoursWanted { event } => (
                "hours_wanted",
                vec![("event", event.name.clone()), ("time", self.time(event.start, "time"))],
            ),
            DriverNews::EventCancelled { event } => ("event_cancelled", vec![("event", event.name.clone())]),
        };
        vec![("news", fill(self.text("shift_news", key), &values))]
    }

    pub(super) fn staff_news(&self, news: &ManagerNews) -> Values {
        let about = |driver, start| vec![("user", self.person(driver)), ("time", self.time(start, "time"))];
        let (key, values) = match news {
            ManagerNews::NoShow { driver, shift } => ("no_show".into(), about(*driver, shift.start)),
            ManagerNews::Problem { driver, problem, shift } => {
                (name_of(problem.kind), about(*driver, shift.start))
            }
            ManagerNews::ShiftsOpened { shifts } => {
                ("shifts_opened".into(), vec![("count", shifts.len().to_string())])
            }
            ManagerNews::HoursOffered { driver, offer } => {
                ("hours_offered".into(), about(*driver, offer.start))
            }
            ManagerNews::OfferWithdrawn { driver, .. } => {
                ("offer_withdrawn".into(), vec![("user", self.person(*driver))])
            }
        };
        vec![("news", fill(self.text("staff_news", &key), &values))]
    }
}
