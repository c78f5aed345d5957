//! One server for every provider of city data, answering with recordings or with what it is given.

mod failure;
mod files;
mod providers;
mod singapore;
mod state;

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::Value;

pub use self::failure::Failure;
use self::state::State;
use crate::loopback::Loopback;

/// Every answer has a name, which is one of the constants below or the path of a file.
///
/// A provider is at `url(KIND)`, as in `url("ura")`. A recording is at `url("data/PATH")`, and whatever
/// else is given to [`Self::serve`] is at `url(NAME)`. Files under `keyed/` need [`Self::KEY`] in `x-api-key`.
pub struct Replay(Loopback<State>);

#[derive(Clone, Debug)]
pub struct SeenRequest {
    /// Of the answer that it asked for.
    pub name: String,
    pub query: HashMap<String, String>,
    /// By their names in lower case.
    pub headers: HashMap<String, String>,
    /// Null unless the body is JSON.
    pub json: Value,
}

impl Replay {
    /// Every provider's key, and also a OneMap token.
    pub const KEY: &str = "stand-in-feed-key";
    pub const EMAIL: &str = "operator@example.org";
    pub const PASSWORD: &str = "stand-in-feed-password";

    pub const URA_TOKEN: &str = "ura/insertNewToken/v1";
    pub const URA_DETAILS: &str = "ura/Car_Park_Details";
    pub const URA_AVAILABILITY: &str = "ura/Car_Park_Availability";
    /// All its rows, which are then served 500 at a time.
    pub const LTA_CAR_PARKS: &str = "lta/CarParkAvailabilityv2";
    pub const LTA_TRAIN_ALERTS: &str = "lta/TrainServiceAlerts";
    /// All lines' rows. Each line gets those whose station code starts with its first two letters,
    /// or that name it as their `Line`.
    pub const LTA_CROWDING: &str = "lta/PCDRealTime";
    pub const LTA_BUS_ARRIVALS: &str = "lta/v3/BusArrival";
    /// Like the next two, the file behind the link. There is no recording, so serve one.
    pub const LTA_TIMETABLE: &str = "signed/GTFSScheduleTrain";
    pub const LTA_TRIP_UPDATES: &str = "signed/GTFSRealtimeTrainTripUpdates";
    pub const LTA_GTFS_ALERTS: &str = "signed/GTFSRealTimeTrainServiceAlerts";
    pub const NEA: &str = "nea";
    pub const OPEN_METEO: &str = "open-meteo/v1/forecast";
    /// There is no recording, so serve one.
    pub const PHOTON: &str = "photon/api";
    pub const ONEMAP_TOKEN: &str = "onemap/api/auth/post/getToken";
    pub const ONEMAP_SEARCH: &str = "onemap/api/common/elastic/search";
    /// For walking, cycling and driving.
    pub const ONEMAP_STREET: &str = "onemap/route/street";
    /// Unless served, the three recorded legs as one option, moved to the time asked for.
    pub const ONEMAP_TRANSIT: &str = "onemap/route/pt";
    /// There is no recording, so serve one.
    pub const GOOGLE_ROUTES: &str = "google-routes/directions/v2:computeRoutes";

    /// For a test that serves all its own answers.
    pub async fn start() -> Self {
        Self(Loopback::start(State::new).await)
    }

    /// `None`, after saying that the test is skipped, when the recordings are not beside the checkout.
    pub async fn recorded() -> Option<Self> {
        if !recordings().is_dir() {
            // Unlike `eprintln!`, this is shown for a test that passes.
            let _ = writeln!(std::io::stderr(), "skipped: ../shared/data is missing");
            return None;
        }
        Some(Self::start().await)
    }

    /// The bytes of a file under `../shared/data`.
    pub fn recording(path: &str) -> Vec<u8> {
        std::fs::read(recordings().join(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    pub fn url(&self, name: &str) -> String {
        format!("{}/{name}", self.0.origin())
    }

    /// Sets an answer, and returns the URL that it has if it is a file.
    pub fn serve(&self, name: &str, body: impl Into<Vec<u8>>) -> String {
        self.serve_in_turn(name, [body]);
        self.url(name)
    }

    /// Each request gets the next, and the last one stays.
    pub fn serve_in_turn(&self, name: &str, bodies: impl IntoIterator<Item = impl Into<Vec<u8>>>) {
        self.0.service().served.insert(name.to_owned(), bodies.into_iter().map(Into::into).collect());
    }

    /// Changes a JSON answer, whether recorded or served.
    pub fn edit(&self, name: &str, change: impl FnOnce(&mut Value)) {
        let mut answer = self.0.service().json(name).unwrap_or_else(|| panic!("{name} has no JSON answer"));
        change(&mut answer);
        self.serve(name, answer.to_string());
    }

    /// Fails every answer whose name starts with `prefix`, until [`Self::recover`].
    pub fn fail(&self, prefix: &str, failure: Failure) {
        self.fail_after(0, prefix, failure);
    }

    /// Like [`Self::fail`], once this many more such requests have been answered.
    pub fn fail_after(&self, requests: usize, prefix: &str, failure: Failure) {
        self.0.service().failures.insert(0, (prefix.to_owned(), requests, failure));
    }

    pub fn recover(&self) {
        self.0.service().failures.clear();
    }

    /// Of URA and OneMap. New ones can still be had.
    pub fn expire_tokens(&self) {
        self.0.service().token_number += 1;
    }

    /// Those for answers whose name starts with `prefix`, oldest first, refused ones included.
    pub fn requests(&self, prefix: &str) -> Vec<SeenRequest> {
        self.0.service().seen.iter().filter(|request| request.name.starts_with(prefix)).cloned().collect()
    }
}

impl SeenRequest {
    /// Empty when absent, like [`Self::header`].
    pub fn parameter(&self, name: &str) -> &str {
        crate::loopback::field(&self.query, name)
    }

    pub fn header(&self, name: &str) -> &str {
        crate::loopback::field(&self.headers, name)
    }
}

fn recordings() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data")
}
