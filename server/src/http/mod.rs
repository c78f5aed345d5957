//! The HTTP API. A handler authenticates, parses, calls a command or a view, and replies.

mod account;
mod admin;
mod agenda;
mod appointments;
mod area;
mod away;
mod beacons;
mod broker;
mod bus_demand;
mod bus_depot;
mod bus_drivers;
mod bus_realtime;
mod bus_riders;
mod bus_schedules;
mod bus_staff;
mod calendars;
mod car_parks;
mod concerns;
mod devices;
mod export;
mod extract;
mod habits;
mod journeys;
mod live_city;
mod locations;
mod middleware;
mod needs;
mod notices;
mod openapi;
mod operations;
mod origin;
mod paging;
mod parties;
mod phone_apps;
mod reply;
mod reports;
mod sign_in;
mod starting;
mod stats;
mod stopped;
mod ticket_catalogue;
mod tickets;
mod tiles;
mod travel;
mod trips;
mod web_app;

use std::{net::TcpListener, sync::Arc, time::Duration};

use actix_web::{HttpServer, dev::Server, middleware::from_fn, web};
use tokio_rustls::rustls::ServerConfig;
use utoipa_actix_web::{AppExt, service_config::ServiceConfig};
use waymeet_domain::Refusal;

pub use self::{export::remove_secrets, origin::may_open_socket, starting::Starting};
use crate::{app::App, failure::Failure, socket};

/// Longer than proxies keep idle connections, so that they are the ones to close them.
const KEEP_ALIVE: Duration = Duration::from_secs(75);
/// The limit on open files is the real one.
const MAX_CONNECTIONS_PER_WORKER: usize = 1_000_000;
const DRAIN_S: u64 = 5;

fn routes(routes: &mut ServiceConfig) {
    routes.service(socket::connect);
    for module in [
        account::routes,
        admin::routes,
        agenda::routes,
        appointments::routes,
        away::routes,
        beacons::routes,
        bus_demand::routes,
        bus_depot::routes,
        bus_drivers::routes,
        bus_realtime::routes,
        bus_riders::routes,
        bus_schedules::routes,
        bus_staff::routes,
        calendars::routes,
        broker::routes,
        car_parks::routes,
        concerns::routes,
        devices::routes,
        export::routes,
        habits::routes,
        journeys::routes,
        live_city::routes,
        locations::routes,
        notices::routes,
        operations::routes,
        parties::routes,
        phone_apps::routes,
        reports::routes,
        sign_in::routes,
        stats::routes,
        ticket_catalogue::routes,
        tickets::routes,
        tiles::routes,
        travel::routes,
        trips::routes,
    ] {
        module(routes);
    }
}

/// Each listener comes with its TLS settings, if any.
pub fn server(app: Arc<App>, listeners: Vec<(TcpListener, Option<ServerConfig>)>) -> std::io::Result<Server> {
    let factory = move || {
        let (service, described) =
            actix_web::App::new().into_utoipa_app().configure(routes).split_for_parts();
        let malformed_id = |_, _: &_| Failure::from(Refusal::NotFound("thing")).into();
        service
            .app_data(web::Data::from(app.clone()))
            .app_data(web::Data::new(openapi::complete(described)))
            .app_data(web::PathConfig::default().error_handler(malformed_id))
            .default_service(web::to(web_app::serve))
            .wrap(from_fn(stopped::refuse))
            .wrap(middleware::security_headers(&app))
            .wrap(from_fn(middleware::measure))
    };
    let server = HttpServer::new(factory)
        .disable_signals()
        .keep_alive(KEEP_ALIVE)
        .max_connections(MAX_CONNECTIONS_PER_WORKER)
        .shutdown_timeout(DRAIN_S);
    let listening = listeners.into_iter().try_fold(server, |server, (listener, tls)| match tls {
        Some(tls) => server.listen_rustls_0_23(listener, tls),
        None => server.listen(listener),
    });
    Ok(listening?.run())
}
