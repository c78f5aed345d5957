//! A past period, read back from the log.

use std::{collections::BTreeMap, ops::Range};

use chrono::TimeDelta;
use tokio::task::spawn_blocking;
use waymeet_domain::{
    Invalid, Time,
    bus::{
        VehicleReport,
        operations::demand::{REPLAY_LOOKBACK, Steps},
    },
};
use waymeet_fleet::{Arrival, Tracker};
use waymeet_projections::bus::{Reports, demand_events};

use super::{demand_id, tracking::WARM_UP};
use crate::{
    app::App,
    failure::Failure,
    wire::dashboard::{PastVehicle, PastWaiting, Replay, ReplayFrame},
};

const LONGEST_PERIOD: TimeDelta = TimeDelta::hours(26);
const USUAL_FRAMES: i32 = 360;
const LEAST_STEP: TimeDelta = TimeDelta::seconds(5);
/// A vehicle stays on the map this long after its last report.
const POSITION_LASTS: TimeDelta = TimeDelta::minutes(3);
/// Of positions and queues in one replay, of one route's events, and of arrivals.
const MAX_ROWS: usize = 300_000;

fn checked(period: Range<Time>) -> Result<Range<Time>, Invalid> {
    match period.end - period.start {
        length if length <= TimeDelta::zero() => Err(Invalid::new("to", "must be after from")),
        length if length > LONGEST_PERIOD => Err(Invalid::new("to", "must be within 26 hours of from")),
        _ => Ok(period),
    }
}

fn ensure_few_enough(rows: usize) -> Result<(), Failure> {
    if rows < MAX_ROWS {
        Ok(())
    } else {
        Err(Failure::TooLarge(format!("that period has over {MAX_ROWS} rows; ask for a shorter one")))
    }
}

pub async fn replay(app: &App, period: Range<Time>, step: Option<TimeDelta>) -> Result<Replay, Failure> {
    let period = checked(period)?;
    let usual_step =
        TimeDelta::seconds(((period.end - period.start) / USUAL_FRAMES).num_seconds()).max(LEAST_STEP);
    let steps = Steps::new(period.clone(), step.unwrap_or(usual_step))?;
    let mut frames: Vec<_> = steps
        .times()
        .iter()
        .map(|at| ReplayFrame { at: *at, vehicles: Vec::new(), waiting: Vec::new() })
        .collect();
    let (network, mut stops, mut rows) = (app.city.current().network.clone(), BTreeMap::new(), 0);
    for route_id in network.timetable().routes().iter().map(|route| &route.line.id) {
        if app.live.world().shelves.demands.entry(demand_id(route_id)).version == 0 {
            continue;
        }
        let events = demand_events(
            &app.log,
            demand_id(route_id),
            period.start - REPLAY_LOOKBACK..period.end,
            MAX_ROWS,
        )
        .await?;
        ensure_few_enough(events.len())?;
        let steps = steps.clone();
        for (frame, seen) in frames.iter_mut().zip(app.city.work(move || steps.replay(&events)).await?) {
            rows += seen.waiting.len();
            for (stop_id, waiting) in seen.waiting {
                stops.extend(network.stop(&stop_id).map(|stop| (&stop.id, stop)));
                frame.waiting.push(PastWaiting { route_id: route_id.clone(), stop_id, waiting });
            }
        }
        ensure_few_enough(rows)?;
    }
    let (mut reports, mut page) = (
        Reports::new(&app.log, period.start - POSITION_LASTS..period.end),
        Vec::new().into_iter().peekable(),
    );
    let mut latest = BTreeMap::<String, VehicleReport>::new();
    for frame in &mut frames {
        loop {
            while let Some(report) = page.next_if(|report: &VehicleReport| report.at <= frame.at) {
                latest.insert(report.vehicle_id.clone(), report);
            }
            let Some(next) = (if page.peek().is_none() { reports.next_page().await? } else { None }) else {
                break;
            };
            page = next.into_iter().peekable();
        }
        latest.retain(|_, report| frame.at - report.at <= POSITION_LASTS);
        frame.vehicles = latest.values().map(PastVehicle::from).collect();
        rows += latest.len();
        ensure_few_enough(rows)?;
    }
    Ok(Replay { stops: stops.into_values().map(Into::into).collect(), frames })
}

/// As the present timetable explains the reports of that time.
pub async fn past_arrivals(app: &App, period: Range<Time>) -> Result<Vec<Arrival>, Failure> {
    let (period, network) = (checked(period)?, app.city.current().timetabled.clone());
    let mut reports = Reports::new(&app.log, period.start - WARM_UP..period.end + POSITION_LASTS);
    let (mut tracker, mut arrivals) =
        (spawn_blocking(|| Tracker::new(network)).await.map_err(Failure::internal)?, Vec::new());
    while let Some(page) = reports.next_page().await? {
        let observed = app
            .city
            .work(move || (Vec::from_iter(page.iter().flat_map(|report| tracker.observe(report))), tracker));
        let (reached, moved_on) = observed.await?;
        tracker = moved_on;
        arrivals.extend(reached.into_iter().filter(|arrival| period.contains(&arrival.at)));
        ensure_few_enough(arrivals.len())?;
    }
    Ok(arrivals)
}
