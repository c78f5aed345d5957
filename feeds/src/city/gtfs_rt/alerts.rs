use waymeet_domain::city::{Alert, Cause, Effect, Period, Target, Translated, Translation};
use waymeet_domain::journey::Vehicle;
use waymeet_formats::gtfs_realtime as wire;

use crate::city::json::{self, name};

const MAX_TARGETS: usize = 2000;
const MAX_PERIODS: usize = 500;
const MAX_LANGUAGES: usize = 20;

/// `None` for one that says nothing: no words and no effect.
pub fn alert(entity_id: &str, alert: &wire::Alert) -> Option<Alert> {
    let period = |range: &wire::TimeRange| Period {
        from: json::unix_time(range.start().cast_signed()),
        until: json::unix_time(range.end().cast_signed()),
    };
    let alert = Alert {
        id: name(entity_id)?,
        title: translated(&alert.header_text, json::message),
        message: translated(&alert.description_text, json::message),
        link: translated(&alert.url, json::web_link),
        cause: cause(alert.cause()),
        effect: effect(alert.effect()),
        periods: alert.active_period.iter().take(MAX_PERIODS).map(period).collect(),
        targets: alert.informed_entity.iter().filter_map(target).take(MAX_TARGETS).collect(),
    };
    let is_silent = alert.title.0.is_empty() && alert.message.0.is_empty() && alert.effect == Effect::Unknown;
    (!is_silent).then_some(alert)
}

fn translated(texts: &Option<wire::TranslatedString>, clean: fn(&str) -> Option<String>) -> Translated {
    let translation = |given: &wire::Translation| {
        Some(Translation {
            language: name(given.language()),
            text: clean(&String::from_utf8_lossy(given.text()))?,
        })
    };
    Translated(
        texts
            .iter()
            .flat_map(|texts| &texts.translation)
            .filter_map(translation)
            .take(MAX_LANGUAGES)
            .collect(),
    )
}

fn target(selector: &wire::EntitySelector) -> Option<Target> {
    let trip = selector.trip.as_ref();
    let mut target = Target {
        agency_id: name(selector.agency_id()),
        route_id: name(selector.route_id()).or_else(|| name(trip?.route_id())),
        trip_id: trip.and_then(|trip| name(trip.trip_id())),
        stop_id: name(selector.stop_id()),
        ..Target::default()
    };
    // Beside a route or a trip it adds nothing, and some producers write 0 there for "not set".
    if target.route_id.is_none() && target.trip_id.is_none() {
        target.vehicle = selector.route_type.map(vehicle);
    }
    (target != Target::default()).then_some(target)
}

fn vehicle(route_type: i32) -> Vehicle {
    match route_type {
        0 | 5 | 900..=999 => Vehicle::Tram,
        1 | 12 | 400..=699 => Vehicle::Metro,
        2 | 100..=199 | 300..=399 => Vehicle::Rail,
        3 | 11 | 700..=899 => Vehicle::Bus,
        4 | 1000..=1099 | 1200..=1299 => Vehicle::Ferry,
        200..=299 => Vehicle::Coach,
        _ => Vehicle::Other,
    }
}

fn cause(number: i32) -> Cause {
    match number {
        3 => Cause::TechnicalProblem,
        4 => Cause::Strike,
        5 => Cause::Demonstration,
        6 => Cause::Accident,
        7 => Cause::Holiday,
        8 => Cause::Weather,
        9 => Cause::Maintenance,
        10 => Cause::Construction,
        11 => Cause::Police,
        12 => Cause::MedicalEmergency,
        _ => Cause::Unknown,
    }
}

fn effect(number: i32) -> Effect {
    match number {
        1 => Effect::NoService,
        2 => Effect::ReducedService,
        3 => Effect::Delays,
        4 => Effect::Detour,
        5 => Effect::AdditionalService,
        6 => Effect::ModifiedService,
        9 => Effect::StopMoved,
        10 => Effect::NoEffect,
        11 => Effect::Accessibility,
        _ => Effect::Unknown,
    }
}
