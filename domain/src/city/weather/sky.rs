use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Sky {
    #[default]
    Unknown,
    Clear,
    PartlyCloudy,
    Cloudy,
    Windy,
    Haze,
    Fog,
    /// Also light rain and light showers.
    Drizzle,
    Rain,
    HeavyRain,
    FreezingRain,
    Snow,
    Thunderstorm,
}

/// The first word found decides, so "Heavy Thundery Showers" is a thunderstorm.
const WORDS: [(&str, Sky); 13] = [
    ("thunder", Sky::Thunderstorm),
    ("heavy", Sky::HeavyRain),
    ("light", Sky::Drizzle),
    ("drizzle", Sky::Drizzle),
    ("rain", Sky::Rain),
    ("shower", Sky::Rain),
    ("haz", Sky::Haze),
    ("fog", Sky::Fog),
    ("mist", Sky::Fog),
    ("wind", Sky::Windy),
    ("partly", Sky::PartlyCloudy),
    ("cloud", Sky::Cloudy),
    ("fair", Sky::Clear),
];

impl Sky {
    /// From the codes of WMO table 4677 that forecast models use.
    pub fn from_wmo(code: u32) -> Self {
        match code {
            0 | 1 => Self::Clear,
            2 => Self::PartlyCloudy,
            3 => Self::Cloudy,
            45 | 48 => Self::Fog,
            51 | 53 | 55 | 61 | 80 => Self::Drizzle,
            63 | 81 => Self::Rain,
            65 | 82 => Self::HeavyRain,
            56 | 57 | 66 | 67 => Self::FreezingRain,
            71 | 73 | 75 | 77 | 85 | 86 => Self::Snow,
            95 | 96 | 99 => Self::Thunderstorm,
            _ => Self::Unknown,
        }
    }

    /// From the words of Singapore's National Environment Agency, such as "Partly Cloudy (Night)".
    pub fn from_words(text: &str) -> Self {
        let text = text.to_lowercase();
        let says = |stem: &str| text.split_whitespace().any(|word| word.starts_with(stem));
        WORDS.into_iter().find(|(stem, _)| says(stem)).map_or(Self::Unknown, |(_, sky)| sky)
    }

    pub fn is_wet(self) -> bool {
        use Sky::*;
        matches!(self, Drizzle | Rain | HeavyRain | FreezingRain | Snow | Thunderstorm)
    }
}
