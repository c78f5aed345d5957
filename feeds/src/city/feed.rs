use std::sync::Arc;

use super::lta::Part;
use super::onemap::OneMap;
use super::photon::Photon;
use super::poll::Job;
use super::{
    BusArrivals, FeedKind, FeedSettings, Forecaster, Geocoder, Poll, Router, TimetableLink, Traffic,
};
use super::{car_park_csv::CarParkCsv, gbfs::Gbfs, ura::Ura};
use crate::SetupError;

/// One configured provider: what to poll, and what to ask when needed.
///
/// Clones, and whatever the accessors give, share its tokens and rate limits.
#[derive(Clone)]
pub struct Feed {
    name: String,
    kind: FeedKind,
    timetable: Option<String>,
    jobs: Vec<Job>,
    every_s: Option<u64>,
    forecaster: Option<Forecaster>,
    geocoder: Option<Geocoder>,
    router: Option<Router>,
    traffic: Option<Traffic>,
    bus_arrivals: Option<BusArrivals>,
    timetable_link: Option<TimetableLink>,
}

impl Feed {
    /// Checks the settings. It makes no call.
    pub fn new(settings: &FeedSettings) -> Result<Self, SetupError> {
        let kind = settings.check()?;
        let web = settings.web(kind)?;
        let mut feed = Self {
            name: settings.name().to_owned(),
            kind,
            timetable: settings.timetable.clone(),
            jobs: Vec::new(),
            every_s: settings.every_s,
            forecaster: None,
            geocoder: None,
            router: None,
            traffic: None,
            bus_arrivals: None,
            timetable_link: None,
        };
        match kind {
            FeedKind::GtfsRt => feed.jobs.push(Job::GtfsRt(settings.maybe_keyed(web)?)),
            FeedKind::Gbfs => feed.jobs.push(Job::Gbfs(Arc::new(Gbfs::new(settings.maybe_keyed(web)?)))),
            FeedKind::Ura => {
                let ura = Arc::new(Ura::new(settings.keyed(web, "AccessKey")?));
                feed.jobs.extend([Job::UraDetails(ura.clone()), Job::UraAvailability(ura)]);
            }
            FeedKind::Lta => {
                let web = settings.keyed(web, "AccountKey")?;
                for part in Part::chosen(settings)? {
                    match part {
                        Part::TrainAlerts => feed.jobs.push(Job::LtaTrainAlerts(web.clone())),
                        Part::Crowding => feed.jobs.push(Job::LtaCrowding(web.clone())),
                        Part::CarParks => feed.jobs.push(Job::LtaCarParks(web.clone())),
                        Part::BusArrivals => feed.bus_arrivals = Some(BusArrivals::new(web.clone())),
                        Part::TrainTimetable => feed.timetable_link = Some(TimetableLink::new(web.clone())),
                        Part::TrainRealtime => feed
                            .jobs
                            .extend([Job::LtaTripUpdates(web.clone()), Job::LtaGtfsAlerts(web.clone())]),
                    }
                }
            }
            FeedKind::Nea if settings.key.is_some() => {
                feed.jobs.push(Job::Nea(settings.keyed(web, "X-Api-Key")?))
            }
            FeedKind::Nea => feed.jobs.push(Job::Nea(web)),
            FeedKind::CarParkCsv => {
                feed.jobs.push(Job::CarParkCsv(Arc::new(CarParkCsv::new(web, settings)?)))
            }
            FeedKind::OpenMeteo => feed.forecaster = Some(Forecaster::new(web, settings)?),
            FeedKind::Photon => feed.geocoder = Some(Photon::new(settings.maybe_keyed(web)?).into()),
            FeedKind::OneMap => {
                let onemap = Arc::new(OneMap::new(web, settings)?);
                (feed.geocoder, feed.router) = (Some(onemap.clone().into()), Some(Router::new(onemap)));
            }
            FeedKind::GoogleRoutes => {
                feed.traffic = Some(Traffic::new(settings.keyed(web, "X-Goog-Api-Key")?))
            }
        }
        Ok(feed)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn kind(&self) -> FeedKind {
        self.kind
    }

    /// The name of the GTFS feed that this one's ids belong to, if the operator gave it.
    pub fn timetable(&self) -> Option<&str> {
        self.timetable.as_deref()
    }

    /// Each runs at its own pace, and all write to the feed's one `Source`.
    pub fn polls(&self) -> Vec<Poll> {
        self.jobs.iter().map(|job| Poll::new(job.clone(), self.every_s)).collect()
    }

    pub fn forecaster(&self) -> Option<Forecaster> {
        self.forecaster.clone()
    }

    pub fn geocoder(&self) -> Option<Geocoder> {
        self.geocoder.clone()
    }

    pub fn router(&self) -> Option<Router> {
        self.router.clone()
    }

    pub fn traffic(&self) -> Option<Traffic> {
        self.traffic.clone()
    }

    pub fn bus_arrivals(&self) -> Option<BusArrivals> {
        self.bus_arrivals.clone()
    }

    pub fn timetable_link(&self) -> Option<TimetableLink> {
        self.timetable_link.clone()
    }
}
