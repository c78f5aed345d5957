//! Which tickets to buy for some days in a town, before any ride is planned.

use chrono::{NaiveDate, TimeDelta};
use chrono_tz::Tz;

use super::{
    Catalogue, MAX_RIDES, OperatorId, Recommendation, Ride, Wallet, local, recommend::recommend_among,
    terms::is_among,
};
use crate::{Invalid, Refusal};

pub const MAX_STAY_DAYS: i64 = 92;
pub const MAX_RIDES_A_DAY: u8 = 12;

/// A day's rides are spread evenly from this hour over so long.
const FIRST_RIDE_HOUR: i64 = 8;
const RIDING_DAY: TimeDelta = TimeDelta::hours(12);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stay {
    pub from: NaiveDate,
    /// The last day.
    pub to: NaiveDate,
    pub operator: OperatorId,
    pub rides_a_day: u8,
}

/// Considers only tickets that are good on all of the operator's services. Rides are numbered day by day.
pub fn recommend_for_stay(
    catalogue: &Catalogue,
    wallet: &Wallet,
    stay: Stay,
    zone: Tz,
) -> Result<Recommendation, Refusal> {
    let agencies = &catalogue.operator(stay.operator)?.agencies;
    let agency =
        agencies.first().ok_or_else(|| Invalid::new("operator", "covers no agency of the timetable"))?;
    let rides = stay.rides(agency, zone)?;
    let on_sale = catalogue.ticket_types().filter(|(_, it)| it.operator == stay.operator).map(|(id, _)| id);
    let held = wallet
        .tickets()
        .filter(|(_, it)| agencies.iter().all(|agency| is_among(&it.terms.coverage.agencies, agency)));
    Ok(recommend_among(catalogue, on_sale.collect(), held.collect(), &rides, zone)?)
}

impl Stay {
    fn rides(self, agency: &str, zone: Tz) -> Result<Vec<Ride>, Invalid> {
        let days =
            (local::checked_day("to", self.to)? - local::checked_day("from", self.from)?).num_days() + 1;
        if !(1..=MAX_STAY_DAYS).contains(&days) {
            return Err(Invalid::new("to", format!("must give a stay of 1 to {MAX_STAY_DAYS} days")));
        }
        let most = (MAX_RIDES as i64 / days).min(MAX_RIDES_A_DAY.into());
        if !(1..=most).contains(&self.rides_a_day.into()) {
            return Err(Invalid::new("rides_a_day", format!("must be between 1 and {most} for this stay")));
        }
        let count = i32::from(self.rides_a_day);
        let gap = RIDING_DAY / (count - 1).max(1);
        let mornings =
            (0..days).map(|day| local::at_hour(local::days_after(self.from, day), FIRST_RIDE_HOUR, zone));
        let times = mornings.flat_map(|morning| (0..count).map(move |nth| morning + gap * nth));
        Ok(times
            .map(|at| Ride { at, agency: agency.to_owned(), vehicle: None, line: None, fare: None })
            .collect())
    }
}
