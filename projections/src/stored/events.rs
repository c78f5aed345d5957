//! An event is its kind, the version of that kind, and its fields as JSON.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use uuid::Uuid;
use waymeet_domain::{PartyId, UserId, account::AccountEvent, party::PartyEvent};
use waymeet_eventlog::{Event, NewEvent};

use crate::{Unreadable, world::LedgerEvent};

/// Rewrites one kind's fields from a version to the next.
type Upcast = (&'static str, fn(&mut Value));

/// A kind starts at version 1 and gains one for each entry here, in order. Entries are never removed.
const UPCASTS: &[Upcast] = &[];

/// Party events that are encrypted under a member's key, as [`PartyEvent::personal_to`] decides.
const PERSONAL_PARTY_KINDS: [&str; 5] = [
    "party.arrived",
    "party.map_pin_dropped",
    "party.means_chosen",
    "party.trip_planned",
    "party.trip_retimed",
];

#[derive(Clone, Debug, PartialEq)]
pub enum StoredEvent {
    Account(UserId, AccountEvent),
    /// `None` for an event that went with an erased member. It still counts in the stream's version.
    Party(PartyId, Option<PartyEvent>),
    /// With the ledger's owner.
    Ledger(Uuid, LedgerEvent),
}

#[derive(Deserialize)]
struct Tagged {
    kind: String,
    data: Value,
}

/// The caller adds the key.
pub fn encode_event(event: &impl Serialize) -> NewEvent {
    let tagged = serde_json::to_value(event).and_then(serde_json::from_value);
    let Tagged { kind, data } = tagged.expect("events are tagged with kind and data");
    let kind_version = 1 + UPCASTS.iter().filter(|(upcast_kind, _)| *upcast_kind == kind).count() as i16;
    NewEvent { kind, kind_version, key: None, payload: data.to_string().into_bytes() }
}

/// An event whose stream has lost its key reads as the erasure, which is further on in the log. Skipping
/// it would leave a lagging node acting on a membership or a sign-in that had ended.
pub fn decode_event(event: &Event) -> Result<StoredEvent, Unreadable> {
    let (user, party) = (UserId(event.stream), PartyId(event.stream));
    let decoded = match (event.kind.split_once('.'), &event.payload) {
        (Some(("account", _)), None) => Some(StoredEvent::Account(user, AccountEvent::Erased {})),
        (Some(("account", _)), Some(_)) => read_event(event).map(|event| StoredEvent::Account(user, event)),
        (Some(("party", _)), None) => {
            let personal = PERSONAL_PARTY_KINDS.contains(&event.kind.as_str());
            Some(StoredEvent::Party(party, (!personal).then_some(PartyEvent::Erased {})))
        }
        (Some(("party", _)), Some(_)) => {
            read_event(event).map(|event| StoredEvent::Party(party, Some(event)))
        }
        (Some((prefix, _)), _) => {
            LedgerEvent::decode(prefix, event).map(|(owner, event)| StoredEvent::Ledger(owner, event))
        }
        (None, _) => None,
    };
    decoded.ok_or_else(|| Unreadable::event(event))
}

pub(crate) fn read_event<T: DeserializeOwned>(event: &Event) -> Option<T> {
    read(event, UPCASTS)
}

fn read<T: DeserializeOwned>(event: &Event, upcasts: &[Upcast]) -> Option<T> {
    let mut data: Value = serde_json::from_slice(event.payload.as_ref()?).ok()?;
    let steps: Vec<_> = upcasts.iter().filter(|(kind, _)| *kind == event.kind).collect();
    let steps_taken = usize::try_from(event.kind_version).ok()?.checked_sub(1)?;
    steps.get(steps_taken..)?.iter().for_each(|(_, upcast)| upcast(&mut data));
    serde_json::from_value(json!({ "kind": event.kind, "data": data })).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn old_versions_are_upcast_and_newer_ones_refused() {
        let upcasts: &[Upcast] = &[
            ("note", |data| data["second"] = true.into()),
            ("other", |data| data["other"] = true.into()),
            ("note", |data| data["third"] = true.into()),
        ];
        let data_at = |kind_version| {
            let event = Event {
                position: 1,
                recorded_at: Default::default(),
                stream: Default::default(),
                stream_version: 1,
                kind: "note".into(),
                kind_version,
                payload: Some(b"{}".into()),
            };
            read::<Tagged>(&event, upcasts).map(|tagged| tagged.data)
        };
        assert_eq!(data_at(1), Some(json!({ "second": true, "third": true })));
        assert_eq!(data_at(2), Some(json!({ "third": true })));
        assert_eq!(data_at(3), Some(json!({})));
        assert_eq!((data_at(0), data_at(4)), (None, None));
    }
}
