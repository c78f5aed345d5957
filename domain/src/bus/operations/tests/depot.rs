use super::*;
use crate::{AnnouncementId, Decision, DeviceId, DispatchId, bus::operations::depot::*};

fn act(depot: &mut Depot, at: i64, command: impl Fn(&Depot, Time) -> Decision<DepotEvent>) {
    let events = command(depot, minute(at)).unwrap();
    commit(depot, &events, at);
}

fn dispatch_id(number: u128) -> DispatchId {
    DispatchId(Uuid::from_u128(number))
}

#[test]
fn one_click_sends_the_best_free_spare_and_never_one_that_is_out() {
    let mut depot = depot_of(&[
        Vehicle { capacity: Some(90), ..spare("big") },
        Vehicle { usual_route_id: Some("red".into()), ..spare("usual") },
        Vehicle { out_of_service: true, ..spare("broken") },
        Vehicle { spare: false, ..spare("regular") },
    ]);
    for number in [1, 2] {
        act(&mut depot, 0, |depot, now| depot.dispatch(dispatch_id(number), &ORDER, now));
    }
    assert_eq!(Vec::from_iter(depot.dispatches(minute(0)).map(|out| &out.vehicle_id)), ["usual", "big"]);
    let refused =
        |vehicle_id| cause(depot.dispatch(dispatch_id(3), &Order { vehicle_id, ..ORDER }, minute(1)));
    assert_eq!(
        [None, Some("big"), Some("broken"), Some("regular")].map(refused),
        ["no_spare", "already_out", "out_of_service", "not_a_spare"]
    );
    assert_eq!(cause(depot.remove_vehicle("big", minute(1))), "already_out");
    assert_snapshots(&depot);

    act(&mut depot, 2, |depot, _| Ok(depot.end_dispatch(dispatch_id(1))));
    assert_eq!(depot.free_spares("red", minute(2)).len(), 1);
    assert!(depot.while_in_service(["usual"]).free_spares("red", minute(2)).is_empty());
    assert_eq!(depot.due(minute(63)).events, []);
    assert_eq!(
        depot.due(minute(64)).events,
        [DepotEvent::DispatchEnded { id: dispatch_id(2), by_manager: false }]
    );
    act(&mut depot, 3, |depot, now| {
        depot.save_vehicle(&Vehicle { out_of_service: true, ..spare("big") }, now)
    });
    assert_eq!(depot.dispatches(minute(3)).count(), 0);
}

#[test]
fn a_tracker_is_bound_to_one_vehicle() {
    let tracked = |id| Vehicle { device: Some(DeviceId::default()), ..spare(id) };
    let depot = depot_of(&[tracked("1")]);
    assert_eq!(depot.vehicle_of_device(DeviceId::default()), Some(&tracked("1")));
    assert_eq!(depot.save_vehicle(&tracked("1"), minute(0)), Ok(vec![]));
    assert_eq!(cause(depot.save_vehicle(&tracked("2"), minute(0))), "device_bound");
}

#[test]
fn settings_are_checked() {
    let configure = |phone: &str, default_capacity| {
        Depot::default().configure(&Settings {
            safety_phone: Some(phone.into()),
            default_capacity,
            spares_start: None,
        })
    };
    assert!(configure("911", 50).is_ok() && configure("+1 (614) 555-0100", 50).is_ok());
    assert_eq!(
        [cause(configure("call 911", 50)), cause(configure("911", 0))],
        ["safety_phone", "default_capacity"]
    );
}

#[test]
fn followers_hear_of_an_announcement_once_when_it_starts() {
    let (mut depot, id) = (Depot::default(), AnnouncementId::default());
    let detour = Announcement {
        audience: Audience::Route("red".into()),
        title: "Detour".into(),
        text: None,
        start: minute(10),
        end: minute(60),
    };
    let started = |depot: &mut Depot, at| {
        let due = depot.due(minute(at));
        commit(depot, &due.events, at);
        due.started.len()
    };
    assert_eq!(cause(depot.announce(id, &detour, minute(60))), "end");
    act(&mut depot, 0, |depot, now| depot.announce(id, &detour, now));
    assert_eq!([9, 10, 11].map(|at| started(&mut depot, at)), [0, 1, 0]);
    act(&mut depot, 12, |depot, now| {
        depot.edit_announcement(id, &Announcement { title: "Diversion".into(), ..detour.clone() }, now)
    });
    assert_eq!(started(&mut depot, 12), 0);
    act(&mut depot, 13, |depot, now| {
        depot.edit_announcement(id, &Announcement { audience: Audience::All, ..detour.clone() }, now)
    });
    assert_eq!(started(&mut depot, 13), 1);
    assert_snapshots(&depot);
    let mut withdrawn = depot.clone();
    act(&mut withdrawn, 14, |depot, _| depot.withdraw_announcement(id));
    started(&mut depot, 60);
    assert_eq!([withdrawn, depot], [Depot::default(), Depot::default()]);
}
