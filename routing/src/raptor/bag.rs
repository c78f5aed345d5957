//! Sets of labels in which none is at least as good as another, one for each place.

use super::bounds::UNREACHABLE_S;

/// One way of getting somewhere.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub elapsed_s: i32,
    pub walk_m: u32,
    pub rides: u32,
    /// The last step taken, from which the journey is traced back.
    pub step: u32,
}

const END: u32 = u32::MAX;

/// Most questions are answered by a bag's extremes, so those are kept where they are quick to reach.
#[derive(Clone, Copy)]
struct Bag {
    soonest_s: i32,
    soonest_walk_m: u32,
    least_walk_m: u32,
    latest_added: u32,
}

/// Labels arrive in order of rides, so only time and walking are compared. A label that a later one
/// pushes out has been carried onward already.
pub(super) struct Bags {
    bags: Vec<Bag>,
    /// Each with the one added to its bag before it.
    labels: Vec<(Label, u32)>,
}

impl Bags {
    pub fn new(places: usize) -> Self {
        let empty =
            Bag { soonest_s: UNREACHABLE_S, soonest_walk_m: 0, least_walk_m: u32::MAX, latest_added: END };
        Self { bags: vec![empty; places], labels: Vec::new() }
    }

    /// The time and the walking of the soonest label.
    pub fn soonest(&self, place: u32) -> (i32, u32) {
        let bag = self.bags[place as usize];
        (bag.soonest_s, bag.soonest_walk_m)
    }

    #[inline]
    pub fn beats(&self, place: u32, elapsed_s: i32, walk_m: u32) -> bool {
        let Bag { soonest_s, soonest_walk_m, least_walk_m, .. } = self.bags[place as usize];
        (soonest_s <= elapsed_s) & (least_walk_m <= walk_m)
            && (soonest_walk_m <= walk_m
                || self.labels(place).any(|label| label.elapsed_s <= elapsed_s && label.walk_m <= walk_m))
    }

    /// Adds a label that the bag does not beat, and says whether it is the first with so many rides.
    pub fn add(&mut self, place: u32, new: Label) -> bool {
        let is_first = self.labels(place).next().is_none_or(|latest| latest.rides != new.rides);
        let (bag, added) = (&mut self.bags[place as usize], self.labels.len() as u32);
        if new.elapsed_s <= bag.soonest_s {
            (bag.soonest_s, bag.soonest_walk_m) = (new.elapsed_s, new.walk_m);
        }
        bag.least_walk_m = bag.least_walk_m.min(new.walk_m);
        self.labels.push((new, END));
        let (mut kept, mut next) = (added, std::mem::replace(&mut bag.latest_added, added));
        while let Some(&(old, before)) = self.labels.get(next as usize) {
            if old.elapsed_s < new.elapsed_s || old.walk_m < new.walk_m {
                (self.labels[kept as usize].1, kept) = (next, next);
            }
            next = before;
        }
        self.labels[kept as usize].1 = END;
        is_first
    }

    /// The latest added first.
    pub fn labels(&self, place: u32) -> impl Iterator<Item = Label> {
        let at = |index: u32| self.labels.get(index as usize);
        std::iter::successors(at(self.bags[place as usize].latest_added), move |(_, before)| at(*before))
            .map(|(label, _)| *label)
    }

    /// The labels of the latest round, if it had this many rides.
    pub fn with_rides(&self, place: u32, rides: u32) -> impl Iterator<Item = Label> {
        self.labels(place).take_while(move |label| label.rides == rides)
    }
}
