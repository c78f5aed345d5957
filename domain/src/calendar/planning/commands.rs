//! What a person can decide about their travel and breaks.

use std::sync::Arc;

use chrono::NaiveDate;

use super::{BreakRule, Choice, DayPlan, Planning, PlanningEvent, Preferences, Tag, TripId, ways};
use crate::{Decision, Refusal, calendar::Occurrence, refusal::ensure_room};

const MAX_CHOICES: usize = 200;
const MAX_PRIMARIES: usize = 500;

impl Planning {
    pub fn set_preferences(&self, preferences: Preferences) -> Decision<PlanningEvent> {
        let preferences = Arc::new(preferences.checked()?);
        Ok(unless(*preferences == *self.preferences(), PlanningEvent::PreferencesSet { preferences }))
    }

    pub fn set_tags(&self, tags: Vec<Tag>) -> Decision<PlanningEvent> {
        let tags = Tag::all_checked(tags)?;
        Ok(unless(tags == self.tags(), PlanningEvent::TagsSet { tags }))
    }

    pub fn set_breaks(&self, breaks: Vec<BreakRule>) -> Decision<PlanningEvent> {
        let breaks = BreakRule::all_checked(breaks)?;
        Ok(unless(breaks == self.breaks(), PlanningEvent::BreaksSet { breaks }))
    }

    /// Takes one of the options that `plan` offers. The plan need not be a recorded one.
    pub fn choose(
        &self,
        plan: &DayPlan,
        trip: TripId,
        option: &str,
        pinned: bool,
    ) -> Decision<PlanningEvent> {
        let mut offered = plan.trip(trip).ok_or(Refusal::NotFound("trip"))?.options();
        let mut option = offered.find(|it| it.id == option).ok_or(Refusal::NotFound("option"))?.clone();
        match self.choice(plan.date, trip) {
            Some(old) if old.option.id == option.id && old.pinned == pinned => return Ok(Vec::new()),
            Some(_) => {}
            None => ensure_room(self.choices.len(), MAX_CHOICES, "chosen options")?,
        }
        ways::straighten(&mut option.itinerary);
        let choice = Arc::new(Choice { option, pinned });
        Ok(vec![PlanningEvent::OptionChosen { date: plan.date, trip, choice }])
    }

    pub fn clear_choice(&self, date: NaiveDate, trip: TripId) -> Decision<PlanningEvent> {
        Ok(unless(self.choice(date, trip).is_none(), PlanningEvent::ChoiceCleared { date, trip }))
    }

    /// Has travel follow this occurrence, and none that overlaps it.
    pub fn pick_primary(&self, occurrence: &Occurrence) -> Decision<PlanningEvent> {
        let (occurrence, until) = (occurrence.id, occurrence.end.date_naive());
        if !self.primaries.iter().any(|(id, _)| *id == occurrence) {
            ensure_room(self.primaries.len(), MAX_PRIMARIES, "primary appointments")?;
        }
        let is_so = self.primaries.last() == Some(&(occurrence, until));
        Ok(unless(is_so, PlanningEvent::PrimaryPicked { occurrence, until }))
    }
}

fn unless(already_so: bool, event: PlanningEvent) -> Vec<PlanningEvent> {
    if already_so { Vec::new() } else { vec![event] }
}
