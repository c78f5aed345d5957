//! The catalogue's entries. Names and fields here are a stored format.

use serde::{Deserialize, Serialize};
use url::Url;
use uuid::Uuid;

use super::{Coverage, Terms, Validity, terms::checked_names};
use crate::{
    Invalid,
    journey::{Money, Vehicle},
    text,
};

const MAX_LINK_BYTES: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct OperatorId(pub Uuid);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Operator {
    pub name: String,
    /// The timetable's agencies on which its tickets are valid.
    pub agencies: Vec<String>,
    /// What it sells for trips away.
    pub kind: Option<OperatorKind>,
    pub checkout_url: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum OperatorKind {
    Train,
    Coach,
    Plane,
    CarHire,
    Lodging,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TicketType {
    pub operator: OperatorId,
    pub name: String,
    pub price: Money,
    /// Like `lines`, none at all means any of the operator's.
    pub vehicles: Vec<Vehicle>,
    pub lines: Vec<String>,
    pub validity: Validity,
    /// In place of the operator's.
    pub checkout_url: Option<String>,
}

/// Where an operator takes payment.
#[derive(Clone, Debug, PartialEq)]
pub struct Checkout {
    pub operator: String,
    pub url: String,
}

impl Operator {
    pub(super) fn checked(self) -> Result<Self, Invalid> {
        Ok(Self {
            name: text::label("name", &self.name)?,
            agencies: checked_names("agencies", &self.agencies)?,
            kind: self.kind,
            checkout_url: checked_link(self.checkout_url.as_deref())?,
        })
    }
}

impl TicketType {
    pub(super) fn terms(&self, operator: &Operator) -> Terms {
        let coverage = Coverage {
            agencies: operator.agencies.clone(),
            vehicles: self.vehicles.clone(),
            lines: self.lines.clone(),
        };
        Terms { name: self.name.clone(), price: self.price.clone(), coverage, validity: self.validity }
    }

    pub(super) fn checked(self, operator: &Operator) -> Result<Self, Invalid> {
        let Terms { name, price, coverage: Coverage { vehicles, lines, .. }, .. } =
            self.terms(operator).checked()?;
        let checkout_url = checked_link(self.checkout_url.as_deref())?;
        Ok(Self { name, price, vehicles, lines, checkout_url, ..self })
    }
}

fn checked_link(link: Option<&str>) -> Result<Option<String>, Invalid> {
    let Some(link) = link.map(str::trim).filter(|link| !link.is_empty()) else { return Ok(None) };
    let invalid = |problem: &str| Err(Invalid::new("checkout_url", problem));
    let Some(url) = Url::parse(link).ok().filter(|url| url.scheme() == "https") else {
        return invalid("must be a web address that starts with https://");
    };
    if url.as_str().len() > MAX_LINK_BYTES {
        return invalid(&format!("must be at most {MAX_LINK_BYTES} characters"));
    }
    if !url.username().is_empty() || url.password().is_some() {
        return invalid("must not contain a user name or password");
    }
    Ok(Some(url.into()))
}
