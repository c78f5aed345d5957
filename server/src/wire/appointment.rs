//! Appointments and their occurrences.

use std::ops::Deref;

use chrono::{DateTime, NaiveDate, Utc};
use chrono_tz::Tz;
use serde::{Deserialize, Deserializer, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Invalid, Time, UserId,
    calendar::{
        self, Details, EntryKind, OccurrenceId,
        diary::{self, Diary, Draft, Invitee, Origin, Scope, Span},
    },
};
use waymeet_projections::world::World;

use super::{Point, agenda::Warning, parse_date, parse_time};

mirror! {
    #[serde(rename_all = "snake_case")]
    Purpose: calendar::Purpose { Work, Personal }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    LongHaul: calendar::LongHaul { Train, Coach, Plane, Car }
}

mirror! {
    #[serde(rename_all = "snake_case")]
    GuestReply: diary::Reply { Awaited, Accepted, Declined }
}

/// A name, a point, or both. A name alone is looked up on the map.
#[derive(Clone, Deserialize, Serialize, ToSchema)]
pub struct Venue {
    name: Option<String>,
    lat: Option<f64>,
    lon: Option<f64>,
}

impl Venue {
    pub fn checked(self, field: &str) -> Result<calendar::Venue, Invalid> {
        let point = match (self.lat, self.lon) {
            (Some(lat), Some(lon)) => Some(Point { lat, lon }.checked(field)?),
            (None, None) => None,
            _ => return Err(Invalid::new(field, "must have both lat and lon, or neither")),
        };
        let given = self.name.filter(|name| !name.trim().is_empty());
        let name = given.or(point.map(|point| format!("{:.5}, {:.5}", point.lat, point.lon)));
        Ok(calendar::Venue {
            name: name.ok_or_else(|| Invalid::new(field, "must have a name, or lat and lon"))?,
            point,
        })
    }
}

impl From<calendar::Venue> for Venue {
    fn from(calendar::Venue { name, point }: calendar::Venue) -> Self {
        Self { name: Some(name), lat: point.map(|point| point.lat), lon: point.map(|point| point.lon) }
    }
}

/// Makes the entry a long-distance trip, from its `location` at the start to `to` at the end.
#[derive(Clone, Deserialize, Serialize, ToSchema)]
pub struct LongTrip {
    by: LongHaul,
    to: Venue,
}

#[derive(Clone, Copy)]
enum Moment {
    Time(Time),
    Date(NaiveDate),
}

impl<'de> Deserialize<'de> for Moment {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let parsed =
            parse_date(&text).map_or_else(|| parse_time(&text).map(Self::Time), |date| Ok(Self::Date(date)));
        parsed.map_err(serde::de::Error::custom)
    }
}

#[derive(Clone, Deserialize, ToSchema)]
pub struct NewAppointment {
    /// Chosen by a client that works offline. Creating it again changes nothing.
    pub id: Option<Uuid>,
    title: String,
    /// An RFC 3339 time, or a date for an all-day appointment.
    #[schema(value_type = String)]
    start: Moment,
    /// For an all-day appointment, the date after its last.
    #[schema(value_type = String)]
    end: Moment,
    /// The zone whose clocks a series follows. By default the account's, or the one that it has.
    time_zone: Option<String>,
    location: Option<Venue>,
    notes: Option<String>,
    purpose: Option<Purpose>,
    /// Besides the traveller.
    passengers: Option<u8>,
    baggage: Option<bool>,
    tag: Option<String>,
    /// No way home is planned after it.
    ends_day: Option<bool>,
    /// The value of an iCalendar RRULE, such as `FREQ=WEEKLY;BYDAY=MO,TH`.
    rule: Option<String>,
    travel: Option<LongTrip>,
    /// Its location stands in for home from start to end.
    lodging: Option<bool>,
    /// Save it whatever warnings it causes.
    pub confirm: Option<bool>,
    /// In an edit, the version that was edited. Required there.
    pub version: Option<u32>,
    /// In an edit of an occurrence of a series. By default `one`.
    pub scope: Option<EditScope>,
}

#[derive(Clone, Copy, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum EditScope {
    One,
    Later,
    Series,
}

impl EditScope {
    pub fn of(scope: Option<Self>, id: OccurrenceId) -> Scope {
        match (id.slot, scope) {
            (None, _) | (_, Some(Self::Series)) => Scope::Series,
            (Some(slot), Some(Self::Later)) => Scope::ThisAndLater(slot),
            (Some(slot), Some(Self::One) | None) => Scope::One(slot),
        }
    }
}

impl NewAppointment {
    /// `was` is the span of the series that it replaces.
    pub fn draft(&self, owner_zone: Tz, was: Option<Span>) -> Result<Draft, Invalid> {
        let unknown_zone = |_| Invalid::new("time_zone", "must be an IANA name such as Europe/Rome");
        let zone =
            self.time_zone.as_deref().map(Tz::from_str_insensitive).transpose().map_err(unknown_zone)?;
        let span = match (self.start, self.end) {
            (Moment::Time(start), Moment::Time(end)) => Span::timed(start, end, zone.unwrap_or(owner_zone))?,
            (Moment::Date(first), Moment::Date(after_last)) => Span::all_day(first, after_last)?,
            _ => return Err(Invalid::new("end", "must be a date if start is one, and else a time")),
        };
        let kind = match (self.travel.clone(), self.lodging.unwrap_or_default()) {
            (Some(_), true) => return Err(Invalid::new("lodging", "cannot go with travel")),
            (Some(LongTrip { by, to }), false) => {
                EntryKind::Travel { by: by.into(), to: to.checked("travel.to")? }
            }
            (None, true) => EntryKind::Lodging,
            (None, false) => EntryKind::Appointment,
        };
        let details = Details {
            title: self.title.clone(),
            notes: self.notes.clone(),
            venue: self.location.clone().map(|venue| venue.checked("location")).transpose()?,
            purpose: self.purpose.map(Into::into).unwrap_or_default(),
            passengers: self.passengers.unwrap_or_default(),
            baggage: self.baggage.unwrap_or_default(),
            tag: self.tag.clone(),
            ends_day: self.ends_day.unwrap_or_default(),
            kind,
        };
        let span = was.filter(|_| zone.is_none()).map_or(span, |was| span.on_clock_of(was));
        Ok(Draft { details, span, rule: self.rule.clone() })
    }
}

#[derive(Serialize, ToSchema)]
pub struct SavedAppointment {
    /// After an edit of `later` occurrences, the new series'.
    pub id: Uuid,
    pub version: u32,
    /// Those that the write has caused.
    pub warnings: Vec<Warning>,
}

#[derive(Serialize, ToSchema)]
pub struct Guest {
    /// The user's id, or the address of someone without an account.
    id: String,
    /// The username, or the address.
    name: String,
    has_account: bool,
    reply: GuestReply,
}

#[derive(Serialize, ToSchema)]
pub struct Invited {
    organiser: String,
    reply: GuestReply,
}

/// One appointment on one date.
#[derive(Serialize, ToSchema)]
pub struct Occurrence {
    /// The appointment's id, with a suffix for an occurrence of a series. It stays when the occurrence moves.
    id: String,
    appointment_id: Uuid,
    version: u32,
    title: String,
    start: DateTime<Utc>,
    end: DateTime<Utc>,
    /// It then runs between midnights of the account's time zone.
    all_day: bool,
    /// Without `lat` and `lon` while it is not on the map.
    #[schema(required)]
    location: Option<Venue>,
    #[schema(required)]
    notes: Option<String>,
    purpose: Purpose,
    passengers: u8,
    baggage: bool,
    #[schema(required)]
    tag: Option<String>,
    ends_day: bool,
    #[schema(required)]
    rule: Option<String>,
    #[schema(required)]
    travel: Option<LongTrip>,
    lodging: bool,
    /// Only the organiser sees them.
    guests: Vec<Guest>,
    /// Set on a guest's copy, of which they may edit only purpose, passengers, baggage, tag and ends_day.
    #[schema(required)]
    invitation: Option<Invited>,
    #[schema(required)]
    party_id: Option<Uuid>,
    #[schema(required)]
    subscription_id: Option<Uuid>,
}

impl Occurrence {
    fn new(
        diary: &Diary,
        occurrence: calendar::Occurrence,
        name_of: impl Fn(UserId) -> String,
    ) -> Option<Self> {
        let calendar::Occurrence { id, start, end, all_day, details } = occurrence;
        let Details { title, notes, venue, purpose, passengers, baggage, tag, ends_day, kind } = details;
        let appointment = diary.appointment(id.appointment)?;
        let guest = |guest: &diary::Guest| {
            let (id, name) = match &guest.who {
                Invitee::User(user) => (user.to_string(), name_of(*user)),
                Invitee::Address(address) => (address.clone(), address.clone()),
            };
            Guest { id, name, has_account: matches!(guest.who, Invitee::User(_)), reply: guest.reply.into() }
        };
        Some(Self {
            id: id.to_string(),
            appointment_id: appointment.id.0,
            version: appointment.version,
            location: venue.map(Into::into),
            purpose: purpose.into(),
            rule: appointment.series.rule().map(ToString::to_string),
            lodging: kind == EntryKind::Lodging,
            travel: if let EntryKind::Travel { by, to } = kind {
                Some(LongTrip { by: by.into(), to: to.into() })
            } else {
                None
            },
            guests: appointment.guests.iter().map(guest).collect(),
            invitation: appointment
                .invitation
                .map(|sent| Invited { organiser: name_of(sent.organiser), reply: sent.reply.into() }),
            party_id: diary.party(id).map(|party| party.0),
            subscription_id: match appointment.source.as_ref().map(|source| source.origin) {
                Some(Origin::Subscription(id)) => Some(id.0),
                Some(Origin::File) | None => None,
            },
            title,
            start,
            end,
            all_day,
            notes,
            passengers,
            baggage,
            tag,
            ends_day,
        })
    }

    /// The world is locked for each name alone, since a year's occurrences take a while.
    pub fn all<W: Deref<Target = World>>(
        diary: &Diary,
        occurrences: impl IntoIterator<Item = calendar::Occurrence>,
        world: impl Fn() -> W,
    ) -> Vec<Self> {
        let name_of = |user| world().username(user).to_owned();
        occurrences.into_iter().filter_map(|occurrence| Self::new(diary, occurrence, name_of)).collect()
    }
}

#[derive(Deserialize, ToSchema)]
pub struct AppointmentVersion {
    pub id: Uuid,
    pub version: u32,
}

#[derive(Deserialize, ToSchema)]
pub struct NewGuests {
    pub emails: Vec<String>,
}

#[derive(Deserialize, ToSchema)]
pub struct InvitationAnswer {
    pub accept: bool,
    /// Accept whatever warnings it causes.
    pub confirm: Option<bool>,
}
