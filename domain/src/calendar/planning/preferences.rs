//! How someone likes to travel. Names and fields here are a stored format.

use chrono::NaiveTime;
use serde::{Deserialize, Serialize};

use super::Hours;
use crate::{
    Invalid,
    journey::{Means, Mode, Money},
    text,
};

const MAX_MEMBERSHIPS: usize = 20;
const MAX_FORBIDDEN_HOURS: usize = 6;
const MAX_EARLY_MIN: u16 = 240;
const MAX_COST_PER_KM: f64 = 1e6;
const MAX_TAGS: usize = 50;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preferences {
    pub goal: Goal,
    /// Those that are on, favourite first.
    pub modes: Vec<Mode>,
    /// Used only to be on time, to keep a break or to avoid a strike.
    pub last_resorts: Vec<Mode>,
    /// Which of a bike, a car and a motorbike they have. Those modes need one.
    pub vehicles: Vec<Mode>,
    /// The operators whose shared vehicles they can rent.
    pub memberships: Vec<String>,
    pub wheelchair: bool,
    pub limits: Vec<ModeLimit>,
    /// Given up without a warning when time is short, unlike a tag's.
    pub early_min: u16,
    pub car_cost_per_km: Option<Money>,
    /// When the day's plan is sent. `None` for never.
    pub morning_at: Option<NaiveTime>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    #[default]
    Fastest,
    Cheapest,
    LowestCo2,
}

/// For one trip. The greatest distance on foot also holds for the walks to and from other modes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModeLimit {
    pub mode: Mode,
    pub min_m: Option<u32>,
    pub max_m: Option<u32>,
    pub forbidden: Vec<Hours>,
}

/// Rules for the trips to appointments that bear its name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tag {
    pub name: String,
    /// Narrows the modes that are on. None at all leaves them as they are.
    pub modes: Vec<Mode>,
    pub early_min: Option<u16>,
}

impl Default for Preferences {
    fn default() -> Self {
        let up_to = |mode, max_m| ModeLimit { mode, min_m: None, max_m: Some(max_m), forbidden: Vec::new() };
        Self {
            goal: Goal::default(),
            modes: vec![Mode::Walk, Mode::Transit, Mode::Taxi],
            last_resorts: vec![Mode::Taxi],
            vehicles: Vec::new(),
            memberships: Vec::new(),
            wheelchair: false,
            limits: vec![up_to(Mode::Walk, 3_000)],
            early_min: 5,
            car_cost_per_km: None,
            morning_at: NaiveTime::from_hms_opt(7, 0, 0),
        }
    }
}

impl Preferences {
    /// What a trip by this mode is sought by.
    pub fn means_for(&self, mode: Mode) -> Means {
        let max_walk_m = self.max_m(Mode::Walk).filter(|_| is_timetabled(mode));
        Means { modes: vec![mode], wheelchair: self.wheelchair, max_walk_m, park: false }
    }

    pub(super) fn checked(mut self) -> Result<Self, Invalid> {
        if self.modes.is_empty() {
            return Err(Invalid::new("modes", "must have at least one mode"));
        }
        each_once("modes", self.modes.iter())?;
        each_once("last_resorts", self.last_resorts.iter())?;
        each_once("vehicles", self.vehicles.iter())?;
        each_once("limits", self.limits.iter().map(|limit| &limit.mode))?;
        if !self.vehicles.iter().all(|&mode| is_own_vehicle(mode)) {
            return Err(Invalid::new("vehicles", "must be among bike, car and motorbike"));
        }
        at_most("memberships", self.memberships.len(), MAX_MEMBERSHIPS)?;
        for name in &mut self.memberships {
            *name = text::label("memberships", name)?;
        }
        for (index, limit) in self.limits.iter().enumerate() {
            limit.check().map_err(|invalid| invalid.within(&format!("limits[{index}]")))?;
        }
        check_early(self.early_min)?;
        if let Some(cost) = &mut self.car_cost_per_km {
            check_rate(cost).map_err(|invalid| invalid.within("car_cost_per_km"))?;
        }
        Ok(self)
    }

    pub(super) fn max_m(&self, mode: Mode) -> Option<f64> {
        self.limits.iter().find(|limit| limit.mode == mode)?.max_m.map(f64::from)
    }

    /// The modes to search for a trip with this tag, favourite first.
    pub(super) fn modes_for(&self, tag: Option<&Tag>) -> Vec<Mode> {
        let tagged = tag.map_or(&[][..], |tag| &tag.modes);
        let mut modes = Vec::new();
        for &mode in self.modes.iter().filter(|&&mode| !is_own_vehicle(mode) || self.vehicles.contains(&mode))
        {
            if tagged.is_empty() || tagged.iter().any(|&allowed| includes(allowed, mode)) {
                modes.push(mode);
            } else {
                modes.extend(
                    tagged.iter().filter(|&&part| includes(mode, part) && !self.modes.contains(&part)),
                );
            }
        }
        modes
    }
}

impl ModeLimit {
    fn check(&self) -> Result<(), Invalid> {
        if self.min_m.zip(self.max_m).is_some_and(|(min, max)| min > max) {
            return Err(Invalid::new("min_m", "must not be more than max_m"));
        }
        if self.forbidden.iter().any(|hours| hours.from == hours.to) {
            return Err(Invalid::new("forbidden", "must end at another time than they start"));
        }
        at_most("forbidden", self.forbidden.len(), MAX_FORBIDDEN_HOURS)
    }
}

impl Tag {
    pub(super) fn all_checked(mut tags: Vec<Self>) -> Result<Vec<Self>, Invalid> {
        at_most("tags", tags.len(), MAX_TAGS)?;
        let mut names = Vec::new();
        for (index, tag) in tags.iter_mut().enumerate() {
            tag.check(&mut names).map_err(|invalid| invalid.within(&format!("tags[{index}]")))?;
        }
        Ok(tags)
    }

    fn check(&mut self, taken: &mut Vec<String>) -> Result<(), Invalid> {
        self.name = text::label("name", &self.name)?;
        let name = text::fold(&self.name);
        if taken.contains(&name) {
            return Err(Invalid::new("name", "is that of another tag"));
        }
        taken.push(name);
        each_once("modes", self.modes.iter())?;
        self.early_min.map_or(Ok(()), check_early)
    }
}

pub(super) fn is_own_vehicle(mode: Mode) -> bool {
    matches!(mode, Mode::Bike | Mode::Car | Mode::Motorbike)
}

pub(super) fn is_timetabled(mode: Mode) -> bool {
    includes(Mode::Transit, mode)
}

pub(super) fn includes(whole: Mode, part: Mode) -> bool {
    whole == part || (whole == Mode::Transit && matches!(part, Mode::Bus | Mode::Train))
}

pub(super) fn at_most(field: &str, count: usize, limit: usize) -> Result<(), Invalid> {
    if count > limit {
        return Err(Invalid::new(field, format!("must have at most {limit} entries")));
    }
    Ok(())
}

fn each_once<'a>(field: &str, mut modes: impl Iterator<Item = &'a Mode>) -> Result<(), Invalid> {
    let mut seen = std::collections::BTreeSet::new();
    if modes.all(|mode| seen.insert(mode)) {
        Ok(())
    } else {
        Err(Invalid::new(field, "must name each mode once"))
    }
}

fn check_early(minutes: u16) -> Result<(), Invalid> {
    if minutes > MAX_EARLY_MIN {
        return Err(Invalid::new("early_min", format!("must be at most {MAX_EARLY_MIN}")));
    }
    Ok(())
}

fn check_rate(rate: &mut Money) -> Result<(), Invalid> {
    if !(0.0..=MAX_COST_PER_KM).contains(&rate.amount) {
        return Err(Invalid::new("amount", format!("must be between 0 and {MAX_COST_PER_KM}")));
    }
    match &mut rate.currency {
        Some(code) if code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
            code.make_ascii_uppercase();
            Ok(())
        }
        None if rate.amount == 0.0 => Ok(()),
        _ => Err(Invalid::new("currency", "must be a code of three letters, such as EUR")),
    }
}
