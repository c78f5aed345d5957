use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Language {
    #[default]
    #[serde(rename = "en")]
    English,
    #[serde(rename = "zh-Hans")]
    SimplifiedChinese,
    #[serde(rename = "it")]
    Italian,
}

impl Language {
    pub const ALL: [Self; 3] = [Self::English, Self::SimplifiedChinese, Self::Italian];

    pub fn tag(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::SimplifiedChinese => "zh-Hans",
            Self::Italian => "it",
        }
    }

    /// The first that we have of these BCP 47 tags, most wanted first. Any Chinese gets the one we have.
    pub fn best_of<'a>(tags: impl IntoIterator<Item = &'a str>) -> Self {
        let primary = |tag: &str| tag.split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase();
        let known = |tag| Self::ALL.into_iter().find(|language| primary(language.tag()) == primary(tag));
        tags.into_iter().find_map(known).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_known_language_wins_and_english_is_the_fallback() {
        assert_eq!(Language::best_of(["de", "IT-ch", "en"]), Language::Italian);
        assert_eq!(Language::best_of(["zh-SG"]), Language::SimplifiedChinese);
        assert_eq!(Language::best_of(["de", "*", ""]), Language::English);
    }
}
