//! What is kept of a finished day: no places and no times of day. Names and fields here are a stored format.

use serde::{Deserialize, Serialize};

use crate::{
    Invalid, Time,
    calendar::planning::{DayPlan, TakenTrip, TripId},
    calendar::tickets::price,
    journey::{Itinerary, LegMode, Mode, Money, emissions},
};

pub const MAX_TRIPS_A_DAY: usize = 100;
const MAX_QUANTITY: f64 = 1e9;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Day {
    pub trips: Vec<Trip>,
    pub breaks_lost: u8,
    pub breaks_shortened: u8,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trip {
    pub mode: Mode,
    pub offered: Vec<Mode>,
    /// Whether the user chose it, rather than leaving it to the plan.
    pub picked: bool,
    /// Door to door, with the waits.
    pub travel_s: u64,
    pub by_mode: Vec<ModeUse>,
    /// `None` when unknown.
    pub cost: Option<Money>,
    /// Whether there was a time to be there by, which the way home lacks.
    pub timed: bool,
    /// Negative when early. `None` when unknown.
    pub late_s: Option<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModeUse {
    pub mode: LegMode,
    pub travel_s: u64,
    pub distance_m: f64,
    /// `None` where we have no factor.
    pub co2_g: Option<f64>,
}

impl Trip {
    /// A trip that the plan chose, with no time to be there by.
    pub fn of(itinerary: &Itinerary, mode: Mode, cost: Option<Money>) -> Self {
        let seconds = |from: Time, to: Time| u64::try_from((to - from).num_seconds()).unwrap_or(0);
        let by_mode = ModeUse::sums(itinerary.legs.iter().map(|leg| ModeUse {
            mode: leg.mode,
            travel_s: seconds(leg.depart_at, leg.arrive_at),
            distance_m: leg.distance_m,
            co2_g: emissions::co2_g(leg.mode, leg.distance_m),
        }));
        let travel_s = seconds(itinerary.depart_at, itinerary.arrive_at);
        Self { mode, offered: vec![], picked: false, travel_s, by_mode, cost, timed: false, late_s: None }
    }

    pub fn among(self, offered: Vec<Mode>, picked: bool) -> Self {
        Self { offered, picked, ..self }
    }

    pub fn due_at(self, start: Time, arrived_at: Option<Time>) -> Self {
        Self { timed: true, late_s: arrived_at.map(|at| (at - start).num_seconds()), ..self }
    }

    fn checked(mut self) -> Result<Self, Invalid> {
        let mut quantities = self.by_mode.iter().flat_map(|it| [it.distance_m, it.co2_g.unwrap_or(0.0)]);
        if !quantities.all(|quantity| (0.0..=MAX_QUANTITY).contains(&quantity)) {
            let problem = format!("must have distances and emissions between 0 and {MAX_QUANTITY}");
            return Err(Invalid::new("trips.by_mode", problem));
        }
        self.offered.sort();
        self.offered.dedup();
        Ok(Self { cost: price::known(self.cost.as_ref()), by_mode: ModeUse::sums(self.by_mode), ..self })
    }
}

impl Day {
    pub(super) fn checked(self) -> Result<Self, Invalid> {
        if self.trips.len() > MAX_TRIPS_A_DAY {
            return Err(Invalid::new("trips", format!("must be at most {MAX_TRIPS_A_DAY} a day")));
        }
        Ok(Self { trips: self.trips.into_iter().map(Trip::checked).collect::<Result<_, _>>()?, ..self })
    }
}

impl ModeUse {
    /// One for each mode, the longest used first.
    pub(super) fn sums(uses: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut sums = Vec::<Self>::new();
        for next in uses {
            match sums.iter_mut().find(|sum| sum.mode == next.mode) {
                Some(sum) => {
                    sum.travel_s = sum.travel_s.saturating_add(next.travel_s);
                    sum.distance_m += next.distance_m;
                    sum.co2_g = sum.co2_g.zip(next.co2_g).map(|(sum, next)| sum + next);
                }
                None => sums.push(next),
            }
        }
        sums.sort_by_key(|sum| std::cmp::Reverse(sum.travel_s));
        sums
    }
}

impl Day {
    /// `arrived_at` says when the person reached the end of a trip that had a time to be there by.
    pub fn of(plan: &DayPlan, arrived_at: impl Fn(TripId) -> Option<Time>) -> Self {
        let trip = |taken: TakenTrip<'_>| {
            let TakenTrip { trip, option, picked_by_user, offered } = taken;
            let made =
                Trip::of(&option.itinerary, option.mode, option.cost.clone()).among(offered, picked_by_user);
            match trip.due {
                Some(due) => made.due_at(due, arrived_at(trip.id)),
                None => made,
            }
        };
        let count = |names: usize| u8::try_from(names).unwrap_or(u8::MAX);
        Self {
            trips: plan.taken().map(trip).take(MAX_TRIPS_A_DAY).collect(),
            breaks_lost: count(plan.breaks_lost().count()),
            breaks_shortened: count(plan.breaks_shortened().count()),
        }
    }
}
