//! Drivers, their shifts, their messages and their hours.

use std::ops::Range;

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    Invalid, ShiftId, SpecialEventId, Time, UserId,
    bus::{
        operations::Depot,
        staff::{self, Driver, Duty, Roster, ShiftKind, Staff},
    },
};
use waymeet_projections::world::{EVERYONE, World};
use waymeet_routing::Network;

use super::{Instant, Point, dashboard::Dispatch, depot::known_route};
use crate::bus::line_name;

/// A driver's page shows the shifts that ended within this.
const RECENT: TimeDelta = TimeDelta::hours(12);

mirror! {
    #[serde(rename_all = "snake_case")]
    ProblemKind: staff::ProblemKind { CannotFinish, Breakdown }
}

#[derive(Clone, Deserialize, Serialize, ToSchema)]
pub struct StartingPlace {
    name: String,
    lat: f64,
    lon: f64,
}

impl StartingPlace {
    pub fn checked(self) -> Result<staff::StartingPlace, Invalid> {
        Ok(staff::StartingPlace {
            point: Point { lat: self.lat, lon: self.lon }.checked("place")?,
            name: self.name,
        })
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewShift {
    start: Instant,
    end: Instant,
    route_id: String,
    vehicle_id: String,
    place: StartingPlace,
    /// Standing by with a spare bus. Its hours count as extra.
    spare: Option<bool>,
    /// For a special event. With `driver_id`, it takes up that driver's offer, and must lie within it.
    pub event_id: Option<Uuid>,
    /// When creating. Without it, the shift is open.
    pub driver_id: Option<Uuid>,
    /// When creating: in how many weeks it takes place, from 1 to 26.
    pub weeks: Option<u8>,
}

impl NewShift {
    pub fn checked(&self, id: ShiftId, network: &Network) -> Result<staff::Shift, Invalid> {
        let kind = match (self.event_id, self.spare) {
            (Some(event), _) => ShiftKind::SpecialEvent(SpecialEventId(event)),
            (None, Some(true)) => ShiftKind::Spare,
            (None, _) => ShiftKind::Regular,
        };
        Ok(staff::Shift {
            start: self.start.0,
            end: self.end.0,
            route_id: known_route(network, "route_id", self.route_id.clone())?,
            vehicle_id: self.vehicle_id.clone(),
            place: self.place.clone().checked()?,
            id,
            kind,
        })
    }
}

#[derive(Serialize, ToSchema)]
pub struct StaffMember {
    user_id: Uuid,
    username: String,
}

impl StaffMember {
    pub fn new(world: &World, user: UserId) -> Self {
        Self { user_id: user.0, username: world.username(user).into() }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Shift {
    id: Uuid,
    start: DateTime<Utc>,
    end: DateTime<Utc>,
    route_id: String,
    line: String,
    vehicle_id: String,
    /// Its id, if it is not in the fleet.
    vehicle_name: String,
    place: StartingPlace,
    spare: bool,
    #[schema(required)]
    event_id: Option<Uuid>,
    /// Null while it is open.
    #[schema(required)]
    driver: Option<StaffMember>,
    #[schema(required)]
    started_at: Option<DateTime<Utc>>,
    #[schema(required)]
    finished_at: Option<DateTime<Utc>>,
    /// Its driver has not started it, and should have.
    no_show: bool,
}

impl Shift {
    pub fn new(
        world: &World,
        network: &Network,
        shift: &staff::Shift,
        holder: Option<(UserId, &Duty)>,
    ) -> Self {
        let (staff::Shift { id, start, end, route_id, vehicle_id, place, kind }, duty) =
            (shift.clone(), holder.map(|(_, duty)| duty));
        Self {
            id: id.0,
            line: line_name(network, &route_id),
            vehicle_name: world.ledger::<Depot>(EVERYONE).vehicle_name(&vehicle_id),
            place: StartingPlace { name: place.name, lat: place.point.lat, lon: place.point.lon },
            spare: kind == ShiftKind::Spare,
            event_id: if let ShiftKind::SpecialEvent(event) = kind { Some(event.0) } else { None },
            driver: holder.map(|(user, _)| StaffMember::new(world, user)),
            started_at: duty.and_then(|duty| duty.started),
            finished_at: duty.and_then(|duty| duty.finished),
            no_show: duty.is_some_and(|duty| duty.no_show && duty.started.is_none()),
            start,
            end,
            route_id,
            vehicle_id,
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct ShiftDriver {
    /// Without it, the shift becomes open.
    pub driver_id: Option<Uuid>,
}

/// How the rest of a shift is driven. What is left out stays as it was.
#[derive(Deserialize, ToSchema)]
pub struct Handover {
    pub driver_id: Option<Uuid>,
    pub vehicle_id: Option<String>,
    pub place: Option<StartingPlace>,
}

#[derive(Deserialize, ToSchema)]
pub struct NewDriverProblem {
    pub kind: ProblemKind,
    pub note: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct DriverProblem {
    shift_id: Uuid,
    driver: StaffMember,
    kind: ProblemKind,
    #[schema(required)]
    note: Option<String>,
    at: DateTime<Utc>,
}

impl DriverProblem {
    fn of(world: &World, user: UserId) -> impl Iterator<Item = Self> {
        world.ledger::<Driver>(user).open_problems().cloned().map(
            move |staff::Problem { shift, kind, note, at }| Self {
                shift_id: shift.0,
                driver: StaffMember::new(world, user),
                kind: kind.into(),
                note,
                at,
            },
        )
    }

    /// Oldest first.
    pub fn all(world: &World) -> Vec<Self> {
        let mut all: Vec<_> =
            world.shelves.drivers.owners().flat_map(|user| Self::of(world, UserId(user))).collect();
        all.sort_by_key(|problem| (problem.at, problem.shift_id));
        all
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewDriverMessage {
    pub text: String,
    /// Without it, to all drivers.
    pub driver_id: Option<Uuid>,
}

#[derive(Serialize, ToSchema)]
pub struct DriverMessage {
    id: Uuid,
    from: String,
    to_all: bool,
    text: String,
    sent_at: DateTime<Utc>,
}

impl DriverMessage {
    fn new(world: &World, message: &staff::Message) -> Self {
        let staff::Message { id, from, to_all, text, sent_at, .. } = message.clone();
        Self { id: id.0, from: world.username(from).into(), to_all, text, sent_at }
    }
}

#[derive(Serialize, ToSchema)]
pub struct ReceivedMessage {
    #[serde(flatten)]
    message: DriverMessage,
    acknowledged: bool,
}

#[derive(Serialize, ToSchema)]
pub struct SentMessage {
    #[serde(flatten)]
    message: DriverMessage,
    acknowledged_by: Vec<StaffMember>,
    waiting_for: Vec<StaffMember>,
}

#[derive(Deserialize, ToSchema)]
pub struct NewSpecialEvent {
    name: String,
    start: Instant,
    end: Instant,
    note: Option<String>,
}

impl NewSpecialEvent {
    pub fn with_id(self, id: SpecialEventId) -> staff::SpecialEvent {
        staff::SpecialEvent { id, name: self.name, start: self.start.0, end: self.end.0, note: self.note }
    }
}

#[derive(Serialize, ToSchema)]
pub struct SpecialEvent {
    id: Uuid,
    name: String,
    start: DateTime<Utc>,
    end: DateTime<Utc>,
    #[schema(required)]
    note: Option<String>,
    /// A driver sees only their own.
    offers: Vec<OfferedHours>,
}

#[derive(Deserialize, ToSchema)]
pub struct Hours {
    pub start: Instant,
    pub end: Instant,
}

#[derive(Serialize, ToSchema)]
pub struct OfferedHours {
    driver: StaffMember,
    start: DateTime<Utc>,
    end: DateTime<Utc>,
    accepted: bool,
}

impl SpecialEvent {
    fn all(world: &World, staff: &Staff<'_>, now: Time) -> Vec<Self> {
        let offered = |(user, offer, accepted): (UserId, staff::Offer, bool)| OfferedHours {
            driver: StaffMember::new(world, user),
            start: offer.start,
            end: offer.end,
            accepted,
        };
        let shown = |staff::SpecialEvent { id, name, start, end, note }| Self {
            offers: staff.offers_for(id).into_iter().map(offered).collect(),
            id: id.0,
            name,
            start,
            end,
            note,
        };
        staff.roster.special_events(now).into_iter().cloned().map(shown).collect()
    }
}

#[derive(Serialize, ToSchema)]
pub struct StaffOverview {
    drivers: Vec<StaffMember>,
    /// Those of the period asked for, earliest first.
    shifts: Vec<Shift>,
    problems: Vec<DriverProblem>,
    /// Newest first.
    messages: Vec<SentMessage>,
    events: Vec<SpecialEvent>,
}

impl StaffOverview {
    pub fn new(world: &World, network: &Network, staff: &Staff<'_>, period: &Range<Time>, now: Time) -> Self {
        let members = |users: &mut dyn Iterator<Item = UserId>| {
            users.map(|user| StaffMember::new(world, user)).collect()
        };
        let sent = |receipts: staff::Receipts<'_>| SentMessage {
            message: DriverMessage::new(world, receipts.message),
            acknowledged_by: members(&mut receipts.acknowledged.iter().map(|(user, _)| *user)),
            waiting_for: members(&mut receipts.waiting.iter().copied()),
        };
        let shift = |slot: &staff::Slot| Shift::new(world, network, &slot.shift, staff.holder(slot.shift.id));
        Self {
            drivers: members(&mut staff.drivers.keys().copied()),
            shifts: staff.roster.during(period).into_iter().map(shift).collect(),
            problems: DriverProblem::all(world),
            messages: staff.receipts().into_iter().map(sent).collect(),
            events: SpecialEvent::all(world, staff, now),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Driving {
    /// Recent and coming, earliest first.
    shifts: Vec<Shift>,
    /// The shift that has been started. Meanwhile the driver's fixes are also its vehicle's positions.
    #[schema(required)]
    on_duty: Option<Uuid>,
    /// Where the vehicle of the present shift has been sent.
    #[schema(required)]
    dispatch: Option<Dispatch>,
    problems: Vec<DriverProblem>,
    /// Newest first.
    messages: Vec<ReceivedMessage>,
    events: Vec<SpecialEvent>,
}

impl Driving {
    pub fn new(world: &World, network: &Network, user: UserId, now: Time) -> Self {
        let (driver, depot) = (world.ledger::<Driver>(user), world.ledger::<Depot>(EVERYONE));
        let alone = Staff { roster: world.ledger::<Roster>(EVERYONE), drivers: [(user, driver)].into() };
        let duties =
            driver.duties().into_iter().filter(|duty| duty.is_running() || duty.shift.end > now - RECENT);
        let received = |message: &staff::Message| ReceivedMessage {
            message: DriverMessage::new(world, message),
            acknowledged: message.acknowledged_at.is_some(),
        };
        let sent = driver.current_shift(now).and_then(|shift| depot.dispatch_of(&shift.vehicle_id, now));
        Self {
            shifts: duties.map(|duty| Shift::new(world, network, &duty.shift, Some((user, duty)))).collect(),
            on_duty: driver.on_duty(now).map(|shift| shift.id.0),
            dispatch: sent.map(|dispatch| Dispatch::new(network, depot, dispatch)),
            problems: DriverProblem::of(world, user).collect(),
            messages: driver.messages().map(received).collect(),
            events: SpecialEvent::all(world, &alone, now),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct PayRow {
    driver: StaffMember,
    regular_s: i64,
    special_event_s: i64,
    spare_s: i64,
    taken_over_s: i64,
    /// The sum of the three above.
    extra_s: i64,
    /// The part of `extra_s` that rests on planned times, because the driver did not finish the shift.
    extra_planned_s: i64,
    /// Shifts that were never started. They are in no other figure.
    never_started_s: i64,
}

impl PayRow {
    pub fn new(world: &World, row: staff::PayRow) -> Self {
        let staff::PayRow {
            driver,
            regular_s,
            special_event_s,
            spare_s,
            taken_over_s,
            extra_s,
            extra_planned_s,
            never_started_s,
        } = row;
        Self {
            driver: StaffMember::new(world, driver),
            regular_s,
            special_event_s,
            spare_s,
            taken_over_s,
            extra_s,
            extra_planned_s,
            never_started_s,
        }
    }
}
