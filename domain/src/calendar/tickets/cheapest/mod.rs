//! The cheapest way to pay for rides in one currency.
//!
//! It goes through the rides in time order. Nothing is lost by taking a ticket only when a ride needs
//! it, so a partial plan is just its cost and what it has in hand. A plan is dropped when another could
//! match its hand for no more money, or when it can no longer beat the best whole plan known.

mod hand;
mod search;

use self::search::{Search, one_by_one};
use super::price::Units;

/// Dearer than any real plan, so that as few fares as possible are left unknown.
pub const UNKNOWN_FARE: Units = 1 << 80;

/// The most partial plans kept in the first search, which finds a plan to beat, and in the second.
const NARROW: usize = 8;
const WIDE: usize = 1000;
/// Roughly the most comparisons in one recommendation. Intricate problems get a narrower search.
const MAX_WORK: usize = 4_000_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    pub price: Units,
    /// For each ride, whether it is good for it.
    pub fits: Vec<bool>,
    pub grant: Grant,
    /// A ticket already held can be taken only once.
    pub once: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Grant {
    Rides(u16),
    /// For each ride at which it could start, the first ride after it has ended.
    Until(Vec<usize>),
}

pub struct Plan {
    /// Each offer taken, with the rides that it pays for. The other rides pay their fare.
    pub taken: Vec<(usize, Vec<usize>)>,
    /// Whether no cheaper plan exists.
    pub exact: bool,
}

/// `all_rides` counts those of other searches too, which share the limit on work.
pub fn cheapest(fares: &[Units], offers: &[Offer], all_rides: usize) -> Plan {
    let (alone, mut steps) = one_by_one(fares, offers);
    let search = Search::new(fares, offers, &alone);
    let work_each = all_rides * offers.len() * search.hand_size();
    let wide = (MAX_WORK / work_each.max(1)).isqrt().clamp(1, WIDE);
    let mut cost = alone.iter().sum();
    for width in [NARROW.min(wide), wide] {
        let (better, exact) = search.run(width, cost);
        (cost, steps) = better.unwrap_or((cost, steps));
        if exact {
            return Plan { taken: search.replay(&steps), exact };
        }
    }
    Plan { taken: search.replay(&steps), exact: false }
}

impl Offer {
    /// The most rides that one of it can pay for.
    fn capacity(&self) -> Units {
        let fitting = |rides: &[bool]| rides.iter().filter(|fits| **fits).count();
        let most = match &self.grant {
            Grant::Rides(count) => fitting(&self.fits).min(usize::from(*count)),
            Grant::Until(ends) => {
                let starts = ends.iter().enumerate().filter(|(start, _)| self.fits[*start]);
                starts.map(|(start, end)| fitting(&self.fits[start..*end])).max().unwrap_or(0)
            }
        };
        most.max(1) as Units
    }
}
