//! Each adapter against the replayed recordings.

mod failures;
mod gbfs;
mod gtfs_rt;
mod lta;
mod places;
mod routes;
mod settings;
mod ura;
mod weather;

use serde_json::{Value, json};
use waymeet_domain::city::Source;
use waymeet_domain::{Ledger, Time};
use waymeet_feeds::{Feed, FeedSettings, Poll};
use waymeet_standins::Replay;

fn at(time: &str) -> Time {
    time.parse().unwrap()
}

fn now() -> Time {
    at("2024-02-05T09:00:00+08:00")
}

fn settings(table: Value) -> FeedSettings {
    serde_json::from_value(table).unwrap()
}

/// Always at the stand-in, never at the kind's own address.
fn feed(replay: &Replay, kind: &str, name: &str, mut more: Value) -> Feed {
    more["kind"] = kind.into();
    more["url"] = replay.url(name).into();
    Feed::new(&settings(more)).unwrap()
}

fn keyed(replay: &Replay, kind: &str) -> Feed {
    feed(replay, kind, kind, json!({"key": Replay::KEY}))
}

fn part(feed: &Feed, part: &str) -> Poll {
    feed.polls().into_iter().find(|poll| poll.part() == part).unwrap()
}

/// Reads every part into `source`, and counts the events.
async fn refresh(source: &mut Source, feed: &Feed, now: Time) -> usize {
    let mut count = 0;
    for poll in feed.polls() {
        for event in source.take(feed.name(), crate::sendable(poll.read(now)).await.unwrap()).unwrap() {
            source.apply(&serde_json::from_str(&serde_json::to_string(&event).unwrap()).unwrap(), now);
            count += 1;
        }
    }
    count
}

/// Also checks that the same answers change nothing.
async fn read(feed: &Feed) -> Source {
    let mut source = Source::default();
    refresh(&mut source, feed, now()).await;
    assert_eq!(refresh(&mut source, feed, now() + chrono::TimeDelta::seconds(1)).await, 0);
    source
}
