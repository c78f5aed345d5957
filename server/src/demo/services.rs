//! The town's outside services. They answer on a loopback port of their own, and the real adapters read them.

use std::{collections::HashMap, fmt::Write, net::TcpListener};

use actix_web::{App, HttpResponse, HttpServer, web};
use waymeet_domain::Time;
use waymeet_feeds::FeedSettings;
use waymeet_town::{
    TIME_ZONE,
    live::{self, System},
};

use crate::clock::Clock;

#[derive(Clone)]
struct Town {
    clock: Clock,
    started: Time,
    origin: String,
}

async fn realtime(town: web::Data<Town>) -> Vec<u8> {
    live::gtfs_realtime(town.clock.now())
}

async fn sharing(town: web::Data<Town>, path: web::Path<(String, String)>) -> Option<HttpResponse> {
    let (id, document) = path.into_inner();
    let system = System::ALL.into_iter().find(|system| system.id() == id)?;
    Some(HttpResponse::Ok().json(live::gbfs(
        system,
        &format!("{}/gbfs/{id}", town.origin),
        &document,
        town.clock.now(),
    )?))
}

async fn forecast(town: web::Data<Town>, query: web::Query<HashMap<String, String>>) -> HttpResponse {
    let unix_times = query.get("timeformat").is_some_and(|format| format == "unixtime");
    HttpResponse::Ok().json(live::forecast(town.started, town.clock.now(), unix_times))
}

async fn car_parks(town: web::Data<Town>) -> String {
    let mut sheet =
        "id,name,lat,lon,car_lots,motorcycle_lots,accessible_lots,ev_charging,car_free,car_rates\n"
            .to_owned();
    for site in live::car_parks() {
        let live::CarPark { id, name, capacity, motorcycle_lots, accessible_lots, .. } = site;
        let (point, free, hourly) =
            (site.point(), live::free_lots(site, town.clock.now()), f64::from(site.hourly_cents) / 100.0);
        let (lat, lon, charging) = (point.lat, point.lon, if site.ev_lots > 0 { "yes" } else { "no" });
        let rates = format!(
            "07:00-20:00 {hourly:.2}/60min; 20:00-07:00 {:.2}/60min max {:.2}",
            hourly / 2.0,
            hourly * 2.0
        );
        _ = writeln!(
            sheet,
            "{id},\"{name}\",{lat},{lon},{capacity},{motorcycle_lots},{accessible_lots},{charging},{free},{rates}"
        );
    }
    sheet
}

/// Starts them, for as long as the process lives, and gives the settings to read them by.
pub fn start(clock: Clock) -> anyhow::Result<Vec<FeedSettings>> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let town = Town { clock, started: clock.now(), origin: format!("http://{}", listener.local_addr()?) };
    let feed = |kind: &str, name: &str, path: &str, every_s| FeedSettings {
        kind: kind.into(),
        name: Some(name.into()),
        url: Some(format!("{}{path}", town.origin)),
        every_s,
        ..FeedSettings::default()
    };
    let parking = FeedSettings {
        currency: Some("EUR".into()),
        time_zone: Some(TIME_ZONE.name().into()),
        ..feed("car-park-csv", "parking", "/car-parks.csv", Some(15))
    };
    let sharing_feeds = System::ALL
        .map(|system| feed("gbfs", system.id(), &format!("/gbfs/{}/gbfs.json", system.id()), Some(30)));
    let feeds = [
        feed("gtfs-rt", "transit", "/realtime.pb", Some(15)),
        feed("open-meteo", "weather", "", None),
        parking,
    ];
    let services = move || {
        App::new()
            .app_data(web::Data::new(town.clone()))
            .route("/realtime.pb", web::get().to(realtime))
            .route("/gbfs/{system}/{document}", web::get().to(sharing))
            .route("/v1/forecast", web::get().to(forecast))
            .route("/car-parks.csv", web::get().to(car_parks))
    };
    tokio::spawn(HttpServer::new(services).workers(1).disable_signals().listen(listener)?.run());
    Ok(feeds.into_iter().chain(sharing_feeds).collect())
}
