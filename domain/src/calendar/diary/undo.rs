//! Taking an edit back, field by field, so that later edits to other fields stay.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::{Action, Appointment, Diary, DiaryEvent, EditId, MAX_GUESTS, Repeat, Rule, Series};
use crate::{Decision, Invalid, Refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Field {
    Title,
    Notes,
    Place,
    Purpose,
    Passengers,
    Baggage,
    Tag,
    EndsDay,
    Kind,
    Time,
    Rule,
    /// Single occurrences of a series.
    Occurrences,
    Guests,
}

/// Calls `$each!(field of Details, Field)` for each of them.
macro_rules! for_each_detail {
    ($each:ident) => {
        $each!(title, Title);
        $each!(notes, Notes);
        $each!(venue, Place);
        $each!(purpose, Purpose);
        $each!(passengers, Passengers);
        $each!(baggage, Baggage);
        $each!(tag, Tag);
        $each!(ends_day, EndsDay);
        $each!(kind, Kind);
    };
}

impl Field {
    fn in_words(self) -> &'static str {
        match self {
            Self::Title => "title",
            Self::Notes => "notes",
            Self::Place => "place",
            Self::Purpose => "purpose",
            Self::Passengers => "passengers",
            Self::Baggage => "baggage",
            Self::Tag => "tag",
            Self::EndsDay => "“ends my day”",
            Self::Kind => "kind",
            Self::Time => "time",
            Self::Rule => "repetition",
            Self::Occurrences => "occurrences",
            Self::Guests => "guests",
        }
    }
}

pub(super) fn differences(old: &Appointment, new: &Appointment) -> Vec<Field> {
    let mut fields = series_differences(&old.series, &new.series);
    fields.extend((old.guests != new.guests).then_some(Field::Guests));
    fields
}

pub(super) fn series_differences(old: &Series, new: &Series) -> Vec<Field> {
    let mut fields = vec![];
    macro_rules! compare {
        ($name:ident, $field:ident) => {
            fields.extend((old.details.$name != new.details.$name).then_some(Field::$field))
        };
    }
    for_each_detail!(compare);
    let exceptions = |series: &Series| Repeat { rule: None, ..series.repeat.clone().unwrap_or_default() };
    fields.extend((old.span != new.span).then_some(Field::Time));
    fields
        .extend((old.rule().map(Rule::to_string) != new.rule().map(Rule::to_string)).then_some(Field::Rule));
    fields.extend((exceptions(old) != exceptions(new)).then_some(Field::Occurrences));
    fields
}

/// Values come as `[before the edit, after it, now]`. `None` if a later edit has changed it again.
fn revert<T: PartialEq>([before, after, now]: [T; 3]) -> Option<T> {
    if before == after { Some(now) } else { (now == after || now == before).then_some(before) }
}

fn revert_map<K: Ord + Copy, V: PartialEq + Clone>(maps: [&BTreeMap<K, V>; 3]) -> Option<BTreeMap<K, V>> {
    let mut reverted = BTreeMap::new();
    for key in maps.iter().flat_map(|map| map.keys()) {
        reverted.extend(revert(maps.map(|map| map.get(key)))?.map(|value| (*key, value.clone())));
    }
    Some(reverted)
}

fn revert_set<K: Ord + Copy>(sets: [&BTreeSet<K>; 3]) -> BTreeSet<K> {
    let stays = |key: &&K| revert(sets.map(|set| set.contains(*key))) == Some(true);
    sets.into_iter().flatten().filter(stays).copied().collect()
}

fn revert_repeat(repeats: [&Repeat; 3]) -> Option<Repeat> {
    Some(Repeat {
        rule: repeats[2].rule.clone(),
        added: revert_set(repeats.map(|repeat| &repeat.added)),
        skipped: revert_set(repeats.map(|repeat| &repeat.skipped)),
        overrides: revert_map(repeats.map(|repeat| &repeat.overrides))?,
        onward: revert_map(repeats.map(|repeat| &repeat.onward))?,
    })
}

fn revert_series(states: [&Series; 3]) -> Result<Series, Field> {
    let [before, after, now] = states;

    if (&now.details, now.span, &now.repeat) == (&after.details, after.span, &after.repeat) {
        return Ok(before.clone());
    }
    let mut details = now.details.clone();
    macro_rules! revert_detail {
        ($name:ident, $field:ident) => {
            details.$name.clone_from(revert(states.map(|series| &series.details.$name)).ok_or(Field::$field)?)
        };
    }
    for_each_detail!(revert_detail);
    // With the same details on all three, overrides differ only by what was done to them alone.
    let [before, after, now] = states.map(|series| {
        let mut series = series.clone();
        series.set_details(&details);
        series
    });
    let same_slots = [&before, &after].iter().all(|then| (then.span, then.rule()) == (now.span, now.rule()));
    let (span, repeat) = match (&before.repeat, &after.repeat, &now.repeat) {
        (Some(before), Some(after), Some(repeat)) if same_slots => {
            (now.span, Some(revert_repeat([before, after, repeat]).ok_or(Field::Occurrences)?))
        }
        _ => {
            let in_the_way = series_differences(&after, &now).first().copied().unwrap_or(Field::Time);
            revert([before, after, now].map(|series| (series.span, series.repeat))).ok_or(in_the_way)?
        }
    };
    Ok(Series { details, span, repeat, parties: BTreeMap::new() })
}

fn reverted(states: [&Appointment; 3]) -> Result<Appointment, Field> {
    let [before, after, now] = states;
    let mut guests = now.guests.clone();
    guests.retain(|guest| before.has_guest(&guest.who) || !after.has_guest(&guest.who));
    let uninvited =
        before.guests.iter().filter(|guest| !after.has_guest(&guest.who) && !now.has_guest(&guest.who));
    guests.extend(uninvited.cloned());
    if guests.len() > MAX_GUESTS {
        return Err(Field::Guests);
    }
    guests.sort();
    let mut series = revert_series(states.map(|state| &state.series))?;
    // Making a party is no edit, so its link outlasts every undo.
    series.parties = before.series.parties_in(&series);
    series.parties.extend(now.series.parties_in(&series));
    Ok(Appointment {
        series,
        source: revert(states.map(|state| &state.source)).unwrap_or(&now.source).clone(),
        guests,
        ..now.clone()
    })
}

fn blocked(by: &str) -> Refusal {
    Invalid::new("edit", format!("cannot be undone, because a later edit {by}; undo that one first")).into()
}

fn blocked_by(field: Field) -> Refusal {
    blocked(&format!("changed the appointment's {}", field.in_words()))
}

impl Diary {
    /// All of the edit or none of it. This is an edit too, so undoing it is a redo.
    pub fn undo(&self, edit: EditId) -> Decision<DiaryEvent> {
        let found =
            self.edits.iter().find(|found| found.id == edit).ok_or(Refusal::NotFound("recent edit"))?;
        let (mut put, mut removed) = (vec![], vec![]);
        for (id, change) in &found.changes {
            match (change.before.as_deref(), change.after.as_deref(), self.appointment(*id)) {
                (Some(before), Some(after), Some(now)) => {
                    put.push(reverted([before, after, now]).map_err(blocked_by)?);
                }
                (Some(_), Some(_), None) => return Err(blocked("deleted the appointment")),
                (Some(before), None, None) => put.push(before.clone()),
                (None, Some(after), Some(now)) => match differences(after, now).first() {
                    Some(field) => return Err(blocked_by(*field)),
                    None => removed.push(*id),
                },
                // It is back already, or gone already.
                (_, None, Some(_)) | (None, _, None) => {}
            }
        }
        if self.is_imported_again(&put, &removed) {
            return Err(blocked("imported the appointment again"));
        }
        self.commit(Action::Undo(edit), put, removed)
    }
}
