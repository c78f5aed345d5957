//! Works out a run's expected times from the few that an update states.

use std::ops::RangeInclusive;

use waymeet_domain::city::{Prediction, TripUpdate};

use super::LiveRun;
use super::matching::Match;
use crate::timetable::{Call, CallTime, Pattern};

/// Anything else is a fault in the feed, such as a time of zero or one on the wrong day.
const CREDIBLE_DELAYS_S: RangeInclusive<i64> = -3600..=12 * 3600;

/// An arrival or a departure.
#[derive(Clone, Copy)]
struct Moment {
    at_s: i32,
    is_stated: bool,
}

/// `None` when the update says nothing usable, so that the timetable stands.
pub(super) fn expected(found: &Match, update: &TripUpdate) -> Option<LiveRun> {
    let run = found.run;
    let credible = |delay_s: i64| CREDIBLE_DELAYS_S.contains(&delay_s).then_some(delay_s as i32);
    let stated_delay = |delay_s: i32| Some(credible(delay_s.into())? + found.shift_s);
    let delay = |prediction: Option<Prediction>, timetabled_s: i32| match prediction? {
        Prediction::At(time) => credible(time.timestamp() - run.day_start - i64::from(timetabled_s)),
        Prediction::DelayS(delay_s) => stated_delay(delay_s),
    };

    let mut carried = update.delay_s.and_then(stated_delay).or((found.shift_s != 0).then_some(found.shift_s));
    let (mut calls, mut moments, mut is_predicted) = (Vec::new(), Vec::new(), Vec::new());
    for (position, (&call, news)) in run.pattern.calls.iter().zip(&found.calls).enumerate() {
        let time = run.pattern.time(run.run, position);
        let is_made = !update.cancelled && !news.is_some_and(|it| it.skipped);
        let (mut arrival, mut departure) = (None, None);
        if let Some(news) = news.filter(|_| is_made) {
            (arrival, departure) = (delay(news.arrival, time.arrive), delay(news.departure, time.depart));
            let has_no_data = news.arrival.is_none() && news.departure.is_none();
            carried = departure.or(arrival).or(carried).filter(|_| !has_no_data);
        }
        moments.extend([(time.arrive, arrival), (time.depart, departure)].map(|(timetabled_s, stated)| {
            Moment { at_s: timetabled_s + stated.or(carried).unwrap_or(0), is_stated: stated.is_some() }
        }));
        is_predicted.push(carried.is_some());
        calls.push(Call { picks_up: call.picks_up && is_made, drops_off: call.drops_off && is_made, ..call });
    }
    if calls == run.pattern.calls && !is_predicted.contains(&true) {
        return None;
    }

    put_in_order(&mut moments);
    let times: Vec<_> =
        moments.chunks_exact(2).map(|pair| CallTime { arrive: pair[0].at_s, depart: pair[1].at_s }).collect();
    for (position, is_predicted) in is_predicted.iter_mut().enumerate() {
        *is_predicted |= times[position] != run.pattern.time(run.run, position);
    }
    let expected = Pattern { route: run.pattern.route, calls, runs: vec![run.pattern.runs[run.run]], times };
    Some(LiveRun { date: run.date, day_start: run.day_start, run: run.run, expected, is_predicted })
}

/// No vehicle goes back in time. A time that we inferred gives way to a stated one after it; otherwise
/// the later of two waits for the earlier.
fn put_in_order(moments: &mut [Moment]) {
    let mut next_stated_s = i32::MAX;
    for moment in moments.iter_mut().rev() {
        if moment.is_stated {
            next_stated_s = moment.at_s;
        }
        moment.at_s = moment.at_s.min(next_stated_s);
    }
    let mut latest_s = i32::MIN;
    for moment in moments {
        latest_s = latest_s.max(moment.at_s);
        moment.at_s = latest_s;
    }
}
