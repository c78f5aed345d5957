use waymeet_domain::tracking::{BeaconReport, Fix};

/// What one device message holds. Empty when it is valid but of no use to us, as a heartbeat is.
#[derive(Debug, Default, PartialEq)]
pub struct Readings {
    pub fixes: Vec<Fix>,
    pub beacons: Vec<BeaconReport>,
}

impl Readings {
    pub fn is_empty(&self) -> bool {
        self.fixes.is_empty() && self.beacons.is_empty()
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.fixes.extend(other.fixes);
        self.beacons.extend(other.beacons);
    }
}

impl From<Fix> for Readings {
    fn from(fix: Fix) -> Self {
        Self { fixes: vec![fix], beacons: vec![] }
    }
}

impl From<BeaconReport> for Readings {
    fn from(report: BeaconReport) -> Self {
        Self { fixes: vec![], beacons: vec![report] }
    }
}
