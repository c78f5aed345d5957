//! How bad each way to make a trip is, and why.

use std::ops::{Add, AddAssign};

use super::{
    Goal, Preferences, Reason, Surroundings,
    candidates::{Candidate, Slot},
    clock::length_s,
    preferences::includes,
    ways::{Way, is_car},
};
use crate::{
    calendar::Purpose,
    journey::{LegMode, Mode, When, emissions},
};

/// Under the goals that are not about time, it still settles ties.
const TIME_AS_TIEBREAK: f64 = 0.02;
/// What the day's smallest fare, and a gram of CO2, weigh in seconds under their goals.
const FARE_S: f64 = 3_600.0;
const GRAM_S: f64 = 6.0;
/// What a second weighs that is spent waiting, or is missing from the time to spare.
const WAITING: f64 = 0.25;
const HURRYING: f64 = 3.0;
/// From this share of choices on, a mode is called a habit.
const HABIT: f64 = 0.5;

/// Gravest first: any amount of one outweighs all of those after it.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    NoWay,
    BrokenPin,
    Stranded,
    Late,
    LateSeconds,
    ChoiceDropped,
    NotEarlySeconds,
    BreakLost,
    LastResort,
    BreakSeconds,
    /// The goal and the comforts, in seconds' worth.
    Effort,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Penalty([i64; Fault::Effort as usize + 1]);

impl Penalty {
    pub fn with(mut self, fault: Fault, amount: impl Into<i64>) -> Self {
        self.0[fault as usize] = self.0[fault as usize].saturating_add(amount.into());
        self
    }
}

impl Add for Penalty {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index].saturating_add(other.0[index])))
    }
}

impl AddAssign for Penalty {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// Sets every candidate's penalty.
pub(super) fn weigh(slots: &mut [Slot], preferences: &Preferences, around: &impl Surroundings) {
    // Measuring money in the smallest fare makes the goal work alike in any currency.
    let unit = slots.iter().flat_map(fares).filter(|&fare| fare > 0.0).reduce(f64::min).unwrap_or(1.0);
    for slot in slots {
        let dearest = fares(slot).fold(unit, f64::max);
        let mut candidates = std::mem::take(&mut slot.candidates);
        for candidate in &mut candidates {
            let way = &candidate.way;
            let seconds = length_s(&candidate.span) as f64;
            let goal = match preferences.goal {
                Goal::Fastest => seconds,
                Goal::Cheapest => seconds * TIME_AS_TIEBREAK + fare_or_guess(way, dearest) / unit * FARE_S,
                Goal::LowestCo2 => seconds * TIME_AS_TIEBREAK + co2_or_guess(way) * GRAM_S,
            };
            let rank = slot.modes.iter().position(|&mode| mode == way.mode).unwrap_or(0) as f64;
            let taste = rank * (60.0 + 0.05 * seconds) - leaning(around, way.mode) * (300.0 + 0.3 * seconds);
            let discomfort: f64 =
                drawbacks(slot, candidate).map(|(_, flat, share)| flat + share * seconds).sum();
            let (waiting_s, hurry_s) = off_ideal_s(slot, candidate);
            let timing = waiting_s as f64 * WAITING + hurry_s as f64 * HURRYING;
            let late_s = slot.need.late_s(&candidate.span);
            candidate.penalty = Penalty::default()
                .with(Fault::BrokenPin, candidate.pin_problem.is_some())
                .with(Fault::Late, late_s > 0)
                .with(Fault::LateSeconds, late_s)
                .with(Fault::ChoiceDropped, slot.choice.is_some_and(|choice| choice.option.id != way.id))
                .with(Fault::NotEarlySeconds, if slot.is_ideal_firm { hurry_s } else { 0 })
                .with(Fault::LastResort, way.is_hit_by_strike || is_last_resort(preferences, way.mode))
                .with(Fault::Effort, (goal + taste + discomfort + timing).round() as i64);
        }
        slot.candidates = candidates;
    }
}

/// What speaks for and against a candidate, leaving aside the rest of the day.
pub(super) fn reasons(
    slot: &Slot,
    candidate: &Candidate,
    preferences: &Preferences,
    around: &impl Surroundings,
) -> Vec<Reason> {
    let (way, details) = (&candidate.way, slot.need.details);
    let others = || slot.candidates.iter().map(|it| &it.way).filter(|other| other.id != way.id);
    let is_alone = others().next().is_none();
    let leads = |measure: fn(&Way) -> Option<f64>| {
        !is_alone
            && measure(way).is_some_and(|own| others().filter_map(|it| measure(it)).all(|other| own <= other))
    };
    let is_late = slot.need.late_s(&candidate.span) > 0;
    let facts = [
        (Reason::OnlyWay, is_alone),
        (Reason::Fastest, leads(|way| Some(way.duration().as_seconds_f64()))),
        (Reason::Cheapest, leads(|way| Some(way.cost.as_ref()?.amount))),
        (Reason::LowestCo2, leads(|way| way.co2_g)),
        (Reason::Favourite, !is_alone && slot.modes.first() == Some(&way.mode)),
        (Reason::Habit, leaning(around, way.mode) >= HABIT),
        (Reason::CarriesBaggage, details.baggage && is_car(way.mode)),
        (Reason::CarriesPassengers, details.passengers > 0 && is_car(way.mode)),
        (Reason::LastResort, is_last_resort(preferences, way.mode)),
        (Reason::UnknownCost, preferences.goal == Goal::Cheapest && way.cost.is_none()),
        (Reason::Late, is_late),
        (Reason::Tight, !is_late && off_ideal_s(slot, candidate).1 > 0),
    ];
    let facts = facts.into_iter().filter_map(|(reason, holds)| holds.then_some(reason));
    facts.chain(drawbacks(slot, candidate).map(|(reason, ..)| reason)).collect()
}

/// Each with the seconds that it adds, and the share of the trip's duration that it adds too.
fn drawbacks(slot: &Slot, candidate: &Candidate) -> impl Iterator<Item = (Reason, f64, f64)> {
    let (mode, details) = (candidate.way.mode, slot.need.details);
    let is_to_work = slot.need.due.is_some() && details.purpose == Purpose::Work;
    [
        (candidate.is_rainy, (Reason::Rain, 900.0, 2.0)),
        (candidate.way.is_hit_by_strike, (Reason::Strike, 7_200.0, 3.0)),
        (is_to_work && matches!(mode, Mode::Bike | Mode::SharedBike), (Reason::Work, 900.0, 1.0)),
        (details.baggage && !is_car(mode), (Reason::Baggage, 600.0, 1.0)),
        (details.passengers > 0 && !is_car(mode), (Reason::Passengers, 600.0, 1.0)),
    ]
    .into_iter()
    .filter_map(|(holds, drawback)| holds.then_some(drawback))
}

/// The time spent waiting, and the time missing from what the person likes to have spare.
fn off_ideal_s(slot: &Slot, candidate: &Candidate) -> (i64, i64) {
    let span = &candidate.span;
    match slot.ideal {
        When::DepartAt(time) => (length_s(&(time..span.start)), 0),
        When::ArriveBy(time) => (length_s(&(span.end..time)), length_s(&(time..span.end))),
    }
}

fn is_last_resort(preferences: &Preferences, mode: Mode) -> bool {
    preferences.last_resorts.iter().any(|&resort| includes(resort, mode))
}

fn leaning(around: &impl Surroundings, mode: Mode) -> f64 {
    Some(around.leaning(mode)).filter(|share| share.is_finite()).unwrap_or(0.0).clamp(0.0, 1.0)
}

fn fares(slot: &Slot) -> impl Iterator<Item = f64> {
    slot.candidates.iter().filter_map(|it| Some(it.way.cost.as_ref()?.amount))
}

/// An unknown cost counts as more than any known one, and a car's as more than a ticket's.
fn fare_or_guess(way: &Way, dearest: f64) -> f64 {
    let markup = match way.mode {
        Mode::Taxi => 4.0,
        Mode::Car | Mode::SharedCar => 2.0,
        _ => 1.25,
    };
    way.cost.as_ref().map_or(dearest * markup, |cost| cost.amount)
}

/// Unknown emissions count as a car's.
fn co2_or_guess(way: &Way) -> f64 {
    way.co2_g.or(emissions::co2_g(LegMode::Car, way.itinerary.distance_m)).unwrap_or_default()
}
