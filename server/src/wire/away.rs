//! Trips to appointments in another town.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use waymeet_domain::{
    Invalid,
    calendar::{away, tickets},
};

use super::{
    Instant,
    appointment::{LongHaul, Venue},
    each,
};

#[derive(Serialize, ToSchema)]
pub struct TripOffer {
    /// The first of the occurrences that it is for.
    pub id: String,
    occurrence_ids: Vec<String>,
    destination: Venue,
    /// In a straight line.
    distance_m: f64,
    first_start: DateTime<Utc>,
    last_end: DateTime<Utc>,
    ways: Vec<WayAway>,
    lodging_checkouts: Vec<Checkout>,
}

#[derive(Serialize, ToSchema)]
pub struct WayAway {
    by: LongHaul,
    outward: EstimatedWay,
    back: EstimatedWay,
    /// The evenings on which lodging is needed.
    nights: Vec<NaiveDate>,
    checkouts: Vec<Checkout>,
}

/// From the distance alone, not from any timetable.
#[derive(Serialize, ToSchema)]
pub struct EstimatedWay {
    depart_at: DateTime<Utc>,
    arrive_at: DateTime<Utc>,
    #[schema(required)]
    co2_g: Option<f64>,
}

#[derive(Serialize, ToSchema)]
pub struct Checkout {
    operator: String,
    url: String,
}

impl From<tickets::Checkout> for Checkout {
    fn from(tickets::Checkout { operator, url }: tickets::Checkout) -> Self {
        Self { operator, url }
    }
}

impl From<away::Estimate> for EstimatedWay {
    fn from(away::Estimate { depart_at, arrive_at, co2_g, .. }: away::Estimate) -> Self {
        Self { depart_at, arrive_at, co2_g: co2_g.map(f64::round) }
    }
}

impl From<away::Suggestion> for WayAway {
    fn from(away::Suggestion { by, outward, back, nights, checkouts }: away::Suggestion) -> Self {
        Self { by: by.into(), outward: outward.into(), back: back.into(), nights, checkouts: each(checkouts) }
    }
}

impl From<away::TripOffer> for TripOffer {
    fn from(offer: away::TripOffer) -> Self {
        let occurrence_ids: Vec<_> = offer.appointments.iter().map(ToString::to_string).collect();
        Self {
            id: occurrence_ids.first().cloned().unwrap_or_default(),
            occurrence_ids,
            destination: offer.destination.into(),
            distance_m: offer.distance_m.round(),
            first_start: offer.first_start,
            last_end: offer.last_end,
            ways: each(offer.suggestions),
            lodging_checkouts: each(offer.lodging_checkouts),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct TripAway {
    outward: ChosenWay,
    back: ChosenWay,
    /// Without it, any nights are spent at the first appointment's place.
    lodging: Option<Venue>,
    /// Save it whatever warnings it causes.
    pub confirm: Option<bool>,
}

/// What is left out is as suggested.
#[derive(Deserialize, ToSchema)]
pub struct ChosenWay {
    by: LongHaul,
    depart_at: Option<Instant>,
    arrive_at: Option<Instant>,
    from: Option<Venue>,
    to: Option<Venue>,
}

fn optional_venue(
    venue: Option<Venue>,
    field: &str,
) -> Result<Option<waymeet_domain::calendar::Venue>, Invalid> {
    venue.map(|venue| venue.checked(field)).transpose()
}

impl ChosenWay {
    fn checked(self, field: &str) -> Result<away::WayChoice, Invalid> {
        Ok(away::WayChoice {
            by: self.by.into(),
            depart_at: self.depart_at.map(|at| at.0),
            arrive_at: self.arrive_at.map(|at| at.0),
            from: optional_venue(self.from, &format!("{field}.from"))?,
            to: optional_venue(self.to, &format!("{field}.to"))?,
        })
    }
}

impl TripAway {
    pub fn checked(self, titles: away::Titles) -> Result<away::Choice, Invalid> {
        let (outward, back) = (self.outward.checked("outward")?, self.back.checked("back")?);
        Ok(away::Choice { outward, back, lodging: optional_venue(self.lodging, "lodging")?, titles })
    }
}
