use std::collections::BTreeSet;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Invalid,
    account::{self, ProfileChange, Via},
};
use waymeet_projections::world::{Person, World};

use super::{
    Point,
    device::Device,
    notice::Notice,
    nullable, optional_point,
    party::PartySummary,
    tracking::{Beacon, HeardBeacon, Location},
    traveller::ActiveJourney,
};

mirror! {
    Language: waymeet_domain::Language {
        #[serde(rename = "en")]
        English,
        #[serde(rename = "zh-Hans")]
        SimplifiedChinese,
        #[serde(rename = "it")]
        Italian
    }
}

#[derive(Clone, Copy, Deserialize, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Rider,
    Driver,
    Manager,
    Admin,
}

impl Role {
    const EXTRA: [(Self, account::Role); 3] = [
        (Self::Driver, account::Role::Driver),
        (Self::Manager, account::Role::Manager),
        (Self::Admin, account::Role::Admin),
    ];

    pub fn all_of(account: &account::Account) -> Vec<Self> {
        let held = Self::EXTRA.into_iter().filter(|(_, role)| account.roles.contains(role));
        [Self::Rider].into_iter().chain(held.map(|(role, _)| role)).collect()
    }

    /// Everyone is a rider, listed or not.
    pub fn to_set(roles: &[Self]) -> BTreeSet<account::Role> {
        Self::EXTRA.into_iter().filter(|(role, _)| roles.contains(role)).map(|(_, role)| role).collect()
    }
}

#[derive(Serialize, ToSchema)]
pub struct Account {
    user_id: Uuid,
    username: String,
    #[schema(required)]
    email: Option<String>,
    email_verified: bool,
    #[schema(required)]
    phone: Option<String>,
    phone_verified: bool,
    #[schema(required)]
    first_name: Option<String>,
    #[schema(required)]
    last_name: Option<String>,
    #[schema(required)]
    address: Option<String>,
    /// Of notices.
    language: Language,
    time_zone: String,
    #[schema(required)]
    home: Option<Point>,
    roles: Vec<Role>,
    has_password: bool,
    /// When the privacy notice was accepted.
    #[schema(required)]
    consented_at: Option<DateTime<Utc>>,
    created_at: DateTime<Utc>,
}

pub fn address_of(account: &account::Account, via: Via) -> Option<String> {
    account.contact(via).map(|contact| contact.address.clone())
}

impl From<&account::Account> for Account {
    fn from(account: &account::Account) -> Self {
        let account::Details { first_name, last_name, address } = account.details.clone();
        Self {
            user_id: account.id.0,
            username: account.username.clone(),
            email: address_of(account, Via::Mail),
            email_verified: account.has_verified(Via::Mail),
            phone: address_of(account, Via::Sms),
            phone_verified: account.has_verified(Via::Sms),
            first_name,
            last_name,
            address,
            language: account.language.into(),
            time_zone: account.time_zone.name().to_owned(),
            home: account.home.map(Point::from),
            roles: Role::all_of(account),
            has_password: account.password_hash.is_some(),
            consented_at: account.consent.map(|consent| consent.given_at),
            created_at: account.created_at,
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct AccountPatch {
    /// An IANA name, such as `Europe/Rome`.
    time_zone: Option<String>,
    #[serde(default, deserialize_with = "nullable")]
    home: Option<Option<Point>>,
    language: Option<Language>,
    #[serde(default, deserialize_with = "nullable")]
    first_name: Option<Option<String>>,
    #[serde(default, deserialize_with = "nullable")]
    last_name: Option<Option<String>>,
    #[serde(default, deserialize_with = "nullable")]
    address: Option<Option<String>>,
}

impl TryFrom<AccountPatch> for ProfileChange {
    type Error = Invalid;

    fn try_from(patch: AccountPatch) -> Result<Self, Invalid> {
        let AccountPatch { time_zone, home, language, first_name, last_name, address } = patch;
        let home = home.map(|home| optional_point(home, "home")).transpose()?;
        Ok(Self { time_zone, home, language: language.map(Into::into), first_name, last_name, address })
    }
}

/// The state of the `me` channel.
#[derive(Serialize, ToSchema)]
pub struct Overview {
    account: Account,
    devices: Vec<Device>,
    #[serde(flatten)]
    activity: Activity,
}

/// The part of it that a device is shown.
#[derive(Serialize, ToSchema)]
pub struct Activity {
    user_id: Uuid,
    parties: Vec<PartySummary>,
    beacons: Vec<Beacon>,
    heard_beacons: Vec<HeardBeacon>,
    #[schema(required)]
    location: Option<Location>,
    #[schema(required)]
    journey: Option<ActiveJourney>,
    /// Newest first, up to 100.
    unread_notices: Vec<Notice>,
}

impl Overview {
    pub fn new(world: &World, person: &Person) -> Self {
        Self {
            account: (&person.account).into(),
            devices: Device::all(person),
            activity: Activity::new(world, person),
        }
    }
}

impl Activity {
    pub fn new(world: &World, person: &Person) -> Self {
        let account = &person.account;
        Self {
            user_id: account.id.0,
            parties: PartySummary::all(world, account.id),
            beacons: Beacon::all(person),
            heard_beacons: HeardBeacon::all(world, person),
            location: person.whereabouts.marker.location().map(Location::from),
            journey: ActiveJourney::of(world, account.id),
            unread_notices: account
                .mailbox
                .unread
                .iter()
                .rev()
                .map(|issued| Notice::new(world, account, issued))
                .collect(),
        }
    }
}
