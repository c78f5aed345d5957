//! Live updates, laid over a timetable that stays as it is.
//!
//! An updated run is hidden in its pattern for one day and searched apart, so it may overtake
//! others or pass stops without upsetting their order.

mod lanes;
mod matching;
mod times;

use std::collections::BTreeMap;

use chrono::NaiveDate;
use waymeet_domain::Time;
use waymeet_domain::city::TripUpdate;

use crate::network::Network;
use crate::timetable::Pattern;
use lanes::Lane;
use matching::Matcher;

/// How many updates were about a run of the timetable, and how many were not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Matching {
    pub matched: usize,
    pub unmatched: usize,
}

/// Both lists go by pattern, as far as the last that has an update.
#[derive(Default)]
pub(crate) struct Live {
    /// In order of date and run.
    runs: Vec<Vec<LiveRun>>,
    lanes: Vec<Vec<Lane>>,
}

pub(crate) struct LiveRun {
    pub date: NaiveDate,
    pub day_start: i64,
    /// In the timetable's pattern.
    pub run: usize,
    /// This run alone, as it is now expected. Nobody gets on or off at a call that is not made.
    pub expected: Pattern,
    /// By call, whether its times are a prediction.
    pub is_predicted: Vec<bool>,
}

impl Live {
    pub fn of(&self, pattern: usize) -> &[LiveRun] {
        self.runs.get(pattern).map_or(&[], Vec::as_slice)
    }

    pub fn lanes(&self, pattern: usize) -> &[Lane] {
        self.lanes.get(pattern).map_or(&[], Vec::as_slice)
    }

    pub fn find(&self, pattern: usize, date: NaiveDate, run: usize) -> Option<&LiveRun> {
        let runs = self.of(pattern);
        runs.get(runs.binary_search_by_key(&(date, run), |it| (it.date, it.run)).ok()?)
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.lanes.iter().flatten().map(|lane| &lane.pattern)
    }
}

impl Network {
    /// This timetable with these updates and no others. Each comes with the name of the feed whose ids
    /// it uses, or `None` to try every feed. Of two updates for one run, the later counts.
    pub fn with_updates(&self, updates: &[(Option<&str>, &TripUpdate)], now: Time) -> (Self, Matching) {
        let mut matcher = Matcher::new(self, now);
        let (mut runs, mut matched) = (BTreeMap::new(), 0);
        for &(feed, update) in updates {
            if let Some(found) = matcher.find(feed, update) {
                matched += 1;
                let key = (found.run.pattern_index, found.run.date, found.run.run);
                runs.insert(key, times::expected(&found, update));
            }
        }
        let mut by_pattern: Vec<Vec<LiveRun>> = Vec::new();
        for ((pattern, ..), run) in runs {
            by_pattern.resize_with(pattern + 1, Vec::new);
            by_pattern[pattern].extend(run);
        }
        let lanes = by_pattern.iter().map(|runs| lanes::group(runs)).collect();
        (
            self.with_live(Live { runs: by_pattern, lanes }),
            Matching { matched, unmatched: updates.len() - matched },
        )
    }
}
