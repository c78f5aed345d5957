//! Fixed timetables against demand-led dispatch, at equal bus-hours.
//!
//! Dispatch runs first. Each timetable is then given the bus-hours that dispatch used that day, and the same riders.

mod day;
mod dispatcher;
mod scenario;
mod table;

use waymeet_domain::{Invalid, Refusal};

use self::day::{Day, Measures};

pub const MAX_SEEDS: u64 = 1000;
const SHARES_ASKING: [f64; 3] = [1.0, 0.6, 0.3];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    /// An even timetable, and spares sent on the server's advice.
    DemandLed,
    EvenTimetable,
    /// Closer together at the class changes, which are known in advance.
    PeakTimetable,
}

/// Over seeds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub mean: f64,
    /// The sample standard deviation, or zero for one seed.
    pub deviation: f64,
}

/// Figures are for a day.
#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    pub policy: Policy,
    pub bus_hours: Spread,
    pub runs: Spread,
    pub riders: Spread,
    pub mean_wait_min: Spread,
    pub p95_wait_min: Spread,
    /// Riders whom at least one full bus left.
    pub left_behind: Spread,
    /// Riders still waiting after the last bus.
    pub unserved: Spread,
    /// Seeds on which its mean wait was shorter than that of demand-led dispatch.
    pub beat_dispatch: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// Whether there were also surges that no timetable knew of.
    pub surprises: bool,
    pub share_asking: f64,
    pub scores: [Score; 3],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub seeds: u64,
    pub cases: Vec<Case>,
}

/// Runs a day for each of the seeds from 1 to `seeds`.
pub fn compare(seeds: u64) -> Result<Comparison, Refusal> {
    if !(1..=MAX_SEEDS).contains(&seeds) {
        return Err(Invalid::new("seeds", format!("must be between 1 and {MAX_SEEDS}")).into());
    }
    let route = scenario::route()?;
    let mut cases = vec![];
    for surprises in [false, true] {
        let days: Vec<_> = (1..=seeds).map(|seed| Day { route: &route, surprises, seed }).collect();
        for share_asking in SHARES_ASKING {
            cases.push(Case { surprises, share_asking, scores: contest(&days, share_asking)? });
        }
    }
    Ok(Comparison { seeds, cases })
}

fn contest(days: &[Day], share_asking: f64) -> Result<[Score; 3], Refusal> {
    let led = days.iter().map(|day| day.demand_led(share_asking)).collect::<Result<Vec<_>, _>>()?;
    let fixed = |timetable| {
        days.iter().zip(&led).map(|(day, led)| day.fixed(timetable, led)).collect::<Result<Vec<_>, _>>()
    };
    Ok([
        score(Policy::DemandLed, &led, &led),
        score(Policy::EvenTimetable, &fixed(scenario::even_timetable)?, &led),
        score(Policy::PeakTimetable, &fixed(scenario::peak_timetable)?, &led),
    ])
}

fn score(policy: Policy, days: &[Measures], led: &[Measures]) -> Score {
    let spread = |figure: fn(&Measures) -> f64| {
        let count = days.len() as f64;
        let mean = days.iter().map(figure).sum::<f64>() / count;
        let squares: f64 = days.iter().map(|day| (figure(day) - mean).powi(2)).sum();
        Spread { mean, deviation: (squares / (count - 1.0).max(1.0)).sqrt() }
    };
    Score {
        policy,
        bus_hours: spread(|day| day.bus_hours),
        runs: spread(|day| day.runs as f64),
        riders: spread(|day| day.riders as f64),
        mean_wait_min: spread(|day| day.mean_wait_min),
        p95_wait_min: spread(|day| day.p95_wait_min),
        left_behind: spread(|day| day.left_behind as f64),
        unserved: spread(|day| day.unserved as f64),
        beat_dispatch: days
            .iter()
            .zip(led)
            .filter(|(day, led)| day.mean_wait_min < led.mean_wait_min)
            .count(),
    }
}
