//! The travel and breaks between appointments.
//!
//! A day's `schedule` says which appointments travel follows, `needs` turns those into trips to make,
//! `candidates` finds the ways to make each, `scoring` weighs them, and `search` picks one for every trip.

mod breaks;
mod candidates;
mod changes;
mod clock;
mod commands;
mod day;
mod ledger;
mod leeway;
mod needs;
mod plan;
mod planner;
mod preferences;
mod progress;
mod reminder;
mod schedule;
mod scoring;
mod search;
#[cfg(test)]
mod tests;
mod timers;
mod warning;
mod ways;

pub use self::{
    breaks::{BreakRule, PlannedBreak},
    candidates::MAX_WAIT,
    changes::Recorded,
    clock::{Hours, day_span},
    day::{Day, Surroundings},
    ledger::{Choice, Planning, PlanningEvent},
    plan::{DayPlan, Entry, Parked, Pick, Reason, TakenTrip, Trip, TripEnd, TripId, TripOption},
    planner::{outline, plan_day},
    preferences::{Goal, ModeLimit, Preferences, Tag},
    reminder::{Cause, Departure, Reminder, ReminderKey},
    warning::{PinProblem, Problem, Warning},
};
