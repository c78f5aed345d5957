//! Every place where a vehicle might be, each with the cost of the likeliest story that leads there.
//!
//! This is the Viterbi algorithm, one report at a time. A cost is roughly a negative log likelihood.

use waymeet_domain::bus::VehicleReport;

use crate::catalogue::Catalogue;
use crate::path::Pass;
use crate::roster::Wanted;
use crate::screen::Fix;

const MAX_GUESSES: usize = 48;
/// For being somewhere that no earlier guess leads to. It also limits how long old evidence counts.
const JUMP_COST: f64 = 12.0;
const NEXT_TRIP_COST: f64 = 0.5;
const FULL_SLACK_COST: f64 = 6.0;
const WRONG_WAY_COST: f64 = 4.0;
/// A receiver's heading means nothing at a crawl.
const MIN_HEADING_SPEED_MPS: f32 = 2.0;
/// For fitting no run, as a spare does. It is counted once, and not for each report.
const NO_RUN_COST: f64 = 4.0;
const MISFIT_S_PER_COST: f64 = 150.0;
/// Noise can put a vehicle this far behind where it was.
const BACKSLIDE_M: f64 = 70.0;
const MAX_SPEED_MPS: f64 = 40.0;
const DETOUR_M_PER_COST: f64 = 25.0;
/// The longer between two reports, the more the road may have wound.
const WINDING_MPS: f64 = 2.0;

#[derive(Clone, Copy)]
pub(crate) struct Guess {
    pub course: usize,
    pub along_m: f64,
    /// Of the fixes so far.
    track_cost: f64,
    /// With how well the time fits.
    pub cost: f64,
}

/// What lies between two fixes.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    elapsed_s: f64,
    moved_m: f64,
}

impl Step {
    pub fn between(from: Fix, to: Fix) -> Self {
        Self { elapsed_s: to.at - from.at, moved_m: from.point.distance_m(to.point) }
    }

    /// `None` when a vehicle cannot have made this progress along its path.
    pub fn cost(self, progress_m: f64) -> Option<f64> {
        let is_possible =
            (-BACKSLIDE_M..=BACKSLIDE_M * 2.0 + MAX_SPEED_MPS * self.elapsed_s).contains(&progress_m);
        let forwards_m = (progress_m - self.moved_m).abs();
        let scale_m = DETOUR_M_PER_COST + if progress_m > 0.0 { WINDING_MPS * self.elapsed_s } else { 0.0 };
        is_possible.then_some(forwards_m / scale_m)
    }
}

/// The best few, likeliest first.
#[derive(Clone, Default)]
pub(crate) struct Guesses {
    pub list: Vec<Guess>,
    made_from: Option<Fix>,
}

impl Guesses {
    /// The guesses after one more report; none if it is on none of the courses.
    pub fn after(&self, catalogue: &Catalogue, wanted: &Wanted, report: &VehicleReport, fix: Fix) -> Self {
        let step = self.made_from.map(|from| Step::between(from, fix));
        let mut list = Vec::new();
        for &course in &wanted.courses {
            let path = catalogue.path(course);
            for pass in path.passes(fix.point) {
                let stories = self.list.iter().filter_map(|before| {
                    let cost = cost_to_reach(catalogue, before, step?, course, pass.along_m)?;
                    Some(before.track_cost + cost)
                });
                let track_cost = stories.fold(JUMP_COST, f64::min) + fix_cost(pass, report, path.has_shape);
                let misfit_s =
                    wanted.runs(catalogue, course, pass.along_m, fix.at).map(|(_, misfit_s)| misfit_s);
                let time_cost = misfit_s.map(|it| it / MISFIT_S_PER_COST).fold(NO_RUN_COST, f64::min);
                list.push(Guess { course, along_m: pass.along_m, track_cost, cost: track_cost + time_cost });
            }
        }
        list.sort_by(|one, other| one.cost.total_cmp(&other.cost));
        list.truncate(MAX_GUESSES);
        let least = list.iter().map(|guess| guess.track_cost).fold(f64::INFINITY, f64::min);
        list.iter_mut().for_each(|guess| guess.track_cost -= least);
        Self { list, made_from: Some(fix) }
    }
}

fn cost_to_reach(
    catalogue: &Catalogue,
    from: &Guess,
    step: Step,
    course: usize,
    along_m: f64,
) -> Option<f64> {
    let same_trip = step.cost(along_m - from.along_m).filter(|_| from.course == course);
    let next_trip = step
        .cost(catalogue.path(from.course).length_m() - from.along_m + along_m)
        .filter(|_| catalogue.follows_on(from.course, course));
    same_trip.into_iter().chain(next_trip.map(|cost| cost + NEXT_TRIP_COST)).reduce(f64::min)
}

fn fix_cost(pass: Pass, report: &VehicleReport, has_shape: bool) -> f64 {
    let is_moving = report.speed_mps.is_some_and(|speed| speed >= MIN_HEADING_SPEED_MPS);
    let heading = report.heading_deg.filter(|heading| is_moving && has_shape && heading.is_finite());
    let against = heading.map_or(0.0, |it| -(f64::from(it) - pass.heading_deg).to_radians().cos());
    FULL_SLACK_COST * pass.offset.powi(2) + WRONG_WAY_COST * against.max(0.0)
}
