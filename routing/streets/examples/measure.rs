//! Times the library on an extract: `cargo run -p waymeet-streets --example measure -- city.osm.pbf`.
//!
//! With a second argument it also writes its routes to that CSV file, for `compare_osrm.py`.

use std::error::Error;
use std::fmt::Write;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use waymeet_domain::Point;
use waymeet_streets::{Mode, PlaceIndex, Streets};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("usage: measure CITY.osm.pbf [ROUTES.csv]")?;
    let started = Instant::now();
    let streets = Streets::load(Path::new(&path), &mut |_| {})?;
    println!("load: {:.2?}, {} places, {:?}", started.elapsed(), streets.places().len(), streets.bounds());
    let cache = postcard::to_stdvec(&streets)?;
    let started = Instant::now();
    black_box(postcard::from_bytes::<Streets>(&cache)?);
    println!("cache: {} kB, read in {:.2?}", cache.len() / 1000, started.elapsed());

    let mut random = fastrand::Rng::with_seed(1);
    let places: Vec<_> = (0..2000).filter_map(|_| random.choice(streets.places())).collect();
    let mut metres = || random.f64() * 60.0 - 30.0;
    let doors: Vec<_> = places.iter().map(|place| place.point.offset(metres(), metres())).collect();

    let mut csv = String::new();
    for mode in [Mode::Walk, Mode::Bike, Mode::Car] {
        let routes =
            time(&format!("{mode:?} route"), doors.chunks(2), |ends| streets.route(ends[0], ends[1], mode));
        for (ends, route) in doors.chunks(2).zip(routes).filter_map(|(ends, route)| Some((ends, route?))) {
            let (from, to) = (ends[0], ends[1]);
            writeln!(csv, "{mode:?},{},{},{},{},{}", from.lon, from.lat, to.lon, to.lat, route.distance_m)?;
        }
    }
    if let Some(path) = arguments.next() {
        std::fs::write(path, csv)?;
    }

    let targets = streets.targets(&doors, Mode::Walk);
    time("reach 1 km", &doors, |&door| streets.reach(door, &targets, 1000.0));
    for zoom in [10, 12, 14, 15] {
        let sizes =
            time(&format!("tile z{zoom}"), &doors[..100], |&door| tile_at(&streets, door, zoom).len());
        println!("  largest {} kB", sizes.iter().max().unwrap_or(&0) / 1000);
    }
    let started = Instant::now();
    let index = PlaceIndex::new(streets.places().to_vec());
    println!("place index: {:.2?}", started.elapsed());
    let keystrokes =
        places[..100].iter().flat_map(|place| place.name.char_indices().map(|(end, _)| &place.name[..end]));
    time("suggestion", keystrokes, |text| index.search(text, Some(streets.bounds().centre), 10));
    Ok(())
}

fn tile_at(streets: &Streets, point: Point, zoom: u8) -> Vec<u8> {
    let y = 0.5 - point.lat.to_radians().tan().asinh() / std::f64::consts::TAU;
    let [x, y] = [point.lon / 360.0 + 0.5, y].map(|share| (share * f64::from(1 << zoom)) as u32);
    streets.tile(zoom, x, y)
}

fn time<In, Out>(name: &str, inputs: impl IntoIterator<Item = In>, work: impl Fn(In) -> Out) -> Vec<Out> {
    let timed = inputs.into_iter().map(|input| {
        let started = Instant::now();
        (black_box(work(input)), started.elapsed())
    });
    let (outputs, mut times): (Vec<_>, Vec<_>) = timed.unzip();
    times.sort_unstable();
    println!("{name}: median {:.2?}, p95 {:.2?}", times[times.len() / 2], times[times.len() * 95 / 100]);
    outputs
}
