//! Connections that fall silent without ending, as when a firewall forgets them.

use std::{future::pending, sync::Arc, time::Duration};

use futures_util::future::join_all;
use prometheus::Registry;
use tokio::{
    io::copy_bidirectional,
    net::{UnixListener, UnixStream},
    sync::Notify,
    time::{sleep, timeout},
};
use waymeet_eventlog::Log;

use crate::support::*;

/// A node, and the means to silence the connections that it has by then.
async fn node_behind_firewall(database: &Database) -> (Log, Arc<Notify>) {
    let (options, forget) = (database.cluster.options(), Arc::new(Notify::new()));
    let listener = UnixListener::bind(database.dir.path().join(".s.PGSQL.5432")).unwrap();
    let (postgres, forgotten) = (options.get_socket().unwrap().join(".s.PGSQL.5432"), forget.clone());
    tokio::spawn(async move {
        while let Ok((mut near, _)) = listener.accept().await {
            let (mut far, forgotten) = (UnixStream::connect(&postgres).await.unwrap(), forgotten.clone());
            tokio::spawn(async move {
                tokio::select! {
                    _ = copy_bidirectional(&mut near, &mut far) => {}
                    () = forgotten.notified() => pending().await,
                }
            });
        }
    });
    let options = options.socket(database.dir.path());
    (Log::open(options, database.master.clone(), &Registry::new()).await.unwrap(), forget)
}

#[tokio::test]
async fn the_pool_replaces_connections_that_fell_silent_in_use() {
    let database = Database::new();
    let (log, forget) = node_behind_firewall(&database).await;
    let mut held = Vec::new();
    while let Ok(connection) = log.pool().acquire().await {
        held.push(connection);
    }
    forget.notify_waiters();
    let give_up = async |mut connection: sqlx::pool::PoolConnection<sqlx::Postgres>| {
        _ = timeout(Duration::from_millis(100), sqlx::query("SELECT 1").execute(&mut *connection)).await;
    };
    join_all(held.into_iter().map(give_up)).await;
    soon(async { while log.head().await.is_err() {} }).await;
}

#[tokio::test]
async fn a_node_listens_anew_after_its_listener_fell_silent() {
    let database = Database::new();
    let ((log, forget), other) = (node_behind_firewall(&database).await, database.node().await);
    // Nothing tails here, so only a notification can tell it of the other node's commits.
    let hears_of_a_commit = async || {
        let before = other.head().await.unwrap();
        while log.known_head() <= before {
            other.append(samples(&create_key(&other).await, [0])).await.unwrap();
            sleep(Duration::from_millis(100)).await;
        }
    };
    soon(hears_of_a_commit()).await;
    forget.notify_waiters();
    soon(hears_of_a_commit()).await;
}
