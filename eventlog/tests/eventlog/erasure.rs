use prometheus::Registry;
use uuid::Uuid;
use waymeet_eventlog::*;

use crate::support::*;

#[tokio::test]
async fn destroying_a_key_erases_its_events_samples_and_snapshot_parts_and_nothing_else() {
    let database = Database::new();
    let log = database.node().await;
    let (gone, kept) = (create_key(&log).await, create_key(&log).await);
    for key in [&gone, &kept] {
        log.append(Append { samples: samples(key, [1]).samples, ..event(key, 0, "private") }).await.unwrap();
    }
    let part = |key: &Key| Part { key: key.id(), bytes: b"private".into() };
    let id = Uuid::new_v4();
    let mut checkpoint = log.lock_checkpoint("view").await.unwrap();
    // An entity goes with its first part.
    let entities = [
        Entity { id, parts: vec![part(&kept), part(&gone)] },
        Entity { id: Uuid::new_v4(), parts: vec![part(&gone), part(&kept)] },
    ];
    log.save_entities(&mut checkpoint, &entities).await.unwrap();
    checkpoint.commit(4).await.unwrap();
    let in_clear = "SELECT count(*) FROM (SELECT payload FROM events UNION ALL SELECT payload FROM samples
                    UNION ALL SELECT parts FROM snapshots) stored WHERE encode(payload, 'escape') ~ 'private|sample'";
    assert_eq!(sqlx::query_scalar::<_, i64>(in_clear).fetch_one(log.pool()).await.unwrap(), 0);

    log.append(Append { destroy_keys: vec![gone.id()], ..Append::at(second(0)) }).await.unwrap();

    assert!(matches!(log.append(samples(&gone, [2])).await, Err(AppendError::Erased)));
    let readable = read_all(&log).await.into_iter().map(|record| match record {
        Record::Event(event) => (event.stream, event.payload.is_some()),
        Record::Sample(sample) => (sample.stream, true),
    });
    assert_eq!(readable.collect::<Vec<_>>(), [(gone.id(), false), (kept.id(), true), (kept.id(), true)]);
    let mut restored = Vec::new();
    let keep = |entity| {
        restored.push(entity);
        Some(())
    };
    assert_eq!(log.load_snapshot("view", keep).await.unwrap(), 4);
    assert_eq!(restored, [Entity { id, parts: vec![part(&kept)] }]);
}

#[tokio::test]
async fn another_master_key_is_refused() {
    let database = Database::new();
    database.node().await;
    let other = MasterKey::generate_base64().parse().unwrap();
    assert!(matches!(
        Log::open(database.cluster.options(), other, &Registry::new()).await,
        Err(Error::WrongMasterKey)
    ));
}

#[tokio::test]
async fn a_payload_copied_to_another_row_is_noticed() {
    let database = Database::new();
    let log = database.node().await;
    let key = create_key(&log).await;
    log.append(event(&key, 0, "once")).await.unwrap();
    let forge = "WITH head AS (UPDATE log_head SET position = 2)
                 INSERT INTO events SELECT 2, recorded_at, stream, 2, kind_version, kind, key_id, payload FROM events";
    sqlx::query(forge).execute(log.pool()).await.unwrap();
    assert_eq!(
        log.read(0).await.unwrap_err().to_string(),
        "the event at position 2 is damaged or was tampered with"
    );
}
