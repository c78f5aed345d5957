//! Edits against a model that keeps each occurrence by itself.

use proptest::{
    prelude::*,
    sample::{Index, select},
};

use super::*;

const RULES: [&str; 5] = [
    "FREQ=DAILY;COUNT=12",
    "FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR;COUNT=9",
    "FREQ=WEEKLY;UNTIL=20260601T000000Z",
    "FREQ=MONTHLY;BYDAY=-2MO,1TU;COUNT=7",
    "FREQ=MONTHLY",
];

#[derive(Clone, Copy, Debug)]
enum Step {
    DeleteOne,
    DeleteLater,
    DeleteSeries,
    MoveOne,
    TagLater,
    TagSeries,
    Undo,
}

#[derive(Clone, Debug, PartialEq)]
struct Row {
    start: Time,
    series: AppointmentId,
    slot: Time,
    title: String,
    tag: Option<String>,
}

fn rows(diary: &Diary) -> Vec<Row> {
    let row = |one: Occurrence| Row {
        start: one.start,
        series: one.id.appointment,
        slot: one.id.slot.unwrap(),
        title: one.details.title,
        tag: one.details.tag,
    };
    diary.year().into_iter().map(row).collect()
}

/// The draft that changes nothing from `slot` on.
fn draft_from(series: &Series, slot: NaiveDateTime) -> Draft {
    Draft {
        details: series.details.clone(),
        span: series.span.starting(slot),
        rule: series.rule().map(Rule::to_string),
    }
}

fn take(step: Step, diary: &mut Diary, model: &mut Vec<Row>, picked: &Row, number: u128) {
    let Appointment { version, series, .. } = diary.appointment(picked.series).unwrap().clone();
    let slot = picked.slot.with_timezone(&ZONE).naive_local();
    let edit = |diary: &mut Diary, scope, draft| {
        diary.run(|diary| diary.edit(picked.series, version, scope, draft, id(number)))
    };
    let delete = |diary: &mut Diary, scope| diary.run(|diary| diary.delete(picked.series, version, scope));
    let is_later = |row: &Row| row.series == picked.series && row.slot >= picked.slot;
    let tag = Some(format!("tag {number}"));
    match step {
        Step::DeleteOne => {
            delete(diary, Scope::One(picked.slot));
            model.retain(|row| row != picked);
        }
        Step::DeleteLater => {
            delete(diary, Scope::ThisAndLater(picked.slot));
            model.retain(|row| !is_later(row));
        }
        Step::DeleteSeries => {
            delete(diary, Scope::Series);
            model.retain(|row| row.series != picked.series);
        }
        Step::MoveOne => {
            let mut draft = draft_from(&series, slot + TimeDelta::hours(26));
            draft.details.title = "Moved".into();
            let row = model.iter_mut().find(|row| *row == picked).unwrap();
            (row.start, row.title) = (draft.span.times(ZONE).0, "Moved".into());
            edit(diary, Scope::One(picked.slot), draft);
        }
        Step::TagLater => {
            let mut draft = draft_from(&series, slot);
            draft.details.tag.clone_from(&tag);
            edit(diary, Scope::ThisAndLater(picked.slot), draft);
            let splits = model.iter().any(|row| row.series == picked.series && row.slot < picked.slot);
            for row in model.iter_mut().filter(|row| is_later(row)) {
                if row == picked {
                    (row.start, row.title) = (row.slot, "Gym".into());
                }
                (row.tag, row.series) = (tag.clone(), if splits { id(number) } else { row.series });
            }
        }
        Step::TagSeries => {
            let mut draft = draft_from(&series, series.span.start());
            draft.details.tag.clone_from(&tag);
            edit(diary, Scope::Series, draft);
            model
                .iter_mut()
                .filter(|row| row.series == picked.series)
                .for_each(|row| row.tag.clone_from(&tag));
        }
        Step::Undo => unreachable!(),
    }
    model.sort_by_key(|row| (row.start, row.series, row.slot));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn edits_splits_and_undos_match_the_model(
        rule in select(&RULES[..]),
        steps in prop::collection::vec((select(&[
            Step::DeleteOne, Step::DeleteLater, Step::DeleteSeries, Step::MoveOne, Step::MoveOne,
            Step::TagLater, Step::TagLater, Step::TagSeries, Step::Undo, Step::Undo,
        ][..]), any::<Index>()), 1..12),
    ) {
        let mut diary = diary_with(draft("Gym", "2026-03-23 18:00", rule));
        let mut model = rows(&diary);
        let mut earlier = vec![];
        for (number, (step, pick)) in (2..).zip(steps) {
            if let Step::Undo = step {
                let Some((edit, before)) = earlier.pop() else { continue };
                diary.run(|diary| diary.undo(edit));
                model = before;
            } else if !model.is_empty() {
                let (before, last_edit) = (model.clone(), diary.last_edit());
                take(step, &mut diary, &mut model, pick.get(&before), number);
                earlier.extend((diary.last_edit() != last_edit).then(|| (diary.last_edit(), before)));
            }
            prop_assert_eq!(&rows(&diary), &model);
        }
        diary.assert_survives_a_snapshot();
    }
}
