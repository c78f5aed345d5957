use waymeet_domain::tracking::Fix;

/// The optional parts of a fix in our units, not yet checked.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Measurements {
    pub accuracy_m: Option<f32>,
    pub altitude_m: Option<f32>,
    pub speed_mps: Option<f32>,
    pub heading_deg: Option<f32>,
    pub battery_percent: Option<f32>,
}

impl Measurements {
    /// For senders that write 0 when they do not know.
    pub fn without_zeros(self) -> Self {
        let known = |value: Option<f32>| value.filter(|&value| value != 0.0);
        Self {
            accuracy_m: known(self.accuracy_m),
            altitude_m: known(self.altitude_m),
            speed_mps: known(self.speed_mps),
            heading_deg: known(self.heading_deg),
            battery_percent: known(self.battery_percent),
        }
    }

    /// Leaves out each value that is impossible, which covers the -1 that senders use for unknown.
    pub fn added_to(self, fix: Fix) -> Fix {
        let battery_percent = self
            .battery_percent
            .filter(|percent| (0.0..=100.0).contains(percent))
            .map(|percent| percent.round() as u8);
        let fix = Fix { accuracy_m: self.accuracy_m, ..fix }.checked().unwrap_or(fix);
        let fix = Fix { altitude_m: self.altitude_m, ..fix }.checked().unwrap_or(fix);
        let fix = Fix { speed_mps: self.speed_mps, ..fix }.checked().unwrap_or(fix);
        let fix = Fix { heading_deg: self.heading_deg, ..fix }.checked().unwrap_or(fix);
        Fix { battery_percent, ..fix }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impossible_value_does_not_take_the_others_with_it() {
        let bare = Fix::new(1.0, 2.0, "2026-03-01T08:00:00Z".parse().unwrap()).unwrap();
        let measurements = Measurements {
            accuracy_m: Some(f32::NAN),
            altitude_m: Some(-1.0),
            speed_mps: Some(-1.0),
            heading_deg: Some(90.0),
            battery_percent: Some(356.0),
        };
        assert_eq!(
            measurements.added_to(bare),
            Fix { altitude_m: Some(-1.0), heading_deg: Some(90.0), ..bare }
        );
    }
}
