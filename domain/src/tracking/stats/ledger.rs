//! Books the part of a path that lies in a window: by quarter of an hour, and as trips and stays.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Totals;
use super::space::Vector;
use super::stays::DRIFT_RADIUS_M;
use super::track::{Step, Waypoint};
use super::units::{MINUTE, Micros, SECOND, SHORTEST_STAY, seconds, whole_seconds};

/// Every time zone in use is a whole number of these from UTC.
pub const QUARTER: Micros = 15 * MINUTE;
/// A step slower than this has a stop in it.
const SLOWEST_MPS: f64 = 0.15;
/// People go faster the further they go, so a step takes at most this many seconds times the root of its
/// metres: 7 minutes for 100 m, 70 for 10 km, 12 hours for 1,000 km. The rest of a silence is a stay.
const SECONDS_PER_ROOT_METRE: f64 = 43.0;

/// A trip or a stay, or as much of one as is in the window.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Episode {
    pub from: Waypoint,
    pub to: Waypoint,
    pub distance_m: f64,
    pub moving_s: u64,
}

impl Episode {
    pub fn is_stay(&self) -> bool {
        self.distance_m == 0.0
    }

    pub fn duration(&self) -> Micros {
        self.to.at - self.from.at
    }

    /// Takes in `next` if it is more of the same.
    pub fn absorb(&mut self, next: &Self) -> bool {
        let follows = self.is_stay() == next.is_stay()
            && next.from.at - self.to.at < SHORTEST_STAY
            && (!self.is_stay() || self.to.point.distance_m(next.from.point) <= DRIFT_RADIUS_M);
        if follows {
            self.to = next.to;
            self.distance_m += next.distance_m;
            self.moving_s += next.moving_s;
        }
        follows
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ledger {
    /// Keyed by quarters of an hour since 1970.
    pub quarters: BTreeMap<i64, Totals>,
    pub episodes: Vec<Episode>,
}

impl Ledger {
    pub fn totals_at(&mut self, at: Micros) -> &mut Totals {
        self.quarters.entry(at.div_euclid(QUARTER)).or_default()
    }

    /// Returns the moves that were booked.
    pub fn book(&mut self, path: &[Step], window: &Range<Micros>) -> Vec<Step> {
        let mut steps: Vec<Step> = path.iter().flat_map(rest_then_move).collect();
        steps.dedup_by(|next, rest| {
            let continues = rest.is_rest() && next.is_rest() && rest.to == next.from;
            if continues {
                rest.to = next.to;
            }
            continues
        });
        let mut moves = Vec::new();
        for step in steps.iter().filter(|step| !step.is_rest() || step.duration() >= SHORTEST_STAY) {
            let Some((part, distance_m)) = clip(step, window) else { continue };
            if !step.is_rest() {
                self.book_move(&part, distance_m);
                moves.push(part);
            }
            let moving_s = if step.is_rest() { 0 } else { whole_seconds(part.from.at, part.to.at) };
            self.add_episode(Episode { from: part.from, to: part.to, distance_m, moving_s });
        }
        moves
    }

    pub fn add_episode(&mut self, episode: Episode) {
        if !self.episodes.last_mut().is_some_and(|last| last.absorb(&episode)) {
            self.episodes.push(episode);
        }
    }

    fn book_move(&mut self, step: &Step, distance_m: f64) {
        if step.duration() == 0 {
            self.totals_at(step.to.at).distance_m += distance_m;
        }
        let mut start = step.from.at;
        while start < step.to.at {
            let end = step.to.at.min((start.div_euclid(QUARTER) + 1) * QUARTER);
            let totals = self.totals_at(start);
            totals.distance_m += distance_m * seconds(end - start) / seconds(step.duration());
            totals.moving_s += whole_seconds(start, end);
            start = end;
        }
    }
}

/// Phones wake when they are moved, so the travel in a slow step is put at its end.
fn rest_then_move(step: &Step) -> impl Iterator<Item = Step> {
    let length_m = step.length_m();
    let longest_s = (length_m / SLOWEST_MPS).min(SECONDS_PER_ROOT_METRE * length_m.sqrt());
    let leaves = step.from.at.max(step.to.at - longest_s.round() as Micros * SECOND);
    let rest = (leaves > step.from.at).then(|| Step::rest(step.from.point, step.from.at, leaves));
    let travel = Step { from: Waypoint { at: leaves, ..step.from }, to: step.to };
    rest.into_iter().chain((length_m > 0.0).then_some(travel))
}

/// The part of a step inside the window, and its share of the length.
fn clip(step: &Step, window: &Range<Micros>) -> Option<(Step, f64)> {
    if step.duration() == 0 {
        return window.contains(&step.to.at).then(|| (*step, step.length_m()));
    }
    let (start, end) = (step.from.at.max(window.start), step.to.at.min(window.end));
    let share = |span: Micros| seconds(span) / seconds(step.duration());
    let waypoint = |at: Micros| match at {
        _ if at == step.to.at => step.to,
        _ if at == step.from.at || step.is_rest() => Waypoint { at, ..step.from },
        _ => {
            let (from, to) = (Vector::of(step.from.point), Vector::of(step.to.point));
            Waypoint { at, point: from.towards(to, share(at - step.from.at)).point() }
        }
    };
    (start < end)
        .then(|| (Step { from: waypoint(start), to: waypoint(end) }, step.length_m() * share(end - start)))
}
