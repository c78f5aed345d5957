//! What one person has decided about their travel, and the plans made from it.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use chrono::{Days, NaiveDate};
use serde::{Deserialize, Serialize};

use super::{BreakRule, DayPlan, Preferences, ReminderKey, Tag, TripId, TripOption};
use crate::{
    Ledger, Time,
    calendar::{Occurrence, OccurrenceId},
};

pub(super) const DAYS_KEPT: Days = Days::new(2);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Planning {
    preferences: Arc<Preferences>,
    tags: Arc<Vec<Tag>>,
    breaks: Arc<Vec<BreakRule>>,
    pub(super) choices: BTreeMap<(NaiveDate, TripId), Arc<Choice>>,
    /// Each with the date on which it ends. The last one picked is last, and beats the others.
    pub(super) primaries: Vec<(OccurrenceId, NaiveDate)>,
    plans: BTreeMap<NaiveDate, Arc<DayPlan>>,
    pub(super) sent: BTreeSet<(NaiveDate, ReminderKey)>,
}

/// The option that the person wants for a trip, as it was when they said so.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub option: TripOption,
    /// Whether it holds even when it no longer works.
    pub pinned: bool,
}

/// Names and fields here are a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "data")]
pub enum PlanningEvent {
    #[serde(rename = "plan.preferences_set")]
    PreferencesSet { preferences: Arc<Preferences> },
    #[serde(rename = "plan.tags_set")]
    TagsSet { tags: Vec<Tag> },
    #[serde(rename = "plan.breaks_set")]
    BreaksSet { breaks: Vec<BreakRule> },
    #[serde(rename = "plan.option_chosen")]
    OptionChosen { date: NaiveDate, trip: TripId, choice: Arc<Choice> },
    #[serde(rename = "plan.choice_cleared")]
    ChoiceCleared { date: NaiveDate, trip: TripId },
    #[serde(rename = "plan.primary_picked")]
    PrimaryPicked { occurrence: OccurrenceId, until: NaiveDate },
    #[serde(rename = "plan.recorded")]
    Recorded { plan: Arc<DayPlan> },
    #[serde(rename = "plan.reminded")]
    Reminded { date: NaiveDate, key: ReminderKey },
}

impl Planning {
    pub fn preferences(&self) -> &Preferences {
        &self.preferences
    }

    pub fn tags(&self) -> &[Tag] {
        &self.tags
    }

    pub fn breaks(&self) -> &[BreakRule] {
        &self.breaks
    }

    pub fn plan(&self, date: NaiveDate) -> Option<&Arc<DayPlan>> {
        self.plans.get(&date)
    }

    /// By date.
    pub fn plans(&self) -> impl Iterator<Item = &Arc<DayPlan>> {
        self.plans.values()
    }

    pub fn choice(&self, date: NaiveDate, trip: TripId) -> Option<&Choice> {
        self.choices.get(&(date, trip)).map(Arc::as_ref)
    }

    pub(super) fn choices_on(&self, date: NaiveDate) -> impl Iterator<Item = (TripId, &Choice)> {
        self.choices
            .iter()
            .filter(move |((on, _), _)| *on == date)
            .map(|((_, trip), choice)| (*trip, &**choice))
    }

    /// The last one picked is last.
    pub(super) fn primaries_among(&self, occurrences: &[&Occurrence]) -> impl Iterator<Item = OccurrenceId> {
        self.primaries.iter().map(|(id, _)| *id).filter(|id| occurrences.iter().any(|it| it.id == *id))
    }

    /// Plans may start from where the person really was, so they go with their location history.
    pub fn forget_history(&mut self) {
        self.plans.clear();
    }

    fn forget_before(&mut self, first: NaiveDate) {
        self.choices.retain(|(date, _), _| *date >= first);
        self.primaries.retain(|(_, until)| *until >= first);
        self.plans.retain(|date, _| *date >= first);
        self.sent.retain(|(date, _)| *date >= first);
    }
}

impl Ledger for Planning {
    type Event = PlanningEvent;

    fn apply(&mut self, event: &PlanningEvent, at: Time) {
        // The local date can be a day behind.
        let first = at.date_naive().checked_sub_days(DAYS_KEPT).and_then(|date| date.pred_opt());
        self.forget_before(first.unwrap_or(NaiveDate::MIN));
        match event {
            PlanningEvent::PreferencesSet { preferences } => self.preferences = preferences.clone(),
            PlanningEvent::TagsSet { tags } => self.tags = Arc::new(tags.clone()),
            PlanningEvent::BreaksSet { breaks } => self.breaks = Arc::new(breaks.clone()),
            PlanningEvent::OptionChosen { date, trip, choice } => {
                self.choices.insert((*date, *trip), choice.clone());
            }
            PlanningEvent::ChoiceCleared { date, trip } => {
                self.choices.remove(&(*date, *trip));
            }
            PlanningEvent::PrimaryPicked { occurrence, until } => {
                self.primaries.retain(|(id, _)| id != occurrence);
                self.primaries.push((*occurrence, *until));
            }
            PlanningEvent::Recorded { plan } => {
                self.plans.insert(plan.date, plan.clone());
            }
            PlanningEvent::Reminded { date, key } => {
                self.sent.insert((*date, key.clone()));
            }
        }
    }
}
