use anyhow::{Context, Result};
use waymeet_client::{Api, Method, Reply};

const STORED: &str = "waymeet_samples_stored_total";

/// The server's `/metrics` at one moment.
#[derive(Clone, Copy)]
pub struct Reading {
    pub stored: u64,
    pub memory_bytes: Option<f64>,
    pub cpu_s: Option<f64>,
}

impl Reading {
    pub async fn take(api: &Api) -> Result<Self> {
        let reply = Reply::to(api.raw(Method::GET, "/metrics")).await;
        let body = reply.and_then(Reply::success).context("could not read /metrics")?;
        let text = body.as_str().unwrap_or_default();
        let value = |name: &str| -> Option<f64> {
            text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok())
        };
        Ok(Self {
            stored: value(STORED).with_context(|| format!("/metrics has no {STORED}"))? as u64,
            memory_bytes: value("process_resident_memory_bytes"),
            cpu_s: value("process_cpu_seconds_total"),
        })
    }
}
