//! Tiny feeds written as text, and itineraries read as one line.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use chrono::NaiveDateTime;
use chrono_tz::Europe::Berlin;
use waymeet_domain::{Point, Time};
use waymeet_routing::gtfs::{self, LoadError, Report, Source};
use waymeet_routing::{Itinerary, Location, Mode, Network, Query, Timetable, When};

#[derive(Clone)]
pub struct Feed(pub BTreeMap<&'static str, String>);

/// Stops A to H lie 5 km apart on a line. `B2` is 100 m from `B`, and both belong to the station `S`.
pub fn point(stop: &str) -> Point {
    let north_m = f64::from(stop.as_bytes()[0] - b'A') * 5000.0;
    Point { lat: 52.0, lon: 13.0 }.offset(north_m, if stop.len() > 1 { 100.0 } else { 0.0 })
}

impl Feed {
    /// A trip is `id: A 08:00, B 08:10`, and runs daily in 2024 in Berlin. It has a route of the same
    /// id, by rail if that starts with `rail`. `no-pickup` or `no-drop-off` may follow a time.
    pub fn of(trips: &[&str]) -> Self {
        let mut stops = String::from(
            "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,zone_id,wheelchair_boarding\n",
        );
        for id in ["A", "B", "B2", "C", "D", "E", "F", "G", "H"] {
            let (Point { lat, lon }, parent) = (point(id), if id.starts_with('B') { "S" } else { "" });
            writeln!(stops, "{id},Stop {id},{lat},{lon},0,{parent},z{id},0").unwrap();
        }
        writeln!(stops, "S,Station,{},13,1,,,0", point("B").lat).unwrap();
        let mut routes = String::from("route_id,route_short_name,route_type,route_color\n");
        let mut listed = String::from("trip_id,route_id,service_id,wheelchair_accessible,shape_id\n");
        let mut times = String::from(
            "trip_id,stop_id,stop_sequence,arrival_time,departure_time,pickup_type,drop_off_type\n",
        );
        for trip in trips {
            let (id, calls) = trip.split_once(": ").unwrap();
            writeln!(routes, "{id},{id},{},008000", if id.starts_with("rail") { 2 } else { 3 }).unwrap();
            writeln!(listed, "{id},{id},daily,0,{id}").unwrap();
            for (sequence, call) in calls.split(", ").enumerate() {
                let words: Vec<_> = call.split(' ').collect();
                let time = words.get(1).map(|time| format!("{time}:00")).unwrap_or_default();
                let [pickup, drop_off] =
                    ["no-pickup", "no-drop-off"].map(|word| u8::from(words.contains(&word)));
                writeln!(times, "{id},{},{sequence},{time},{time},{pickup},{drop_off}", words[0]).unwrap();
            }
        }
        let calendar = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
                        daily,1,1,1,1,1,1,1,20240101,20241231\n";
        Self(BTreeMap::from([
            ("stops.txt", stops),
            ("routes.txt", routes),
            ("trips.txt", listed),
            ("stop_times.txt", times),
        ]))
        .with("agency.txt", "agency_name,agency_timezone\nStadtwerke,Europe/Berlin\n")
        .with("calendar.txt", calendar)
    }

    pub fn with(mut self, file: &'static str, text: &str) -> Self {
        self.0.insert(file, text.to_owned());
        self
    }

    pub fn transfers(self, rows: &str) -> Self {
        let header = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_route_id,to_route_id,from_trip_id,to_trip_id";
        self.with("transfers.txt", &format!("{header}\n{rows}"))
    }

    #[track_caller]
    pub fn replace(self, file: &'static str, old: &str, new: &str) -> Self {
        assert!(self.0[file].contains(old), "{file} has no {old:?}");
        let text = self.0[file].replace(old, new);
        self.with(file, &text)
    }

    pub fn save(&self, folder: &Path, encode: impl Fn(&str) -> Vec<u8>) {
        for (file, text) in &self.0 {
            std::fs::write(folder.join(file), encode(text)).unwrap();
        }
    }

    pub fn load_saved_as(&self, encode: impl Fn(&str) -> Vec<u8>) -> Result<(Timetable, Report), LoadError> {
        let folder = tempfile::tempdir().unwrap();
        self.save(folder.path(), encode);
        load(folder.path())
    }

    pub fn load(&self) -> Result<(Timetable, Report), LoadError> {
        self.load_saved_as(|text| text.into())
    }

    #[track_caller]
    pub fn network(&self) -> Network {
        let (timetable, report) = self.load().unwrap();
        assert_eq!(report.problems, []);
        Network::new(timetable, None)
    }
}

pub fn load(path: &Path) -> Result<(Timetable, Report), LoadError> {
    gtfs::load(&[Source { name: "town".into(), path: path.into() }], &mut |_| {})
}

/// `08:00` on Wednesday 15 May 2024, or `2024-03-31 08:00`, in Berlin.
pub fn at(text: &str) -> Time {
    let text = if text.len() > 5 { text.to_owned() } else { format!("2024-05-15 {text}") };
    NaiveDateTime::parse_from_str(&text, "%Y-%m-%d %H:%M")
        .unwrap()
        .and_local_timezone(Berlin)
        .unwrap()
        .to_utc()
}

pub fn clock(time: Time) -> String {
    time.with_timezone(&Berlin).format("%H:%M").to_string()
}

pub fn leaving(from: &str, to: &str, time: &str) -> Query {
    let query = Query::new(Location::Stop(from.into()), Location::Stop(to.into()), When::DepartAt(at(time)));
    Query { modes: vec![Mode::Transit], ..query }
}

pub fn arriving(from: &str, to: &str, time: &str) -> Query {
    Query { when: When::ArriveBy(at(time)), ..leaving(from, to, time) }
}

/// Such as `08:00 one walk two 08:40`.
pub fn line(itinerary: &Itinerary) -> String {
    let legs =
        itinerary.legs.iter().map(|leg| leg.service.as_ref().map_or("walk", |service| &service.trip_id));
    format!(
        "{} {} {}",
        clock(itinerary.depart_at),
        legs.collect::<Vec<_>>().join(" "),
        clock(itinerary.arrive_at)
    )
}

/// The best itinerary, or the code of the reason for none.
pub fn best(network: &Network, query: Query) -> String {
    let answer = network.search(&query).unwrap();
    answer.itineraries.first().map_or_else(|| answer.reason.unwrap().code().into(), line)
}
