//! When someone reached a place, as far as their fixes show.

use chrono::TimeDelta;

use crate::{Point, Time, tracking::Location};

/// Fixes count from this long before the start to this long after it.
pub const ARRIVAL_WINDOW: TimeDelta = TimeDelta::hours(2);
const THERE_M: f64 = 150.0;
const WORST_ACCURACY_M: f32 = 200.0;
/// A fix at the place this soon before the start needs no later one to confirm it.
const STILL_THERE: TimeDelta = TimeDelta::minutes(30);
/// After a longer silence, the first fix at the place does not tell when they came.
const LONGEST_GAP: TimeDelta = TimeDelta::minutes(10);

/// The beginning of the visit that is under way at `start`, or else of the next. `None` when unknown:
/// a phone that was silent never makes its owner late. The fixes may be in any order.
pub fn arrival(fixes: impl IntoIterator<Item = Location>, place: Point, start: Time) -> Option<Time> {
    let mut seen: Vec<_> = fixes
        .into_iter()
        .filter(|fix| (fix.at - start).abs() <= ARRIVAL_WINDOW)
        .filter(|fix| fix.accuracy_m.is_none_or(|accuracy| accuracy <= WORST_ACCURACY_M))
        .map(|fix| {
            (fix.at, fix.point.distance_m(place) <= THERE_M + f64::from(fix.accuracy_m.unwrap_or(0.0)))
        })
        .collect();
    seen.sort_unstable();
    let (before, after) = seen.split_at(seen.partition_point(|(at, _)| *at <= start));
    if let Some((last, true)) = before.last()
        && (start - *last <= STILL_THERE || matches!(after.first(), Some((_, true))))
    {
        return before.iter().rev().take_while(|(_, there)| *there).last().map(|(at, _)| *at);
    }
    let first_there = before.len() + after.iter().position(|(_, there)| *there)?;
    let ((away_at, _), (there_at, _)) = (seen.get(first_there.checked_sub(1)?)?, seen.get(first_there)?);
    (*there_at - *away_at <= LONGEST_GAP).then_some(*there_at)
}
