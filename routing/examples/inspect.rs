//! Prints what is read from a feed: `inspect FEED` gives its dates, its problems and its first day.

use std::error::Error;

use waymeet_routing::gtfs::{self, Source};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: inspect FEED")?;
    let (timetable, report) = gtfs::load(&[Source::at(path)], &mut |_| {})?;
    for problem in &report.problems {
        eprintln!("{problem}");
    }
    for feed in timetable.feeds() {
        println!("{} trips from {} to {}", feed.trips, feed.first_day, feed.last_day);
        for trip in timetable.trips_on(feed.first_day) {
            println!("{} to {}", trip.service.line.short_name, trip.service.headsign);
            for call in trip.calls {
                println!("  {} {} {:?}", call.depart_at, call.stop.name, call.stop.point);
            }
        }
    }
    Ok(())
}
