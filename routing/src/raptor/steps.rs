//! The trail that a search leaves, from which a journey is traced back.

use super::bag::Label;
use super::{Journey, Ride, Transit};
use crate::walking::Walk;

/// Walks and rides alternate, beginning with a walk that has no step before it.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Walk { after: Option<u32>, walk: Walk },
    Ride { after: u32, pattern: u32, sheet: Sheet, run: u32, on: u32, off: u32 },
}

/// Which of a pattern's runs are scanned together, because none of them passes another.
#[derive(Clone, Copy)]
pub(super) enum Sheet {
    /// Those of one service day that have no update. Yesterday's late run may be passed by today's first.
    Day(u32),
    /// A lane of those that have one.
    Live(u32),
}

pub(super) fn trace<'a>(
    transit: &Transit<'a>,
    steps: &[Step],
    label: &Label,
    is_forward: bool,
) -> Option<Journey<'a>> {
    let (timetable, live) = (transit.timetable, transit.live);
    let (mut rides, mut walks, mut next) = (Vec::new(), Vec::new(), Some(label.step));
    while let Some(step) = next {
        match steps[step as usize] {
            Step::Walk { after, walk } => {
                walks.push(walk);
                next = after;
            }
            Step::Ride { after, pattern, sheet, run, on, off } => {
                let (pattern, run) = (pattern as usize, run as usize);
                let run = match sheet {
                    Sheet::Day(day) => {
                        let day = transit.day(pattern, day);
                        timetable.dated(pattern, run, (day.date, day.start))
                    }
                    Sheet::Live(lane) => {
                        let member = live.lanes(pattern)[lane as usize].members[run];
                        timetable.updated(pattern, &live.of(pattern)[member])
                    }
                };
                rides.push(Ride { run, board: on.min(off) as usize, alight: on.max(off) as usize });
                next = Some(after);
            }
        }
    }
    if is_forward {
        rides.reverse();
        walks.reverse();
    }
    let depart = rides.first()?.departs() - i64::from(walks.first()?.duration_s);
    let arrive = rides.last()?.arrives() + i64::from(walks.last()?.duration_s);
    let walk_m = walks.iter().map(|walk| walk.distance_m).sum();
    Some(Journey { rides, walks, depart, arrive, walk_m })
}
