#![cfg(test)]

mod export;
mod gateway;
mod gpx;
mod ical;
mod mangled;
mod osmand;
mod owntracks;
mod recorded;

use waymeet_domain::Time;
use waymeet_domain::tracking::{BeaconIdentity, Fix};

/// The time, `1772352930` in Unix seconds, that the sample messages carry.
fn sample_time() -> Time {
    "2026-03-01T08:15:30Z".parse().unwrap()
}

fn now() -> Time {
    "2026-03-01T09:00:00Z".parse().unwrap()
}

fn fix(lat: f64, lon: f64) -> Fix {
    Fix::new(lat, lon, sample_time()).unwrap()
}

fn ibeacon() -> BeaconIdentity {
    BeaconIdentity::ibeacon("e2c56db5-dffb-48d2-b060-d0f5a71096e0", 1, 258).unwrap()
}
