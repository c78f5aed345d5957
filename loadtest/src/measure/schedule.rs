use std::{iter::StepBy, ops::Range, time::Duration};

use super::Load;

const MICROS_PER_SECOND: u64 = 1_000_000;
/// Fixed, so that every run sends in the same order.
const SHUFFLE_SEED: u64 = 1;

/// Updates and people are numbered from zero. People with neighbouring numbers share a party.
pub struct Schedule {
    pub load: Load,
    /// Shuffled, or a party's updates would come together and share their writes.
    turns: Vec<usize>,
    first_updates: Vec<usize>,
}

impl Schedule {
    pub fn new(load: Load) -> Self {
        let mut turns: Vec<_> = (0..load.sockets).collect();
        fastrand::Rng::with_seed(SHUFFLE_SEED).shuffle(&mut turns);
        let mut first_updates = vec![0; load.sockets];
        turns.iter().enumerate().for_each(|(update, &person)| first_updates[person] = update);
        Self { load, turns, first_updates }
    }

    /// In the order in which they are due.
    pub fn updates_of(&self, person: usize) -> StepBy<Range<usize>> {
        (self.first_updates[person]..self.load.updates()).step_by(self.load.sockets)
    }

    pub fn sender(&self, update: usize) -> usize {
        self.turns[update % self.turns.len()]
    }

    /// From the start of the run, in whole microseconds.
    pub fn due(&self, update: usize) -> Duration {
        Duration::from_micros(update as u64 * MICROS_PER_SECOND / self.load.rate as u64)
    }

    pub fn update_due_at(&self, due: Duration) -> Option<usize> {
        let update = (due.as_micros() * self.load.rate as u128).div_ceil(MICROS_PER_SECOND.into());
        usize::try_from(update).ok().filter(|&update| update < self.load.updates() && self.due(update) == due)
    }

    pub fn party(&self, person: usize) -> usize {
        person / self.load.party_size
    }

    /// A person's number within their party.
    pub fn seat(&self, person: usize) -> usize {
        person % self.load.party_size
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_update_is_known_by_its_time_even_at_an_uneven_rate() {
        let schedule = Schedule::new(Load::of(10, 5, 7, [1, 2]));
        for update in 0..21 {
            assert_eq!(schedule.update_due_at(schedule.due(update)), Some(update));
            assert_eq!(schedule.update_due_at(schedule.due(update) + Duration::from_micros(1)), None);
        }
        assert_eq!(schedule.update_due_at(Duration::from_secs(3)), None);
    }
}
