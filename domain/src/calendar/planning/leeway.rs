//! The free time in which one trip can be made.

use chrono::TimeDelta;

use super::{
    breaks::Window,
    clock::{self, Span, overlap_s},
    needs::{LEAD, Need},
};
use crate::{Time, journey::When};

/// How long after the last appointment the way home may end.
const LATEST_RETURN: TimeDelta = TimeDelta::days(1);
/// How far a trip may move from its best time when no break is at stake.
const NUDGE: TimeDelta = TimeDelta::minutes(60);

/// The times nearest to a break at which a trip leaves it as much of `within` as it wants.
pub(super) fn around_break(window: &Window, within: &Span) -> Vec<When> {
    let preferred = TimeDelta::seconds(window.preferred_s);
    let either_side = |gap: &Span| {
        let (start, end) = (gap.start.max(within.start), gap.end.min(within.end));
        [When::ArriveBy(start.max(end - preferred)), When::DepartAt(end.min(start + preferred))]
    };
    window
        .gaps
        .iter()
        .filter(|gap| overlap_s(gap, within) >= window.minimum_s)
        .flat_map(either_side)
        .collect()
}

impl Need<'_> {
    pub fn late_s(&self, span: &Span) -> i64 {
        self.due.map_or(0, |due| (span.end - due).num_seconds().max(0))
    }

    pub fn whole(&self) -> Span {
        self.earliest..self.due.unwrap_or(self.last_start() + LATEST_RETURN)
    }

    fn gaps(&self) -> Vec<Span> {
        clock::free(&self.whole(), &self.blocked)
    }

    /// From when nothing is in the way.
    fn last_start(&self) -> Time {
        self.blocked.iter().map(|span| span.end).fold(self.earliest, Time::max)
    }

    pub fn is_clear(&self, span: &Span) -> bool {
        span.start >= self.earliest && self.blocked.iter().all(|blocked| overlap_s(blocked, span) == 0)
    }

    /// When to make a trip that takes as long at any time. Only a break moves it far from the best time that
    /// fits: waiting for hours to dodge rain or a mode's forbidden hours would be no plan.
    pub fn timings(&self, duration: TimeDelta, ideal: When, windows: &[Window]) -> Vec<Span> {
        let span = |when| match when {
            When::DepartAt(time) => time..time + duration,
            When::ArriveBy(time) => time - duration..time,
        };
        let gaps = self.gaps();
        let (starts, ends) =
            (gaps.iter().map(|it| When::DepartAt(it.start)), gaps.iter().map(|it| When::ArriveBy(it.end)));
        let edges: Vec<_> =
            if self.due.is_some() { ends.rev().chain(starts.rev()).collect() } else { starts.collect() };
        let in_order = [ideal].into_iter().chain(edges).chain([When::DepartAt(self.last_start())]).map(span);
        let mut fitting = in_order.filter(|span| self.is_clear(span));
        let Some(best) = fitting.next() else { return Vec::new() };
        let in_a_break = |span: &Span| windows.iter().any(|window| overlap_s(&window.span, span) > 0);
        let is_close =
            |span: &Span| (span.start - best.start).abs() <= if in_a_break(&best) { LEAD } else { NUDGE };
        let mut spans: Vec<_> = [best.clone()].into_iter().chain(fitting.filter(is_close)).collect();
        // Making way for one break can run into the next, on either side.
        for window in windows.iter().chain(windows.iter().rev()) {
            if spans.iter().any(|span| overlap_s(&window.span, span) > 0) {
                spans.extend(gaps.iter().flat_map(|gap| around_break(window, gap)).map(span));
            }
        }
        spans
    }

    /// The times to try when the ideal one does not fit, best first.
    pub fn fallbacks(&self) -> Vec<When> {
        let (gaps, last_start) = (self.gaps(), self.last_start());
        let Some(due) = self.due else {
            let later = gaps.iter().map(|gap| gap.start).find(|&start| start > self.earliest);
            return later.into_iter().chain([last_start]).map(When::DepartAt).collect();
        };
        let at_once = if due - last_start <= LEAD { When::DepartAt(last_start) } else { When::ArriveBy(due) };
        let earlier = gaps.iter().rev().filter(|gap| gap.end < due).map(|gap| When::ArriveBy(gap.end));
        [at_once].into_iter().chain(earlier).collect()
    }
}
