use std::{net::SocketAddr, sync::Arc};

use prometheus::Registry;
use tokio_util::{sync::CancellationToken, task::TaskTracker};
use waymeet_eventlog::Log;
use waymeet_projections::{
    Live, Observer,
    tracking::History,
    world::{Change, LedgerEvent, World},
};

use crate::{
    bus::Buses, city::LiveCity, clock::Clock, config::Config, failure::Failure, feeds::Feeds,
    lifecycle::Lifecycle, limits::Limits, metrics::Metrics, outside::Outside, passwords::Passwords,
    push::Hub, seals::Seals,
};

/// What every part of a node shares.
pub struct App {
    pub config: Config,
    pub clock: Clock,
    pub log: Log,
    pub live: Live,
    pub history: History,
    pub city: LiveCity,
    pub buses: Buses,
    pub feeds: Feeds,
    pub hub: Hub,
    pub limits: Limits,
    pub passwords: Passwords,
    pub seals: Seals,
    pub metrics: Metrics,
    pub outside: Outside,
    /// Where people reach this server, for links. It is never taken from a request.
    pub origin: String,
    /// Where the built-in broker listens.
    pub mqtt_address: Option<SocketAddr>,
    pub lifecycle: Lifecycle,
    /// Cancelled when the node has drained, and shuts down.
    pub stopping: CancellationToken,
    /// Messages that are on their way out. Cut off, they would be sent again after the restart.
    pub sending: TaskTracker,
}

impl App {
    /// Returns once the live view has caught up with the log.
    pub async fn new(
        config: Config,
        log: Log,
        registry: Registry,
        listening_at: &str,
        mqtt_address: Option<SocketAddr>,
    ) -> anyhow::Result<Arc<Self>> {
        let clock = Clock::starting_at(config.clock_start);
        let metrics = Metrics::new(registry)?;
        let origin = config
            .public_url
            .as_ref()
            .map_or(listening_at, |url| url.as_str().trim_end_matches('/'))
            .to_owned();
        let (outside, feeds) = (Outside::new(&config, &origin, &log)?, Feeds::new(&config.feeds)?);
        let live = Live::load(log.clone()).await?;
        feeds.health.load(&log).await?;
        Ok(Arc::new(Self {
            outside,
            origin,
            history: History::new(log.clone()),
            city: LiveCity::load(&config, &feeds, &live, clock.now()).await?,
            buses: Buses::default(),
            live,
            feeds,
            hub: Hub::new(clock, metrics.clone()),
            limits: Limits::new(config.rate_limits, log.clone()),
            passwords: Passwords::new(),
            seals: Seals::new(&log),
            lifecycle: Lifecycle::default(),
            stopping: CancellationToken::new(),
            sending: TaskTracker::new(),
            config,
            clock,
            log,
            metrics,
            mqtt_address,
        }))
    }

    /// Waits until reads show every write that this node has acknowledged.
    pub async fn see_own_writes(&self) -> Result<(), Failure> {
        Ok(self.live.reach(self.log.acknowledged()).await?)
    }

    /// For work that must not take a stopped view for an empty one.
    pub fn ensure_running(&self, view: &str) -> Result<(), Failure> {
        Ok(self.live.world().ensure_running(view)?)
    }

    /// Looks something up. A miss may be a write that another node took a moment ago, so it looks again.
    pub async fn look_up<T, E: Into<Failure>>(
        &self,
        find: impl Fn(&World) -> Result<T, E>,
    ) -> Result<T, Failure> {
        self.see_own_writes().await?;
        if let Ok(found) = find(&self.live.world()) {
            return Ok(found);
        }
        self.live.sync().await?;
        find(&self.live.world()).map_err(Into::into)
    }
}

impl Observer for App {
    fn paused(&self) {
        self.hub.paused();
    }

    fn changed(&self, world: &World, change: &Change) {
        match change {
            Change::Ledger {
                event:
                    LedgerEvent::Source(_)
                    | LedgerEvent::Noticeboard(_)
                    | LedgerEvent::Depot(_)
                    | LedgerEvent::Schedules(_),
                ..
            } => self.city.heard(world.position()),
            Change::VehicleReported(report) => self.buses.hear(report),
            _ => {}
        }
        self.hub.changed(world, change);
    }
}
