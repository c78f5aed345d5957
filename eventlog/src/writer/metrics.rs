use prometheus::{
    Histogram, IntCounter, IntGauge, Registry, exponential_buckets, register_histogram_with_registry,
    register_int_counter_with_registry, register_int_gauge_with_registry,
};

pub struct Metrics {
    pub commit_seconds: Histogram,
    pub batch_rows: Histogram,
    pub waiting_rows: IntGauge,
    pub failures: IntCounter,
}

impl Metrics {
    pub fn new(registry: &Registry) -> Self {
        Self::register(registry).expect("a registry serves one log")
    }

    fn register(registry: &Registry) -> prometheus::Result<Self> {
        Ok(Self {
            commit_seconds: register_histogram_with_registry!(
                "waymeet_log_commit_seconds",
                "Time to commit one batch",
                exponential_buckets(0.000_25, 2.0, 16)?,
                registry
            )?,
            batch_rows: register_histogram_with_registry!(
                "waymeet_log_batch_rows",
                "Rows stored by one commit",
                exponential_buckets(1.0, 2.0, 15)?,
                registry
            )?,
            waiting_rows: register_int_gauge_with_registry!(
                "waymeet_log_waiting_rows",
                "Rows waiting for the next commit",
                registry
            )?,
            failures: register_int_counter_with_registry!(
                "waymeet_log_commit_failures_total",
                "Batches that Postgres did not confirm",
                registry
            )?,
        })
    }
}
