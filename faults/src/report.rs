//! What a run prints at its end.

use std::{
    fmt::{self, Display, Formatter},
    time::Duration,
};

use clap::ValueEnum;

use crate::{check::Violation, evidence::Views, fault::Fault, history::History, load::Delays};

const SHOWN_PER_RULE: usize = 3;

pub struct Injected {
    pub fault: Fault,
    pub delays: Delays,
}

impl Display for Injected {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Delays { write, reminder } = self.delays;
        write!(f, "{:?}: slowest write {write:.1?}, latest reminder {reminder:.1?}", self.fault)
    }
}

pub struct Report {
    summary: String,
    injected: Vec<Injected>,
    pub violations: Vec<Violation>,
}

impl Report {
    pub fn new(
        history: &History,
        views: &[Views],
        duration: Duration,
        injected: Vec<Injected>,
        mut violations: Vec<Violation>,
    ) -> Self {
        violations.sort_by_key(|violation| violation.rule);
        let summary = format!(
            "{} faults in {} s; {} acknowledged writes ({} commands, {} fixes through the broker); {} messages on {} subscriptions; \
             {} notices; {} violations",
            injected.len(),
            duration.as_secs(),
            history.writes(),
            history.commands(),
            history.fixes.iter().filter(|(_, position)| position.is_none()).count(),
            history.subscriptions.iter().map(|subscription| subscription.seen.len()).sum::<usize>(),
            history.subscriptions.len(),
            views.iter().map(|views| views.inbox.len()).sum::<usize>(),
            violations.len(),
        );
        Self { summary, injected, violations }
    }
}

fn median_and_worst(delays: impl Iterator<Item = Duration>) -> String {
    let mut seconds = Vec::from_iter(delays.map(|delay| delay.as_secs_f64()));
    seconds.sort_by(f64::total_cmp);
    seconds.last().map_or("-".into(), |worst| format!("{:.1} / {worst:.1}", seconds[seconds.len() / 2]))
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "| Fault | Times | Slowest write, median / worst, s | Latest reminder, s |\n|---|---|---|---|"
        )?;
        for fault in Fault::value_variants() {
            let delays = || self.injected.iter().filter(|one| one.fault == *fault).map(|one| one.delays);
            let (write, reminder) =
                (delays().map(|delays| delays.write), delays().map(|delays| delays.reminder));
            writeln!(
                f,
                "| {fault:?} | {} | {} | {} |",
                delays().count(),
                median_and_worst(write),
                median_and_worst(reminder)
            )?;
        }
        for alike in self.violations.chunk_by(|one, other| one.rule == other.rule) {
            writeln!(f, "{:?} was broken {} times:", alike[0].rule, alike.len())?;
            alike
                .iter()
                .take(SHOWN_PER_RULE)
                .try_for_each(|violation| writeln!(f, "  {:.2000}", violation.detail))?;
        }
        f.write_str(&self.summary)
    }
}
