//! What a rider is told.

use chrono::NaiveDate;
use waymeet_domain::journey::Itinerary;

#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    /// Earliest arrival first; for arrive-by, latest departure first.
    pub itineraries: Vec<Itinerary>,
    /// Why there are none, or why none uses the transit that was asked for.
    pub reason: Option<Reason>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Reason {
    #[error("no timetable is loaded")]
    NoTimetable,
    #[error("the timetable {feed} has expired: it ran from {first_day} to {last_day}")]
    FeedExpired { feed: String, first_day: NaiveDate, last_day: NaiveDate },
    #[error("the timetable {feed} has not begun: it runs from {first_day} to {last_day}")]
    FeedNotStarted { feed: String, first_day: NaiveDate, last_day: NaiveDate },
    #[error("no stop is within walking distance of the start")]
    NoStopNearStart,
    #[error("no stop is within walking distance of the destination")]
    NoStopNearDestination,
    #[error("no service connects these places within a day of that time, with these options")]
    NoConnection,
    #[error("the destination is close enough that walking is better")]
    WalkingIsBetter,
    #[error("the walk is longer than the limit")]
    TooFarToWalk,
}

impl Reason {
    pub fn code(&self) -> &'static str {
        match self {
            Self::NoTimetable => "no_timetable",
            Self::FeedExpired { .. } => "feed_expired",
            Self::FeedNotStarted { .. } => "feed_not_started",
            Self::NoStopNearStart => "no_stop_near_start",
            Self::NoStopNearDestination => "no_stop_near_destination",
            Self::NoConnection => "no_connection",
            Self::WalkingIsBetter => "walking_is_better",
            Self::TooFarToWalk => "too_far_to_walk",
        }
    }
}
