//! Decides which of a vehicle's reports to believe.

use std::ops::Range;

use waymeet_domain::Point;
use waymeet_domain::bus::VehicleReport;

use crate::seconds;

const MAX_SPEED_MPS: f64 = 55.0;
const NOISE_M: f64 = 150.0;
/// So many impossible fixes that agree with each other show that the one before them was the wild one.
const FIXES_TO_CONVINCE: u8 = 3;
/// A report this long after the last may come from a wrong clock.
const LEAP_S: f64 = 600.0;
/// After so many reports in step, a new leap is a separate one.
const REPORTS_TO_SETTLE: u8 = 3;
/// The years 1970 to 2999, which keeps all arithmetic on times in range.
const CREDIBLE_TIMES: Range<f64> = 0.0..32_503_680_000.0;

/// A time in Unix seconds and a place.
#[derive(Clone, Copy)]
pub(crate) struct Fix {
    pub at: f64,
    pub point: Point,
}

impl Fix {
    /// `None` for a time or place that cannot be real. Receivers with no fix send zeros.
    pub fn of(report: &VehicleReport) -> Option<Self> {
        let (at, point) = (seconds(report.at), Point::new(report.point.lat, report.point.lon).ok()?);
        (CREDIBLE_TIMES.contains(&at) && (point.lat, point.lon) != (0.0, 0.0)).then_some(Self { at, point })
    }

    fn can_reach(self, later: Self) -> bool {
        later.at > self.at
            && self.point.distance_m(later.point) <= NOISE_M + MAX_SPEED_MPS * (later.at - self.at)
    }
}

pub(crate) enum Verdict {
    Follows,
    /// The report is right and those before it were wrong.
    StartsAfresh,
    Ignored,
}

#[derive(Clone)]
pub(crate) struct Screen {
    pub last: Fix,
    /// The times that the latest leap passed over. A report from among them undoes the leap.
    skipped: Range<f64>,
    since_leap: u8,
    doubted: Option<(Fix, u8)>,
}

impl Screen {
    pub fn new(first: Fix) -> Self {
        Self { last: first, skipped: f64::MIN..first.at - LEAP_S, since_leap: 0, doubted: None }
    }

    pub fn judge(&mut self, fix: Fix) -> Verdict {
        if fix.at <= self.last.at {
            if fix.at <= self.skipped.start || fix.at >= self.skipped.end {
                return Verdict::Ignored;
            }
            *self = Self { skipped: self.skipped.start..fix.at - LEAP_S, ..Self::new(fix) };
            return Verdict::StartsAfresh;
        }
        let mut verdict = Verdict::Follows;
        if !self.last.can_reach(fix) {
            let agreeing = match self.doubted {
                Some((doubted, _)) if fix.at <= doubted.at => return Verdict::Ignored,
                Some((doubted, count)) if doubted.can_reach(fix) => count + 1,
                _ => 1,
            };
            if agreeing < FIXES_TO_CONVINCE {
                self.doubted = Some((fix, agreeing));
                return Verdict::Ignored;
            }
            verdict = Verdict::StartsAfresh;
        }
        if fix.at - self.last.at > LEAP_S {
            let is_settled = self.since_leap >= REPORTS_TO_SETTLE;
            self.skipped = if is_settled { self.last.at } else { self.skipped.start }..fix.at - LEAP_S / 2.0;
            self.since_leap = 0;
        }
        (self.last, self.doubted, self.since_leap) = (fix, None, self.since_leap.saturating_add(1));
        verdict
    }
}
