//! Sets of labels in which none is at least as good as another.

use smallvec::SmallVec;

/// One way of getting somewhere.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub elapsed_s: i32,
    pub walk_m: u32,
    pub rides: u32,
    /// The last step taken, from which the journey is traced back.
    pub step: u32,
}

/// Labels arrive in order of rides, so only time and walking are compared. A label that a later one
/// pushes out has been carried onward already.
#[derive(Clone, Default)]
pub(super) struct Bag(SmallVec<[Label; 3]>);

impl Bag {
    pub fn beats(&self, elapsed_s: i32, walk_m: u32) -> bool {
        self.0.iter().any(|label| label.elapsed_s <= elapsed_s && label.walk_m <= walk_m)
    }

    /// Adds a label that the bag does not beat, and says whether it is the first with so many rides.
    pub fn add(&mut self, new: Label) -> bool {
        let is_first = self.0.last().is_none_or(|last| last.rides != new.rides);
        self.0.retain(|label| label.elapsed_s < new.elapsed_s || label.walk_m < new.walk_m);
        self.0.push(new);
        is_first
    }

    pub fn labels(&self) -> &[Label] {
        &self.0
    }

    /// The labels of the latest round, if it had this many rides.
    pub fn with_rides(&self, rides: u32) -> impl Iterator<Item = Label> {
        self.0.iter().rev().take_while(move |label| label.rides == rides).copied()
    }
}
