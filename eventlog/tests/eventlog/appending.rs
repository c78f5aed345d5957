use futures_util::future::join_all;
use waymeet_eventlog::*;

use crate::support::*;

const DAY: i64 = 86_400;

#[tokio::test]
async fn a_conflict_or_duplicate_fails_its_own_command_and_not_the_batch() {
    let database = Database::new();
    let log = database.node().await;
    let key = create_key(&log).await;
    let claiming = |names: &[&str]| Append {
        claim: names.iter().map(|&name| name.into()).collect(),
        ..Append::at(second(0))
    };
    // Queued without yielding, so they share one batch.
    let appends = [
        event(&key, 0, "first"),
        Append { samples: samples(&key, [9]).samples, ..event(&key, 0, "too late") },
        samples(&key, [1, 2, 2]),
        samples(&key, [2, 3]),
        claiming(&["ada"]),
        claiming(&["ben", "ada"]),
        claiming(&["ben"]),
        event(&key, 1, "second"),
    ];
    let results = join_all(appends.map(|append| log.append(append))).await;
    let positions: Vec<_> = results.iter().flatten().map(|committed| committed.position).collect();
    assert_eq!(positions, [log.head().await.unwrap(); 6]);
    let results: Vec<_> =
        results.into_iter().map(|result| format!("{:?}", result.map(|done| done.samples_stored))).collect();
    assert_eq!(
        results,
        ["Ok(0)", "Err(Conflict)", "Ok(2)", "Ok(1)", "Ok(0)", "Err(Taken(1))", "Ok(0)", "Ok(0)"]
    );
    assert_eq!(read_all(&log).await.len(), 5);
}

#[tokio::test]
async fn a_command_that_postgres_rejects_does_not_take_its_batch_with_it() {
    let database = Database::new();
    let log = database.node().await;
    let key = create_key(&log).await;
    let key_again = Append { create_keys: vec![log.new_key(key.id())], ..Append::at(second(0)) };
    let results =
        join_all([samples(&key, [1]), key_again, event(&key, 0, "fine")].map(|append| log.append(append)))
            .await;
    assert_eq!(results.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false, true]);
}

#[tokio::test]
async fn a_receipt_makes_a_command_count_once_on_any_node() {
    let database = Database::new();
    let (first, second_node) = tokio::join!(database.node(), database.node());
    let key = create_key(&first).await;
    let command = |seconds: [i64; 2]| Append {
        receipt: Some(NewReceipt {
            id: "try".into(),
            fingerprint: [1; 32],
            key: key.clone(),
            outcome: b"done".into(),
        }),
        ..samples(&key, seconds)
    };
    let committed = first.append(command([1, 2])).await.unwrap();
    assert!(matches!(second_node.append(command([3, 4])).await, Err(AppendError::Replayed)));
    assert_eq!(read_all(&first).await.len(), 2);
    let receipt = second_node.receipt("try", &[1; 32]).await.unwrap();
    assert_eq!(receipt, Some(Receipt { committed, same_request: true, outcome: b"done".into() }));
    assert!(!second_node.receipt("try", &[2; 32]).await.unwrap().unwrap().same_request);
}

#[tokio::test]
async fn samples_of_any_date_are_stored_once_in_few_partitions() {
    let database = Database::new();
    let log = database.node().await;
    let key = create_key(&log).await;
    let dates = || (-200..200).map(|months| months * 30 * DAY);
    assert_eq!(log.append(samples(&key, dates())).await.unwrap().samples_stored, 400);
    // A year on, some of what was the far future belongs in an ordinary partition.
    let later = Append { at: second(365 * DAY), ..samples(&key, [300 * DAY, 0, -600 * DAY]) };
    assert_eq!(log.append(later).await.unwrap().samples_stored, 0);

    let names =
        "SELECT inhrelid::regclass::text FROM pg_inherits WHERE inhparent = 'samples'::regclass ORDER BY 1";
    let partitions: Vec<String> = sqlx::query_scalar(names).fetch_all(log.pool()).await.unwrap();
    assert_eq!(
        partitions,
        ["samples_2026_05", "samples_2026_06", "samples_2026_07", "samples_2027_04", "samples_early"]
    );

    let during = second(-9_000 * DAY)..second(9_000 * DAY);
    let mut query = SampleQuery { stream: key.id(), during, kind: None, after: None, limit: 150 };
    let mut times = Vec::new();
    while let page = log.samples(&query).await.unwrap()
        && let Some(last) = page.last()
    {
        query.after = Some((last.at, last.source));
        times.extend(page.iter().map(|sample| sample.at));
    }
    assert_eq!(times, dates().map(second).collect::<Vec<_>>());
}

#[tokio::test]
async fn postgres_itself_refuses_to_change_the_log() {
    let database = Database::new();
    let log = database.node().await;
    let key = create_key(&log).await;
    log.append(Append { samples: samples(&key, [1, 90 * DAY]).samples, ..event(&key, 0, "kept") })
        .await
        .unwrap();
    for table in ["events", "samples", "samples_2026_06", "samples_ahead"] {
        for change in [
            format!("UPDATE {table} SET payload = ''"),
            format!("DELETE FROM {table}"),
            format!("TRUNCATE {table}"),
        ] {
            let error = sqlx::query(sqlx::AssertSqlSafe(change)).execute(log.pool()).await.unwrap_err();
            assert!(error.to_string().contains("append-only"), "{error}");
        }
    }
    assert_eq!(read_all(&log).await.len(), 3);
}

#[tokio::test]
async fn commits_are_synchronous_even_where_the_database_says_otherwise() {
    let database = Database::new();
    let weaken = "ALTER DATABASE postgres SET synchronous_commit = off";
    sqlx::query(weaken).execute(database.node().await.pool()).await.unwrap();
    let log = database.node().await;
    let settings = "SELECT current_setting('synchronous_commit') || current_setting('fsync')";
    assert_eq!(sqlx::query_scalar::<_, String>(settings).fetch_one(log.pool()).await.unwrap(), "onon");
}

#[tokio::test]
async fn a_full_queue_refuses_and_closing_commits_what_waits() {
    let database = Database::new();
    let log = database.node().await;
    let key = create_key(&log).await;
    assert!(matches!(log.append(samples(&key, 0..200_001)).await, Err(AppendError::Overloaded)));
    let waiting = log.append(samples(&key, 0..10));
    log.close().await;
    assert_eq!(waiting.await.unwrap().samples_stored, 10);
    assert!(matches!(log.append(samples(&key, [11])).await, Err(AppendError::Closed)));
}
