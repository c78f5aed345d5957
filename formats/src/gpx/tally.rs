//! Collects fixes, and counts what the user should hear about.

use waymeet_domain::{Invalid, tracking::Fix};

use super::document::line_at;
use super::point::RawPoint;
use super::{GpxError, Import};

#[derive(Default)]
pub struct Tally {
    fixes: Vec<Fix>,
    skipped: usize,
    /// Stays short, because no remark quotes the file.
    remarks: Vec<Occurrences>,
}

struct Occurrences {
    remark: Remark,
    count: usize,
    first_offset: usize,
}

#[derive(PartialEq)]
enum Remark {
    Skipped(Invalid),
    NoZone,
    LostMeasurement,
}

impl Tally {
    pub fn is_empty(&self) -> bool {
        self.fixes.is_empty() && self.skipped == 0
    }

    pub fn add(&mut self, point: &RawPoint) {
        match point.interpret() {
            Ok(usable) => {
                self.fixes.push(usable.fix);
                if !usable.has_zone {
                    self.remark(Remark::NoZone, point.offset);
                }
                if usable.lost_a_measurement {
                    self.remark(Remark::LostMeasurement, point.offset);
                }
            }
            Err(invalid) => {
                self.skipped += 1;
                self.remark(Remark::Skipped(invalid), point.offset);
            }
        }
    }

    fn remark(&mut self, remark: Remark, offset: usize) {
        match self.remarks.iter_mut().find(|earlier| earlier.remark == remark) {
            Some(earlier) => earlier.count += 1,
            None => self.remarks.push(Occurrences { remark, count: 1, first_offset: offset }),
        }
    }

    pub fn into_import(self, text: &str) -> Result<Import, GpxError> {
        if self.is_empty() {
            return Err(GpxError::NoPoints);
        }
        let notes: Vec<String> = self.remarks.iter().map(|occurrences| occurrences.sentence(text)).collect();
        if self.fixes.is_empty() {
            return Err(GpxError::NoUsablePoints { reasons: notes.join(" ") });
        }
        Ok(Import { fixes: self.fixes, skipped: self.skipped, notes })
    }
}

impl Occurrences {
    fn sentence(&self, text: &str) -> String {
        let line = line_at(text, self.first_offset);
        let points = match self.count {
            1 => format!("1 point (line {line})"),
            count => format!("{count} points (the first on line {line})"),
        };
        match &self.remark {
            Remark::Skipped(invalid) => format!("Skipped {points}: {invalid}."),
            Remark::NoZone => format!("Read the time of {points} as UTC, since it names no time zone."),
            Remark::LostMeasurement => format!(
                "Kept {points} without an elevation, speed, course or accuracy that is impossible, \
                 unreadable or ambiguous (as 1,234 is)."
            ),
        }
    }
}
