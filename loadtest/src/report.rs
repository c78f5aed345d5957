//! The verdict, as text and as JSON.

use std::fmt;

use serde::Serialize;

use crate::measure::{Load, Outcome};

const TARGET_P99_MS: f64 = 100.0;
const TARGET_KB_PER_SOCKET: f64 = 40.0;

/// What the server says of itself. It reports memory and CPU on Linux only.
#[derive(Default, Serialize)]
pub struct Usage {
    pub stored: u64,
    pub idle_memory_bytes: Option<f64>,
    pub peak_memory_bytes: Option<f64>,
    /// After the warm-up, and without Postgres.
    pub server_cpu_s: Option<f64>,
}

#[derive(Serialize)]
pub struct Report {
    #[serde(flatten)]
    load: Load,
    #[serde(flatten)]
    outcome: Outcome,
    #[serde(flatten)]
    usage: Usage,
    kb_per_socket: Option<f64>,
    server_cpu_us_per_update: Option<f64>,
    correct: bool,
    /// Null where there is no measurement.
    latency_target_met: Option<bool>,
    memory_target_met: Option<bool>,
}

impl Report {
    pub fn new(load: Load, outcome: Outcome, usage: Usage) -> Self {
        let growth = usage.peak_memory_bytes.zip(usage.idle_memory_bytes).map(|(peak, idle)| peak - idle);
        let kb_per_socket = growth.map(|bytes| (bytes / load.sockets as f64).round() / 1e3);
        Self {
            kb_per_socket,
            server_cpu_us_per_update: usage
                .server_cpu_s
                .map(|s| (s * 1e6 / load.timed_updates() as f64).round()),
            correct: outcome.is_faultless() && usage.stored == outcome.acknowledged,
            latency_target_met: (outcome.to_peer.samples > 0)
                .then_some(outcome.to_peer.p99_ms < TARGET_P99_MS),
            memory_target_met: kb_per_socket.map(|kb| kb < TARGET_KB_PER_SOCKET),
            load,
            outcome,
            usage,
        }
    }

    pub fn passes(&self, require_targets: bool) -> bool {
        let targets_met = self.latency_target_met == Some(true) && self.memory_target_met == Some(true);
        self.correct && (targets_met || !require_targets)
    }

    fn write_counts(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Outcome { sent, acknowledged, delivered, faults, first_problem, .. } = &self.outcome;
        let (updates, stored) = (self.load.updates(), self.usage.stored);
        writeln!(
            f,
            "Updates       {updates} due, {sent} sent, {acknowledged} acknowledged, {stored} stored"
        )?;
        writeln!(f, "Deliveries    {} due, {delivered} arrived", updates * self.load.audience())?;
        writeln!(
            f,
            "Faults        {} lost, {} replaced, {} duplicated, {} out of order, {} errors, {} sockets closed",
            faults.lost,
            faults.replaced,
            faults.duplicated,
            faults.out_of_order,
            faults.errors,
            faults.closed_sockets
        )?;
        first_problem.iter().try_for_each(|problem| writeln!(f, "First problem {problem}"))
    }

    fn write_costs(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "To ack        {}", self.outcome.to_ack)?;
        writeln!(f, "To peer       {}", self.outcome.to_peer)?;
        writeln!(f, "Send lag      {} (the generator's own, included above)", self.outcome.send_lag)?;
        let Usage { idle_memory_bytes, peak_memory_bytes, server_cpu_s, .. } = self.usage;
        if let (Some(kb), Some(idle), Some(peak)) = (self.kb_per_socket, idle_memory_bytes, peak_memory_bytes)
        {
            let (idle, peak) = (idle / 1e6, peak / 1e6);
            writeln!(
                f,
                "Memory        {kb:.1} KB a socket ({idle:.1} MB before connecting, {peak:.1} MB at most)"
            )?;
        }
        if let (Some(micros), Some(seconds)) = (self.server_cpu_us_per_update, server_cpu_s) {
            writeln!(
                f,
                "Server CPU    {micros} µs an update, Postgres excluded ({seconds:.0} s, to the second)"
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Load { sockets, party_size, rate, seconds, warm_up_seconds, .. } = self.load;
        writeln!(
            f,
            "\n{sockets} sockets in parties of {party_size}, {rate} updates a second for {seconds} s \
             after {warm_up_seconds} s of warm-up\n"
        )?;
        self.write_counts(f)?;
        self.write_costs(f)?;
        let verdict = |met| match met {
            Some(true) => "met",
            Some(false) => "MISSED",
            None => "not measured",
        };
        writeln!(f, "\nNothing lost or wrong: {}", verdict(Some(self.correct)))?;
        writeln!(f, "p99 to peer under {TARGET_P99_MS} ms: {}", verdict(self.latency_target_met))?;
        writeln!(f, "Under {TARGET_KB_PER_SOCKET} KB a socket: {}", verdict(self.memory_target_met))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a run that met everything still passes once spoiled: without the targets, and with them.
    fn passes(spoil: impl FnOnce(&mut Outcome, &mut Usage)) -> [bool; 2] {
        let load = Load::of(10, 5, 10, [0, 1]);
        let mut outcome = Outcome { acknowledged: 10, ..Outcome::default() };
        outcome.to_peer.samples = 40;
        let mut usage = Usage {
            stored: 10,
            idle_memory_bytes: Some(1e6),
            peak_memory_bytes: Some(1.39e6),
            server_cpu_s: None,
        };
        spoil(&mut outcome, &mut usage);
        let report = Report::new(load, outcome, usage);
        [report.passes(false), report.passes(true)]
    }

    #[test]
    fn a_fault_or_an_unstored_update_always_fails() {
        assert_eq!(passes(|_, _| {}), [true, true]);
        assert_eq!(passes(|outcome, _| outcome.faults.replaced = 1), [false, false]);
        assert_eq!(passes(|_, usage| usage.stored = 9), [false, false]);
    }

    #[test]
    fn a_missed_or_unmeasured_target_fails_only_when_required() {
        assert_eq!(passes(|outcome, _| outcome.to_peer.p99_ms = 100.0), [true, false]);
        assert_eq!(passes(|_, usage| usage.peak_memory_bytes = Some(1.4e6)), [true, false]);
        assert_eq!(passes(|_, usage| usage.peak_memory_bytes = None), [true, false]);
    }
}
