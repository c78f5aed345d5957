use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Mode {
    Walk,
    Wheelchair,
    Bike,
    Car,
    Motorbike,
    Taxi,
}

impl Mode {
    pub const ALL: [Self; 6] =
        [Self::Walk, Self::Wheelchair, Self::Bike, Self::Car, Self::Motorbike, Self::Taxi];

    /// Pedestrians keep one pace and ignore one-ways and turn restrictions.
    pub(crate) fn is_pedestrian(self) -> bool {
        matches!(self, Self::Walk | Self::Wheelchair)
    }

    pub(crate) fn is_motor(self) -> bool {
        matches!(self, Self::Car | Self::Motorbike | Self::Taxi)
    }

    /// In town, stops included.
    pub(crate) fn usual_kmh(self) -> f64 {
        match self {
            Self::Walk => 4.8,
            Self::Wheelchair => 4.0,
            Self::Bike => 15.0,
            Self::Car | Self::Motorbike | Self::Taxi => 30.0,
        }
    }

    /// The tags that govern this mode, most specific first.
    pub(crate) fn access_keys(self) -> &'static [&'static str] {
        match self {
            Self::Walk | Self::Wheelchair => &["foot", "access"],
            Self::Bike => &["bicycle", "vehicle", "access"],
            Self::Car => &["motorcar", "motor_vehicle", "vehicle", "access"],
            Self::Motorbike => &["motorcycle", "motor_vehicle", "vehicle", "access"],
            Self::Taxi => &["taxi", "psv", "motorcar", "motor_vehicle", "vehicle", "access"],
        }
    }
}

/// Milliseconds per metre.
pub(crate) fn pace(kmh: f64) -> u16 {
    (3600.0 / kmh).round() as u16
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ModeSet(u8);

impl ModeSet {
    pub fn matching(mut wanted: impl FnMut(Mode) -> bool) -> Self {
        Self(Mode::ALL.into_iter().filter(|&mode| wanted(mode)).map(|mode| 1 << mode as u8).sum())
    }

    pub fn contains(self, mode: Mode) -> bool {
        self.0 & (1 << mode as u8) != 0
    }

    pub fn insert(&mut self, mode: Mode) {
        self.0 |= 1 << mode as u8;
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}
