use super::*;

const CLUB: SubscriptionId = SubscriptionId(Uuid::from_u128(50));
const FEED: Origin = Origin::Subscription(CLUB);

/// An empty UID is none.
fn event(uid: &str, Draft { details, span, rule }: Draft) -> Imported {
    let rule = rule.map(|rule| Rule::parse(&rule, span.clock(), ZONE).unwrap());
    let repeat = rule.map(|rule| Repeat { rule: Some(rule), ..Repeat::default() });
    let series = Box::new(Series::new(details, span, repeat, &Budget::default()).unwrap());
    Imported::Event { uid: Some(uid.to_owned()).filter(|uid| !uid.is_empty()), series }
}

fn plain(uid: &str) -> Imported {
    event(uid, draft(uid, "2026-03-02 18:00", ""))
}

/// Created, updated, unchanged and removed.
fn import(diary: &mut Diary, origin: Origin, events: &[Imported]) -> [usize; 4] {
    let mut unused = (1..).map(id).filter(|id| diary.last_version(*id).is_none());
    let (events, counts) = diary.import(origin, events.to_vec(), || unused.next().unwrap()).unwrap();
    diary.run(|_| Ok(events));
    diary.assert_survives_a_snapshot();
    [counts.created, counts.updated, counts.unchanged, counts.removed]
}

fn subscribed() -> Diary {
    let mut diary = Diary::default();
    diary.run(|diary| diary.subscribe(CLUB, " WEBCAL://Example.org/club.ics", None));
    diary
}

#[test]
fn importing_again_takes_the_calendars_changes_and_keeps_the_users() {
    let mut diary = Diary::default();
    let no_uid = event("", draft("Bins", "2026-03-01 07:00", ""));
    let file = [event("a", draft("Choir", "2026-03-02 18:00", "")), no_uid.clone(), no_uid];
    assert_eq!(import(&mut diary, Origin::File, &file), [2, 0, 1, 0]);
    let mut own = at_venue(draft("Choir", "2026-03-02 18:00", ""), "Chapel");
    own.details.tag = Some("music".into());
    diary.run(|diary| diary.try_edit(Scope::Series, own.clone()));
    let before = diary.clone();
    assert_eq!(import(&mut diary, Origin::File, &file), [0, 0, 3, 0]);
    assert_eq!(diary, before);

    assert_eq!(
        import(&mut diary, Origin::File, &[event("a", draft("Concert", "2026-03-02 20:00", ""))]),
        [0, 1, 0, 0]
    );
    assert_eq!(diary.listed(), ["03-01 07:00 Bins", "03-02 20:00 Concert"]);
    assert_eq!(diary.year()[1].details, Details { title: "Concert".into(), ..own.details });
    diary.run(|diary| diary.undo(diary.last_edit()));
    assert_eq!(diary.year(), before.year());
    assert_eq!(import(&mut diary, Origin::File, &[Imported::Cancelled { uid: "a".into() }]), [0, 0, 0, 1]);
}

#[test]
fn a_subscription_removes_what_has_gone_but_not_what_is_broken_or_cut_off() {
    let mut diary = subscribed();
    import(&mut diary, Origin::File, &[plain("own"), plain("a")]);
    assert_eq!(import(&mut diary, FEED, &[plain("a"), plain("b"), plain("c")]), [2, 0, 1, 0]);
    assert_eq!(import(&mut diary, FEED, &[Imported::CutShort]), [0; 4]);
    assert_eq!(
        import(&mut diary, FEED, &[plain("a"), Imported::Unreadable { uid: "b".into() }]),
        [0, 0, 1, 1]
    );
    diary.run(|diary| diary.unsubscribe(CLUB));
    assert_eq!(diary.listed(), ["03-02 18:00 own"]);
    assert_eq!(diary.import(FEED, vec![], || id(9)), Err(Refusal::NotFound("subscription")));
}

#[test]
fn what_the_user_deleted_stays_out_of_a_subscription_until_that_is_undone() {
    let mut diary = subscribed();
    import(&mut diary, FEED, &[plain("a")]);
    diary.run(|diary| diary.delete(id(1), 1, Scope::Series));
    assert_eq!(import(&mut diary, FEED, &[plain("a")]), [0, 0, 1, 0]);
    diary.run(|diary| diary.undo(diary.last_edit()));
    assert_eq!(import(&mut diary, FEED, &[event("a", draft("New", "2026-03-02 18:00", ""))]), [0, 1, 0, 0]);
}

#[test]
fn neither_a_split_nor_an_undo_doubles_an_imported_series() {
    let choir = |start| draft("Choir", start, "FREQ=WEEKLY;COUNT=2");
    let mut diary = Diary::default();
    import(&mut diary, Origin::File, &[event("a", choir("2026-03-02 18:00"))]);
    diary.run(|diary| {
        diary.try_edit(Scope::ThisAndLater(time("2026-03-09 18:00")), choir("2026-03-09 19:00"))
    });
    import(&mut diary, Origin::File, &[event("a", choir("2026-03-02 18:00"))]);
    assert_eq!(diary.listed(), ["03-02 18:00 Choir", "03-09 19:00 Choir"]);
    let later = [event("a", choir("2026-03-02 20:00"))];
    import(&mut diary, Origin::File, &later);
    assert_eq!(diary.listed(), ["03-02 20:00 Choir", "03-09 20:00 Choir"]);

    diary.run(|diary| diary.delete(id(1), diary.version(1), Scope::Series));
    let deleted = diary.last_edit();
    import(&mut diary, Origin::File, &later);
    assert_eq!(invalid_field(diary.undo(deleted)), "edit");
}

#[test]
fn a_full_diary_is_one_edit_and_takes_no_more() {
    let mut diary = Diary::default();
    let events: Vec<_> = (0..MAX_APPOINTMENTS).map(|number| plain(&number.to_string())).collect();
    import(&mut diary, Origin::File, &events);
    assert_eq!(diary.history(None).iter().map(|edit| edit.count).collect::<Vec<_>>(), [MAX_APPOINTMENTS]);
    let full = Refusal::LimitReached { what: "appointments", limit: MAX_APPOINTMENTS };
    assert_eq!(diary.create(id(0), draft("More", "2026-03-02 18:00", "")), Err(full));
    diary.run(|diary| diary.undo(EditId(1)));
    assert_eq!(diary.appointments().count(), 0);
}

#[test]
fn subscriptions_are_checked_and_record_only_news() {
    let mut diary = subscribed();
    let Subscription { url, name, .. } = diary.subscription(CLUB).unwrap().clone();
    assert_eq!([&*url, &*name], ["https://example.org/club.ics", "example.org"]);
    for url in [&*url, "ftp://example.org/a.ics", "example.org", "https://"] {
        assert_eq!(invalid_field(diary.subscribe(SubscriptionId::default(), url, None)), "url");
    }
    let outcomes = [Ok(false), Ok(false), Ok(true), Err("timed out"), Err("timed out"), Ok(false)];
    assert_eq!(
        outcomes.map(|outcome| diary.run(|diary| diary.record_fetch(CLUB, outcome)).len()),
        [1, 0, 1, 1, 0, 1]
    );
    let another = |diary: &Diary, number: usize| {
        diary.subscribe(SubscriptionId(Uuid::from_u128(number as u128)), &format!("{url}?{number}"), None)
    };
    (1..MAX_SUBSCRIPTIONS).for_each(|number| drop(diary.run(|diary| another(diary, number))));
    assert!(matches!(another(&diary, 0), Err(Refusal::LimitReached { .. })));
}

#[test]
fn the_feeds_secret_is_replaced_and_revoked() {
    let mut diary = Diary::default();
    for secret in [SecretHash([1; 32]), SecretHash([2; 32])] {
        diary.run(|diary| Ok(diary.publish_feed(secret)));
        assert_eq!(diary.feed_secret(), Some(secret));
    }
    diary.run(|diary| Ok(diary.revoke_feed()));
    assert_eq!((diary.feed_secret(), diary.revoke_feed()), (None, vec![]));
}
