use waymeet_domain::city::{CallUpdate, Cause, Effect, Prediction, Target};
use waymeet_domain::{Language, Point};

use super::*;

async fn capture(replay: &Replay, file: &str) -> Source {
    read(&feed(replay, "gtfs-rt", &format!("data/gtfs-rt/{file}"), json!({}))).await
}

#[tokio::test]
async fn every_capture_gives_its_updates_vehicles_and_alerts() {
    let Some(replay) = Replay::recorded().await else { return };
    for (file, counts) in [
        ("caltrain/trip-updates.pb", (19, 0, 0)),
        ("caltrain/vehicle-positions.pb", (0, 14, 0)),
        ("bart/trip-updates.pb", (83, 0, 0)),
        ("redding/trip-updates.pb", (9, 0, 0)),
        ("redding/vehicle-positions.pb", (0, 22, 0)),
        ("king-county/vehicle-positions-1.pb", (0, 627, 0)),
        ("king-county/vehicle-positions-2.pb", (0, 569, 0)),
        ("no-static/brest-alerts.pb", (0, 0, 12)),
        // Its 174 trains have no coordinates.
        ("no-static/nyc-subway-a-division.pb", (285, 0, 1)),
    ] {
        let source = capture(&replay, file).await;
        assert_eq!(
            (source.trip_updates().count(), source.vehicle_positions().count(), source.alerts().count()),
            counts,
            "{file}"
        );
        assert_eq!(
            source.added_trips().count(),
            if file == "bart/trip-updates.pb" { 8 } else { 0 },
            "{file}"
        );
    }
}

#[tokio::test]
async fn caltrain_124_has_its_times_and_its_position() {
    let Some(replay) = Replay::recorded().await else { return };
    let source = capture(&replay, "caltrain/trip-updates.pb").await;
    let update = source.trip_updates().find(|update| update.trip_id == "124").unwrap();
    assert_eq!(
        (update.service_date, update.starts_s),
        ("2023-11-07".parse().ok(), Some(15 * 3600 + 37 * 60))
    );
    let departure = Some(Prediction::At(at("2023-11-08T01:05:04Z")));
    assert_eq!(
        update.calls[0],
        CallUpdate {
            stop_sequence: Some(20),
            stop_id: Some("70232".into()),
            departure,
            ..CallUpdate::default()
        }
    );

    let source = capture(&replay, "caltrain/vehicle-positions.pb").await;
    let train = source.vehicle_positions().find(|train| train.id == "124").unwrap();
    assert_eq!(
        (train.point, train.route_id.as_deref()),
        (Point { lat: 37.37046, lon: -121.99604 }, Some("L1"))
    );
}

#[tokio::test]
async fn alerts_keep_their_words_targets_and_periods() {
    let Some(replay) = Replay::recorded().await else { return };
    let source = capture(&replay, "bart/alerts.pb").await;
    let alert = source.alerts().next().unwrap();
    assert_eq!((alert.cause, alert.effect), (Cause::MedicalEmergency, Effect::Delays));
    assert_eq!(alert.targets, [Target { agency_id: Some("BART".into()), ..Target::default() }]);
    assert!(alert.title.pick(Language::Italian).unwrap().starts_with("There is a major delay at Montgomery"));

    let source = capture(&replay, "no-static/brest-alerts.pb").await;
    let alert = source.alerts().find(|alert| alert.id.starts_with("2ea09850")).unwrap();
    assert_eq!(alert.targets[0].route_id.as_deref(), Some("45"));
    assert_eq!(alert.periods[0].until, Some(at("2021-12-24T17:00:00Z")));
    assert!(alert.message.pick(Language::English).unwrap().contains("déviation"));
}

/// A length-delimited field of under 128 bytes.
fn field(tag: u8, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&[tag << 3 | 2, body.len().try_into().unwrap()], &body[..]].concat()
}

#[tokio::test]
async fn a_cancellation_a_skipped_stop_and_a_strike_survive_a_broken_entity() {
    let entity = |id: &[u8], tag, parts: &[&[u8]]| field(2, &[&field(1, &[id]), &field(tag, parts)]);
    let script = field(8, &[&field(1, &[&field(1, &[b"javascript:go()"])])]);
    let message = [
        field(1, &[&field(1, &[b"2.0"])]),
        field(2, &[b"\xff\xff\xff"]),
        entity(b"1", 3, &[&field(1, &[&field(1, &[b"a"]), &[4 << 3, 3]])]),
        entity(
            b"2",
            3,
            &[&field(1, &[&field(1, &[b"b"])]), &field(2, &[&[1 << 3, 7, 5 << 3, 1]]), &[5 << 3, 90]],
        ),
        entity(b"3", 5, &[&[6 << 3, 4, 7 << 3, 1], &script]),
    ];
    let replay = Replay::start().await;
    replay.serve("keyed/live.pb", message.concat());
    let source = read(&feed(
        &replay,
        "gtfs-rt",
        "keyed/live.pb",
        json!({"key": Replay::KEY, "key_header": "X-Api-Key"}),
    ))
    .await;

    let updates: Vec<_> = source.trip_updates().collect();
    assert_eq!((updates[0].cancelled, updates[1].cancelled, updates[1].delay_s), (true, false, Some(90)));
    assert_eq!(
        updates[1].calls,
        [CallUpdate { stop_sequence: Some(7), skipped: true, ..CallUpdate::default() }]
    );
    let strike = source.alerts().next().unwrap();
    assert_eq!((strike.cause, strike.effect, strike.link.0.len()), (Cause::Strike, Effect::NoService, 0));
}
