use super::*;
use crate::{
    journey::{
        Itinerary, Means, When,
        tests::{north, second, two_buses, walk},
    },
    notice::Notice,
    tracking::Location,
};

static USUAL: Means = Means { modes: Vec::new(), wheelchair: false, max_walk_m: None, park: false };

/// Ada and Ben are due at the end of [`two_buses`], which leaves at second 0, just as it arrives.
struct Outing {
    party: Party,
    own_fix: Option<Location>,
}

impl Outing {
    fn new() -> Self {
        let plan = Plan { destination: north(4_200.0), ..plan(second(1_140)) };
        let mut state = None;
        for event in [Created { party: PartyId(Uuid::nil()), leader: ADA, plan }, Joined { user: BEN }] {
            Party::evolve(&mut state, &event, second(-7_200));
        }
        let mut outing = Self { party: state.unwrap(), own_fix: None };
        outing.ben_is_at(0.0, -3_600);
        outing.plan(Some(two_buses()), -3_600);
        outing
    }

    fn ben(&self) -> &Member {
        self.party.member(BEN).unwrap()
    }

    fn own(&self) -> Circumstances<'static> {
        Circumstances { location: self.own_fix, home: None, means: &USUAL }
    }

    fn ben_is_at(&mut self, north_m: f64, at_s: i64) {
        let (point, at) = (north(north_m), second(at_s));
        self.party.observe(BEN, &Fix::new(point.lat, point.lon, at).unwrap(), at);
        self.own_fix = Some(Location { point, at, accuracy_m: None });
    }

    fn needs_trip(&self, at_s: i64) -> bool {
        self.party.needs_trip(self.ben(), self.own(), second(at_s))
    }

    fn ask(&self, at_s: i64) -> TripAsk {
        self.party.trip_ask(self.ben(), self.own(), second(at_s)).unwrap()
    }

    fn plan(&mut self, found: Option<Itinerary>, at_s: i64) {
        let events = self.party.record_trip(&self.ask(at_s), found, second(at_s));
        events.iter().for_each(|event| self.party.apply(event, second(at_s)));
    }

    /// The notices about trips that are due, and for whom.
    fn tick(&mut self, at_s: i64) -> Vec<(UserId, Notice)> {
        let mut notices = Vec::new();
        while let Some(event) = self.party.due(second(at_s)) {
            notices.extend(self.party.notices_for(&event));
            self.party.apply(&event, second(at_s));
        }
        notices.retain(|(_, notice)| !matches!(notice, Notice::PartyReminder { .. }));
        notices
    }
}

fn on_foot(depart_s: i64) -> Option<Itinerary> {
    Itinerary::of(vec![walk(0.0, 4_200.0, depart_s, depart_s + 3_000)], None)
}

#[test]
fn the_reminder_comes_once_ten_minutes_before_leave_by() {
    let mut outing = Outing::new();
    assert_eq!(outing.tick(-601), []);
    let told = outing.tick(-600);
    assert!(
        matches!(&told[..], [(BEN, Notice::PartyLeaveSoon { leave_by, ride: Some(_), .. })] if *leave_by == second(0))
    );
    assert_eq!(outing.tick(-300), []);
}

#[test]
fn someone_who_stays_home_is_reported_to_everyone_once() {
    let mut outing = Outing::new();
    outing.tick(-600);
    assert!(!outing.needs_trip(100), "their phone may not have reported yet");
    assert!(outing.needs_trip(151));
    outing.ben_is_at(5.0, 61);
    assert!(outing.needs_trip(62));
    outing.plan(on_foot(62), 62);
    let late =
        Notice::PartyLate { party: outing.party.mention(), user: BEN, eta: second(3_062), has_left: false };
    assert_eq!(outing.tick(62), [(ADA, late.clone()), (BEN, late)]);
    assert!(!outing.needs_trip(200) && outing.needs_trip(250));
    outing.plan(on_foot(250), 250);
    assert_eq!(outing.tick(250), []);
}

#[test]
fn someone_who_keeps_to_their_plan_is_never_replanned_or_reported() {
    let mut outing = Outing::new();
    outing.tick(-600);
    for (north_m, at_s) in [
        (60.0, 45),
        (140.0, 105),
        (400.0, 295),
        (1_400.0, 430),
        (2_400.0, 600),
        (3_400.0, 850),
        (4_200.0, 1_150),
    ] {
        assert!(!outing.needs_trip(at_s), "at {at_s}");
        outing.ben_is_at(north_m, at_s);
        assert_eq!(outing.tick(at_s), []);
    }
    assert_eq!(outing.ben().footprint.arrived_at, Some(second(1_150)));
}

#[test]
fn a_bus_that_falls_behind_makes_its_rider_late() {
    let mut outing = Outing::new();
    outing.tick(-600);
    outing.ben_is_at(2_900.0, 780 + 200);
    let told = outing.tick(980);
    assert!(
        matches!(told[0], (ADA, Notice::PartyLate { user: BEN, eta, has_left: true, .. }) if eta == second(1_340))
    );
}

#[test]
fn only_a_material_move_replans_long_before_leaving() {
    let mut outing = Outing::new();
    outing.ben_is_at(300.0, -3_000);
    assert!(!outing.needs_trip(-3_000));
    outing.ben_is_at(600.0, -2_900);
    assert!(outing.needs_trip(-2_900));
    assert_eq!(outing.ask(-2_900).ask.when, When::ArriveBy(second(1_140)));
}

#[test]
fn a_paused_members_trip_is_theirs_alone_even_if_it_was_asked_for_before() {
    let mut outing = Outing::new();
    let asked_before = outing.ask(-3_000);
    outing.party.apply(&SharingPaused { user: BEN }, second(-2_999));
    assert_eq!(outing.party.record_trip(&asked_before, Some(two_buses()), second(-2_998)), []);
    assert!(outing.needs_trip(-2_998));
    outing.plan(on_foot(0), -2_998);
    assert!(outing.ben().trip_seen_by(Some(BEN)).is_some() && outing.ben().trip_seen_by(Some(ADA)).is_none());
    assert!(matches!(outing.tick(-10)[..], [(BEN, Notice::PartyLeaveSoon { .. })]));

    outing.party.apply(&SharingResumed { user: BEN }, second(0));
    assert_eq!(outing.ask(1).start.source, StartSource::Private);
}

#[test]
fn a_new_goal_replans_everyone_and_voids_answers_for_the_old_one() {
    let mut outing = Outing::new();
    let asked_before = outing.ask(-3_000);
    let later = Plan { arrive_by: second(5_000), ..outing.party.plan.clone() };
    outing.party.apply(&PlanChanged { plan: later }, second(-2_999));
    assert!(outing.ben().footprint.trip.is_none() && outing.needs_trip(-2_998));
    assert_eq!(outing.party.record_trip(&asked_before, Some(two_buses()), second(-2_998)), []);
}

#[test]
fn an_option_from_somewhere_else_cannot_be_chosen() {
    let outing = Outing::new();
    let choose = |option: Option<Itinerary>| {
        outing.party.choose_trip(&outing.ask(-3_000), option.unwrap(), second(-3_000))
    };
    assert_eq!(choose(on_foot(-2_000)).unwrap().len(), 1);
    assert!(choose(Itinerary::of(vec![walk(900.0, 4_200.0, 0, 900)], None)).is_err());
    assert!(choose(on_foot(-3_100)).is_err());
}
