use chrono::TimeDelta;
use proptest::prelude::*;

use super::*;
use crate::{Language, Ledger, Point, Time, parking::CarPark};

const HERE: Point = Point { lat: 1.3, lon: 103.8 };

fn minute(minutes: i64) -> Time {
    "2026-03-02T08:00:00Z".parse::<Time>().unwrap() + TimeDelta::minutes(minutes)
}

fn trip(id: usize, delay_s: i32) -> Item {
    Item::TripUpdate(TripUpdate { trip_id: id.to_string(), delay_s: Some(delay_s), ..TripUpdate::default() })
}

fn trips(at: i64, count: usize) -> Reading {
    Reading::new(minute(at), &[ItemKind::TripUpdate], (0..count).map(|id| trip(id, 0)).collect())
}

/// Each event goes through JSON, as it does in the log.
fn record(source: &mut Source, events: &[SourceEvent], at: Time) {
    for event in events {
        source.apply(&serde_json::from_str(&serde_json::to_string(event).unwrap()).unwrap(), at);
    }
    assert_eq!(&postcard::from_bytes::<Source>(&postcard::to_stdvec(source).unwrap()).unwrap(), source);
}

fn take(source: &mut Source, reading: Reading) -> Vec<SourceEvent> {
    let at = reading.at;
    let events = source.take("metro", reading).unwrap();
    record(source, &events, at);
    events
}

#[test]
fn only_changes_are_events_and_each_item_remembers_its_own() {
    let mut source = Source::default();
    take(&mut source, trips(0, 3));
    assert_eq!(take(&mut source, trips(1, 3)), []);

    let events = take(&mut source, Reading { items: vec![trip(0, 0), trip(1, 60)], ..trips(2, 0) });
    let changed = SourceEvent::ItemsChanged { items: vec![trip(1, 60)] };
    assert_eq!(events, [changed, SourceEvent::ItemsRemoved { keys: vec![trip(2, 0).key()] }]);
    let times: Vec<_> = source.held(ItemKind::TripUpdate).map(|held| held.changed_at).collect();
    assert_eq!((source.name(), times), ("metro", vec![minute(0), minute(2)]));
}

#[test]
fn a_restatement_leads_to_the_same_state_from_any_other_and_never_disturbs_it() {
    let (mut source, mut behind) = (Source::default(), Source::default());
    take(&mut behind, trips(0, 5_000));
    take(&mut source, trips(1, 4_500));
    let events = source.restate();
    assert!(events.len() > 3);
    for mut other in [Source::default(), behind] {
        record(&mut other, &events, minute(9));
        assert_eq!(other, source);
    }
    for event in &events {
        let mut same = source.clone();
        same.apply(event, minute(9));
        assert_eq!(same, source);
    }
}

#[test]
fn a_reading_removes_only_what_it_covers() {
    let alerts = |id_prefix, ids: &[&str]| {
        let items = ids.iter().map(|id| Item::Alert(Alert { id: id.to_string(), ..Alert::default() }));
        Reading { id_prefix, ..Reading::new(minute(0), &[ItemKind::Alert], items.collect()) }
    };
    let mut source = Source::default();
    for reading in [trips(0, 1), alerts("a:", &["a:1"]), alerts("b:", &["b:1"]), alerts("a:", &[])] {
        take(&mut source, reading);
    }
    assert_eq!(source.alerts().map(|alert| &alert.id).collect::<Vec<_>>(), ["b:1"]);
    assert_eq!(source.trip_updates().count(), 1);
}

#[test]
fn many_trips_may_vanish_only_gradually_or_after_a_while() {
    let mut source = Source::default();
    take(&mut source, trips(0, 40));
    assert_eq!(
        source.take("metro", trips(14, 9)),
        Err(Suspicious { kind: ItemKind::TripUpdate, before: 40, after: 9 })
    );
    assert!(source.take("metro", trips(15, 0)).is_ok());
    take(&mut source, trips(1, 10));
    take(&mut source, trips(2, 0));
    assert_eq!(source.count(ItemKind::TripUpdate), 0);
}

#[test]
fn car_parks_never_all_vanish_until_the_feed_is_retired() {
    let reading = |at, items| Reading::new(minute(at), &[ItemKind::CarPark], items);
    let mut source = Source::default();
    take(&mut source, reading(0, vec![Item::CarPark(CarPark::at("a", HERE).into())]));
    let refusal = source.take("metro", reading(100_000, vec![])).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "the answer lists 0 car parks where there were 1, so the last data is kept"
    );

    let events = source.retire();
    record(&mut source, &events, minute(1));
    assert_eq!((source.car_parks().count(), source.retire()), (0, vec![]));
}

#[test]
fn a_huge_change_is_split() {
    let mut source = Source::default();
    let events = take(&mut source, trips(0, 2500));
    assert_eq!((events.len(), source.trip_updates().count()), (4, 2500));
    assert!(events.iter().all(|event| serde_json::to_vec(event).unwrap().len() < 200_000));
}

#[test]
fn an_alert_is_read_in_the_nearest_language_and_ends_on_time() {
    let texts = [("fr", "Grève"), ("en-GB", "Strike"), ("zh-Hant", "罷工"), ("zh-Hans", "罢工")];
    let texts = texts.map(|(tag, text)| Translation { language: Some(tag.into()), text: text.into() });
    let title = Translated(texts.into());
    assert_eq!(Language::ALL.map(|language| title.pick(language).unwrap()), ["Strike", "罢工", "Strike"]);

    let alert = Alert {
        periods: vec![Period { from: Some(minute(10)), until: Some(minute(20)) }],
        ..Alert::default()
    };
    let active = [(0, 9), (0, 10), (19, 30), (20, 30)]
        .map(|(from, to)| alert.is_active_during(minute(from), minute(to)));
    assert_eq!(active, [false, true, true, false]);
}

#[test]
fn words_and_codes_give_the_sky() {
    let words = [
        "Heavy Thundery Showers",
        "Light Rain",
        "Passing Showers",
        "Slightly Hazy",
        "Partly Cloudy (Night)",
        "Fair & Warm",
        "?",
    ];
    use Sky::*;
    assert_eq!(words.map(Sky::from_words), [Thunderstorm, Drizzle, Rain, Haze, PartlyCloudy, Clear, Unknown]);
    assert_eq!(
        [0, 48, 61, 82, 67, 86, 99, 4].map(Sky::from_wmo),
        [Clear, Fog, Drizzle, HeavyRain, FreezingRain, Snow, Thunderstorm, Unknown]
    );
}

#[test]
fn drizzle_is_likely_rain_but_not_bad_weather() {
    let judge = |sky, rain_percent| {
        let weather = Weather { sky, rain_percent, ..Weather::default() };
        (weather.is_rain_likely(), weather.is_bad())
    };
    assert_eq!(judge(Sky::Drizzle, None), (true, false));
    assert_eq!(judge(Sky::Rain, Some(49)), (false, false));
    assert_eq!(judge(Sky::Rain, Some(50)), (true, true));
    assert_eq!(judge(Sky::Thunderstorm, Some(10)), (false, true));
}

#[test]
fn a_cells_forecast_replaces_its_last_and_drops_those_a_day_old() {
    let hour = Hour { from: minute(0), weather: Weather { sky: Sky::Fog, ..Weather::default() } };
    let mut source = Source::default();
    let cells = [0.0, 20e3, 40e3].map(|north_m| Cell::of(HERE.offset(north_m, 0.0)));
    for (cell, at) in [(0, 0), (1, 0), (1, 90), (1, 30), (2, 24 * 60)] {
        let fresh = CellForecast {
            cell: cells[cell],
            fetched_at: minute(at),
            forecast: Forecast { hours: vec![hour] },
        };
        let events = source.keep_forecast("weather", fresh);
        record(&mut source, &events, minute(at));
    }
    let fetched = cells.map(|cell| source.forecast(cell).map(|held| held.fetched_at));
    assert_eq!(fetched, [None, Some(minute(90)), Some(minute(24 * 60))]);
    let forecast = &source.forecast(cells[1]).unwrap().forecast;
    assert_eq!([-1, 0, 59, 60].map(|at| forecast.at(minute(at)).is_some()), [false, true, true, false]);
}

proptest! {
    #[test]
    fn a_point_is_near_the_centre_of_its_cell(lat in -90.0..=90.0, lon in -180.0..=180.0) {
        let point = Point { lat, lon };
        let cell = Cell::of(point);
        prop_assert!(cell.centre().distance_m(point) < 9000.0);
        prop_assert_eq!(Cell::of(cell.centre()), cell);
    }
}
