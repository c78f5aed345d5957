//! Tickets on sale, those that a person holds, and those to buy.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;
use waymeet_domain::{
    TicketId, TicketTypeId, Time,
    calendar::tickets::{self, Coverage, Holding, OperatorId},
};

use super::{
    Date, Instant, each,
    itinerary::{Money, VehicleKind},
};

mirror! {
    #[serde(rename_all = "snake_case")]
    OperatorKind: tickets::OperatorKind { Train, Coach, Plane, CarHire, Lodging }
}

/// A ticket has to be valid on boarding. Minutes and days count from first use.
#[derive(Clone, Copy, Deserialize, Serialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Validity {
    Single,
    Rides { count: u16 },
    Minutes { minutes: u16 },
    Days { days: u16 },
    Season { first_day: NaiveDate, last_day: NaiveDate },
}

macro_rules! convert_validity {
    ($($from:ty => $to:ty),*) => {$(
        impl From<$from> for $to {
            fn from(validity: $from) -> Self {
                type Given = $from;
                match validity {
                    Given::Single => Self::Single,
                    Given::Rides { count } => Self::Rides { count },
                    Given::Minutes { minutes } => Self::Minutes { minutes },
                    Given::Days { days } => Self::Days { days },
                    Given::Season { first_day, last_day } => Self::Season { first_day, last_day },
                }
            }
        }
    )*};
}

convert_validity!(Validity => tickets::Validity, tickets::Validity => Validity);

#[derive(Deserialize, Serialize, ToSchema)]
pub struct OperatorFields {
    name: String,
    /// The timetable's agencies, by name, on which its tickets are valid.
    #[serde(default)]
    #[schema(required)]
    agencies: Vec<String>,
    /// What it sells for trips away.
    kind: Option<OperatorKind>,
    checkout_url: Option<String>,
}

impl From<OperatorFields> for tickets::Operator {
    fn from(OperatorFields { name, agencies, kind, checkout_url }: OperatorFields) -> Self {
        Self { name, agencies, kind: kind.map(Into::into), checkout_url }
    }
}

#[derive(Serialize, ToSchema)]
pub struct TicketOperator {
    id: Uuid,
    #[serde(flatten)]
    fields: OperatorFields,
}

impl From<(OperatorId, &tickets::Operator)> for TicketOperator {
    fn from((id, operator): (OperatorId, &tickets::Operator)) -> Self {
        let tickets::Operator { name, agencies, kind, checkout_url } = operator.clone();
        Self { id: id.0, fields: OperatorFields { name, agencies, kind: kind.map(Into::into), checkout_url } }
    }
}

#[derive(Deserialize, Serialize, ToSchema)]
pub struct TicketTypeFields {
    operator_id: Uuid,
    name: String,
    price: Money,
    /// Like `lines`, none at all means any of the operator's.
    #[serde(default)]
    #[schema(required)]
    vehicles: Vec<VehicleKind>,
    #[serde(default)]
    #[schema(required)]
    lines: Vec<String>,
    validity: Validity,
    /// In place of the operator's.
    checkout_url: Option<String>,
}

impl From<TicketTypeFields> for tickets::TicketType {
    fn from(fields: TicketTypeFields) -> Self {
        let TicketTypeFields { operator_id, name, price, vehicles, lines, validity, checkout_url } = fields;
        Self {
            operator: OperatorId(operator_id),
            name,
            price: price.into(),
            vehicles: each(vehicles),
            lines,
            validity: validity.into(),
            checkout_url,
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct TicketType {
    id: Uuid,
    #[serde(flatten)]
    fields: TicketTypeFields,
}

impl From<(TicketTypeId, &tickets::TicketType)> for TicketType {
    fn from((id, ticket_type): (TicketTypeId, &tickets::TicketType)) -> Self {
        let tickets::TicketType { operator, name, price, vehicles, lines, validity, checkout_url } =
            ticket_type.clone();
        let (price, vehicles, validity) = ((&price).into(), each(vehicles), validity.into());
        Self {
            id: id.0,
            fields: TicketTypeFields {
                operator_id: operator.0,
                name,
                price,
                vehicles,
                lines,
                validity,
                checkout_url,
            },
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct TicketCatalogue {
    pub operators: Vec<TicketOperator>,
    pub ticket_types: Vec<TicketType>,
    /// The names of the timetable's agencies, to choose from.
    pub agencies: Vec<String>,
}

#[derive(Deserialize, Serialize, ToSchema)]
pub struct TicketTerms {
    name: String,
    price: Money,
    /// By name. With none, the ticket covers no planned ride.
    #[serde(default)]
    #[schema(required)]
    agencies: Vec<String>,
    /// Like `lines`, none at all means any.
    #[serde(default)]
    #[schema(required)]
    vehicles: Vec<VehicleKind>,
    #[serde(default)]
    #[schema(required)]
    lines: Vec<String>,
    validity: Validity,
}

impl From<TicketTerms> for tickets::Terms {
    fn from(TicketTerms { name, price, agencies, vehicles, lines, validity }: TicketTerms) -> Self {
        Self {
            name,
            price: price.into(),
            coverage: Coverage { agencies, vehicles: each(vehicles), lines },
            validity: validity.into(),
        }
    }
}

impl From<tickets::Terms> for TicketTerms {
    fn from(tickets::Terms { name, price, coverage, validity }: tickets::Terms) -> Self {
        let Coverage { agencies, vehicles, lines } = coverage;
        Self {
            name,
            price: (&price).into(),
            agencies,
            vehicles: each(vehicles),
            lines,
            validity: validity.into(),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct NewTicket {
    /// To mark one from the catalogue as bought. Otherwise give `terms`.
    pub ticket_type_id: Option<Uuid>,
    pub terms: Option<TicketTerms>,
    /// Without it, a ticket for minutes or days starts with its first ride.
    starts_at: Option<Instant>,
    /// The last day for a single ticket or a carnet.
    use_by: Option<Date>,
    rides_used: Option<u16>,
    /// A booking or pass number. What looks like a payment card's is refused.
    reference: Option<String>,
}

impl NewTicket {
    pub fn holding(&self) -> Holding {
        Holding {
            starts_at: self.starts_at.map(|at| at.0),
            use_by: self.use_by.map(|date| date.0),
            rides_used: self.rides_used.unwrap_or_default(),
            reference: self.reference.clone(),
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Ticket {
    pub id: Uuid,
    terms: TicketTerms,
    #[schema(required)]
    starts_at: Option<DateTime<Utc>>,
    #[schema(required)]
    use_by: Option<NaiveDate>,
    rides_used: u16,
    #[schema(required)]
    reference: Option<String>,
    /// Null when it is limited by time alone.
    #[schema(required)]
    rides_left: Option<u16>,
    #[schema(required)]
    expires_at: Option<DateTime<Utc>>,
    awaits_first_use: bool,
    valid: bool,
}

impl Ticket {
    pub fn new(id: TicketId, ticket: &tickets::Ticket, now: Time) -> Self {
        let Holding { starts_at, use_by, rides_used, reference } = ticket.holding.clone();
        Self {
            id: id.0,
            terms: ticket.terms.clone().into(),
            rides_left: ticket.rides_left(),
            expires_at: ticket.expires_at(),
            awaits_first_use: ticket.awaits_first_use(),
            valid: ticket.is_valid_at(now),
            starts_at,
            use_by,
            rides_used,
            reference,
        }
    }
}

/// Each ride is counted in exactly one place.
#[derive(Serialize, ToSchema)]
pub struct TicketAdvice {
    /// In the order in which they are needed.
    buy: Vec<Purchase>,
    rides_on_held_tickets: usize,
    rides_at_own_fare: usize,
    /// No ticket covers them, and the totals leave them out.
    rides_of_unknown_fare: usize,
    /// One for each currency.
    totals: Vec<TicketTotal>,
    /// Whether nothing cheaper exists. If not, it is still no dearer than single fares.
    exact: bool,
}

#[derive(Serialize, ToSchema)]
pub struct Purchase {
    ticket_type_id: Uuid,
    name: String,
    price: Money,
    #[schema(required)]
    checkout_url: Option<String>,
    /// Its first ride.
    needed_at: DateTime<Utc>,
    rides: usize,
}

#[derive(Serialize, ToSchema)]
pub struct TicketTotal {
    cost: Money,
    /// Against paying for each ride alone. Null when some ride has no single fare.
    #[schema(required)]
    saving: Option<Money>,
}

impl From<tickets::Recommendation> for TicketAdvice {
    fn from(advice: tickets::Recommendation) -> Self {
        let purchase =
            |tickets::Purchase { ticket_type, name, price, checkout_url, needed_at, rides }| Purchase {
                ticket_type_id: ticket_type.0,
                price: (&price).into(),
                rides: rides.len(),
                name,
                checkout_url,
                needed_at,
            };
        let total = |total: &tickets::Total| TicketTotal {
            cost: (&total.cost).into(),
            saving: total.saving.as_ref().map(Into::into),
        };
        Self {
            buy: advice.buy.into_iter().map(purchase).collect(),
            rides_on_held_tickets: advice.held.iter().map(|held| held.rides.len()).sum(),
            rides_at_own_fare: advice.own_fare.len(),
            rides_of_unknown_fare: advice.unknown.len(),
            totals: advice.totals.iter().map(total).collect(),
            exact: advice.exact,
        }
    }
}
