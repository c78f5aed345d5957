//! What each place in a partial plan's hand stands for.

use super::{Grant, Offer, Units};

/// Rides that the same passes fit.
pub struct Class {
    pub passes: Vec<usize>,
    /// For each ride and for the end, how many of the class come before it.
    pub before: Vec<u16>,
    /// The least that its rides can cost, from the nth on.
    pub least_from: Vec<Units>,
    /// What they cost from the nth on, paid for one by one.
    pub alone_from: Vec<Units>,
}

/// A place in the hand after the classes: a pool of counted rides that fit alike, or a held ticket.
pub struct Store {
    /// For a pool, the first offer that fills it.
    pub offer: usize,
    pub is_pool: bool,
    /// The most that one of it can take off the least cost.
    pub worth: Units,
    /// The most that it can cost to do without one of it.
    pub worth_alone: Units,
    /// For each ride, how many after it the offer fits.
    pub fits_after: Vec<u16>,
}

impl Store {
    pub fn new(index: usize, offer: &Offer, is_pool: bool, least: &[Units], alone: &[Units]) -> Self {
        let rides = if is_pool { 1 } else { offer.capacity() };
        let worth = |costs: &[Units]| {
            let fitting = costs.iter().zip(&offer.fits).filter(|(_, fits)| **fits);
            fitting.map(|(cost, _)| cost * rides).max().unwrap_or(0)
        };
        let mut left = offer.fits.iter().filter(|fits| **fits).count() as u16;
        let fits_after = offer.fits.iter().map(|fits| {
            left -= u16::from(*fits);
            left
        });
        Self {
            offer: index,
            is_pool,
            worth: worth(least),
            worth_alone: worth(alone),
            fits_after: fits_after.collect(),
        }
    }
}

/// The classes, and the class of each ride.
pub fn classify(offers: &[Offer], least: &[Units], alone: &[Units]) -> (Vec<Class>, Vec<usize>) {
    let mut members = Vec::<(Vec<usize>, Vec<usize>)>::new();
    let mut class_of = Vec::new();
    for ride in 0..least.len() {
        let is_pass =
            |offer: &usize| offers[*offer].fits[ride] && matches!(offers[*offer].grant, Grant::Until(_));
        let passes: Vec<_> = (0..offers.len()).filter(is_pass).collect();
        let class = members.iter().position(|(same, _)| *same == passes).unwrap_or(members.len());
        match members.get_mut(class) {
            Some((_, rides)) => rides.push(ride),
            None => members.push((passes, vec![ride])),
        }
        class_of.push(class);
    }
    let classes = members.into_iter().map(|(passes, rides)| Class {
        passes,
        before: (0..=least.len()).map(|end| rides.partition_point(|ride| *ride < end) as u16).collect(),
        least_from: sums_from(&rides, least),
        alone_from: sums_from(&rides, alone),
    });
    (classes.collect(), class_of)
}

fn sums_from(rides: &[usize], costs: &[Units]) -> Vec<Units> {
    (0..=rides.len()).map(|nth| rides[nth..].iter().map(|ride| costs[*ride]).sum()).collect()
}
