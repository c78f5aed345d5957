use std::time::Duration;

use futures_util::future::join_all;
use waymeet_eventlog::*;

use crate::support::*;

async fn follow(mut tail: Tail, count: usize) -> Vec<Record> {
    let mut records = Vec::new();
    while records.len() < count {
        records.extend(tail.next().await.unwrap().records.iter().cloned());
    }
    records
}

#[tokio::test(flavor = "multi_thread")]
async fn tails_on_two_nodes_see_every_record_of_racing_writers_once_and_in_order() {
    const WRITERS: i64 = 8;
    const ROUNDS: i64 = 60;
    let database = Database::new();
    let nodes = join_all([database.node(), database.node()]).await;
    let key = create_key(&nodes[0]).await;
    // Neighbouring writers, on different nodes, send the same samples and fight over the same versions.
    let expected = (WRITERS / 2 * ROUNDS + ROUNDS) as usize;
    let tails: Vec<_> = nodes.iter().map(|node| tokio::spawn(follow(node.tail(0), expected))).collect();
    let writers = (0..WRITERS).map(|writer| {
        let (log, key) = (nodes[writer as usize % 2].clone(), key.clone());
        tokio::spawn(async move {
            let mut stored = 0;
            for round in 0..ROUNDS {
                stored +=
                    log.append(samples(&key, [writer / 2 * ROUNDS + round])).await.unwrap().samples_stored;
                match log.append(event(&key, round as i32, "raced")).await {
                    Ok(_) => stored += 1,
                    Err(error) => assert!(matches!(error, AppendError::Conflict), "{error}"),
                }
            }
            stored
        })
    });
    let acknowledged: usize = soon(join_all(writers)).await.into_iter().map(Result::unwrap).sum();

    let stored = read_all(&nodes[0]).await;
    assert_eq!((acknowledged, stored.len()), (expected, expected));
    assert!(stored.is_sorted_by(|a, b| a.position() < b.position()));
    for tail in tails {
        assert_eq!(soon(tail).await.unwrap(), stored);
    }
}

#[tokio::test]
async fn a_slow_commit_is_waited_for_and_never_passed() {
    let database = Database::new();
    let log = database.node().await;
    let key = create_key(&log).await;
    // Another node's batch has its position but has not committed, and will send no notification.
    let mut slow = log.pool().begin().await.unwrap();
    let write = "WITH head AS (UPDATE log_head SET position = position + 1 RETURNING position)
                 INSERT INTO events SELECT position, now(), gen_random_uuid(), 1, 1, 'slow', NULL, '' FROM head";
    sqlx::query(write).execute(&mut *slow).await.unwrap();
    let later = log.append(event(&key, 0, "later"));
    let mut tail = log.tail(0);
    assert!(tokio::time::timeout(Duration::from_millis(1_500), tail.next()).await.is_err());

    slow.commit().await.unwrap();
    later.await.unwrap();
    let kinds = soon(follow(tail, 2)).await.into_iter().map(|record| match record {
        Record::Event(event) => event.kind,
        Record::Sample(_) => unreachable!(),
    });
    assert_eq!(kinds.collect::<Vec<_>>(), ["slow", "note"]);
}

#[tokio::test]
async fn a_tail_that_fell_behind_its_own_node_catches_up_from_the_table() {
    let database = Database::new();
    let log = database.node().await;
    let key = create_key(&log).await;
    let tail = log.tail(0);
    log.append(samples(&key, 1_000..26_000)).await.unwrap();
    for n in 0..100 {
        log.append(samples(&key, [n])).await.unwrap();
    }
    assert_eq!(soon(follow(tail, 25_100)).await, read_all(&log).await);
}

#[tokio::test]
async fn a_log_that_has_gone_backwards_is_an_error() {
    let database = Database::new();
    let log = database.node().await;
    assert!(matches!(soon(log.tail(7).next()).await, Err(Error::Rewound { head: 0, seen: 7 })));
}

#[tokio::test]
async fn a_log_that_lost_its_end_is_noticed_even_after_it_has_grown_again() {
    let database = Database::new();
    let log = database.node().await;
    let (key, other_key) = (create_key(&log).await, create_key(&log).await);
    let mut tail = log.tail(0);
    let end_connections = "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity
                           WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()";
    let mut after = async |statements: &[&'static str], append: &dyn Fn() -> Append| {
        for statement in statements {
            sqlx::raw_sql(*statement).execute(log.pool()).await.unwrap();
        }
        soon(async { while log.append(append()).await.is_err() {} }).await;
        soon(tail.next()).await.map(|page| page.through)
    };
    assert_eq!(after(&[], &|| event(&key, 0, "kept")).await.unwrap(), 1);
    assert!(after(&[end_connections], &|| samples(&key, [0])).await.is_ok(), "a reconnect alone is harmless");

    let lose_the_end = "BEGIN; SET LOCAL session_replication_role = replica;
                        DELETE FROM samples; UPDATE log_head SET position = 1; COMMIT";
    let outcome = after(&[lose_the_end, end_connections], &|| samples(&other_key, 0..5)).await;
    assert!(matches!(outcome, Err(Error::Rewritten(2))), "{outcome:?}");
}

#[tokio::test]
async fn one_node_holds_a_lease_until_it_runs_out_or_lets_go() {
    let database = Database::new();
    let (first, second) = tokio::join!(database.node(), database.node());
    let hour = Duration::from_secs(3_600);
    assert!(first.hold_lease("timers", hour).await.unwrap());
    assert!(!second.hold_lease("timers", hour).await.unwrap());
    assert!(first.hold_lease("timers", Duration::ZERO).await.unwrap());
    assert!(second.hold_lease("timers", hour).await.unwrap());
    second.release_leases().await.unwrap();
    assert!(first.hold_lease("timers", hour).await.unwrap());
}
