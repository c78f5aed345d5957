use super::*;
use crate::Point;

const THRICE: &str = "FREQ=WEEKLY;COUNT=3";

#[test]
fn creating_twice_makes_one_even_after_it_was_deleted() {
    let gym = draft("Gym", "2026-03-02 18:00", "");
    let mut diary = diary_with(gym.clone());
    assert_eq!(diary.create(id(1), gym.clone()), Ok(vec![]));
    diary.run(|diary| diary.delete(id(1), 1, Scope::Series));
    assert_eq!(diary.create(id(1), gym), Ok(vec![]));
}

#[test]
fn bad_details_and_times_name_their_field() {
    let field = |change: fn(&mut Details)| {
        let mut draft = draft("Gym", "2026-03-02 18:00", "");
        change(&mut draft.details);
        invalid_field(Diary::default().create(id(1), draft))
    };
    assert_eq!(field(|details| details.title = " ".into()), "title");
    assert_eq!(field(|details| details.notes = Some("a\0".into())), "notes");
    assert_eq!(field(|details| details.passengers = 9), "passengers");
    const NOWHERE: Point = Point { lat: f64::NAN, lon: 0.0 };
    assert_eq!(
        field(|details| details.venue = Some(Venue { name: "X".into(), point: Some(NOWHERE) })),
        "location.lat"
    );
    let now = time("2026-03-02 18:00");
    for (start, end, field) in
        [(now, Time::MIN_UTC, "end"), (now, Time::MAX_UTC, "end"), (Time::MAX_UTC, now, "start")]
    {
        assert_eq!(Span::timed(start, end, ZONE).unwrap_err().field, field);
    }
}

#[test]
fn an_old_version_is_stale_even_after_a_delete_is_undone() {
    let mut diary = diary_with(draft("Gym", "2026-03-02 18:00", ""));
    let swim = draft("Swim", "2026-03-02 18:00", "");
    diary.run(|diary| diary.try_edit(Scope::Series, swim.clone()));
    assert_eq!(diary.try_edit(Scope::Series, swim.clone()), Ok(vec![]));
    assert_eq!(diary.edit(id(1), 1, Scope::Series, swim, id(2)), Err(Refusal::Stale));
    assert_eq!(diary.delete_many(&[(id(1), 1)]), Err(Refusal::Stale));
    diary.run(|diary| diary.delete_many(&[(id(1), 2), (id(1), 2), (id(9), 1)]));
    diary.run(|diary| diary.undo(diary.last_edit()));
    assert_eq!(diary.delete(id(1), 2, Scope::Series), Err(Refusal::Stale));
}

#[test]
fn moving_a_series_keeps_what_was_done_to_single_occurrences() {
    let mut diary = diary_with(draft("Gym", "2026-03-02 18:00", THRICE));
    diary.run(|diary| diary.delete(id(1), 1, Scope::One(time("2026-03-09 18:00"))));
    diary.run(|diary| {
        diary.try_edit(Scope::One(time("2026-03-16 18:00")), draft("Race", "2026-03-16 18:00", ""))
    });
    diary.run(|diary| {
        diary.try_edit(Scope::Series, at_venue(draft("Swim", "2026-03-03 07:00", THRICE), "Pool"))
    });
    assert_eq!(diary.listed(), ["03-03 07:00 Swim", "03-17 07:00 Race"]);
    assert!(diary.year().iter().all(|one| one.details.venue.is_some()));
    let changed = Effect::Changed(vec![Field::Title, Field::Place, Field::Time, Field::Occurrences]);
    assert_eq!(diary.history(Some(id(1)))[0].changes[0].effect, changed);
}

#[test]
fn deleting_the_last_occurrence_deletes_the_series() {
    let mut diary = diary_with(draft("Gym", "2026-03-02 18:00", THRICE));
    diary.run(|diary| diary.delete(id(1), 1, Scope::One(time("2026-03-02 18:00"))));
    diary.run(|diary| diary.delete(id(1), 2, Scope::ThisAndLater(time("2026-03-09 18:00"))));
    assert_eq!(diary.appointments().count(), 0);
}

#[test]
fn an_undo_keeps_later_edits_to_other_fields_and_names_one_in_its_way() {
    let mut diary = diary_with(draft("Gym", "2026-03-02 18:00", THRICE));
    diary.run(|diary| diary.try_edit(Scope::Series, draft("Swim", "2026-03-02 18:00", THRICE)));
    let renamed = diary.last_edit();
    diary.run(|diary| diary.delete(id(1), 2, Scope::One(time("2026-03-09 18:00"))));
    let deleted = diary.last_edit();
    diary.run(|diary| {
        diary.try_edit(Scope::One(time("2026-03-16 18:00")), draft("Swim", "2026-03-16 20:00", ""))
    });

    let mut undone = diary.clone();
    undone.run(|diary| diary.undo(renamed));
    undone.run(|diary| diary.undo(deleted));
    assert_eq!(undone.listed(), ["03-02 18:00 Gym", "03-09 18:00 Gym", "03-16 20:00 Gym"]);
    assert_eq!(undone.undo(deleted), Ok(vec![]));

    diary.run(|diary| diary.try_edit(Scope::Series, draft("Run", "2026-03-02 18:00", THRICE)));
    assert!(diary.undo(renamed).unwrap_err().to_string().contains("changed the appointment's title"));
    assert_eq!(invalid_field(diary.undo(EditId(1))), "edit");
}

#[test]
fn the_history_is_bounded() {
    let mut diary = diary_with(draft("Gym", "2026-03-02 18:00", ""));
    for number in 0..MAX_EDITS {
        diary.run(|diary| diary.try_edit(Scope::Series, draft(&number.to_string(), "2026-03-02 18:00", "")));
    }
    assert_eq!(diary.history(None).len(), MAX_EDITS);
    assert_eq!(diary.undo(EditId(1)), Err(Refusal::NotFound("recent edit")));
}

#[test]
fn search_ignores_case_and_accents_and_wants_every_word() {
    let diary = diary_with(at_venue(draft("Café with Zoë", "2026-03-02 18:00", ""), "Łódź Straße"));
    let count = |query| diary.search(query).unwrap().len();
    assert_eq!([count("CAFE zoe"), count("lodz strasse"), count("café tea")], [1, 1, 0]);
    assert_eq!(diary.search(" ").unwrap_err().field, "query");
}
