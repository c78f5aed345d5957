//! One running server, from start-up to shutdown.

use std::{
    net::{Ipv4Addr, SocketAddr, TcpListener},
    sync::Arc,
    time::Duration,
};

use anyhow::anyhow;
use prometheus::Registry;
use tokio::{
    signal::unix::{Signal, SignalKind, signal},
    task::JoinSet,
    time::timeout,
};
use waymeet_eventlog::Log;
use waymeet_projections::{Haste, PresenceExchange};

use crate::{
    app::App,
    bus, calendar, city,
    config::Config,
    demo, feeds, http, listen, mqtt, notices, planning, push, retention,
    storage::{Access, Storage},
    timers,
    tls::Certificate,
};

/// For each of the three steps of a shutdown, after the drain.
const STOP_STEP: Duration = Duration::from_secs(6);
/// For all of it, closing the database included. Deployments allow 25 seconds.
const STOP_LIMIT: Duration = Duration::from_secs(24);

struct Signals([Signal; 2]);

impl Signals {
    async fn next(&mut self) {
        let [terminate, interrupt] = &mut self.0;
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    }
}

struct Listeners {
    certificate: Option<Arc<Certificate>>,
    http: TcpListener,
    mqtt: Option<TcpListener>,
}

pub async fn run(config: Config) -> anyhow::Result<()> {
    // From here on a signal is remembered, so the private Postgres is always stopped.
    let signals = Signals([signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?]);
    listen::raise_open_file_limit();
    let listeners = Listeners {
        certificate: config.tls.as_ref().map(Certificate::load).transpose()?,
        http: listen::bind(&config.listen, "--listen", &config)?,
        mqtt: config
            .mqtt_listen
            .as_deref()
            .map(|address| listen::bind(address, "--mqtt-listen", &config))
            .transpose()?,
    };
    let tls = listeners.certificate.as_ref().map(Certificate::server_config).transpose()?;
    let starting = http::Starting::answer_on(&listeners.http, tls)?;
    let registry = Registry::new();
    let storage = Storage::open(&config, Access::Own, &registry).await?;
    let served = serve(config, storage.log.clone(), registry, listeners, starting, signals).await;
    storage.close().await;
    served
}

async fn serve(
    mut config: Config,
    log: Log,
    registry: Registry,
    Listeners { certificate, http, mqtt }: Listeners,
    starting: http::Starting,
    mut signals: Signals,
) -> anyhow::Result<()> {
    let mqtt_address = mqtt.as_ref().map(TcpListener::local_addr).transpose()?;
    let tls = certificate.as_ref().map(Certificate::server_config).transpose()?;
    let origin =
        format!("{}://{}", if tls.is_some() { "https" } else { "http" }, reachable(http.local_addr()?));
    if config.is_demo {
        demo::settle_in_town(&mut config)?;
    }
    let app = tokio::select! {
        app = App::new(config, log, registry, &origin, mqtt_address) => app?,
        () = signals.next() => {
            exit_within(STOP_LIMIT);
            return Ok(());
        }
    };
    let (mut listeners, mut demo_origin) = (vec![(http, tls.clone())], origin.clone());
    if app.config.is_demo && tls.is_some() {
        // The certificate is not for the address at which the simulated people would find the server.
        let side_door = listen::bind("127.0.0.1:0", "--listen", &app.config)?;
        demo_origin = format!("http://{}", side_door.local_addr()?);
        listeners.push((side_door, None));
    }
    let server = http::server(app.clone(), listeners)?;
    let server_handle = server.handle();

    // None of these ends by itself unless something is badly wrong.
    let mut vital = JoinSet::<anyhow::Result<()>>::new();
    vital.spawn(async { Ok(server.await?) });
    vital.spawn(with(&app, |app| async move { Err(app.live.follow(&*app).await.into()) }));
    let mut background = JoinSet::new();
    background.spawn(with(&app, timers::run));
    background.spawn(with(&app, retention::run));
    background.spawn(with(&app, city::keep_current));
    background.spawn(with(&app, feeds::run));
    background.spawn(with(&app, push::refresh_topics));
    background.spawn(with(&app, planning::run));
    background.spawn(with(&app, calendar::run));
    background.spawn(with(&app, bus::run));
    background.spawn(with(&app, push::share_presence));
    background.spawn(with(&app, push::refresh_stats));
    background.spawn(with(&app, notices::send_queued));
    if let Some(certificate) = certificate {
        background.spawn(certificate.keep_fresh());
    }
    let mqtt_tls = tls.map(|tls| Arc::new(tls).into());
    let broker =
        mqtt.map(|listener| mqtt::serve(app.clone(), listener, mqtt_tls)).transpose()?.map(tokio::spawn);
    if let Some(url) = app.config.mqtt_url.clone() {
        background.spawn(mqtt::bridge(app.clone(), url));
        mqtt::wait_for_bridge(&app).await;
    }
    starting.make_way().await;
    app.lifecycle.finish_start_up();

    let outcome = tokio::select! {
        () = drain_when_signalled(&app, &mut signals) => Ok(()),
        error = announce_and_simulate(&app, &origin, &demo_origin) => Err(error),
        Some(ended) = vital.join_next() => ended?.and(Err(anyhow!("the HTTP server stopped"))),
        Some(ended) = background.join_next() => Err(anyhow!("a background task stopped: {ended:?}")),
    };

    tracing::info!("shutting down");
    exit_within(STOP_LIMIT);
    app.lifecycle.draining.cancel();
    app.stopping.cancel();
    app.sending.close();
    _ = timeout(STOP_STEP, app.sending.wait()).await;
    background.shutdown().await;
    _ = timeout(STOP_STEP, async { tokio::join!(server_handle.stop(true), async { broker?.await.ok() }) })
        .await;
    let hand_over = async {
        PresenceExchange::new(app.log.clone()).withdraw().await?;
        app.log.release_leases().await?;
        if outcome.is_ok() { app.live.save_snapshot(Haste::Full).await } else { Ok(()) }
    };
    if !matches!(timeout(STOP_STEP, hand_over).await, Ok(Ok(()))) {
        tracing::warn!("no snapshot was saved; the next start replays a little more of the log");
    }
    outcome
}

/// A second signal cuts the drain short.
async fn drain_when_signalled(app: &App, signals: &mut Signals) {
    signals.next().await;
    tracing::info!(seconds = app.config.drain.as_secs(), "draining");
    app.lifecycle.draining.cancel();
    _ = timeout(app.config.drain, signals.next()).await;
}

/// Whatever hangs, such as a frozen Postgres. Nothing acknowledged depends on a clean exit.
fn exit_within(limit: Duration) {
    std::thread::spawn(move || {
        std::thread::sleep(limit);
        tracing::error!("the shutdown is taking too long; exiting without finishing it");
        std::process::exit(1);
    });
}

fn with<F>(app: &Arc<App>, task: impl FnOnce(Arc<App>) -> F) -> F {
    task(app.clone())
}

/// Returns only if the demo cannot be set up.
async fn announce_and_simulate(app: &App, origin: &str, demo_origin: &str) -> anyhow::Error {
    let (mqtt_address, has_tls) = (app.mqtt_address.map(reachable), app.config.tls.is_some());
    let demo = match app.config.is_demo {
        false => None,
        true => match demo::Demo::prepare(app, demo_origin, mqtt_address.filter(|_| !has_tls)).await {
            Ok(demo) => Some(demo),
            Err(error) => return anyhow!("the demo could not be set up: {error}"),
        },
    };
    if let Some(address) = mqtt_address {
        println!("MQTT broker at {}://{address}", if has_tls { "mqtts" } else { "mqtt" });
    }
    println!("Waymeet is ready at {origin}");
    tracing::info!(node = %app.log.node(), position = app.live.position(), "ready");
    if let Some(demo) = demo {
        demo::print_sign_ins();
        demo.simulate(app).await;
    }
    std::future::pending().await
}

/// Nobody can connect to 0.0.0.0.
fn reachable(address: SocketAddr) -> SocketAddr {
    if address.ip().is_unspecified() { (Ipv4Addr::LOCALHOST, address.port()).into() } else { address }
}
