//! What operators announce. Names and fields here are a stored format.

use serde::{Deserialize, Serialize};

use crate::{Language, Time, journey::Vehicle};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Alert {
    pub id: String,
    pub title: Translated,
    pub message: Translated,
    /// Only ever http or https.
    pub link: Translated,
    pub cause: Cause,
    pub effect: Effect,
    /// None at all means for as long as the feed lists it.
    pub periods: Vec<Period>,
    /// It concerns whatever matches any one of these. None at all means a general announcement.
    pub targets: Vec<Target>,
}

impl Period {
    /// Whether any holds at some moment from `from` to `to`. None at all means always.
    pub fn any_during(periods: &[Self], from: Time, to: Time) -> bool {
        let overlaps = |period: &Self| {
            period.from.is_none_or(|start| start <= to) && period.until.is_none_or(|end| from < end)
        };
        periods.is_empty() || periods.iter().any(overlaps)
    }
}

impl Alert {
    pub fn is_active_during(&self, from: Time, to: Time) -> bool {
        Period::any_during(&self.periods, from, to)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Period {
    pub from: Option<Time>,
    pub until: Option<Time>,
}

/// Every field that is set must match, and at least one is set. Ids are the operator's own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Target {
    pub agency_id: Option<String>,
    pub route_id: Option<String>,
    /// What riders call the line, from an operator that gives no ids.
    pub line_name: Option<String>,
    pub vehicle: Option<Vehicle>,
    pub trip_id: Option<String>,
    pub stop_id: Option<String>,
    pub stop_code: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    #[default]
    Unknown,
    TechnicalProblem,
    Strike,
    Demonstration,
    Accident,
    Holiday,
    Weather,
    Maintenance,
    Construction,
    Police,
    MedicalEmergency,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    #[default]
    Unknown,
    NoService,
    ReducedService,
    Delays,
    Detour,
    AdditionalService,
    ModifiedService,
    StopMoved,
    NoEffect,
    Accessibility,
}

/// One text in each language that the feed gives.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Translated(pub Vec<Translation>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Translation {
    /// A BCP 47 tag.
    pub language: Option<String>,
    pub text: String,
}

impl Translated {
    pub fn plain(text: impl Into<String>) -> Self {
        Self(vec![Translation { language: None, text: text.into() }])
    }

    /// In `language`, or else English, or else the text with no language, or else the first.
    pub fn pick(&self, language: Language) -> Option<&str> {
        let first = |wanted: &dyn Fn(&str) -> bool| {
            self.0.iter().find(|translation| wanted(translation.language.as_deref().unwrap_or_default()))
        };
        let found = first(&|tag| tag.eq_ignore_ascii_case(language.tag()))
            .or_else(|| first(&|tag| primary(tag).eq_ignore_ascii_case(primary(language.tag()))))
            .or_else(|| first(&|tag| primary(tag).eq_ignore_ascii_case("en")))
            .or_else(|| first(&str::is_empty))
            .or(self.0.first());
        found.map(|translation| translation.text.as_str())
    }
}

fn primary(tag: &str) -> &str {
    tag.split(['-', '_']).next().unwrap_or_default()
}
