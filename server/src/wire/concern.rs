//! Concerns, as everyone sees them and as managers write them.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use waymeet_domain::{
    Invalid, Language,
    city::{self, Load, Period, Posting, Trigger, USUAL_UNSHELTERED_M},
    journey::{Flag, Traveller},
};

use super::{Instant, city::Freshness, itinerary::Line};
use crate::{app::App, city::City, notices::concern_words};

#[derive(Clone, Copy, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ConcernKind {
    Alert,
    Strike,
    Crowding,
    Rain,
}

impl From<&Trigger> for ConcernKind {
    fn from(trigger: &Trigger) -> Self {
        match trigger {
            Trigger::Service { strike: false, .. } => Self::Alert,
            Trigger::Service { strike: true, .. } => Self::Strike,
            Trigger::Crowding { .. } => Self::Crowding,
            Trigger::Rain { .. } => Self::Rain,
        }
    }
}

/// A concern as it bears on one itinerary, in the account's language.
#[derive(Serialize, ToSchema)]
pub struct RouteConcern {
    id: String,
    title: String,
    message: String,
    /// The stops where it applies, if it is about stops.
    places: Vec<String>,
}

impl From<&Flag> for RouteConcern {
    fn from(flag: &Flag) -> Self {
        let Flag { concern_id, title, message, places } = flag.clone();
        Self { id: concern_id, title, message, places }
    }
}

#[derive(Serialize, ToSchema)]
pub struct ConcernStop {
    id: String,
    name: String,
}

#[derive(Serialize, ToSchema)]
pub struct Concern {
    pub id: String,
    kind: ConcernKind,
    title: String,
    message: String,
    #[schema(required)]
    link: Option<String>,
    lines: Vec<Line>,
    /// For the standing concern about crowds, the stations that are crowded now.
    stops: Vec<ConcernStop>,
    #[schema(required)]
    min_unsheltered_m: Option<f64>,
    #[schema(required)]
    from: Option<DateTime<Utc>>,
    #[schema(required)]
    until: Option<DateTime<Utc>>,
    /// Whether a manager added it, and so can change it.
    posted: bool,
    /// Of the feed that it came from, if any.
    #[schema(required)]
    freshness: Option<Freshness>,
    /// Whether the caller wants to hear of it.
    on: bool,
}

impl Concern {
    pub fn new(
        app: &App,
        city: &City,
        concern: &city::Concern,
        language: Language,
        traveller: &Traveller,
    ) -> Self {
        let (now, (title, message)) = (app.clock.now(), concern_words(concern, language));
        let targets =
            if let Trigger::Service { targets, .. } = &concern.trigger { &targets[..] } else { &[] };
        let lines = city.network.timetable().routes().iter().map(|route| &route.line);
        let lines =
            lines.filter(|line| targets.iter().any(|target| target.route_id.as_ref() == Some(&line.id)));
        let crowded = city
            .crowding()
            .iter()
            .filter(|crowd| crowd.load == Load::Crowded)
            .map(|crowd| &crowd.station_code);
        let mut stop_ids: Vec<_> = match &concern.trigger {
            Trigger::Crowding { stop_ids } if stop_ids.is_empty() => crowded.collect(),
            Trigger::Crowding { stop_ids } => stop_ids.iter().collect(),
            _ => targets
                .iter()
                .filter_map(|target| {
                    target
                        .stop_id
                        .as_ref()
                        .filter(|id| city.network.stop(id).is_some())
                        .or(target.stop_code.as_ref())
                })
                .collect(),
        };
        stop_ids.sort_unstable();
        stop_ids.dedup();
        let stop = |id: &String| ConcernStop {
            id: id.clone(),
            name: city.network.stop(id).map_or(id, |stop| &stop.name).clone(),
        };
        let period = concern
            .periods
            .iter()
            .filter(|period| period.until.is_none_or(|end| end > now))
            .min_by_key(|period| period.from);
        let freshness = match (&concern.feed, &concern.trigger) {
            (Some(feed), _) => app.feeds.health.freshness(feed, city::ItemKind::Alert, now),
            (None, Trigger::Crowding { .. }) => app.freshness_of(city::ItemKind::Crowding),
            _ => None,
        };
        Self {
            id: concern.id.clone(),
            kind: (&concern.trigger).into(),
            title,
            message,
            link: concern.link.pick(language).map(Into::into),
            lines: lines.map(Line::from).collect(),
            stops: stop_ids.into_iter().map(stop).collect(),
            min_unsheltered_m: if let Trigger::Rain { min_unsheltered_m } = concern.trigger {
                Some(min_unsheltered_m)
            } else {
                None
            },
            from: period.and_then(|period| period.from),
            until: period.and_then(|period| period.until),
            posted: concern.id.parse::<uuid::Uuid>().is_ok(),
            freshness: freshness.map(|freshness| Freshness::new(freshness, now)),
            on: traveller.minds(&concern.id),
        }
    }
}

#[derive(Deserialize, ToSchema)]
pub struct ConcernSwitch {
    pub id: String,
    pub on: bool,
}

#[derive(Deserialize, ToSchema)]
pub struct NewTrigger {
    kind: ConcernKind,
    /// For an alert or a strike. A strike with neither lines nor stops is on all transit.
    #[serde(default)]
    route_ids: Vec<String>,
    /// For those, and for crowding, where none means any.
    #[serde(default)]
    stop_ids: Vec<String>,
    /// For rain. By default, 150.
    min_unsheltered_m: Option<f64>,
}

#[derive(Deserialize, ToSchema)]
pub struct NewConcern {
    title: String,
    message: String,
    trigger: NewTrigger,
    from: Option<Instant>,
    until: Option<Instant>,
}

impl NewConcern {
    pub fn checked(self, city: &City) -> Result<Posting, Invalid> {
        let NewTrigger { kind, route_ids, stop_ids, min_unsheltered_m } = self.trigger;
        let routes = city.network.timetable().routes();
        if let Some(index) = route_ids.iter().position(|id| routes.iter().all(|route| route.line.id != *id)) {
            return Err(Invalid::new(
                format!("trigger.route_ids[{index}]"),
                "is not a route of the timetable",
            ));
        }
        if let Some(index) = stop_ids.iter().position(|id| city.network.stop(id).is_none()) {
            return Err(Invalid::new(format!("trigger.stop_ids[{index}]"), "is not a stop of the timetable"));
        }
        let trigger = match kind {
            ConcernKind::Alert | ConcernKind::Strike => {
                Trigger::on(route_ids, stop_ids, matches!(kind, ConcernKind::Strike))
            }
            ConcernKind::Crowding => Trigger::Crowding { stop_ids },
            ConcernKind::Rain => {
                Trigger::Rain { min_unsheltered_m: min_unsheltered_m.unwrap_or(USUAL_UNSHELTERED_M) }
            }
        };
        let period = Period { from: self.from.map(|at| at.0), until: self.until.map(|at| at.0) };
        Ok(Posting { title: self.title, message: self.message, trigger, period })
    }
}
