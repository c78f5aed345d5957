//! Singapore's Land Transport Authority, through DataMall.

mod buses;
mod car_parks;
mod gtfs;
mod trains;

pub use self::{
    buses::BusArrivals,
    car_parks::car_parks,
    gtfs::{TimetableLink, gtfs_alerts, trip_updates},
    trains::{crowding, train_alerts},
};
use super::FeedSettings;
use crate::SetupError;

#[derive(Clone, Copy)]
pub enum Part {
    TrainAlerts,
    Crowding,
    CarParks,
    BusArrivals,
    TrainTimetable,
    TrainRealtime,
}

const PARTS: [(&str, Part); 6] = [
    ("train-alerts", Part::TrainAlerts),
    ("crowding", Part::Crowding),
    ("car-parks", Part::CarParks),
    ("bus-arrivals", Part::BusArrivals),
    ("train-timetable", Part::TrainTimetable),
    ("train-realtime", Part::TrainRealtime),
];

impl Part {
    /// Unless the operator chooses, all but the train GTFS, which comes with `timetable`.
    pub fn chosen(settings: &FeedSettings) -> Result<Vec<Self>, SetupError> {
        let names = PARTS.map(|(name, _)| name);
        let is_known = |part: &String| names.contains(&part.as_str());
        if settings.parts.as_ref().is_some_and(|parts| parts.is_empty() || !parts.iter().all(is_known)) {
            return Err(settings.problem(&format!("parts must list some of {}", names.join(", "))));
        }
        let is_chosen = |(name, part): &(&str, Self)| match &settings.parts {
            Some(parts) => parts.iter().any(|given| given == name),
            None => {
                settings.timetable.is_some() || !matches!(part, Self::TrainTimetable | Self::TrainRealtime)
            }
        };
        Ok(PARTS.into_iter().filter(is_chosen).map(|(_, part)| part).collect())
    }
}
