use super::*;
use crate::{PartyId, Point, UserId, calendar::Purpose};

const ADA: UserId = UserId(Uuid::from_u128(101));
const BEN: UserId = UserId(Uuid::from_u128(102));
const THRICE: &str = "FREQ=WEEKLY;COUNT=3";

/// Ada organises.
struct Pair {
    ada: Diary,
    ben: Diary,
}

fn dinner(start: &str) -> Draft {
    at_venue(draft("Dinner", start, THRICE), "Luigi's")
}

fn tagged(mut draft: Draft, tag: &str) -> Draft {
    draft.details.tag = Some(tag.into());
    draft
}

impl Pair {
    fn inviting(who: Invitee) -> Self {
        let mut pair =
            Self { ada: diary_with(tagged(dinner("2026-03-02 19:00"), "secret")), ben: Diary::default() };
        assert_eq!(pair.organise(|ada| ada.invite(id(1), ADA, &[who])), [News::Invited]);
        pair
    }

    fn accepted() -> Self {
        let mut pair = Self::inviting(Invitee::User(BEN));
        assert_eq!((pair.ben.invitations().count(), pair.ben.year().len()), (1, 0));
        pair.reply(true);
        pair
    }

    fn reply(&mut self, accept: bool) {
        self.ben.run(|ben| ben.answer(id(1), accept));
        assert_eq!(self.organise(|ada| ada.record_reply(id(1), BEN, accept)), []);
    }

    fn organise(&mut self, command: impl FnOnce(&Diary) -> Decision<DiaryEvent>) -> Vec<News> {
        let before = self.ada.clone();
        let events = self.ada.run(command);
        self.deliver(Diary::deliveries(ADA, &before, &self.ada, &events))
    }

    fn deliver(&mut self, deliveries: Vec<Delivery>) -> Vec<News> {
        self.ben.run(|_| Ok(deliveries.iter().filter_map(|delivery| delivery.event.clone()).collect()));
        self.ada.assert_survives_a_snapshot();
        self.ben.assert_survives_a_snapshot();
        deliveries.into_iter().filter_map(|delivery| delivery.news).collect()
    }

    fn bens_tags(&self) -> Vec<String> {
        self.ben.year().into_iter().map(|one| one.details.tag.unwrap_or_default()).collect()
    }
}

#[test]
fn a_guest_follows_the_organiser_and_keeps_their_own_fields() {
    let mut pair = Pair::accepted();
    assert_eq!(pair.bens_tags(), ["", "", ""]);
    pair.ben.run(|ben| ben.try_edit(Scope::Series, tagged(dinner("2026-03-02 19:00"), "food")));
    pair.ben.run(|ben| {
        ben.try_edit(Scope::One(time("2026-03-16 19:00")), tagged(dinner("2026-03-16 19:00"), "last"))
    });
    let news = pair.organise(|ada| ada.try_edit(Scope::Series, dinner("2026-03-02 20:00")));
    assert_eq!(news, [News::Changed(vec![Field::Time])]);
    assert_eq!(pair.bens_tags(), ["food", "food", "last"]);
    let news = pair.organise(|ada| {
        ada.try_edit(Scope::ThisAndLater(time("2026-03-09 20:00")), dinner("2026-03-10 18:00"))
    });
    assert_eq!(news.len(), 1);
    assert_eq!(pair.ben.listed(), ["03-02 20:00 Dinner", "03-10 18:00 Dinner", "03-17 18:00 Dinner"]);
    assert_eq!(pair.bens_tags()[..2], ["food", "food"]);
}

#[test]
fn a_guest_cannot_change_what_is_shared() {
    let Pair { ben, .. } = Pair::accepted();
    let daily = Draft { rule: Some("FREQ=DAILY".into()), ..dinner("2026-03-02 19:00") };
    for draft in [dinner("2026-03-02 20:00"), draft("Dinner", "2026-03-02 19:00", THRICE), daily] {
        assert_eq!(ben.try_edit(Scope::Series, draft), Err(Refusal::NotOrganiser));
    }
    assert_eq!(ben.delete(id(1), 1, Scope::Series), Err(Refusal::NotOrganiser));
    assert_eq!(ben.invite(id(1), BEN, &[Invitee::User(ADA)]), Err(Refusal::NotOrganiser));
    assert_eq!(ben.link_party(ben.year()[0].id, PartyId::default()), Err(Refusal::NotOrganiser));
}

#[test]
fn points_and_parties_reach_guests_quietly_and_private_edits_not_at_all() {
    let mut pair = Pair::accepted();
    let (point, party, second) =
        (Point { lat: 52.5, lon: 13.4 }, PartyId(Uuid::from_u128(7)), pair.ada.year()[1].id);
    assert_eq!(pair.organise(|ada| ada.record_geocoding("Luigi's", Verdict::Sure(point))), []);
    assert_eq!(pair.organise(|ada| ada.link_party(second, party)), []);
    assert_eq!(pair.ada.link_party(second, PartyId::default()), Ok(vec![]));
    let seen: Vec<_> = pair.ben.year().iter().map(|one| (one.point(), pair.ben.party(one.id))).collect();
    assert_eq!(seen, [(Some(point), None), (Some(point), Some(party)), (Some(point), None)]);

    let (before, mut work) = (pair.ben.clone(), dinner("2026-03-09 19:00"));
    work.details.purpose = Purpose::Work;
    pair.organise(|ada| ada.try_edit(Scope::One(time("2026-03-09 19:00")), work));
    pair.organise(|ada| ada.undo(ada.last_edit()));
    assert_eq!((&pair.ben, pair.ada.party(second)), (&before, Some(party)));
}

#[test]
fn cancelling_uninviting_and_undoing_reach_the_guest() {
    let mut pair = Pair::accepted();
    assert_eq!(pair.organise(|ada| ada.delete(id(1), ada.version(1), Scope::Series)), [News::Cancelled]);
    assert_eq!(pair.ben, Diary::default());
    assert_eq!(pair.organise(|ada| ada.undo(ada.last_edit())), [News::Invited]);
    assert_eq!(pair.ben.year().len(), 3);
    pair.reply(false);
    assert_eq!(pair.ben.year().len(), 0);
    pair.reply(true);
    assert_eq!(pair.organise(|ada| ada.uninvite(id(1), &Invitee::User(BEN))), [News::Uninvited]);
    assert_eq!(pair.ada.record_reply(id(1), BEN, true), Err(Refusal::NotFound("invitation")));
}

#[test]
fn an_address_becomes_a_guest_once_it_is_verified() {
    let mut pair = Pair::inviting(Invitee::Address(" Ben@Example.org".into()));
    assert_eq!(pair.ada.pending_addresses(), ["ben@example.org"].into());
    assert_eq!(pair.organise(|ada| Ok(ada.claim_address("BEN@example.org", BEN))), [News::Invited]);
    assert_eq!((pair.ada.pending_addresses().len(), pair.ben.invitations().count()), (0, 1));
}

#[test]
fn erasing_either_leaves_no_trace_in_the_other() {
    let mut pair = Pair::accepted();
    pair.ben.run(|ben| ben.try_edit(Scope::Series, tagged(dinner("2026-03-02 19:00"), "food")));
    assert_eq!(pair.deliver(pair.ada.farewells(ADA)), [News::Cancelled]);
    assert!(!format!("{:?}", pair.ben).contains("Dinner"));
    assert_eq!(pair.organise(|ada| Ok(ada.forget_guest(BEN))), []);
    assert!(!format!("{:?}", pair.ada).contains(&BEN.to_string()));
}

#[test]
fn an_invitation_cannot_replace_or_remove_the_guests_own_appointment() {
    let own = diary_with(draft("Mine", "2026-03-02 09:00", ""));
    let mut pair = Pair { ada: diary_with(dinner("2026-03-02 19:00")), ben: own.clone() };
    pair.organise(|ada| ada.invite(id(1), ADA, &[Invitee::User(BEN)]));
    pair.deliver(pair.ada.farewells(ADA));
    assert_eq!(pair.ben, own);
}

#[test]
fn guests_are_checked_and_limited() {
    let diary = diary_with(dinner("2026-03-02 19:00"));
    for who in [Invitee::User(ADA), Invitee::Address("ben".into())] {
        assert_eq!(invalid_field(diary.invite(id(1), ADA, &[who])), "email");
    }
    let crowd: Vec<_> =
        (0..=MAX_GUESTS).map(|number| Invitee::Address(format!("{number}@example.org"))).collect();
    assert_eq!(
        diary.invite(id(1), ADA, &crowd),
        Err(Refusal::LimitReached { what: "guests", limit: MAX_GUESTS })
    );
}

#[test]
fn a_party_stays_with_its_occurrence_when_a_move_is_undone() {
    let (mut diary, party) = (diary_with(dinner("2026-03-02 19:00")), PartyId(Uuid::from_u128(7)));
    diary.run(|diary| diary.try_edit(Scope::Series, dinner("2026-03-02 20:00")));
    diary.run(|diary| diary.link_party(diary.year()[1].id, party));
    diary.run(|diary| diary.undo(diary.last_edit()));
    assert_eq!(
        diary.year().iter().map(|one| diary.party(one.id)).collect::<Vec<_>>(),
        [None, Some(party), None]
    );
}

fn receive_dinner(diary: &mut Diary, number: usize, organiser: usize, start: &str) {
    let Draft { details, span, .. } = dinner(start);
    let series = Series::new(details, span, None, &Budget::default()).unwrap();
    let organiser = crate::UserId(Uuid::from_u128(organiser as u128));
    let invitation = Invitation { organiser, reply: Reply::Awaited };
    diary.receive(id(number as u128), invitation, &series, None, time("2026-03-01 08:00"));
}

#[test]
fn a_full_list_of_invitations_drops_only_what_is_over() {
    let mut ben = Diary::default();
    receive_dinner(&mut ben, 0, 0, "2026-02-01 19:00");
    (1..=MAX_INVITATIONS + 1).for_each(|number| receive_dinner(&mut ben, number, number, "2026-03-02 19:00"));
    assert!(ben.appointments().map(|copy| copy.id).eq((1..=MAX_INVITATIONS as u128).map(id)));
}

#[test]
fn one_organiser_cannot_crowd_out_the_others() {
    let mut ben = Diary::default();
    (1..=600).for_each(|number| receive_dinner(&mut ben, number, 1, "2026-03-02 19:00"));
    receive_dinner(&mut ben, 601, 2, "2026-03-02 19:00");
    assert!(ben.appointments().map(|copy| copy.id).eq((1..=500).chain([601]).map(id)));
}
