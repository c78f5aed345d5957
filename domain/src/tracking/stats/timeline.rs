//! Makes one person's path out of the tracks of all their devices.
//!
//! The person is with whichever device is moving. Where several are, the most detailed record is taken.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::stays::DRIFT_RADIUS_M;
use super::track::{Step, Track, Waypoint};
use super::units::{Micros, SHORTEST_STAY};

/// Two devices further apart than drift and a little lag explain are not in the same pocket.
const APART_M: f64 = 2.0 * DRIFT_RADIUS_M;

#[derive(Clone, Copy)]
struct Chosen {
    /// Index of the track it comes from.
    track: usize,
    step: Step,
}

/// In time order and never overlapping. There is a break wherever the way between is not known.
pub fn timeline(tracks: &[Track]) -> Vec<Step> {
    let mut chosen = best_moves(tracks);
    chosen.extend(lone_ends(tracks));
    chosen.sort_by_key(|chosen| (chosen.step.from.at, chosen.step.to.at));
    let mut steps: Vec<Step> = chosen.first().map(|first| first.step).into_iter().collect();
    for &[before, after] in chosen.array_windows() {
        steps.extend(link(tracks, before, after));
        steps.push(after.step);
    }
    steps.retain(|step| step.is_possible() && !(step.is_rest() && step.duration() == 0));
    steps
}

fn best_moves(tracks: &[Track]) -> Vec<Chosen> {
    let moves: Vec<Chosen> = (tracks.iter().enumerate())
        .flat_map(|(track, of)| of.steps().map(move |step| Chosen { track, step }))
        .filter(|chosen| !chosen.step.is_rest())
        .collect();
    // A long step stands alone, so that another device can show what happened during it.
    let is_one_run = |a: &Chosen, b: &Chosen| {
        a.track == b.track
            && b.step.from.at - a.step.to.at < SHORTEST_STAY
            && a.step.duration().max(b.step.duration()) < SHORTEST_STAY
    };
    let mut runs: Vec<&[Chosen]> = moves.chunk_by(is_one_run).collect();
    runs.sort_by_key(|run| Reverse(run.len()));

    let mut taken = BTreeMap::<Micros, Micros>::new();
    let mut best = Vec::new();
    for run in runs {
        let is_taken = |chosen: &Chosen| {
            let latest = taken.range(..chosen.step.to.at).next_back();
            latest.is_some_and(|(_, &end)| end > chosen.step.from.at)
        };
        let mut free: Vec<&[Chosen]> = Vec::new();
        for part in run.split(is_taken) {
            // A pause in this run may hold another device's movement, so the two sides are booked apart.
            free.extend(part.chunk_by(|a, b| taken.range(a.step.to.at..b.step.from.at).next().is_none()));
        }
        for part in free {
            let (start, end) = (part[0].step.from.at, part[part.len() - 1].step.to.at);
            taken.entry(start).and_modify(|known| *known = end.max(*known)).or_insert(end);
            best.extend(part);
        }
    }
    best
}

/// Where a device was first or last heard while no other was, as rests that take no time.
fn lone_ends(tracks: &[Track]) -> Vec<Chosen> {
    let mut order: Vec<usize> = (0..tracks.len()).collect();
    order.sort_by_key(|&track| tracks[track].first().at);
    let end = |track, Waypoint { at, point }: Waypoint| Chosen { track, step: Step::rest(point, at, at) };
    let mut spans: Vec<[Chosen; 2]> = Vec::new();
    for track in order {
        let (first, last) = (tracks[track].first(), tracks[track].last());
        match spans.last_mut() {
            Some([_, latest]) if first.at <= latest.step.to.at => {
                if last.at > latest.step.to.at {
                    *latest = end(track, last);
                }
            }
            _ => spans.push([end(track, first), end(track, last)]),
        }
    }
    spans.into_flattened()
}

/// What happened between two chosen steps.
fn link(tracks: &[Track], before: Chosen, after: Chosen) -> Vec<Step> {
    let (from, to) = (before.step.to, after.step.from);
    let (old, new) = (&tracks[before.track], &tracks[after.track]);
    let across = Step { from, to };
    let is_same_stay = across.duration() >= SHORTEST_STAY && across.length_m() <= DRIFT_RADIUS_M;
    if across.is_rest() || is_same_stay {
        return vec![Step::rest(from.point, from.at, to.at)];
    }
    let old_rests_until = rest_at(old, from.at).map_or(from.at, |rest| rest.to.at.min(to.at));
    let new_rests_since = rest_at(new, to.at - 1).map_or(to.at, |rest| rest.from.at.max(from.at));
    // Where both were at rest, the one that has moved is likelier to be the one that is carried.
    let (leaves, arrives) = if before.step.is_rest() {
        (old_rests_until.min(new_rests_since), new_rests_since)
    } else {
        (old_rests_until, new_rests_since.max(old_rests_until))
    };
    let handover = Step { from: Waypoint { at: leaves, ..from }, to: Waypoint { at: arrives, ..to } };
    let is_left_behind = is_elsewhere(new, from) || is_elsewhere(old, to);
    let mut steps = vec![Step::rest(from.point, from.at, leaves)];
    steps.extend((!is_left_behind && handover.duration() > 0).then_some(handover));
    steps.push(Step::rest(to.point, arrives, to.at));
    steps
}

/// The whole of the rest that a device was in, if it was in one.
fn rest_at(track: &Track, at: Micros) -> Option<Step> {
    track.step_at(at).filter(Step::is_rest)
}

fn is_elsewhere(track: &Track, waypoint: Waypoint) -> bool {
    (track.step_at(waypoint.at))
        .is_some_and(|step| step.from.point.distance_m(waypoint.point) > APART_M + step.length_m())
}
