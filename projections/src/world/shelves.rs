//! Every ledger that the world keeps, with the prefix of its events' kinds.

use serde::Serialize;
use uuid::Uuid;
use waymeet_domain::{
    Ledger, UserId,
    bus::{
        operations::{Demand, Depot, Rider},
        schedules::Schedules,
        staff::{Driver, Roster},
    },
    calendar::{
        diary::Diary,
        habits::Habits,
        planning::Planning,
        tickets::{Catalogue, Wallet},
    },
    city::{Noticeboard, Source},
    journey::Traveller,
    parking::Parker,
};
use waymeet_eventlog::{Event, Position};

use super::{
    Kept, Shelf, World,
    snapshot::{Pending, pending_ledgers, restore_ledger},
};
use crate::stored::read_event;

macro_rules! shelves {
    ($($field:ident: $name:ident, $prefix:literal, $number:literal, personal: $is_personal:literal;)*) => {
        #[derive(Debug, Default)]
        pub struct Shelves {
            $(pub $field: Shelf<$name>),*
        }

        /// The event is `None` if its key is gone.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(untagged)]
        pub enum LedgerEvent {
            $($name(Option<Box<<$name as Ledger>::Event>>)),*
        }

        $(impl Kept for $name {
            const NUMBER: u8 = $number;
            const VIEW: &str = $prefix;
            const IS_PERSONAL: bool = $is_personal;

            fn shelf(world: &World) -> &Shelf<Self> {
                &world.shelves.$field
            }
        })*

        impl LedgerEvent {
            /// One for each ledger, so that a check of the stored format cannot leave any out.
            pub const READERS: &[fn(serde_json::Value) -> serde_json::Result<Self>] =
                &[$(|json| serde_json::from_value(json).map(Self::$name)),*];

            /// Gives the ledger's owner too. `None` if the event is not a ledger's, or cannot be read.
            pub(crate) fn decode(prefix: &str, stored: &Event) -> Option<(Uuid, Self)> {
                match prefix {
                    $($prefix => {
                        let event = if stored.payload.is_some() { Some(read_event(stored)?) } else { None };
                        Some(($name::owner(stored.stream), Self::$name(event)))
                    })*
                    _ => None,
                }
            }

            pub fn is_personal(&self) -> bool {
                match self {
                    $(Self::$name(_) => $is_personal),*
                }
            }
        }

        impl Shelves {
            pub(super) const VIEWS: &[&str] = &[$($prefix),*];

            pub(super) fn empty(&mut self, view: &str) {
                match view {
                    $($prefix => self.$field = Shelf::default(),)*
                    _ => {}
                }
            }

            /// Every stream that a person can have besides their account's.
            pub fn streams_of(user: UserId) -> Vec<Uuid> {
                [$($is_personal.then(|| $name::stream(user.0))),*].into_iter().flatten().collect()
            }

            pub(super) fn apply(&mut self, owner: Uuid, event: &LedgerEvent, stored: &Event) {
                match event {
                    $(LedgerEvent::$name(event) => self.$field.apply(owner, event.as_deref(), stored)),*
                }
            }

            /// Gives the streams that it removed.
            pub(super) fn remove_person(&mut self, user: UserId) -> Vec<Uuid> {
                [$(self.$field.remove(user.0)),*].into_iter().flatten().collect()
            }

            pub(super) fn changed_since(&self, stored: Position, pending: &mut Vec<Pending>) {
                $(pending.extend(pending_ledgers(&self.$field, stored));)*
            }

            pub(super) fn restore(&mut self, number: u8, stream: Uuid, version: i32, bytes: &[u8]) -> Option<()> {
                match number {
                    $($number => restore_ledger(&mut self.$field, stream, version, bytes),)*
                    _ => None,
                }
            }
        }
    };
}

shelves! {
    travellers: Traveller, "journey", 1, personal: true;
    sources: Source, "feed", 2, personal: false;
    parkers: Parker, "parking", 3, personal: true;
    noticeboards: Noticeboard, "concern", 4, personal: false;
    diaries: Diary, "calendar", 5, personal: true;
    plannings: Planning, "plan", 6, personal: true;
    wallets: Wallet, "ticket", 7, personal: true;
    habits: Habits, "habit", 8, personal: true;
    catalogues: Catalogue, "catalogue", 9, personal: false;
    riders: Rider, "rider", 10, personal: true;
    demands: Demand, "demand", 11, personal: false;
    depots: Depot, "depot", 12, personal: false;
    rosters: Roster, "roster", 13, personal: false;
    drivers: Driver, "driver", 14, personal: true;
    schedules: Schedules, "schedule", 15, personal: false;
}

impl Shelves {
    /// Drops what was under the key of the person's old track, so that the world equals one rebuilt without it.
    pub(super) fn forget_history(&mut self, user: UserId, position: Position) {
        self.travellers.change(user.0, position).into_iter().for_each(Traveller::forget_history);
        self.plannings.change(user.0, position).into_iter().for_each(Planning::forget_history);
        self.habits.change(user.0, position).into_iter().for_each(Habits::forget_history);
    }
}
