//! Channels about the city and not about a person. Each shows a view that is worked out again whenever the city
//! changes and as time passes, and is sent whole if it differs. They are for WebSockets only.

use std::{collections::HashMap, sync::Arc, time::Duration};

use parking_lot::Mutex;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use tokio::time::{sleep, timeout};
use uuid::Uuid;
use waymeet_domain::Refusal;
use waymeet_eventlog::{Position, crypto::sha256};

use super::{Attachment, Frame, Outbox, Route};
use crate::{
    app::App,
    auth::Caller,
    bus,
    failure::Failure,
    queries,
    wire::{
        city::Freshness,
        socket::{RequestId, encode},
        stop::Board,
        topic::{Topic, centre_of},
    },
};

const MAX_TOPICS_EACH: usize = 16;
const REFRESH_INTERVAL: Duration = Duration::from_secs(1);
/// However fast the city changes.
const LEAST_PAUSE: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Topics(Mutex<HashMap<Topic, Audience>>);

#[derive(Default)]
struct Audience {
    /// Each with the digest of the view that it was last sent.
    followers: Vec<(Caller, Arc<Outbox>, [u8; 32])>,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum TopicMessage<'a> {
    Snapshot { id: RequestId<'a>, channel: &'a Topic, position: Position, data: &'a RawValue },
    Update { channel: &'a Topic, position: Position, kind: &'a str, data: &'a RawValue },
    Unsubscribed { id: RequestId<'a>, channel: &'a Topic, reason: &'a str },
}

impl TopicMessage<'_> {
    fn frame(&self) -> Frame {
        Frame::new(Route::Reply, encode(self))
    }
}

async fn render(app: &App, topic: &Topic) -> Result<(Position, Box<RawValue>, [u8; 32]), Failure> {
    let position = app.live.position();
    let view = match topic {
        Topic::Stop(id) => {
            let board = queries::board(app, id, None).await?;
            to_raw_value(&Board { live: board.live.map(Freshness::ageless), ..board })
        }
        Topic::CarParks(centre) => to_raw_value(&queries::car_park_counts(app, centre_of(centre)?).await),
        Topic::Buses(id) => to_raw_value(&queries::buses_at(app, id).await?),
        Topic::Route(id) => to_raw_value(&queries::bus_route(app, id).await?.status),
        Topic::Dispatch => to_raw_value(&bus::dashboard(app).await?),
    };
    let view = view.map_err(Failure::internal)?;
    Ok((position, view.clone(), sha256(view.get().as_bytes())))
}

impl Topics {
    fn leave_where(&self, outbox: &Arc<Outbox>, is_left: impl Fn(&Topic) -> bool) {
        self.0.lock().retain(|topic, audience| {
            if is_left(topic) {
                audience.followers.retain(|(_, other, _)| !Arc::ptr_eq(other, outbox));
            }
            !audience.followers.is_empty()
        });
    }
}

/// The topics that one socket follows, which it leaves when this is dropped.
pub struct Following {
    app: Arc<App>,
    outbox: Arc<Outbox>,
    topics: Vec<Topic>,
}

impl Following {
    pub fn new(app: Arc<App>, outbox: Arc<Outbox>) -> Self {
        Self { app, outbox, topics: Vec::new() }
    }

    /// Subscribing again gives a new snapshot.
    pub async fn subscribe(
        &mut self,
        attachment: &Attachment,
        topic: Topic,
        id: RequestId<'_>,
    ) -> Result<(), Failure> {
        let (app, caller) = (&self.app, attachment.caller);
        if !self.topics.contains(&topic) && self.topics.len() >= MAX_TOPICS_EACH {
            return Err(Refusal::LimitReached {
                what: "subscriptions to the city's channels",
                limit: MAX_TOPICS_EACH,
            }
            .into());
        }
        app.look_up(|world| topic.admits(caller, world)).await?;
        let (position, data, digest) = render(app, &topic).await?;
        let mut topics = app.hub.topics.0.lock();
        let followers = &mut topics.entry(topic.clone()).or_default().followers;
        followers.retain(|(_, other, _)| !Arc::ptr_eq(other, &self.outbox));
        followers.push((caller, self.outbox.clone(), digest));
        app.hub.send(
            &self.outbox,
            TopicMessage::Snapshot { id, channel: &topic, position, data: &data }.frame(),
        );
        self.topics.retain(|other| *other != topic);
        self.topics.push(topic);
        Ok(())
    }

    pub fn unsubscribe(&mut self, topic: &Topic, id: RequestId<'_>) {
        self.app.hub.topics.leave_where(&self.outbox, |other| other == topic);
        self.topics.retain(|other| other != topic);
        self.app.hub.send(
            &self.outbox,
            TopicMessage::Unsubscribed { id, channel: topic, reason: "requested" }.frame(),
        );
    }
}

impl Drop for Following {
    fn drop(&mut self) {
        self.app.hub.topics.leave_where(&self.outbox, |topic| self.topics.contains(topic));
    }
}

async fn refresh(app: &App, topic: &Topic) {
    // A stop that a new timetable lacks simply falls silent.
    let Ok((position, data, digest)) = render(app, topic).await else { return };
    let update = TopicMessage::Update { channel: topic, position, kind: topic.kind(), data: &data };
    let subject = Uuid::new_v5(&Uuid::NAMESPACE_URL, topic.to_string().as_bytes());
    let frame = Frame { latest_of: Some((topic.kind(), subject)), ..update.frame() };
    let (world, mut topics) = (app.live.world(), app.hub.topics.0.lock());
    let Some(audience) = topics.get_mut(topic) else { return };
    audience.followers.retain_mut(|(caller, outbox, sent)| {
        let is_admitted = topic.admits(*caller, &world).is_ok();
        if !is_admitted {
            app.hub.send(
                outbox,
                TopicMessage::Unsubscribed { id: None, channel: topic, reason: "removed" }.frame(),
            );
        } else if std::mem::replace(sent, digest) != digest {
            app.hub.send(outbox, frame.clone());
        }
        is_admitted
    });
}

/// The dashboard does not wait behind however many boards the public follows.
pub async fn refresh_topics(app: Arc<App>) {
    tokio::join!(
        refresh_each(&app, |topic| *topic == Topic::Dispatch),
        refresh_each(&app, |topic| *topic != Topic::Dispatch)
    );
}

async fn refresh_each(app: &App, is_mine: impl Fn(&Topic) -> bool) {
    let mut cities = app.city.changes();
    loop {
        sleep(LEAST_PAUSE).await;
        _ = timeout(REFRESH_INTERVAL - LEAST_PAUSE, cities.changed()).await;
        let followed: Vec<Topic> =
            app.hub.topics.0.lock().keys().filter(|topic| is_mine(topic)).cloned().collect();
        for topic in followed {
            refresh(app, &topic).await;
            tokio::task::yield_now().await;
        }
    }
}
