//! What is read again and again, and how often.

use std::sync::Arc;
use std::time::Duration;

use waymeet_domain::Time;
use waymeet_domain::city::Reading;

use super::{car_park_csv::CarParkCsv, gbfs::Gbfs, gtfs_rt, lta, nea, ura::Ura, web::Web};
use crate::FeedError;

const MINUTE: Duration = Duration::from_secs(60);
/// Also the wait after a refused key, or a spent quota that names no time.
const LONGEST_BACK_OFF: Duration = Duration::from_secs(300);
const INTERVALS_UNTIL_STALE: u32 = 3;

#[derive(Clone)]
pub(super) enum Job {
    GtfsRt(Web),
    Gbfs(Arc<Gbfs>),
    UraDetails(Arc<Ura>),
    UraAvailability(Arc<Ura>),
    LtaTrainAlerts(Web),
    LtaCrowding(Web),
    LtaCarParks(Web),
    LtaTripUpdates(Web),
    LtaGtfsAlerts(Web),
    Nea(Web),
    CarParkCsv(Arc<CarParkCsv>),
}

/// One part of a feed.
#[derive(Clone)]
pub struct Poll {
    job: Job,
    part: &'static str,
    every: Duration,
}

impl Poll {
    pub(super) fn new(job: Job, every_s: Option<u64>) -> Self {
        let (part, usual_s, fastest_s) = match job {
            Job::GtfsRt(_) => ("realtime", 30, 1),
            Job::Gbfs(_) => ("rentals", 60, 1),
            Job::UraDetails(_) => ("details", 86_400, 86_400),
            Job::UraAvailability(_) => ("availability", 300, 300),
            Job::LtaTrainAlerts(_) => ("train-alerts", 60, 30),
            Job::LtaCrowding(_) => ("crowding", 600, 600),
            Job::LtaCarParks(_) => ("car-parks", 60, 60),
            Job::LtaTripUpdates(_) => ("train-trip-updates", 30, 30),
            Job::LtaGtfsAlerts(_) => ("train-gtfs-alerts", 60, 30),
            Job::Nea(_) => ("forecast", 600, 60),
            Job::CarParkCsv(_) => ("car-parks", 300, 1),
        };
        Self { job, part, every: Duration::from_secs(every_s.unwrap_or(usual_s).max(fastest_s)) }
    }

    /// Unique within its feed.
    pub fn part(&self) -> &'static str {
        self.part
    }

    pub async fn read(&self, now: Time) -> Result<Reading, FeedError> {
        match &self.job {
            Job::GtfsRt(web) => gtfs_rt::read(web, now).await,
            Job::Gbfs(gbfs) => gbfs.read(now).await,
            Job::UraDetails(ura) => ura.details(now).await,
            Job::UraAvailability(ura) => ura.availability(now).await,
            Job::LtaTrainAlerts(web) => lta::train_alerts(web, now).await,
            Job::LtaCrowding(web) => lta::crowding(web, now).await,
            Job::LtaCarParks(web) => lta::car_parks(web, now).await,
            Job::LtaTripUpdates(web) => lta::trip_updates(web, now).await,
            Job::LtaGtfsAlerts(web) => lta::gtfs_alerts(web, now).await,
            Job::Nea(web) => nea::read(web, now).await,
            Job::CarParkCsv(csv) => csv.read(now).await,
        }
    }

    /// How long to wait before the next read, after this many failures in a row.
    pub fn wait_after(&self, failures: u32, last_error: Option<&FeedError>) -> Duration {
        let Some(repeats) = failures.checked_sub(1) else { return self.interval() };
        let asked = last_error.and_then(FeedError::retry_after).unwrap_or_default();
        let back_off = match last_error {
            Some(FeedError::RefusedKey | FeedError::Quota { retry_after: None }) => LONGEST_BACK_OFF,
            _ => self.interval().min(MINUTE).saturating_mul(2u32.saturating_pow(repeats)),
        };
        back_off.min(LONGEST_BACK_OFF).max(asked)
    }

    /// How long after the last good read its data counts as stale.
    pub fn stale_after(&self) -> Duration {
        (self.interval() * INTERVALS_UNTIL_STALE).max(MINUTE)
    }

    fn interval(&self) -> Duration {
        match &self.job {
            Job::Gbfs(gbfs) => self.every.max(gbfs.ttl()),
            _ => self.every,
        }
    }
}
