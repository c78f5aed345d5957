use super::*;
use crate::Point;

const HERE: Point = Point { lat: 52.5, lon: 13.4 };
const THERE: Point = Point { lat: 52.6, lon: 13.4 };

fn candidate(name: &str, detail: &str, point: Point) -> Candidate {
    Candidate { name: name.into(), detail: Some(detail.into()), point }
}

fn coffee(place: &str) -> Draft {
    at_venue(draft("Coffee", "2026-03-02 10:00", ""), place)
}

#[test]
fn the_geocoder_is_sure_of_one_full_match_only() {
    let branches =
        vec![candidate("Café Einstein", "Mitte", HERE), candidate("Cafe Einstein", "Pankow", THERE)];
    assert_eq!(judge("cafe einstein, Pankow", branches.clone()), Verdict::Sure(THERE));
    assert_eq!(judge("Cafe Einstein", branches.clone()), Verdict::Unsure(branches.clone()));
    assert_eq!(judge("Cafe", branches[..1].to_vec()), Verdict::Unsure(branches[..1].to_vec()));
    let entrances = vec![candidate("Zoo", "North", HERE), candidate("Zoo", "South", HERE.offset(100.0, 0.0))];
    assert_eq!(judge("Zoo", entrances), Verdict::Sure(HERE));
    assert_eq!(judge("Zoo", vec![]), Verdict::NotFound);
}

#[test]
fn each_real_place_waits_once() {
    let names =
        ["Café Rex", "cafe  rex.", "Microsoft Teams Meeting", "https://example.org/j/1", "Zoom", "Zoom Bar"];
    let mut diary = Diary::default();
    for (number, name) in (1..).zip(names) {
        diary.run(|diary| diary.create(id(number), coffee(name)));
    }
    assert_eq!(diary.unplaced(), ["Café Rex", "Zoom Bar"]);
    let events = diary.run(|diary| diary.record_geocoding("Café Rex", Verdict::Sure(HERE)));
    assert_eq!((diary.touched(&events), diary.unplaced()), ([id(1), id(2)].into(), vec!["Zoom Bar"]));
}

#[test]
fn an_answer_applies_everywhere_and_is_no_edit() {
    let mut diary = diary_with(coffee("Rex"));
    let candidates = vec![candidate("Rex Cinema", "Mitte", HERE)];
    diary.run(|diary| diary.record_geocoding("Rex", judge("Rex", candidates.clone())));
    assert_eq!((diary.place_questions(), diary.year()[0].point()), (vec![("Rex", &candidates[..])], None));
    diary.run(|diary| diary.answer_place("Rex", Some(HERE)));
    assert_eq!(diary.record_geocoding("Rex", Verdict::Sure(THERE)), Ok(vec![]));
    assert_eq!((diary.version(1), diary.history(None).len(), diary.place_questions().len()), (1, 1, 0));

    let as_shown = Draft { details: diary.year()[0].details.clone(), ..coffee("Rex") };
    assert_eq!(diary.try_edit(Scope::Series, as_shown), Ok(vec![]));
    diary.run(|diary| diary.create(id(2), coffee("REX")));
    assert_eq!(diary.year().iter().map(Occurrence::point).collect::<Vec<_>>(), [Some(HERE); 2]);
    diary.run(|diary| diary.answer_place("Rex", None));
    assert_eq!((diary.year()[0].point(), diary.unplaced().len()), (None, 0));
    diary.assert_survives_a_snapshot();
}
