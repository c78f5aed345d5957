//! Beacon pings at QoS 1, to Waymeet's broker or any other.

use std::{iter::StepBy, ops::Range};

use anyhow::{Context, Result, bail, ensure};
use futures_util::{SinkExt, StreamExt};
use rumqttc::mqttbytes::{
    Error, QoS,
    v4::{Codec, ConnAck, Connect, ConnectReturnCode, Packet, Publish},
};
use tokio::net::TcpStream;
use tokio_util::codec::Framed;

use crate::{
    measure::{Recorder, System},
    waymeet::people::{Device, Person},
};

const BUFFER_BYTES: usize = 1_024;
/// Longer than any run, so that no keep-alive need be sent.
const KEEP_ALIVE_S: u16 = 10_000;

pub struct Mqtt {
    address: String,
    /// With the UUID of the beacon that each hears.
    devices: Vec<(Device, String)>,
}

impl Mqtt {
    pub fn new(address: &str, people: Vec<Person>) -> Result<Self> {
        let devices = people.into_iter().map(|person| Some((person.device?, person.user_id)));
        let devices = devices
            .collect::<Option<_>>()
            .context("the people have no devices: run `waymeet-loadtest equip` first")?;
        Ok(Self { address: address.to_owned(), devices })
    }
}

fn packet_id(recorder: &Recorder, update: usize) -> u16 {
    (update / recorder.schedule.load.sockets % usize::from(u16::MAX)) as u16 + 1
}

impl System for Mqtt {
    type Frame = Packet;
    type Error = Error;
    type Wire = Framed<TcpStream, Codec>;
    /// The updates still to be acknowledged, which a broker must do in order.
    type Session = StepBy<Range<usize>>;

    async fn connect(
        &self,
        recorder: &Recorder,
        person: usize,
        _: usize,
    ) -> Result<(Self::Wire, Self::Session)> {
        let stream = TcpStream::connect(&self.address)
            .await
            .with_context(|| format!("could not reach {}", self.address))?;
        stream.set_nodelay(true)?;
        let codec = Codec { max_incoming_size: BUFFER_BYTES, max_outgoing_size: BUFFER_BYTES };
        let (mut wire, (device, _)) =
            (Framed::with_capacity(stream, codec, BUFFER_BYTES), &self.devices[person]);
        let mut connect = Connect { keep_alive: KEEP_ALIVE_S, ..Connect::new(&device.username) };
        connect.set_login(&device.username, &device.password);
        wire.send(Packet::Connect(connect)).await?;
        match wire.next().await.transpose()? {
            Some(Packet::ConnAck(ConnAck { code: ConnectReturnCode::Success, .. })) => {
                Ok((wire, recorder.schedule.updates_of(person)))
            }
            answer => bail!("the broker refused a device: {answer:?}"),
        }
    }

    fn encode(&self, recorder: &Recorder, update: usize) -> Packet {
        let (device, beacon) = &self.devices[recorder.schedule.sender(update)];
        let ping = format!(r#"{{"uuid":"{beacon}","major":1,"minor":1,{}}}"#, recorder.fields(update));
        let publish = Publish::new(format!("{}/ping", device.topic), QoS::AtLeastOnce, ping);
        Packet::Publish(Publish { pkid: packet_id(recorder, update), ..publish })
    }

    fn receive(
        &self,
        recorder: &Recorder,
        person: usize,
        unacknowledged: &mut Self::Session,
        packet: Packet,
    ) -> Result<Option<Packet>> {
        let Packet::PubAck(ack) = packet else { bail!("an unwanted packet: {packet:?}") };
        let update = unacknowledged.next().context("one acknowledgement too many")?;
        ensure!(ack.pkid == packet_id(recorder, update), "an acknowledgement out of order");
        recorder.ledger().acknowledged(person, update, recorder.now());
        Ok(None)
    }
}
