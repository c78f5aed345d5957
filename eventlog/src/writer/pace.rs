//! How long appends are gathered. A commit costs as much as dozens of rows, so under load commits are spaced out.

use std::time::Duration;

use tokio::time::Instant;

use crate::Position;

/// Between commits, over all nodes.
const SPACING: Duration = Duration::from_millis(15);
/// However many nodes share the log, each commits this often.
const LONGEST_SPACING: Duration = Duration::from_millis(60);
/// A batch this large pays for its commit.
const ENOUGH_ROWS: usize = 500;
/// Gathering ends after this part of the spacing has brought nothing, as when every client awaits its answer.
const QUIET_PARTS: u32 = 5;

#[derive(Default)]
pub struct Pace {
    /// When the last commit began. `None` if it was one append, because a lone writer is never kept waiting.
    busy_since: Option<Instant>,
    spacing: Duration,
    through: Position,
}

impl Pace {
    /// When to look for more appends, if a batch of so many rows should wait for them.
    pub fn next_look(&self, rows: usize, now: Instant) -> Option<Instant> {
        let due = self.busy_since? + self.spacing;
        (rows < ENOUGH_ROWS && now < due).then(|| due.min(now + self.spacing / QUIET_PARTS))
    }

    /// The batch took the positions `after + 1 ..= through`.
    pub fn committed(&mut self, began: Instant, appends: usize, after: Position, through: Position) {
        let (all, own) = (through - self.through, (through - after).max(1));
        let nodes = u32::try_from(all / own).unwrap_or(1).max(1);
        let spacing = SPACING.saturating_mul(nodes).min(LONGEST_SPACING);
        *self = Self { busy_since: (appends > 1).then_some(began), spacing, through };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn longest_wait_ms(pace: &Pace, rows: usize, from: Instant) -> u128 {
        let looks = std::iter::successors(Some(from), |now| pace.next_look(rows, *now));
        (looks.last().unwrap() - from).as_millis()
    }

    #[test]
    fn only_a_small_batch_under_load_waits_and_longer_the_more_other_nodes_write() {
        let (mut pace, now) = (Pace::default(), Instant::now());
        assert_eq!(longest_wait_ms(&pace, 1, now), 0);
        pace.committed(now, 1, 0, 1);
        assert_eq!(longest_wait_ms(&pace, 1, now), 0);
        pace.committed(now, 20, 1, 21);
        assert_eq!([1, 500].map(|rows| longest_wait_ms(&pace, rows, now)), [15, 0]);
        assert_eq!(pace.next_look(1, now), Some(now + Duration::from_millis(3)));
        pace.committed(now, 20, 61, 81);
        assert_eq!(longest_wait_ms(&pace, 1, now), 45);
        pace.committed(now, 20, 5_000, 5_020);
        assert_eq!(longest_wait_ms(&pace, 1, now), 60);
    }
}
