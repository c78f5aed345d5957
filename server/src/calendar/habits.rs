//! Recording finished days for those who keep their habits.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use waymeet_domain::{
    calendar::habits::{ARRIVAL_WINDOW, Day, arrival},
    tracking::Location,
};

use super::Owner;
use crate::{app::App, failure::Failure};

/// A fix a second, for the whole window.
const MAX_FIXES: usize = 15_000;

pub async fn finished_days(app: &App, owner: &Owner) -> Result<Vec<(NaiveDate, Day)>, Failure> {
    let Some(track) = app.live.world().people.get(owner.user).map(|person| person.account.track) else {
        return Ok(Vec::new());
    };
    let mut days = Vec::new();
    for date in owner.habits.state.unrecorded(owner.now, owner.zone) {
        let Some(plan) = owner.planning.state.plan(date) else { continue };
        let mut arrivals = BTreeMap::new();
        for (trip, due) in plan.trips.iter().filter_map(|trip| Some((trip, trip.due?))) {
            let (fixes, _) =
                app.history.fixes(track, due - ARRIVAL_WINDOW..due + ARRIVAL_WINDOW, None, MAX_FIXES).await?;
            let seen = fixes.into_iter().map(|(fix, _)| Location {
                point: fix.point,
                at: fix.at,
                accuracy_m: fix.accuracy_m,
            });
            arrivals.extend(arrival(seen, trip.to.point, due).map(|at| (trip.id, at)));
        }
        days.push((date, Day::of(plan, |trip| arrivals.get(&trip).copied())));
    }
    Ok(days)
}
