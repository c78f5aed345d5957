//! How often a calendar's trips are sought again: the nearer, the more often.

use chrono::TimeDelta;
use waymeet_domain::{Time, calendar::Urgency};
use waymeet_eventlog::Position;

/// After the city has changed, and in any case.
pub fn pauses(urgency: Urgency) -> (TimeDelta, TimeDelta) {
    match urgency {
        Urgency::Imminent => (TimeDelta::seconds(5), TimeDelta::seconds(30)),
        Urgency::Upcoming => (TimeDelta::minutes(5), TimeDelta::minutes(15)),
        Urgency::Distant => (TimeDelta::hours(1), TimeDelta::hours(1)),
    }
}

/// When the trips of the whole coming day, and of the whole week, were last sought. `None` calls for it now.
#[derive(Clone, Copy)]
pub struct Looks {
    day_at: Option<Time>,
    week_at: Option<Time>,
    /// As it was at `week_at`. At the first visit nobody knows how it was.
    city: Option<Position>,
}

impl Looks {
    pub fn from_first_visit(at: Time) -> Self {
        Self { day_at: None, week_at: Some(at), city: None }
    }

    pub fn outdate_week(&mut self) {
        (self.week_at, self.city) = (None, None);
    }

    /// The least urgent trips that are to be sought again now.
    pub fn due(self, city: Position, now: Time) -> Urgency {
        let is_old = |at: Option<Time>, urgency| at.is_none_or(|at| now - at >= pauses(urgency).0);
        if is_old(self.week_at, Urgency::Distant) && self.city != Some(city) {
            Urgency::Distant
        } else if is_old(self.day_at, Urgency::Upcoming) {
            Urgency::Upcoming
        } else {
            Urgency::Imminent
        }
    }

    pub fn note(&mut self, sought: Urgency, city: Position, at: Time) {
        if sought >= Urgency::Upcoming {
            self.day_at = Some(at);
        }
        if sought == Urgency::Distant {
            (self.week_at, self.city) = (Some(at), Some(city));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The minutes of three hours at which trips this far off are sought, with a visit each minute.
    fn sought(urgency: Urgency, city_at: fn(i64) -> Position) -> Vec<i64> {
        let mut looks = Looks::from_first_visit(Time::UNIX_EPOCH);
        let visit = |minute: &i64| {
            let (city, now) = (city_at(*minute), Time::UNIX_EPOCH + TimeDelta::minutes(*minute));
            let due = looks.due(city, now);
            looks.note(due, city, now);
            due >= urgency
        };
        (0..=180).filter(visit).collect()
    }

    #[test]
    fn the_week_is_planned_again_hourly_while_the_city_changes_and_the_day_every_five_minutes() {
        assert_eq!(sought(Urgency::Distant, |minute| minute as Position), [60, 120, 180]);
        assert_eq!(sought(Urgency::Distant, |minute| Position::from(minute >= 150)), [60, 150]);
        assert_eq!(sought(Urgency::Upcoming, |_| 0), Vec::from_iter((0..=180).step_by(5)));
    }
}
