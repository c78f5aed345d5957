use std::{fs, time::Duration};

use rustix::process::{Pid, Signal, kill_process};
use waymeet_eventlog::cluster::{Cluster, ClusterError};

use crate::support::*;

#[tokio::test]
async fn a_killed_postgres_is_started_again_with_all_that_was_acknowledged() {
    let database = Database::new();
    let log = database.node().await;
    let key = create_key(&log).await;
    log.append(samples(&key, 0..100)).await.unwrap();

    let pid_file = fs::read_to_string(database.dir.path().join("postgres/postmaster.pid")).unwrap();
    let pid = pid_file.lines().next().unwrap().to_owned();
    kill_process(Pid::from_raw(pid.parse().unwrap()).unwrap(), Signal::KILL).unwrap();
    soon(async {
        let restarted = || {
            fs::read_to_string(database.dir.path().join("postgres/postmaster.pid"))
                .is_ok_and(|now| !now.starts_with(&pid))
        };
        while !restarted() || log.append(samples(&key, [100])).await.is_err() {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    })
    .await;
    assert_eq!(read_all(&log).await.len(), 101);
}

#[test]
fn a_data_directory_has_one_owner_and_stops_with_it() {
    let Database { cluster, dir, .. } = Database::new();
    assert!(matches!(Cluster::start(dir.path(), None), Err(ClusterError::InUse(_))));
    assert_eq!(Cluster::join_or_start(dir.path(), None).unwrap().url(), cluster.url());
    let pid_file = dir.path().join("postgres/postmaster.pid");
    assert!(pid_file.exists());
    drop(cluster);
    assert!(!pid_file.exists());
}
