//! For operators and for the web app's start-up.

use std::time::Duration;

use actix_web::{HttpRequest, HttpResponse, get, web};
use prometheus::{TEXT_FORMAT, TextEncoder};
use serde::Serialize;
use tokio::time::timeout;
use utoipa::{ToSchema, openapi::OpenApi};
use utoipa_actix_web::service_config::ServiceConfig;
use waymeet_projections::tracking::days;

use super::origin::may_read_metrics;
use crate::{app::App, demo, failure::Failure, wire::city::City};

const PROBE_WAIT: Duration = Duration::from_secs(2);

pub fn routes(routes: &mut ServiceConfig) {
    routes.service(health).service(readiness).service(metrics).service(describe_api).service(get_config);
}

/// Whether the process is alive
#[utoipa::path(tag = "operations", security(()), responses((status = 200, description = "Alive", body = String)))]
#[get("/healthz")]
pub(super) async fn health() -> &'static str {
    "ok\n"
}

/// Whether the node has started, is not draining, can reach Postgres and has caught up with the log
#[utoipa::path(tag = "operations", security(()), responses((status = 200, description = "Ready", body = String)))]
#[get("/readyz")]
async fn readiness(app: web::Data<App>) -> Result<&'static str, Failure> {
    app.lifecycle.ensure_in_service()?;
    timeout(PROBE_WAIT, app.live.sync()).await.map_err(|_| Failure::Unavailable)??;
    Ok("ready\n")
}

/// Prometheus metrics
#[utoipa::path(tag = "operations", security(()), responses((status = 200, description = "The text format", body = String)))]
#[get("/metrics")]
async fn metrics(app: web::Data<App>, request: HttpRequest) -> Result<HttpResponse, Failure> {
    if !may_read_metrics(&app, &request) {
        return Err(Failure::Forbidden("metrics are for loopback and the addresses in --metrics-allow"));
    }
    let days_position =
        timeout(PROBE_WAIT, app.log.checkpoint_position(days::VIEW)).await.ok().and_then(Result::ok);
    let head = app.log.known_head();
    app.metrics.log_position.set(head);
    for (view, position) in [("world", Some(app.live.position())), (days::VIEW, days_position)] {
        if let Some(position) = position {
            app.metrics.projection_lag.with_label_values(&[view]).set((head - position).max(0));
        }
    }
    note_conditions(&app);
    let text =
        TextEncoder::new().encode_to_string(&app.metrics.registry.gather()).map_err(Failure::internal)?;
    Ok(HttpResponse::Ok().content_type(TEXT_FORMAT).body(text))
}

fn note_conditions(app: &App) {
    let (gauges, now) = (&app.metrics, app.clock.now());
    gauges.draining.set(app.lifecycle.is_draining().into());
    for (view, is_stopped) in app.live.world().views() {
        gauges.projection_stopped.with_label_values(&[view]).set(is_stopped.into());
    }
    for feed in &app.feeds.all {
        let is_stale =
            feed.polls().iter().any(|poll| app.feeds.health.of(feed.name(), poll.part()).is_stale(now));
        gauges.feed_stale.with_label_values(&[feed.name()]).set(is_stale.into());
    }
}

/// This document
#[utoipa::path(tag = "operations", security(()), responses((status = 200, description = "OpenAPI 3.1", body = Object)))]
#[get("/openapi.json")]
async fn describe_api(document: web::Data<OpenApi>) -> HttpResponse {
    HttpResponse::Ok().json(document.get_ref())
}

#[derive(Serialize, ToSchema)]
struct Config {
    #[schema(required)]
    map_style_url: Option<String>,
    #[schema(required)]
    public_url: Option<String>,
    /// Null when there is no broker.
    #[schema(required)]
    mqtt: Option<Broker>,
    city: City,
    /// By the server's clock, which `--clock-start` moves.
    now: chrono::DateTime<chrono::Utc>,
    /// Whether text messages can be sent.
    sms: bool,
    sign_in_providers: Vec<SignInProvider>,
    /// The `applicationServerKey` for Web Push.
    push_public_key: String,
    /// Empty unless this is the demo.
    demo_accounts: Vec<DemoAccount>,
}

#[derive(Serialize, ToSchema)]
struct Broker {
    /// Null means the host that served this.
    #[schema(required)]
    host: Option<String>,
    port: u16,
    tls: bool,
    built_in: bool,
}

#[derive(Serialize, ToSchema)]
struct SignInProvider {
    name: String,
    label: String,
}

#[derive(Serialize, ToSchema)]
struct DemoAccount {
    username: &'static str,
    password: &'static str,
}

/// What a client needs to know of this server
#[utoipa::path(tag = "operations", security(()), responses((status = 200, description = "The settings", body = Config)))]
#[get("/api/v1/config")]
async fn get_config(app: web::Data<App>) -> web::Json<Config> {
    let (config, built_in) = (&app.config, app.mqtt_address.is_some());
    let named = config.mqtt_public_url.as_ref().or(config.mqtt_url.as_ref().filter(|_| !built_in));
    let named =
        named.map(|url| Broker { host: Some(url.host.clone()), port: url.port, tls: url.tls, built_in });
    let demo_accounts = demo::VISITORS.iter().filter(|_| config.is_demo);
    web::Json(Config {
        map_style_url: config.map_style_url.as_ref().map(ToString::to_string),
        public_url: config.public_url.as_ref().map(|_| app.origin.clone()),
        mqtt: named.or(app.mqtt_address.map(|address| Broker {
            host: None,
            port: address.port(),
            tls: config.tls.is_some(),
            built_in,
        })),
        city: City::new(&app),
        now: app.clock.now(),
        sms: app.outside.sms.is_some(),
        sign_in_providers: app
            .outside
            .providers
            .iter()
            .map(|provider| SignInProvider { name: provider.name.clone(), label: provider.label.clone() })
            .collect(),
        push_public_key: app.outside.push.public_key().to_owned(),
        demo_accounts: demo_accounts
            .map(|username| DemoAccount { username, password: demo::PASSWORD })
            .collect(),
    })
}
