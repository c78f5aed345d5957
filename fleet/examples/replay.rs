//! Prints the predictions for recorded positions: `replay GTFS.zip POSITIONS.csv`.

use std::error::Error;
use std::sync::Arc;

use waymeet_routing::{Network, gtfs};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [feed, positions] = &arguments[..] else { return Err("usage: replay GTFS.zip POSITIONS.csv".into()) };
    let (timetable, _) = gtfs::load(&[gtfs::Source::at(feed)], &mut |_| {})?;
    let (network, positions) = (Arc::new(Network::new(timetable, None)), std::fs::File::open(positions)?);
    let summary = waymeet_fleet::replay::arrivals(network, positions, std::io::stdout().lock());
    eprintln!("{:?}", summary.map_err(|error| error.to_string())?);
    Ok(())
}
