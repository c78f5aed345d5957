//! Whether a new plan is worth recording, and whether the person should hear of it.

use std::sync::Arc;

use chrono::{Days, TimeDelta};

use super::{
    Cause, DayPlan, Planning, PlanningEvent, Reason, Reminder, ReminderKey, Trip, TripOption, Warning,
    clock::local_date, ledger::DAYS_KEPT, preferences::is_timetabled, progress::NEAR_M,
};
use crate::{Time, journey::Mode};

const DAYS_AHEAD: Days = Days::new(14);
/// Times that move by less are the same plan.
const DRIFT: TimeDelta = TimeDelta::minutes(2);
/// A run that is this late breaks the plan, even if it is still the best.
const NOTABLE_DELAY_S: i32 = 300;
/// Changes to trips further off are made quietly.
const ALERT_HORIZON: TimeDelta = TimeDelta::hours(24);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recorded {
    pub events: Vec<PlanningEvent>,
    /// To send once the events are stored.
    pub reminder: Option<Reminder>,
}

impl Planning {
    /// Gives nothing for a plan that is as good as the recorded one, or for a date that is not kept.
    pub fn record(&self, plan: DayPlan, now: Time) -> Recorded {
        let today = local_date(now, plan.zone);
        let is_kept = today.checked_sub_days(DAYS_KEPT) <= Some(plan.date)
            && Some(plan.date) <= today.checked_add_days(DAYS_AHEAD);
        let old = self.plan(plan.date);
        if !is_kept || old.is_some_and(|old| is_much_the_same(old, &plan)) {
            return Recorded::default();
        }
        let date = plan.date;
        let alert = old.filter(|old| old.digest == plan.digest).and_then(|old| self.alert(old, &plan, now));
        let (key, reminder) = alert.unzip();
        let mut events = vec![PlanningEvent::Recorded { plan: Arc::new(plan) }];
        events.extend(key.map(|key| PlanningEvent::Reminded { date, key }));
        Recorded { events, reminder }
    }

    /// About the first trip to change. The cause may lie in a later one: evening rain keeps the bike at home.
    fn alert(&self, old: &DayPlan, new: &DayPlan, now: Time) -> Option<(ReminderKey, Reminder)> {
        let is_upcoming =
            |trip: &&Trip| trip.leave_by().is_some_and(|time| now < time && time <= now + ALERT_HORIZON);
        let pairs = || old.trips.iter().filter(is_upcoming).filter_map(|was| Some((was, new.trip(was.id)?)));
        let any_cause = pairs().find_map(|(was, is)| cause(was, is));
        let (was, is, cause) = pairs().find_map(|(was, is)| {
            let knock_on = any_cause.filter(|_| mode(was) != mode(is));
            let cause = cause(was, is).or(knock_on)?;
            self.may_send(new.date, &broken_key(is, cause)).then_some((was, is, cause))
        })?;
        let reminder =
            Reminder::PlanBroken { date: new.date, cause, was: old.departure(was)?, now: new.departure(is) };
        Some((broken_key(is, cause), reminder))
    }
}

fn broken_key(trip: &Trip, cause: Cause) -> ReminderKey {
    let option = trip.chosen.as_ref().map(|option| option.id.clone());
    ReminderKey::PlanBroken { trip: trip.id, cause, option, is_late: trip.late_s() > 0 }
}

fn mode(trip: &Trip) -> Option<Mode> {
    Some(trip.chosen.as_ref()?.mode)
}

/// What has happened to the option that `was` had chosen.
fn cause(was: &Trip, is: &Trip) -> Option<Cause> {
    let old = was.chosen.as_ref().filter(|_| was.from == is.from)?;
    let same = is.options().find(|option| option.id == old.id);
    let is_dropped = is.chosen.as_ref().is_none_or(|option| option.id != old.id);
    let newly =
        |option: &TripOption, reason| option.reasons.contains(&reason) && !old.reasons.contains(&reason);
    let Some(same) = same else {
        let is_strike = is.options().any(|option| newly(option, Reason::Strike));
        return is_timetabled(old.mode).then_some(if is_strike { Cause::Strike } else { Cause::Delay });
    };
    let is_newly_late = is.late_s() > 0 && was.late_s() == 0;
    let is_notable = delay_s(same) >= NOTABLE_DELAY_S && delay_s(old) < NOTABLE_DELAY_S;
    if newly(same, Reason::Strike) {
        Some(Cause::Strike)
    } else if is_dropped && newly(same, Reason::Rain) {
        Some(Cause::Weather)
    } else {
        (delay_s(same) > delay_s(old) && (is_dropped || is_newly_late || is_notable)).then_some(Cause::Delay)
    }
}

fn delay_s(option: &TripOption) -> i32 {
    let delays = option.itinerary.legs.iter().filter_map(|leg| leg.delay);
    delays.map(|delay| delay.depart_s.max(delay.arrive_s)).max().unwrap_or(0)
}

fn is_much_the_same(old: &DayPlan, new: &DayPlan) -> bool {
    let codes = |plan: &DayPlan| plan.warnings.iter().map(Warning::code).collect::<Vec<_>>();
    (old.digest, &old.overnight, codes(old)) == (new.digest, &new.overnight, codes(new))
        && pairwise(&old.breaks, &new.breaks, |a, b| {
            a.name == b.name && is_near(a.start, b.start) && is_near(a.end, b.end)
        })
        && pairwise(&old.trips, &new.trips, |a, b| {
            (a.id, a.from.is_real_position, a.pick, a.missed)
                == (b.id, b.from.is_real_position, b.pick, b.missed)
                && a.from.point.distance_m(b.from.point) <= NEAR_M
                && pairwise(a.chosen.as_slice(), b.chosen.as_slice(), is_same_option)
        })
}

fn is_same_option(a: &TripOption, b: &TripOption) -> bool {
    let hazards = |option: &TripOption| [Reason::Rain, Reason::Strike].map(|it| option.reasons.contains(&it));
    (&a.id, &a.cost, a.itinerary.estimated, hazards(a)) == (&b.id, &b.cost, b.itinerary.estimated, hazards(b))
        && is_near(a.itinerary.depart_at, b.itinerary.depart_at)
        && is_near(a.itinerary.arrive_at, b.itinerary.arrive_at)
}

fn is_near(a: Time, b: Time) -> bool {
    (a - b).abs() < DRIFT
}

fn pairwise<T>(a: &[T], b: &[T], is_alike: impl Fn(&T, &T) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_alike(a, b))
}
