//! One device's connection.

use std::{io, sync::Arc, time::Duration};

use bytestring::ByteString;
use futures_util::{SinkExt, StreamExt, stream::FuturesOrdered};
use rmqtt_codec::types::{Publish, QoS};
use tokio::{
    io::{AsyncRead, AsyncWrite},
    time::{Instant, sleep, timeout},
};
use tokio_util::codec::Framed;

use super::{
    codec::Codec,
    packets::{Connect, FromClient, PacketId, ToClient},
};
use crate::{
    app::App,
    auth::Caller,
    failure::Failure,
    metrics::Counted,
    mqtt::{
        ingest::{Connection, ingest, no_such_topic, too_large},
        topics::{self, Incoming},
    },
    push::{Attachment, Feed, Frame, Transport},
    wire::socket::Message,
};

const CONNECT_WAIT: Duration = Duration::from_secs(10);
const WRITE_WAIT: Duration = Duration::from_secs(30);
/// How long messages already received get to commit after the connection ends.
const DRAIN_WAIT: Duration = Duration::from_secs(5);
/// For a client that asks for no keep-alive.
const LONGEST_SILENCE: Duration = Duration::from_secs(24 * 3_600);
/// With this many messages, or bytes of them, uncommitted, the device is not read until some are.
const MAX_UNCOMMITTED: usize = 64;
const MAX_UNCOMMITTED_BYTES: usize = 1 << 20;
const MAX_UNACKNOWLEDGED: u16 = 256;
const MAX_FILTERS: usize = 32;
const BUFFER_BYTES: usize = 1_024;

pub trait Stream: AsyncRead + AsyncWrite + Unpin + Send {}
impl<S: AsyncRead + AsyncWrite + Unpin + Send> Stream for S {}

struct Session<S> {
    wire: Framed<S, Codec>,
    attachment: Attachment,
    username: ByteString,
    filters: Vec<(ByteString, QoS, Option<Feed>)>,
    silence_limit: Duration,
    /// How many more QoS 1 messages the client can take before it acknowledges some.
    window: u16,
    last_id: PacketId,
}

/// A publish that has been committed or refused.
struct Handled {
    qos: QoS,
    id: Option<PacketId>,
    bytes: usize,
    failure: Option<Failure>,
}

pub async fn run(app: Arc<App>, stream: impl Stream) {
    let _counted = Counted::new(&app.metrics.mqtt_connections);
    let mut wire = Framed::with_capacity(stream, Codec::new(), BUFFER_BYTES);
    let Ok(Some(Ok(FromClient::Connect(connect)))) = timeout(CONNECT_WAIT, wire.next()).await else { return };
    let attachment = match sign_in(&app, &connect).await {
        Ok(attachment) => attachment,
        Err(failure) => {
            app.metrics.count_refused("mqtt", &failure);
            _ = timeout(WRITE_WAIT, wire.send(ToClient::Refused(failure))).await;
            return;
        }
    };
    wire.codec_mut().signed_in = true;
    let mut session = Session {
        wire,
        attachment,
        username: connect.username.unwrap_or_default(),
        filters: Vec::new(),
        silence_limit: match connect.keep_alive_s {
            0 => LONGEST_SILENCE,
            seconds => Duration::from_secs(seconds.into()) * 3 / 2,
        },
        window: connect.receive_max.min(MAX_UNACKNOWLEDGED),
        last_id: PacketId::MAX,
    };
    let assigned_id = connect.client_id.is_empty().then(|| uuid::Uuid::new_v4().to_string().into());
    if session.send(ToClient::Accepted(assigned_id)).await.is_ok() {
        session.serve(&app).await;
    }
}

async fn sign_in(app: &Arc<App>, connect: &Connect) -> Result<Attachment, Failure> {
    let password = connect.password.as_deref().and_then(|bytes| str::from_utf8(bytes).ok());
    let (username, password) = connect.username.as_deref().zip(password).ok_or(Failure::Unauthorized)?;
    let caller = Caller::with_device_password(app, Some(username), password).await?;
    Attachment::new(app, caller, Transport::Mqtt(connect.client_id.to_string()), Arc::default())
}

async fn handle(
    app: &App,
    caller: Caller,
    username: ByteString,
    publish: Result<Box<Publish>, (QoS, Option<PacketId>)>,
) -> Handled {
    match publish {
        Ok(publish) => {
            let failure = match topics::may_publish(&username, &publish.topic) {
                Some(incoming) => {
                    ingest(app, caller, Connection::Own, incoming, &publish.payload).await.err()
                }
                None => Some(no_such_topic()),
            };
            Handled { qos: publish.qos, id: publish.packet_id, bytes: publish.payload.len(), failure }
        }
        Err((qos, id)) => Handled { qos, id, bytes: 0, failure: Some(too_large()) },
    }
}

impl<S: Stream> Session<S> {
    async fn serve(&mut self, app: &App) {
        let (caller, outbox, stopping) =
            (self.attachment.caller, self.attachment.outbox.clone(), app.turn_to_leave());
        let (closed, silence) = (outbox.closed(), sleep(self.silence_limit));
        tokio::pin!(stopping, closed, silence);
        // In order, because MQTT requires acknowledgements in the order of the messages.
        let mut uncommitted = FuturesOrdered::new();
        let (mut uncommitted_bytes, mut last_heard) = (0, Instant::now());
        loop {
            let has_room = uncommitted.len() < MAX_UNCOMMITTED && uncommitted_bytes < MAX_UNCOMMITTED_BYTES;
            let step = tokio::select! {
                biased;
                _ = &mut closed => break,
                () = &mut stopping => break,
                Some(handled) = uncommitted.next() => {
                    let Handled { bytes, .. } = handled;
                    uncommitted_bytes -= bytes;
                    self.answer(app, handled).await
                }
                frame = outbox.next(), if self.window > 0 => self.deliver(frame).await,
                packet = self.wire.next(), if has_room => {
                    last_heard = Instant::now();
                    match packet {
                        Some(Ok(FromClient::Publish(publish))) => {
                            uncommitted_bytes += publish.payload.len();
                            self.sync_if_asked(&publish.topic);
                            uncommitted.push_back(handle(app, caller, self.username.clone(), Ok(publish)));
                            Ok(())
                        }
                        Some(Ok(FromClient::Oversized(qos, id))) => {
                            uncommitted.push_back(handle(app, caller, self.username.clone(), Err((qos, id))));
                            Ok(())
                        }
                        Some(Ok(packet)) => self.control(app, packet).await,
                        Some(Err(_)) | None => break,
                    }
                }
                // Set again only when it runs out, which is cheaper than at every packet.
                () = &mut silence => {
                    if last_heard.elapsed() >= self.silence_limit {
                        break;
                    }
                    silence.as_mut().reset(last_heard + self.silence_limit);
                    Ok(())
                }
            };
            if step.is_err() {
                break;
            }
        }
        // A QoS 0 sender may have published and left in one breath.
        let drain = async {
            while let Some(handled) = uncommitted.next().await {
                _ = self.answer(app, handled).await;
            }
        };
        _ = timeout(DRAIN_WAIT, drain).await;
    }

    async fn send(&mut self, packet: ToClient) -> io::Result<()> {
        timeout(WRITE_WAIT, self.wire.send(packet)).await?
    }

    /// A message that can never be used is acknowledged too, or it would block all those behind it.
    async fn answer(&mut self, app: &App, Handled { qos, id, failure, .. }: Handled) -> io::Result<()> {
        if let Some(failure) = &failure {
            app.metrics.count_refused("mqtt", failure);
            self.attachment.reply(&Message::error(None, failure));
        }
        match (id, failure) {
            // The fault is ours, so the message stays with the device.
            (_, Some(Failure::Internal)) => Err(io::ErrorKind::Other.into()),
            (Some(id), failure) => self.send(ToClient::Handled(qos, id, failure)).await,
            (None, _) => Ok(()),
        }
    }

    async fn deliver(&mut self, frame: Frame) -> io::Result<()> {
        let topic = topics::outgoing(&self.username, frame.route);
        let matching = self.filters.iter().filter(|(filter, ..)| rumqttc::matches(&topic, filter));
        let Some(qos) = matching.map(|(_, qos, _)| *qos).max() else { return Ok(()) };
        let packet_id = (qos != QoS::AtMostOnce).then(|| {
            self.window -= 1;
            self.last_id = self.last_id.checked_add(1).unwrap_or(PacketId::MIN);
            self.last_id
        });
        let (topic, payload) = (topic.into(), frame.text.into_bytes());
        let publish = Publish { dup: false, retain: false, qos, topic, packet_id, payload, properties: None };
        self.send(ToClient::Publish(Box::new(publish))).await
    }

    fn wants(&self, feed: Feed) -> bool {
        self.filters.iter().any(|(.., wanted)| *wanted == Some(feed))
    }

    fn sync_if_asked(&self, topic: &str) {
        if self.wants(Feed::Channels) && topics::may_publish(&self.username, topic) == Some(Incoming::Sync) {
            self.attachment.follow(Feed::Channels);
        }
    }

    async fn control(&mut self, app: &App, packet: FromClient) -> io::Result<()> {
        match packet {
            FromClient::Acknowledged => {
                self.window = self.window.saturating_add(1).min(MAX_UNACKNOWLEDGED);
                Ok(())
            }
            FromClient::Release(id) => self.send(ToClient::Complete(id)).await,
            FromClient::Ping => self.send(ToClient::Pong).await,
            FromClient::Subscribe(id, filters) => {
                // A snapshot a little behind is still followed by every later change.
                _ = app.see_own_writes().await;
                let granted = self.subscribe(filters);
                self.send(ToClient::Subscribed(id, granted)).await
            }
            FromClient::Unsubscribe(id, filters) => {
                self.filters.retain(|(filter, ..)| !filters.contains(filter));
                let unwanted = [Feed::Channels, Feed::Friends].into_iter().filter(|feed| !self.wants(*feed));
                unwanted.for_each(|feed| self.attachment.unfollow(feed));
                self.send(ToClient::Unsubscribed(id, filters.len())).await
            }
            _ => Err(io::ErrorKind::ConnectionAborted.into()),
        }
    }

    fn subscribe(&mut self, filters: Vec<(ByteString, QoS)>) -> Vec<Option<QoS>> {
        let mut feeds = Vec::new();
        let grant = |(filter, qos): (ByteString, QoS)| {
            // OwnTracks subscribes whatever its rights, so it is let be and sent no friends.
            let feed = topics::may_subscribe(&self.username, &filter)
                .ok()
                .filter(|feed| *feed != Some(Feed::Channels) || self.attachment.may_read())?;
            self.filters.retain(|(held, ..)| *held != filter);
            let qos = (self.filters.len() < MAX_FILTERS).then_some(qos.min(QoS::AtLeastOnce))?;
            self.filters.push((filter, qos, feed));
            feeds.extend(feed.filter(|feed| !feeds.contains(feed)));
            Some(qos)
        };
        let granted = filters.into_iter().map(grant).collect();
        feeds.into_iter().for_each(|feed| self.attachment.follow(feed));
        granted
    }
}
