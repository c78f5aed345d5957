use prometheus::{
    HistogramVec, IntCounter, IntCounterVec, IntGauge, IntGaugeVec, Registry, exponential_buckets,
    register_histogram_vec_with_registry, register_int_counter_vec_with_registry,
    register_int_counter_with_registry, register_int_gauge_vec_with_registry,
    register_int_gauge_with_registry,
};
use waymeet_domain::notice::Delivery;

use crate::failure::Failure;

#[derive(Clone)]
pub struct Metrics {
    pub registry: Registry,
    pub sockets: IntGauge,
    pub mqtt_connections: IntGauge,
    pub mqtt_bridge_up: IntGauge,
    pub log_position: IntGauge,
    pub projection_lag: IntGaugeVec,
    pub feed_up: IntGaugeVec,
    pub feed_stale: IntGaugeVec,
    pub projection_stopped: IntGaugeVec,
    pub draining: IntGauge,
    pub samples_stored: IntCounter,
    pub samples_duplicated: IntCounter,
    pub updates_replaced: IntCounter,
    pub slow_readers_closed: IntCounter,
    pub http_seconds: HistogramVec,
    shed: IntCounter,
    refused: IntCounterVec,
    messages: IntCounterVec,
}

impl Metrics {
    pub fn new(registry: Registry) -> prometheus::Result<Self> {
        #[cfg(target_os = "linux")]
        registry.register(Box::new(prometheus::process_collector::ProcessCollector::for_self()))?;
        let gauge = |name: &str, help: &str| register_int_gauge_with_registry!(name, help, registry);
        let counter = |name: &str, help: &str| register_int_counter_with_registry!(name, help, registry);
        Ok(Self {
            sockets: gauge("waymeet_sockets", "Open WebSockets")?,
            mqtt_connections: gauge("waymeet_mqtt_connections", "Connections to the built-in broker")?,
            mqtt_bridge_up: gauge("waymeet_mqtt_bridge_up", "1 while subscribed at the outside broker")?,
            log_position: gauge("waymeet_log_position", "The last position that this node knows of")?,
            projection_lag: register_int_gauge_vec_with_registry!(
                "waymeet_projection_lag",
                "Positions that a view is behind the log",
                &["view"],
                registry
            )?,
            feed_up: register_int_gauge_vec_with_registry!(
                "waymeet_feed_up",
                "1 if this node's last try at a part of a feed succeeded",
                &["feed", "part"],
                registry
            )?,
            feed_stale: register_int_gauge_vec_with_registry!(
                "waymeet_feed_stale",
                "1 if a polled part of a feed is failing or out of date",
                &["feed"],
                registry
            )?,
            projection_stopped: register_int_gauge_vec_with_registry!(
                "waymeet_projection_stopped",
                "1 if a view has met a record that it cannot read",
                &["view"],
                registry
            )?,
            draining: gauge("waymeet_draining", "1 once the node has begun to shut down")?,
            shed: counter("waymeet_shed_requests_total", "Requests refused because a queue was full")?,
            samples_stored: counter("waymeet_samples_stored_total", "Fixes and pings stored")?,
            samples_duplicated: counter(
                "waymeet_samples_duplicated_total",
                "Fixes and pings that were sent again",
            )?,
            updates_replaced: counter(
                "waymeet_dropped_updates_total",
                "Updates that a newer one replaced in a slow reader's queue",
            )?,
            slow_readers_closed: counter(
                "waymeet_dropped_connections_total",
                "Connections closed for passing their byte budget",
            )?,
            http_seconds: register_histogram_vec_with_registry!(
                "waymeet_http_request_seconds",
                "Time to answer an HTTP request",
                &["method", "route", "status"],
                exponential_buckets(0.001, 4.0, 8)?,
                registry
            )?,
            messages: register_int_counter_vec_with_registry!(
                "waymeet_outbox_messages_total",
                "Tries at sending mail, SMS and Web Push",
                &["channel", "outcome"],
                registry
            )?,
            refused: register_int_counter_vec_with_registry!(
                "waymeet_refused_messages_total",
                "Socket and device messages that were not stored",
                &["transport", "code"],
                registry
            )?,
            registry,
        })
    }

    pub fn count_message(&self, channel: &str, delivery: Delivery) {
        let outcome = match delivery {
            Delivery::Sent => "sent",
            Delivery::TryLater => "postponed",
            Delivery::GivenUp | Delivery::RecipientGone => "given_up",
        };
        self.messages.with_label_values(&[channel, outcome]).inc();
    }

    pub fn count_refused(&self, transport: &str, failure: &Failure) {
        tracing::debug!(transport, code = failure.code(), field = failure.field(), "a message was refused");
        self.refused.with_label_values(&[transport, failure.code()]).inc();
        self.count_if_shed(failure);
    }

    pub fn count_if_shed(&self, failure: &Failure) {
        self.shed.inc_by(matches!(failure, Failure::Overloaded).into());
    }
}

/// Counts something for as long as it lives.
pub struct Counted(IntGauge);

impl Counted {
    pub fn new(gauge: &IntGauge) -> Self {
        gauge.inc();
        Self(gauge.clone())
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        self.0.dec();
    }
}
