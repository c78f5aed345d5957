//! Groups a pattern's updated runs so that the search can scan many at once.

use super::LiveRun;
use crate::timetable::Pattern;

/// Only the newest lanes are tried, so that runs which all overtake each other take linear time.
const MAX_LANES_TRIED: usize = 16;

/// Updated runs of one day that make the same calls and never overtake one another.
pub(crate) struct Lane {
    pub day_start: i64,
    pub pattern: Pattern,
    /// For each of its runs, which of the updated runs it is.
    pub members: Vec<usize>,
}

pub(super) fn group(runs: &[LiveRun]) -> Vec<Lane> {
    let mut lanes: Vec<Vec<usize>> = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        if !run.expected.calls.iter().any(|call| call.picks_up) {
            continue;
        }
        let follows = |ahead: &LiveRun| {
            let mut times = ahead.expected.times.iter().zip(&run.expected.times);
            ahead.date == run.date
                && ahead.expected.calls == run.expected.calls
                && times.all(|(ahead, behind)| ahead.is_not_after(*behind))
        };
        let oldest = lanes.len().saturating_sub(MAX_LANES_TRIED);
        match lanes[oldest..].iter_mut().find(|lane| lane.last().is_some_and(|&it| follows(&runs[it]))) {
            Some(lane) => lane.push(index),
            None => lanes.push(vec![index]),
        }
    }
    let lane = |members: Vec<usize>| {
        let (first, each) = (&runs[members[0]], || members.iter().map(|&member| &runs[member].expected));
        let pattern = Pattern {
            route: first.expected.route,
            calls: first.expected.calls.clone(),
            runs: each().map(|run| run.runs[0]).collect(),
            times: each().flat_map(|run| run.times.iter().copied()).collect(),
        };
        Lane { day_start: first.day_start, pattern, members }
    };
    lanes.into_iter().map(lane).collect()
}
