//! Reports from BLE gateways. They carry no time or position: a ping is dated on arrival and named
//! after its receiver, whose place the caller knows.

mod espresense;
mod openmqttgateway;

use waymeet_domain::tracking::{BeaconIdentity, BeaconReport, Ping};
use waymeet_domain::{Invalid, Time};

use crate::Readings;
use crate::fields::{Fields, MAX_MESSAGE_BYTES, payload_text};

const MAX_RECEIVER_CHARS: usize = 64;

/// Reads OpenMQTTGateway's and Theengs Gateway's `home/<gateway>/BTtoMQTT/…` messages.
pub fn read_openmqttgateway(gateway: &str, payload: &[u8], now: Time) -> Result<Readings, Invalid> {
    let Some(report) = parse(payload)? else { return Ok(Readings::default()) };
    let Some(identity) = openmqttgateway::identity(&report)? else { return Ok(Readings::default()) };
    Ok(heard(identity, receiver_name("gateway", gateway)?, &report, now))
}

/// Reads ESPresense's `espresense/devices/<id>/<room>` messages.
pub fn read_espresense(id: &str, room: &str, payload: &[u8], now: Time) -> Result<Readings, Invalid> {
    let Some(identity) = espresense::identity(id)? else { return Ok(Readings::default()) };
    let Some(report) = parse(payload)? else { return Ok(Readings::default()) };
    Ok(heard(identity, receiver_name("room", room)?, &report, now))
}

/// An empty payload only clears a retained message.
fn parse(payload: &[u8]) -> Result<Option<Fields>, Invalid> {
    let text = payload_text(payload, MAX_MESSAGE_BYTES)?;
    if text.is_empty() { Ok(None) } else { Fields::from_json(&text).map(Some) }
}

fn receiver_name(field: &str, name: &str) -> Result<String, Invalid> {
    let printable = name.chars().filter(|c| !c.is_control()).skip_while(|c| c.is_whitespace());
    match printable.take(MAX_RECEIVER_CHARS).collect::<String>().trim_end() {
        "" => Err(Invalid::new(field, "must not be empty")),
        name => Ok(name.to_owned()),
    }
}

fn heard(identity: BeaconIdentity, receiver: String, report: &Fields, at: Time) -> Readings {
    let ping = Ping { at, point: None, rssi_dbm: report.rssi_dbm(), receiver: Some(receiver) };
    BeaconReport { identity, ping }.into()
}
