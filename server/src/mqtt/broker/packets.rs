//! The packets that a session deals in, the same for MQTT 3.1, 3.1.1 and 5.

use std::num::NonZeroU16;

use bytes::Bytes;
use bytestring::ByteString;
use rmqtt_codec::{
    types::{Publish, QoS},
    v3, v5,
};

use crate::{failure::Failure, mqtt::ingest::MAX_PAYLOAD_BYTES};

pub type PacketId = NonZeroU16;

pub struct Connect {
    pub client_id: ByteString,
    pub username: Option<ByteString>,
    pub password: Option<Bytes>,
    pub keep_alive_s: u16,
    /// How many unacknowledged messages the client can take.
    pub receive_max: u16,
}

pub enum FromClient {
    Connect(Connect),
    Publish(Box<Publish>),
    /// A publish past the size limit, whose payload is being thrown away.
    Oversized(QoS, Option<PacketId>),
    Acknowledged,
    Release(PacketId),
    Subscribe(PacketId, Vec<(ByteString, QoS)>),
    Unsubscribe(PacketId, Vec<ByteString>),
    Ping,
    /// DISCONNECT, or a packet that only a server may send.
    End,
}

pub enum ToClient {
    /// With the id for a client that brought none.
    Accepted(Option<ByteString>),
    Refused(Failure),
    Publish(Box<Publish>),
    /// PUBACK, or PUBREC at QoS 2. Only MQTT 5 can say that the message was not used.
    Handled(QoS, PacketId, Option<Failure>),
    Complete(PacketId),
    /// `None` for a filter that is refused.
    Subscribed(PacketId, Vec<Option<QoS>>),
    Unsubscribed(PacketId, usize),
    Pong,
}

impl From<v3::Packet> for FromClient {
    fn from(packet: v3::Packet) -> Self {
        match packet {
            v3::Packet::Connect(connect) => {
                let v3::Connect { client_id, username, password, keep_alive, .. } = *connect;
                Self::Connect(Connect {
                    client_id,
                    username,
                    password,
                    keep_alive_s: keep_alive,
                    receive_max: u16::MAX,
                })
            }
            v3::Packet::Publish(publish) => Self::Publish(publish),
            v3::Packet::PublishAck { .. } => Self::Acknowledged,
            v3::Packet::PublishRelease { packet_id } => Self::Release(packet_id),
            v3::Packet::Subscribe { packet_id, topic_filters } => Self::Subscribe(packet_id, topic_filters),
            v3::Packet::Unsubscribe { packet_id, topic_filters } => {
                Self::Unsubscribe(packet_id, topic_filters)
            }
            v3::Packet::PingRequest => Self::Ping,
            _ => Self::End,
        }
    }
}

impl From<v5::Packet> for FromClient {
    fn from(packet: v5::Packet) -> Self {
        match packet {
            v5::Packet::Connect(connect) => {
                let v5::Connect { client_id, username, password, keep_alive, receive_max, .. } = *connect;
                let receive_max = receive_max.map_or(u16::MAX, NonZeroU16::get);
                Self::Connect(Connect {
                    client_id,
                    username,
                    password,
                    keep_alive_s: keep_alive,
                    receive_max,
                })
            }
            v5::Packet::Publish(publish) => Self::Publish(publish),
            v5::Packet::PublishAck(_) => Self::Acknowledged,
            v5::Packet::PublishRelease(release) => Self::Release(release.packet_id),
            v5::Packet::Subscribe(subscribe) => {
                let filters =
                    subscribe.topic_filters.into_iter().map(|(filter, options)| (filter, options.qos));
                Self::Subscribe(subscribe.packet_id, filters.collect())
            }
            v5::Packet::Unsubscribe(unsubscribe) => {
                Self::Unsubscribe(unsubscribe.packet_id, unsubscribe.topic_filters)
            }
            v5::Packet::PingRequest => Self::Ping,
            _ => Self::End,
        }
    }
}

impl From<ToClient> for v3::Packet {
    fn from(packet: ToClient) -> Self {
        use v3::{ConnectAckReason::*, SubscribeReturnCode};
        let connect_ack =
            |return_code| Self::ConnectAck(v3::ConnectAck { return_code, session_present: false });
        match packet {
            ToClient::Accepted(_) => connect_ack(ConnectionAccepted),
            ToClient::Refused(Failure::Unauthorized) => connect_ack(BadUserNameOrPassword),
            ToClient::Refused(_) => connect_ack(ServiceUnavailable),
            ToClient::Publish(publish) => Self::Publish(publish),
            ToClient::Handled(QoS::ExactlyOnce, packet_id, _) => Self::PublishReceived { packet_id },
            ToClient::Handled(_, packet_id, _) => Self::PublishAck { packet_id },
            ToClient::Complete(packet_id) => Self::PublishComplete { packet_id },
            ToClient::Subscribed(packet_id, granted) => {
                let status = granted
                    .into_iter()
                    .map(|qos| qos.map_or(SubscribeReturnCode::Failure, SubscribeReturnCode::Success));
                Self::SubscribeAck { packet_id, status: status.collect() }
            }
            ToClient::Unsubscribed(packet_id, _) => Self::UnsubscribeAck { packet_id },
            ToClient::Pong => Self::PingResponse,
        }
    }
}

impl From<ToClient> for v5::Packet {
    fn from(packet: ToClient) -> Self {
        use v5::{
            ConnectAckReason as Connected, PublishAckReason as Published, SubscribeAckReason as Granted,
        };
        let connect_ack = |reason_code, assigned_client_id| {
            Self::ConnectAck(Box::new(v5::ConnectAck {
                reason_code,
                assigned_client_id,
                session_expiry_interval_secs: Some(0),
                max_packet_size: Some(MAX_PAYLOAD_BYTES as u32),
                subscription_identifiers_available: false,
                shared_subscription_available: false,
                ..Default::default()
            }))
        };
        let (properties, reason_string) = (Vec::new(), None);
        match packet {
            ToClient::Accepted(client_id) => connect_ack(Connected::Success, client_id),
            ToClient::Refused(Failure::Unauthorized) => connect_ack(Connected::BadUserNameOrPassword, None),
            ToClient::Refused(_) => connect_ack(Connected::ServerUnavailable, None),
            ToClient::Publish(publish) => Self::Publish(publish),
            ToClient::Handled(qos, packet_id, failure) => {
                let reason_code = match failure.as_ref().map(|failure| failure.status_and_code().0) {
                    None => Published::Success,
                    Some(401 | 403 | 404) => Published::NotAuthorized,
                    Some(_) => Published::PayloadFormatInvalid,
                };
                let reason_string = failure.map(|failure| failure.to_string().into());
                let ack = v5::PublishAck { packet_id, reason_code, properties, reason_string };
                if qos == QoS::ExactlyOnce { Self::PublishReceived(ack) } else { Self::PublishAck(ack) }
            }
            ToClient::Complete(packet_id) => {
                Self::PublishComplete(v5::PublishAck2 { packet_id, ..Default::default() })
            }
            ToClient::Subscribed(packet_id, granted) => {
                let status = granted.into_iter().map(|qos| match qos {
                    None => Granted::NotAuthorized,
                    Some(QoS::AtMostOnce) => Granted::GrantedQos0,
                    Some(_) => Granted::GrantedQos1,
                });
                Self::SubscribeAck(v5::SubscribeAck {
                    packet_id,
                    properties,
                    reason_string,
                    status: status.collect(),
                })
            }
            ToClient::Unsubscribed(packet_id, count) => {
                let status = vec![v5::UnsubscribeAckReason::Success; count];
                Self::UnsubscribeAck(v5::UnsubscribeAck { packet_id, properties, reason_string, status })
            }
            ToClient::Pong => Self::PingResponse,
        }
    }
}
