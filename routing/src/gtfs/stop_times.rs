//! stop_times.txt: puts each trip's calls in order and fills in their blank times.

use std::collections::BTreeMap;

use super::Reader;
use super::ids::Ids;
use super::values::Cell;
use crate::calendar::DAY_S;
use crate::timetable::{CallTime, Stop, Timetable};

const FILE: &str = "stop_times.txt";
const NOT_AVAILABLE: u32 = 1;

/// A trip with at least two calls, and a time for each.
pub(super) struct Schedule {
    pub trip: u32,
    pub calls: Vec<ListedCall>,
    pub times: Vec<CallTime>,
}

pub(super) struct ListedCall {
    pub stop: u32,
    pub picks_up: bool,
    pub drops_off: bool,
    line: u32,
    sequence: u32,
    time: Option<CallTime>,
}

impl ListedCall {
    /// One that no file lists, where riders may get on and off.
    pub fn at(stop: u32) -> Self {
        Self { stop, picks_up: true, drops_off: true, line: 0, sequence: 0, time: None }
    }
}

pub(super) fn read(
    reader: &mut Reader,
    trips: &Ids,
    stops: &Ids,
    timetable: &mut Timetable,
) -> Result<Vec<Schedule>, String> {
    let mut listed: BTreeMap<u32, Vec<ListedCall>> = BTreeMap::new();
    let columns = [
        "trip_id",
        "stop_id",
        "stop_sequence",
        "arrival_time",
        "departure_time",
        "pickup_type",
        "drop_off_type",
    ];
    reader.rows(FILE, columns, 3, |row| {
        let [trip, stop, sequence, arrival, departure, pickup, drop_off] = row.cells;
        let trip = trips.find(trip)?;
        let (arrive, depart) = (arrival.optional(Cell::time)?, departure.optional(Cell::time)?);
        let call = ListedCall {
            stop: stops.find(stop)?,
            picks_up: pickup.code()? != NOT_AVAILABLE,
            drops_off: drop_off.code()? != NOT_AVAILABLE,
            line: row.line,
            sequence: sequence.whole()?,
            time: arrive
                .or(depart)
                .zip(depart.or(arrive))
                .map(|(arrive, depart)| CallTime { arrive, depart }),
        };
        listed.entry(trip).or_default().push(call);
        Ok(())
    })?;

    let mut schedules = Vec::new();
    for (trip, calls) in listed {
        let calls = usable_calls(calls, |line, reason| reader.skip(FILE, line, reason.into()));
        if !calls.is_empty() {
            timetable.trips[trip as usize].sequences = calls.iter().map(|call| call.sequence).collect();
            schedules.push(Schedule { trip, times: interpolate(&calls, &timetable.stops), calls });
        }
    }
    Ok(schedules)
}

/// Reads 00:10 after 23:50 as 24:10, which is how some feeds and all spreadsheets write it.
pub(super) fn not_before(earlier: i32, time: i32) -> Option<i32> {
    if time >= earlier {
        return Some(time);
    }
    Some(time + DAY_S).filter(|next_day| (0..DAY_S / 2).contains(&(next_day - earlier)))
}

/// No calls, or at least two that run forward in time and begin and end with a timed one.
fn usable_calls(mut calls: Vec<ListedCall>, mut skip: impl FnMut(u32, &str)) -> Vec<ListedCall> {
    calls.sort_by_key(|call| call.sequence);
    let mut kept: Vec<ListedCall> = Vec::with_capacity(calls.len());
    let mut latest = 0;
    for mut call in calls {
        if kept.last().is_some_and(|last| last.sequence == call.sequence) {
            skip(call.line, "stop_sequence is repeated in this trip");
            continue;
        }
        if let Some(time) = &mut call.time {
            let arrive = not_before(latest, time.arrive);
            let Some((arrive, depart)) = arrive.zip(arrive.and_then(|it| not_before(it, time.depart))) else {
                skip(call.line, "the time is earlier than the one before it");
                continue;
            };
            (*time, latest) = (CallTime { arrive, depart }, depart);
        } else if kept.is_empty() {
            skip(call.line, "the first stop of a trip needs a time");
            continue;
        }
        kept.push(call);
    }
    while let Some(call) = kept.pop_if(|call| call.time.is_none()) {
        skip(call.line, "the last stop of a trip needs a time");
    }
    if let [only] = &kept[..] {
        skip(only.line, "the trip has no other usable stop");
        kept.clear();
    }
    kept
}

/// Shares the time between two timed calls by the distance from stop to stop.
fn interpolate(calls: &[ListedCall], stops: &[Stop]) -> Vec<CallTime> {
    let mut times: Vec<CallTime> = Vec::with_capacity(calls.len());
    let point = |call: &ListedCall| stops[call.stop as usize].point;
    for (position, call) in calls.iter().enumerate() {
        let Some(time) = call.time else { continue };
        if let Some(before) = times.last().copied().filter(|_| times.len() < position) {
            let hops = calls[times.len() - 1..=position].windows(2);
            let hops_m: Vec<f64> =
                hops.map(|hop| point(&hop[0]).distance_m(point(&hop[1])).max(1.0)).collect();
            let seconds_per_m = f64::from(time.arrive - before.depart) / hops_m.iter().sum::<f64>();
            let mut covered_m = 0.0;
            for hop_m in &hops_m[..hops_m.len() - 1] {
                covered_m += hop_m;
                let at = before.depart + (covered_m * seconds_per_m).round() as i32;
                times.push(CallTime { arrive: at, depart: at });
            }
        }
        times.push(time);
    }
    times
}
