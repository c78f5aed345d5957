use std::time::Duration;

use chrono::TimeDelta;
use prometheus::Registry;
use tempfile::TempDir;
use uuid::Uuid;
use waymeet_eventlog::{cluster::Cluster, *};

pub struct Database {
    pub cluster: Cluster,
    pub master: MasterKey,
    pub dir: TempDir,
}

impl Database {
    pub fn new() -> Self {
        let dir = TempDir::new().unwrap();
        let cluster = Cluster::start(dir.path(), None).unwrap();
        Self { cluster, master: MasterKey::generate_base64().parse().unwrap(), dir }
    }

    pub async fn node(&self) -> Log {
        Log::open(self.cluster.options(), self.master.clone(), &Registry::new()).await.unwrap()
    }
}

pub fn second(n: i64) -> Time {
    "2026-06-15T12:00:00Z".parse::<Time>().unwrap() + TimeDelta::seconds(n)
}

pub async fn create_key(log: &Log) -> Key {
    let new = log.new_key(Uuid::new_v4());
    log.append(Append { create_keys: vec![new.clone()], ..Append::at(second(0)) }).await.unwrap();
    new.key
}

/// One event on the key's stream.
pub fn event(key: &Key, expected_version: i32, text: &str) -> Append {
    let event =
        NewEvent { kind: "note".into(), kind_version: 1, key: Some(key.clone()), payload: text.into() };
    let write = StreamWrite { stream: key.id(), expected_version, events: vec![event] };
    Append { streams: vec![write], ..Append::at(second(0)) }
}

pub fn samples(key: &Key, seconds: impl IntoIterator<Item = i64>) -> Append {
    let sample = |n| NewSample {
        at: second(n),
        source: 0,
        kind: 1,
        kind_version: 1,
        payload: format!("sample {n}").into(),
    };
    Append {
        samples: Some((key.clone(), seconds.into_iter().map(sample).collect())),
        ..Append::at(second(0))
    }
}

pub async fn read_all(log: &Log) -> Vec<Record> {
    let (mut records, mut position) = (Vec::new(), 0);
    loop {
        let page = log.read(position).await.unwrap();
        if page.through == position {
            return records;
        }
        position = page.through;
        records.extend(page.records);
    }
}

/// Fails rather than hangs.
pub async fn soon<T>(future: impl Future<Output = T>) -> T {
    tokio::time::timeout(Duration::from_secs(60), future).await.expect("waited a minute")
}
