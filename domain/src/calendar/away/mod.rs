//! Trips to appointments in another town.

mod choice;
mod suggestion;
mod taking;
#[cfg(test)]
mod tests;

use chrono_tz::Tz;

pub use self::{
    choice::{Choice, Titles, WayChoice},
    suggestion::{Estimate, Suggestion},
};
use super::{
    EntryKind, Occurrence, OccurrenceId, Purpose, Venue,
    tickets::{Catalogue, Checkout, OperatorKind, local},
};
use crate::{Point, Time};

/// In a straight line. Anything nearer is left to the day's plan.
pub const AWAY_M: f64 = 80_000.0;
pub const MAX_OFFERS: usize = 20;
const SAME_TOWN_M: f64 = 30_000.0;
/// So one free day between two appointments is spent in the town.
const NEARBY_DAYS: i64 = 2;

#[derive(Clone, Debug, PartialEq)]
pub struct TripOffer {
    /// In time order, and never empty. The first serves as the offer's id.
    pub appointments: Vec<OccurrenceId>,
    pub origin: Point,
    /// The lodging that the trip starts from. `None` for home.
    pub origin_name: Option<String>,
    /// The first appointment's.
    pub destination: Venue,
    pub distance_m: f64,
    pub first_start: Time,
    pub last_end: Time,
    /// Work if any of the appointments is.
    pub purpose: Purpose,
    pub suggestions: Vec<Suggestion>,
    pub lodging_checkouts: Vec<Checkout>,
    pub zone: Tz,
}

/// `occurrences` should include the travel and lodging of any trip that is under way.
pub fn offer(occurrences: &[Occurrence], home: Point, zone: Tz, catalogue: &Catalogue) -> Vec<TripOffer> {
    let mut in_order: Vec<_> = occurrences.iter().filter(|it| has_plausible_times(it)).collect();
    in_order.sort_by_key(|it| (it.start, it.id));
    let lodgings: Vec<_> = in_order.iter().filter(|it| it.details.kind == EntryKind::Lodging).collect();
    let mut offers = Vec::<TripOffer>::new();
    // Where booked travel has taken the user, until something shows them to be back home.
    let mut taken_to = None;
    let mut last_offer_is_open = false;
    for occurrence in &in_order {
        let (venue, point) = match (&occurrence.details.kind, &occurrence.details.venue, occurrence.point()) {
            (EntryKind::Travel { to, .. }, ..) => {
                (taken_to, last_offer_is_open) = (to.point, false);
                continue;
            }
            (EntryKind::Appointment, Some(venue), Some(point)) if !occurrence.all_day => (venue, point),
            _ => continue,
        };
        let lodging = lodgings.iter().rev().find(|it| (it.start..it.end).contains(&occurrence.start));
        let lodging = lodging.and_then(|it| Some((it.point()?, &it.details.venue.as_ref()?.name)));
        let is_near = |base: Point| base.distance_m(point) < AWAY_M;
        if is_near(home) {
            taken_to = None;
        }
        if is_near(home) || taken_to.is_some_and(is_near) || lodging.is_some_and(|(at, _)| is_near(at)) {
            last_offer_is_open = false;
        } else if let Some(open) =
            offers.last_mut().filter(|it| last_offer_is_open && it.takes_in(occurrence))
        {
            open.add(occurrence);
        } else if offers.len() == MAX_OFFERS {
            break;
        } else {
            let origin = lodging.map_or(home, |(at, _)| at);
            offers.push(TripOffer {
                appointments: vec![occurrence.id],
                origin,
                origin_name: lodging.map(|(_, name)| name.clone()),
                destination: venue.clone(),
                distance_m: origin.distance_m(point),
                first_start: occurrence.start,
                last_end: occurrence.end,
                purpose: occurrence.details.purpose,
                suggestions: Vec::new(),
                lodging_checkouts: catalogue.checkouts(OperatorKind::Lodging),
                zone,
            });
            last_offer_is_open = true;
        }
    }
    for offer in &mut offers {
        offer.suggestions = suggestion::all(offer, catalogue);
    }
    offers
}

fn has_plausible_times(occurrence: &Occurrence) -> bool {
    [occurrence.start, occurrence.end].into_iter().all(|at| local::checked_time("at", at).is_ok())
}

impl TripOffer {
    fn takes_in(&self, next: &Occurrence) -> bool {
        let gap = local::day_of(next.start, self.zone) - local::day_of(self.last_end, self.zone);
        let places = self.destination.point.zip(next.point());
        gap.num_days() <= NEARBY_DAYS
            && places.is_some_and(|(first, next)| first.distance_m(next) <= SAME_TOWN_M)
    }

    fn add(&mut self, next: &Occurrence) {
        self.appointments.push(next.id);
        self.last_end = self.last_end.max(next.end);
        if next.details.purpose == Purpose::Work {
            self.purpose = Purpose::Work;
        }
    }
}
