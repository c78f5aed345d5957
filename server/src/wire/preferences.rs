//! What a person's days are planned by: preferences, tags and breaks.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use waymeet_domain::calendar::planning;

use super::{
    TimeOfDay, Weekday, each,
    itinerary::{Money, TravelMode},
};

mirror! {
    #[serde(rename_all = "snake_case")]
    PlanGoal: planning::Goal { Fastest, Cheapest, LowestCo2 }
}

/// What is left out takes its default.
#[derive(Deserialize, Serialize, ToSchema)]
#[serde(default)]
pub struct PlanPreferences {
    #[schema(required)]
    goal: PlanGoal,
    /// Those that are on, favourite first.
    #[schema(required)]
    modes: Vec<TravelMode>,
    /// Of those, the ones used only to be on time, to keep a break or to avoid a strike.
    #[schema(required)]
    last_resorts: Vec<TravelMode>,
    /// Which of `bike`, `car` and `motorbike` the person has. Those modes need one.
    #[schema(required)]
    vehicles: Vec<TravelMode>,
    /// The operators whose shared vehicles they can rent.
    #[schema(required)]
    memberships: Vec<String>,
    #[schema(required)]
    wheelchair: bool,
    #[schema(required)]
    limits: Vec<ModeLimit>,
    /// Given up without a warning when time is short, unlike a tag's.
    #[schema(required)]
    early_min: u16,
    #[schema(required)]
    car_cost_per_km: Option<Money>,
    /// When the day's plan is sent. Null for never.
    #[schema(required)]
    morning_at: Option<TimeOfDay>,
}

impl Default for PlanPreferences {
    fn default() -> Self {
        (&planning::Preferences::default()).into()
    }
}

impl From<&planning::Preferences> for PlanPreferences {
    fn from(own: &planning::Preferences) -> Self {
        Self {
            goal: own.goal.into(),
            modes: each(own.modes.clone()),
            last_resorts: each(own.last_resorts.clone()),
            vehicles: each(own.vehicles.clone()),
            memberships: own.memberships.clone(),
            wheelchair: own.wheelchair,
            limits: each(&own.limits),
            early_min: own.early_min,
            car_cost_per_km: own.car_cost_per_km.as_ref().map(Into::into),
            morning_at: own.morning_at.map(TimeOfDay),
        }
    }
}

impl From<PlanPreferences> for planning::Preferences {
    fn from(given: PlanPreferences) -> Self {
        Self {
            goal: given.goal.into(),
            modes: each(given.modes),
            last_resorts: each(given.last_resorts),
            vehicles: each(given.vehicles),
            memberships: given.memberships,
            wheelchair: given.wheelchair,
            limits: each(given.limits),
            early_min: given.early_min,
            car_cost_per_km: given.car_cost_per_km.map(Into::into),
            morning_at: given.morning_at.map(|time| time.0),
        }
    }
}

/// For one trip.
#[derive(Deserialize, Serialize, ToSchema)]
pub struct ModeLimit {
    mode: TravelMode,
    min_m: Option<u32>,
    max_m: Option<u32>,
    #[serde(default)]
    #[schema(required)]
    forbidden: Vec<DailyHours>,
}

/// They run over midnight when `to` is not after `from`.
#[derive(Deserialize, Serialize, ToSchema)]
pub struct DailyHours {
    from: TimeOfDay,
    to: TimeOfDay,
}

impl From<&planning::ModeLimit> for ModeLimit {
    fn from(limit: &planning::ModeLimit) -> Self {
        let hours =
            |hours: &planning::Hours| DailyHours { from: TimeOfDay(hours.from), to: TimeOfDay(hours.to) };
        Self {
            mode: limit.mode.into(),
            min_m: limit.min_m,
            max_m: limit.max_m,
            forbidden: limit.forbidden.iter().map(hours).collect(),
        }
    }
}

impl From<ModeLimit> for planning::ModeLimit {
    fn from(ModeLimit { mode, min_m, max_m, forbidden }: ModeLimit) -> Self {
        let hours = |DailyHours { from, to }| planning::Hours { from: from.0, to: to.0 };
        Self { mode: mode.into(), min_m, max_m, forbidden: forbidden.into_iter().map(hours).collect() }
    }
}

/// Rules for the trips to appointments that bear its name.
#[derive(Deserialize, Serialize, ToSchema)]
pub struct Tag {
    name: String,
    /// Narrows the modes that are on. None at all leaves them as they are.
    #[serde(default)]
    #[schema(required)]
    modes: Vec<TravelMode>,
    early_min: Option<u16>,
}

impl From<&planning::Tag> for Tag {
    fn from(tag: &planning::Tag) -> Self {
        Self { name: tag.name.clone(), modes: each(tag.modes.clone()), early_min: tag.early_min }
    }
}

impl From<Tag> for planning::Tag {
    fn from(Tag { name, modes, early_min }: Tag) -> Self {
        Self { name, modes: each(modes), early_min }
    }
}

/// A fixed break is one whose lengths are both that of its window.
#[derive(Deserialize, Serialize, ToSchema)]
pub struct BreakRule {
    name: String,
    from: TimeOfDay,
    to: TimeOfDay,
    preferred_min: u16,
    /// For lunch, at least 30.
    minimum_min: u16,
    /// None at all means every day.
    #[serde(default)]
    #[schema(required)]
    weekdays: Vec<Weekday>,
}

impl From<&planning::BreakRule> for BreakRule {
    fn from(rule: &planning::BreakRule) -> Self {
        let planning::BreakRule { name, from, to, preferred_min, minimum_min, weekdays } = rule.clone();
        Self {
            name,
            from: TimeOfDay(from),
            to: TimeOfDay(to),
            preferred_min,
            minimum_min,
            weekdays: each(weekdays),
        }
    }
}

impl From<BreakRule> for planning::BreakRule {
    fn from(BreakRule { name, from, to, preferred_min, minimum_min, weekdays }: BreakRule) -> Self {
        Self { name, from: from.0, to: to.0, preferred_min, minimum_min, weekdays: each(weekdays) }
    }
}
