use super::*;
use crate::{
    FeedbackId,
    bus::{Tally, operations::rider::*},
    city::Load,
};

#[derive(Default)]
struct Scene {
    rider: Rider,
    demand: Demand,
}

impl Scene {
    fn waiting() -> Self {
        let mut scene = Self::default();
        scene.commit(scene.ask(&ASK, &FACTS, 0).unwrap(), 0);
        scene
    }

    fn ask(&self, ask: &Ask, facts: &StopFacts, at: i64) -> Result<Changes, Refusal> {
        self.rider.request(request_id(1), ask, facts, &self.demand, minute(at))
    }

    fn commit(&mut self, changes: Changes, at: i64) {
        commit_both(&mut self.rider, &mut self.demand, changes, at);
    }

    fn tick(&mut self, coming: &[ComingBus], arrival: Option<Arrival>, at: i64) -> Option<Tell> {
        let due = self.rider.due(coming, arrival.as_ref(), minute(at));
        self.commit(due.changes, at);
        due.tell
    }

    fn answer(&mut self, on_board: bool, at: i64) {
        self.commit(self.rider.answer(request_id(1), on_board, minute(at)).unwrap(), at);
    }

    fn report(&mut self, topic: Topic, at: i64) -> Result<FeedbackId, Refusal> {
        let id = FeedbackId(Uuid::from_u128(at as u128));
        let report =
            Report { topic, text: Some("secret".into()), route_id: Some("red".into()), stop_id: None };
        self.commit(self.rider.give_feedback(id, &report, |id| id == "red", minute(at))?, at);
        Ok(id)
    }

    fn stage(&self, at: i64) -> Stage {
        self.rider.latest_request().unwrap().stage(minute(at))
    }

    fn tally(&self) -> Tally {
        self.demand.history().by_stop(minute(0)..minute(300))["a"]
    }
}

const EMERGENCY: Topic = Topic::Emergency { position: Some(STOP), named: true };

#[test]
fn a_request_must_be_made_near_the_stop_with_a_capped_allowance() {
    let from = |north_m, accuracy_m| {
        Scene::default().ask(&Ask { location: STOP.offset(north_m, 0.0), accuracy_m, ..ASK }, &FACTS, 0)
    };
    assert!(from(149.0, Some(-5.0)).is_ok() && from(249.0, Some(5000.0)).is_ok());
    for (north_m, accuracy_m) in [(151.0, None), (151.0, Some(f64::NAN)), (251.0, Some(f64::INFINITY))] {
        assert_eq!(cause(from(north_m, accuracy_m)), "location");
    }
}

#[test]
fn the_route_must_serve_the_stop_and_then_the_destination() {
    let (scene, after) = (Scene::default(), ["b".to_owned(), "a".to_owned()]);
    assert_eq!(cause(scene.ask(&ASK, &StopFacts { served: false, ..FACTS }, 0)), "route_id");
    let to =
        |to| scene.ask(&Ask { to_stop_id: Some(to), ..ASK }, &StopFacts { stops_after: &after, ..FACTS }, 0);
    assert!(to("b").is_ok());
    assert_eq!([cause(to("a")), cause(to("z"))], ["to_stop_id"; 2]);
}

#[test]
fn cancelling_does_not_reset_the_twenty_minutes() {
    let mut scene = Scene::waiting();
    assert_eq!(cause(scene.ask(&ASK, &FACTS, 20)), "already_waiting");
    scene.commit(scene.rider.cancel(request_id(1)).unwrap(), 1);
    assert_eq!(scene.demand.waiting(), 0);
    assert_eq!(scene.ask(&ASK, &FACTS, 5), Err(Refusal::TooSoon { retry_after: TimeDelta::minutes(15) }));
    assert!(scene.ask(&ASK, &FACTS, 20).is_ok());
}

#[test]
fn a_rider_is_told_once_then_asked_and_silence_counts_as_boarded() {
    let mut scene = Scene::waiting();
    assert_eq!(scene.tick(&[coming("7", 5)], Some(arrival("6", -1)), 1), None);
    let untracked = ComingBus { vehicle_id: None, ..coming("7", 5) };
    assert!(matches!(scene.tick(&[untracked], None, 3), Some(Tell::Arriving { .. })));
    assert_eq!(scene.stage(3), Stage::Arriving);
    assert_eq!(scene.tick(&[coming("7", 5)], None, 4), None);
    assert_eq!(scene.tick(&[coming("7", 21)], None, 20), None, "a bus that is stuck is not news");
    assert!(matches!(scene.tick(&[], Some(arrival("7", 21)), 21), Some(Tell::AreYouOnBoard { .. })));
    assert_eq!(scene.tick(&[], Some(arrival("7", 21)), 23), None);
    assert_eq!(scene.stage(23), Stage::Asked);
    scene.tick(&[], None, 24);
    assert_eq!(scene.stage(24), Stage::Ended(Outcome::PresumedBoarded));
    assert_eq!(scene.tally(), Tally { requests: 1, boarded: 1, left_behind: 0 });
}

#[test]
fn being_left_behind_counts_once_for_each_bus() {
    let mut scene = Scene::waiting();
    scene.tick(&[], Some(arrival("7", 5)), 5);
    scene.answer(false, 5);
    scene.answer(false, 6);
    assert_eq!(scene.tick(&[coming("7", 6)], Some(arrival("7", 6)), 6), None);
    assert_eq!((scene.stage(6), scene.tally().left_behind), (Stage::Waiting, 1));
    assert!(scene.tick(&[], Some(arrival("8", 7)), 7).is_some());
    scene.answer(false, 7);
    assert!(scene.tick(&[coming("7", 30)], None, 29).is_some(), "it has come round again");
    scene.answer(true, 30);
    scene.answer(true, 30);
    assert_eq!(scene.tally(), Tally { requests: 1, boarded: 1, left_behind: 2 });
    assert_eq!(cause(scene.rider.answer(request_id(1), false, minute(31))), "request_ended");
}

#[test]
fn answering_before_the_tracker_sees_the_bus_is_not_counted_twice() {
    let mut scene = Scene::waiting();
    scene.tick(&[coming("7", 5)], None, 4);
    scene.answer(false, 5);
    assert_eq!(scene.tick(&[], Some(arrival("7", 6)), 6), None);
}

#[test]
fn untracked_buses_can_leave_a_rider_behind_and_the_request_lapses_at_last() {
    let mut scene = Scene::waiting();
    for at in [10, 11, 20] {
        scene.answer(false, at);
    }
    assert_eq!(scene.tick(&[], None, 79), None);
    assert_eq!(scene.tick(&[], None, 80), Some(Tell::Lapsed));
    assert_eq!(
        (scene.demand.waiting(), scene.tally()),
        (0, Tally { requests: 1, boarded: 0, left_behind: 2 })
    );
}

#[test]
fn comments_neither_block_nor_push_out_an_emergency() {
    let mut scene = Scene::default();
    let first = scene.report(EMERGENCY, 0).unwrap();
    for day in 0..3 {
        (1..=20).for_each(|at| assert!(scene.report(Topic::Comment, day * 1500 + at).is_ok()));
    }
    assert!(matches!(scene.report(Topic::Comment, 3030), Err(Refusal::TooSoon { .. })));
    scene.report(EMERGENCY, 3030).unwrap();
    assert_eq!(scene.rider.feedback().len(), MAX_FEEDBACK_KEPT + 2);
    let events = scene.rider.acknowledge(first).unwrap();
    commit(&mut scene.rider, &events, 3031);
    assert_eq!(scene.rider.feedback()[0].acknowledged_at, Some(minute(3031)));
    assert_eq!(scene.rider.acknowledge(first), Ok(vec![]));
    assert_eq!(scene.demand, Demand::default());
    assert_snapshots(&scene.rider);
}

#[test]
fn crowding_reaches_the_route_as_a_rationed_count() {
    let (mut scene, crowded) = (Scene::default(), Topic::Crowding { load: Load::Crowded });
    scene.report(crowded, 0).unwrap();
    assert_eq!(scene.report(crowded, 2), Err(Refusal::TooSoon { retry_after: TimeDelta::minutes(3) }));
    scene.report(crowded, 5).unwrap();
    assert_eq!(scene.demand.history().crowding(minute(0)..minute(10)).crowded, 2);
}

#[test]
fn following_is_bounded_and_repeatable() {
    let mut rider = Rider::default();
    for route in 0..MAX_FOLLOWED_ROUTES {
        let events = rider.follow(&route.to_string()).unwrap();
        commit(&mut rider, &events, 0);
    }
    assert_eq!(rider.follow("0"), Ok(vec![]));
    assert!(matches!(rider.follow("red"), Err(Refusal::LimitReached { .. })));
    let events = rider.unfollow("0");
    commit(&mut rider, &events, 0);
    assert!(rider.unfollow("0").is_empty() && rider.follow("red").is_ok());
}

#[test]
fn an_emergency_is_taken_whatever_is_wrong_with_it() {
    let topic = Topic::Emergency { position: Some(crate::Point { lat: 91.0, lon: 0.0 }), named: true };
    let sent = Report {
        topic,
        text: Some("help\0".repeat(600)),
        route_id: Some("gone".into()),
        stop_id: Some("x".repeat(9999)),
    };
    let mut scene = Scene::default();
    scene.commit(scene.rider.give_feedback(FeedbackId(Uuid::nil()), &sent, |_| false, minute(0)).unwrap(), 0);
    let topic = Topic::Emergency { position: None, named: true };
    assert_eq!(
        scene.rider.feedback()[0].report,
        Report { topic, text: Some("help".repeat(500)), route_id: None, stop_id: None }
    );
}
