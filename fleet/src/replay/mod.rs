//! Runs the tracker over recorded positions, so that its predictions can be scored.

mod positions;

use std::io::{Read, Write};
use std::sync::Arc;

use waymeet_domain::bus::VehicleReport;
use waymeet_routing::Network;

use crate::{Tracker, catalogue::Catalogue, seconds};

#[derive(Debug, thiserror::Error)]
pub enum ReplayError {
    #[error("the positions file {0}")]
    Positions(String),
    #[error("the positions could not be read: {0}")]
    Read(std::io::Error),
    #[error("the predictions could not be written: {0}")]
    Write(#[from] csv::Error),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub reports: usize,
    pub skipped_rows: usize,
    /// The first few skipped rows, each with its line and cause.
    pub problems: Vec<String>,
    /// Reports after which the vehicle was on a trip of the timetable.
    pub matched_reports: usize,
    pub arrivals: usize,
    pub predictions: usize,
}

/// A data frame with gaps in a column of numbers saves 12 as 12.0.
fn restore_ids(report: &mut VehicleReport, catalogue: &Catalogue) {
    let restore = |id: &mut Option<String>, is_known: &dyn Fn(&str) -> bool| {
        if let Some(id) = id.as_mut().filter(|id| id.ends_with(".0") && !is_known(id)) {
            id.truncate(id.len() - 2);
        }
    };
    restore(&mut report.trip_id, &|id| catalogue.of_trip(id).is_some());
    restore(&mut report.route_id, &|id| !catalogue.of_route(id).is_empty());
}

/// Writes a row for each report and each stop still ahead, with times in Unix seconds. Each is written
/// before any later report is looked at, and is what riders would have been shown.
pub fn arrivals(
    network: Arc<Network>,
    positions_csv: impl Read,
    out: impl Write,
) -> Result<Summary, ReplayError> {
    let mut summary = Summary::default();
    let mut reports = positions::read(positions_csv, &mut summary)?;
    reports.sort_by(|one, other| (one.at, &one.vehicle_id).cmp(&(other.at, &other.vehicle_id)));
    reports.dedup_by(|one, other| (one.at, &one.vehicle_id) == (other.at, &other.vehicle_id));
    summary.reports = reports.len();

    let (mut tracker, mut out) = (Tracker::new(network), csv::Writer::from_writer(out));
    out.write_record(["made_at", "trip_id", "stop_sequence", "predicted_at"])?;
    for report in &mut reports {
        restore_ids(report, &tracker.catalogue);
        summary.arrivals += tracker.observe(report).len();
        let now = seconds(report.at);
        let Some(vehicle) = tracker.vehicles.get(&report.vehicle_id) else { continue };
        let Some(run) = vehicle.live_work(now).and_then(|work| work.run) else { continue };
        let trip = tracker.catalogue.trip(run.slot);
        summary.matched_reports += 1;
        for eta in vehicle.etas_from(now) {
            out.serialize((
                now as i64,
                trip.id,
                trip.stop_sequences[eta.position],
                eta.arrives.round() as i64,
            ))?;
            summary.predictions += 1;
        }
    }
    out.flush().map_err(csv::Error::from)?;
    Ok(summary)
}
