//! What a stay costs. Bands follow the local clock, and units the time that really passes.

use std::collections::BTreeSet;

use chrono::{Datelike, NaiveDate, NaiveTime, TimeDelta, TimeZone, Weekday};
use chrono_tz::Tz;

use super::{CarPark, DayType, MINUTES_IN_DAY, RateBand, VehicleType};
use crate::{Invalid, Time, journey::Money};

pub const MAX_STAY_DAYS: i64 = 31;

/// Local dates that are charged as Sundays.
pub type Holidays = BTreeSet<NaiveDate>;

#[derive(Clone, Copy, Debug)]
pub struct Stay<'a> {
    pub(super) from: Time,
    pub(super) to: Time,
    pub(super) holidays: &'a Holidays,
}

impl<'a> Stay<'a> {
    pub fn cost(self, car_park: &CarPark, vehicle: VehicleType) -> Option<Money> {
        cost(car_park, vehicle, self.from, self.to, self.holidays).or(car_park.is_free.then_some(Money::FREE))
    }

    pub fn new(from: Time, to: Time, holidays: &'a Holidays) -> Result<Self, Invalid> {
        if !(1970..=9999).contains(&from.year()) {
            return Err(Invalid::new("from", "must be in the years 1970 to 9999"));
        }
        if to < from {
            return Err(Invalid::new("to", "must not be before the stay starts"));
        }
        if to - from > TimeDelta::days(MAX_STAY_DAYS) {
            return Err(Invalid::new("to", format!("must be within {MAX_STAY_DAYS} days of the start")));
        }
        Ok(Self { from, to, holidays })
    }
}

/// One band on one day, in Unix seconds.
struct Session<'a> {
    band: &'a RateBand,
    /// The lowest wins an overlap.
    rank: usize,
    from: i64,
    to: i64,
    charged: f64,
}

/// What is left of the last unit. It runs on into a band with the same rate.
struct Credit {
    rate: (f64, u16),
    seconds: i64,
}

/// `None` when the rate for any part of the stay is unknown, or [`Stay::new`] would refuse it.
pub fn cost(
    car_park: &CarPark,
    vehicle: VehicleType,
    from: Time,
    to: Time,
    holidays: &Holidays,
) -> Option<Money> {
    let mut sessions = sessions(car_park, vehicle, Stay::new(from, to, holidays).ok()?)?;
    let (mut now, leaves) = (from.timestamp(), to.timestamp());
    let (mut first_open, mut credit) = (0, None);
    while now < leaves {
        first_open += sessions.iter().skip(first_open).take_while(|session| session.to <= now).count();
        let open = sessions.get_mut(first_open..)?;
        let started = open.iter().enumerate().take_while(|(_, session)| session.from <= now);
        let (index, current) = started.filter(|(_, session)| session.to > now).min_by_key(|(_, s)| s.rank)?;
        let ends = current.to.min(leaves);
        let mut later = open.iter().take_while(|session| session.from < ends);
        let overruled = later.find(|session| session.from > now && session.rank < current.rank);
        let until = overruled.map_or(ends, |session| session.from);
        credit = open.get_mut(index)?.charge(until - now, credit);
        now = until;
    }
    let total = sessions.iter().fold(0.0, |total, session| total + session.charged);
    // No currency has more than three decimals.
    let amount = (total * 1000.0).round() / 1000.0;
    let currency = car_park.currency.clone();
    (currency.is_some() || amount == 0.0).then_some(Money { amount, currency })
}

impl Session<'_> {
    fn charge(&mut self, seconds: i64, credit: Option<Credit>) -> Option<Credit> {
        let RateBand { price, unit_min, cap, .. } = *self.band;
        let cap = cap.unwrap_or(f64::INFINITY);
        let Some(unit_min) = unit_min.filter(|minutes| *minutes > 0) else {
            self.charged = price.min(cap);
            return None;
        };
        let (rate, unit_s) = ((price, unit_min), i64::from(unit_min) * 60);
        let unpaid_s =
            seconds - credit.filter(|credit| credit.rate == rate).map_or(0, |credit| credit.seconds);
        let units = (unpaid_s.max(0) + unit_s - 1) / unit_s;
        let uncapped = self.charged + price * units as f64;
        self.charged = uncapped.min(cap);
        (uncapped <= cap).then_some(Credit { rate, seconds: units * unit_s - unpaid_s })
    }
}

/// All that may touch the stay, earliest first. `None` without rates for the vehicle.
fn sessions<'a>(car_park: &'a CarPark, vehicle: VehicleType, stay: Stay) -> Option<Vec<Session<'a>>> {
    let bands = || car_park.rates.iter().enumerate().filter(|(_, band)| band.vehicle == vehicle);
    bands().next()?;
    let zone = car_park.time_zone?;
    let date = |time: Time| time.with_timezone(&zone).date_naive();
    // A clock that goes back across midnight ends the stay on a date before one that it has touched.
    let (first, last) = (date(stay.from), date(stay.to).max(date(stay.to - TimeDelta::hours(1))));
    let mut sessions = Vec::new();
    for day in first.pred_opt()?.iter_days().take_while(|day| *day <= last) {
        let day_type = day_type(day, stay.holidays);
        for (rank, band) in bands().filter(|(_, band)| band.day == day_type) {
            let overnight = if band.to_min <= band.from_min { MINUTES_IN_DAY } else { 0 };
            if day < first && overnight == 0 {
                continue;
            }
            let from = instant(zone, day, band.from_min)?;
            let to = instant(zone, day, band.to_min.checked_add(overnight)?)?;
            sessions.push(Session { band, rank, from, to, charged: 0.0 });
        }
    }
    sessions.retain(|session| session.from < session.to);
    sessions.sort_by_key(|session| session.from);
    Some(sessions)
}

fn day_type(day: NaiveDate, holidays: &Holidays) -> DayType {
    match day.weekday() {
        _ if holidays.contains(&day) => DayType::SundayOrHoliday,
        Weekday::Sun => DayType::SundayOrHoliday,
        Weekday::Sat => DayType::Saturday,
        _ => DayType::Weekday,
    }
}

/// When the clock first shows this time or, if it skips it, a later one.
fn instant(zone: Tz, day: NaiveDate, minutes: u16) -> Option<i64> {
    (0..=MINUTES_IN_DAY).find_map(|skipped| {
        let local =
            day.and_time(NaiveTime::MIN) + TimeDelta::minutes(i64::from(minutes) + i64::from(skipped));
        Some(zone.from_local_datetime(&local).earliest()?.timestamp())
    })
}
