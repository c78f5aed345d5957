//! The town as the real readers see it.

mod files;
mod live;
mod travel;

use std::sync::{Arc, LazyLock};

use chrono::{NaiveDate, NaiveDateTime};
use waymeet_domain::Time;
use waymeet_routing::Network;
use waymeet_routing::gtfs::{self, Report, Source};
use waymeet_streets::Streets;
use waymeet_town::TIME_ZONE;

const TODAY: NaiveDate = NaiveDate::from_ymd_opt(2027, 3, 10).expect("a date");

struct Town {
    streets: Arc<Streets>,
    network: Network,
    report: Report,
}

static TOWN: LazyLock<Town> = LazyLock::new(|| {
    let dir = tempfile::tempdir().expect("a folder");
    let files = waymeet_town::write(dir.path(), TODAY).expect("the files");
    let streets = Arc::new(Streets::load(&files.osm, &mut |_| {}).expect("streets"));
    let (timetable, report) = gtfs::load(&[Source::at(&files.gtfs)], &mut |_| {}).expect("a timetable");
    Town { network: Network::new(timetable, Some(streets.clone())), streets, report }
});

fn local(text: &str) -> Time {
    let time = NaiveDateTime::parse_from_str(text, "%F %R").expect("a time");
    time.and_local_timezone(TIME_ZONE).earliest().expect("a time in town").to_utc()
}
