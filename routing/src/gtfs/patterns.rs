//! Groups a feed's trips into patterns.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::stop_times::Schedule;
use super::trips::{Frequencies, Frequency};
use crate::timetable::{Berth, Call, CallTime, Pattern, Run, Scope, Timetable};

/// A few rows of frequencies can stand for any number of calls. This many take 400 MB.
const MAX_CALLS_FROM_FREQUENCIES: usize = 50_000_000;
/// Only the newest lanes are tried, so that trips which all overtake each other take linear time.
const MAX_LANES_TRIED: usize = 32;

type TimedRun = (Vec<CallTime>, Run);

/// Adds the patterns and their berths, and returns the latest time of any call.
pub(super) fn build(
    schedules: Vec<Schedule>,
    frequencies: &Frequencies,
    timetable: &mut Timetable,
) -> Result<i32, String> {
    if schedules.iter().map(|it| calls_from_frequencies(it, frequencies)).sum::<usize>()
        > MAX_CALLS_FROM_FREQUENCIES
    {
        return Err(format!("frequencies.txt stands for more than {MAX_CALLS_FROM_FREQUENCIES} stop times"));
    }
    let mut berths = Berths::new(timetable);
    let mut groups: BTreeMap<(u32, Vec<Call>), Vec<TimedRun>> = BTreeMap::new();
    for Schedule { trip, calls, times } in schedules {
        let (route, calendar) =
            (timetable.trips[trip as usize].route, timetable.trips[trip as usize].calendar);
        let calls = calls.iter().enumerate().map(|(position, call)| Call {
            berth: berths.find(timetable, call.stop, route, trip),
            picks_up: call.picks_up && position + 1 < calls.len(),
            drops_off: call.drops_off && position > 0,
        });
        let runs = groups.entry((route, calls.collect())).or_default();
        let run = Run { trip, calendar, headway_s: None };
        match frequencies.get(&trip) {
            Some(periods) => runs.extend(periods.iter().flat_map(|period| repeat(&times, run, period))),
            None => runs.push((times, run)),
        }
    }

    let mut latest_s = 0;
    for ((route, calls), runs) in groups {
        for lane in without_overtaking(runs) {
            for (position, call) in calls.iter().enumerate() {
                timetable.berths[call.berth as usize]
                    .visits
                    .push((timetable.patterns.len() as u32, position as u32));
            }
            let times = lane.iter().map(|(times, _)| times.as_slice()).collect::<Vec<_>>().concat();
            latest_s = latest_s.max(times.last().map_or(0, |time| time.depart));
            let runs = lane.iter().map(|(_, run)| *run).collect();
            timetable.patterns.push(Pattern { route, calls: calls.clone(), runs, times });
        }
    }
    Ok(latest_s)
}

/// Departures from the first stop. The last is before the period's end, and runs on past it.
fn starts(period: &Frequency) -> impl ExactSizeIterator<Item = i32> {
    (period.start..period.end.max(period.start + 1)).step_by(period.headway_s as usize)
}

fn calls_from_frequencies(schedule: &Schedule, frequencies: &Frequencies) -> usize {
    let periods = frequencies.get(&schedule.trip).into_iter().flatten();
    // A run costs about as much memory as eight calls.
    periods.map(|period| starts(period).len() * (schedule.calls.len() + 8)).sum()
}

fn repeat(template: &[CallTime], run: Run, period: &Frequency) -> impl Iterator<Item = TimedRun> {
    starts(period).map(move |start| {
        let shift = start - template[0].depart;
        let times =
            template.iter().map(|it| CallTime { arrive: it.arrive + shift, depart: it.depart + shift });
        (times.collect(), Run { headway_s: (!period.exact).then_some(period.headway_s), ..run })
    })
}

/// The search boards the first run it can, which is right only if no later one passes it.
fn without_overtaking(mut runs: Vec<TimedRun>) -> Vec<Vec<TimedRun>> {
    runs.sort_by(|one, other| (&one.0, one.1.trip).cmp(&(&other.0, other.1.trip)));
    runs.dedup_by(|one, other| one.1.trip == other.1.trip && one.0 == other.0);
    let mut lanes: Vec<Vec<TimedRun>> = Vec::new();
    for run in runs {
        let follows = |(ahead, _): &TimedRun| {
            ahead.iter().zip(&run.0).all(|(ahead, behind)| ahead.is_not_after(*behind))
        };
        let oldest = lanes.len().saturating_sub(MAX_LANES_TRIED);
        match lanes[oldest..].iter_mut().find(|lane| lane.last().is_some_and(follows)) {
            Some(lane) => lane.push(run),
            None => lanes.push(vec![run]),
        }
    }
    lanes
}

struct Berths {
    /// The routes and trips that a stop's transfer rules single out.
    singled_out: HashSet<(u32, Scope)>,
    made: HashMap<(u32, Scope), u32>,
}

impl Berths {
    fn new(timetable: &Timetable) -> Self {
        let singled_out = timetable
            .transfer_rules
            .iter()
            .flat_map(|(&(from, to), rules)| {
                rules.iter().flat_map(move |rule| [(from, rule.from), (to, rule.to)])
            })
            .filter(|(_, scope)| *scope != Scope::default())
            .collect();
        let made = timetable.berths.iter().zip(0..).map(|(berth, index)| ((berth.stop, berth.scope), index));
        Self { singled_out, made: made.collect() }
    }

    fn find(&mut self, timetable: &mut Timetable, stop: u32, route: u32, trip: u32) -> u32 {
        let scope = if self.singled_out.contains(&(stop, Scope { route: None, trip: Some(trip) })) {
            Scope { route: Some(route), trip: Some(trip) }
        } else {
            let by_route = Scope { route: Some(route), trip: None };
            if self.singled_out.contains(&(stop, by_route)) { by_route } else { Scope::default() }
        };
        *self.made.entry((stop, scope)).or_insert_with(|| {
            let berth = timetable.berths.len() as u32;
            timetable.berths.push(Berth { stop, scope, visits: Vec::new() });
            timetable.stops[stop as usize].berths.push(berth);
            berth
        })
    }
}
