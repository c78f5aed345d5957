use waymeet_domain::Point;
use waymeet_domain::city::{AreaForecast, Cell, Sky, Weather};

use super::*;

#[tokio::test]
async fn melbournes_wettest_hour_is_found_without_telling_where_we_are() {
    let Some(replay) = Replay::recorded().await else { return };
    let forecaster = feed(&replay, "open-meteo", "open-meteo", json!({})).forecaster().unwrap();
    let cell = Cell::of(Point { lat: -37.812_345, lon: 144.962_345 });
    let forecast = crate::sendable(forecaster.forecast(cell, now())).await.unwrap().forecast;

    let wettest =
        Weather { sky: Sky::Rain, temperature_c: Some(19.0), rain_mm: Some(3.5), rain_percent: Some(80) };
    assert_eq!((forecast.hours.len(), forecast.at(at("2025-10-26T04:30:00Z"))), (168, Some(wettest)));
    let request = &replay.requests("")[0];
    assert_eq!(
        (request.parameter("latitude"), request.parameter("longitude")),
        ("-37.845", &*cell.centre().lon.to_string())
    );
}

#[tokio::test]
async fn the_nearest_area_speaks_for_its_two_hours() {
    let Some(replay) = Replay::recorded().await else { return };
    replay.edit(Replay::NEA, |answer| {
        answer["items"][0]["forecasts"][1]["forecast"] = "Thundery Showers".into()
    });
    let source = read(&feed(&replay, "nea", "nea", json!({}))).await;
    let find = |lat, lon, time: &str| {
        let found = AreaForecast::nearest(
            source.area_forecasts(),
            Point { lat, lon },
            at(&format!("2019-12-31T{time}:00+08:00")),
        );
        found.map(|forecast| (forecast.area.as_str(), forecast.sky))
    };
    assert_eq!(source.area_forecasts().count(), 47);
    assert_eq!(find(1.374, 103.84, "06:00"), Some(("Ang Mo Kio", Sky::Windy)));
    assert_eq!(find(1.32, 103.925, "07:59"), Some(("Bedok", Sky::Thunderstorm)));
    assert_eq!([find(1.32, 103.925, "08:00"), find(3.1, 101.7, "07:00")], [None, None]);
}
