//! Bytes to packets, in whichever protocol version the client opens with.

use std::io;

use bytes::{Buf, BytesMut};
use rmqtt_codec::{
    MqttCodec, MqttPacket,
    types::QoS,
    v3, v5,
    version::{ProtocolVersion, VersionCodec},
};
use tokio_util::codec::{Decoder, Encoder};

use super::packets::{FromClient, PacketId, ToClient};
use crate::mqtt::ingest::MAX_PAYLOAD_BYTES;

/// For every packet but a signed-in device's publish.
const MAX_CONTROL_BYTES: usize = 16 * 1024;
const PUBLISH: u8 = 3;

pub struct Codec {
    inner: MqttCodec,
    pub signed_in: bool,
    /// What remains of an oversized publish.
    to_skip: usize,
}

impl Codec {
    pub fn new() -> Self {
        Self { inner: MqttCodec::Version(VersionCodec), signed_in: false, to_skip: 0 }
    }

    /// Closing the connection would only make the device send it again, ahead of everything else.
    fn skip_publish(&mut self, bytes: &[u8], header: usize, length: usize) -> Option<FromClient> {
        let number_at = |at: usize| Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
        let qos = QoS::try_from(bytes.first()? >> 1 & 3).unwrap_or(QoS::AtMostOnce);
        let id = number_at(header + 2 + usize::from(number_at(header)?))?;
        self.to_skip = header + length;
        Some(FromClient::Oversized(qos, PacketId::new(id).filter(|_| qos != QoS::AtMostOnce)))
    }
}

/// The length of the fixed header and of what follows it, once they have arrived.
fn lengths(bytes: &[u8]) -> io::Result<Option<(usize, usize)>> {
    let mut length = 0;
    for (index, byte) in bytes.iter().skip(1).take(4).enumerate() {
        length |= usize::from(byte & 0x7f) << (7 * index);
        if byte & 0x80 == 0 {
            return Ok(Some((index + 2, length)));
        }
    }
    if bytes.len() < 5 { Ok(None) } else { Err(io::Error::other("malformed packet length")) }
}

impl Decoder for Codec {
    type Item = FromClient;
    type Error = io::Error;

    fn decode(&mut self, bytes: &mut BytesMut) -> io::Result<Option<FromClient>> {
        let skipped = self.to_skip.min(bytes.len());
        bytes.advance(skipped);
        self.to_skip -= skipped;
        let Some((header, length)) = lengths(bytes)? else { return Ok(None) };
        let is_upload = self.signed_in && bytes[0] >> 4 == PUBLISH;
        if is_upload && length > MAX_PAYLOAD_BYTES + MAX_CONTROL_BYTES {
            return Ok(self.skip_publish(bytes, header, length));
        }
        if !is_upload && length > MAX_CONTROL_BYTES {
            return Err(io::Error::other("packet too large"));
        }
        if bytes.len() < header + length {
            return Ok(None);
        }
        match self.inner.decode(bytes).map_err(io::Error::other)? {
            Some((MqttPacket::V3(packet), _)) => Ok(Some(packet.into())),
            Some((MqttPacket::V5(packet), _)) => Ok(Some(packet.into())),
            Some((MqttPacket::Version(version), _)) => {
                self.inner = match version {
                    ProtocolVersion::MQTT3 => MqttCodec::V3(v3::Codec::default()),
                    ProtocolVersion::MQTT5 => MqttCodec::V5(v5::Codec::default()),
                };
                self.decode(bytes)
            }
            None => Err(io::Error::other("packet too short")),
        }
    }
}

impl Encoder<ToClient> for Codec {
    type Error = io::Error;

    fn encode(&mut self, packet: ToClient, bytes: &mut BytesMut) -> io::Result<()> {
        let packet = match self.inner {
            MqttCodec::V5(_) => MqttPacket::V5(packet.into()),
            _ => MqttPacket::V3(packet.into()),
        };
        self.inner.encode(packet, bytes).map_err(io::Error::other)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const CONNECT_V3: &[u8] = b"\x10\x0c\x00\x04MQTT\x04\x02\x00\x3c\x00\x00";
    const CONNECT_V5: &[u8] = b"\x10\x0d\x00\x04MQTT\x05\x02\x00\x3c\x00\x00\x00";

    proptest! {
        #[test]
        fn any_bytes_give_packets_or_an_error_and_always_make_progress(
            opening in prop::sample::select(vec![&b""[..], CONNECT_V3, CONNECT_V5]),
            kind in any::<u8>(),
            body in prop::collection::vec(prop_oneof![0..4u8, any::<u8>()], 0..60),
        ) {
            let mut bytes = BytesMut::from(&[opening, &[kind, body.len() as u8], &body].concat()[..]);
            let mut codec = Codec { signed_in: true, ..Codec::new() };
            let packets = std::iter::from_fn(|| codec.decode(&mut bytes).ok().flatten()).take(3).count();
            prop_assert!((usize::from(!opening.is_empty())..=2).contains(&packets));
        }
    }
}
