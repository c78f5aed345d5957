//! Trying the predictor and the dispatch rules, with no server or database.

use std::{
    fs::File,
    io::{BufWriter, Write, stdout},
    path::Path,
    sync::Arc,
};

use anyhow::{Context, ensure};
use waymeet_routing::{Network, gtfs};

use crate::config::Config;

pub fn replay_arrivals(config: &Config, positions: &Path) -> anyhow::Result<()> {
    ensure!(!config.city.gtfs.is_empty(), "name the timetable with --gtfs");
    let file = File::open(positions).with_context(|| format!("--positions {}", positions.display()))?;
    let sources: Vec<_> = config.city.gtfs.iter().map(gtfs::Source::at).collect();
    let (timetable, _) = gtfs::load(&sources, &mut |_| {}).context("--gtfs")?;
    let network = Arc::new(Network::new(timetable, None));
    let summary = waymeet_fleet::replay::arrivals(network, file, BufWriter::new(stdout().lock()))?;
    summary.problems.iter().for_each(|problem| eprintln!("skipped {problem}"));
    eprintln!(
        "{} reports, {} of them matched to a trip; {} rows skipped; {} predictions",
        summary.reports, summary.matched_reports, summary.skipped_rows, summary.predictions
    );
    Ok(())
}

pub fn simulate(seeds: u64) -> anyhow::Result<()> {
    Ok(write!(stdout(), "{}", waymeet_simulator::compare(seeds)?)?)
}
