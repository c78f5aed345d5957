//! Splits names and queries into comparable words.

use caseless::Caseless;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Of a name or a query; the rest is ignored.
const MAX_CHARS: usize = 120;

/// Either form finds the other.
const ABBREVIATIONS: [(&str, &str); 22] = [
    ("ave", "avenue"),
    ("av", "avenida"),
    ("blk", "block"),
    ("blvd", "boulevard"),
    ("bt", "bukit"),
    ("ct", "court"),
    ("ctr", "centre"),
    ("ctr", "center"),
    ("dr", "drive"),
    ("gdns", "gardens"),
    ("hwy", "highway"),
    ("jln", "jalan"),
    ("ln", "lane"),
    ("mt", "mount"),
    ("pk", "park"),
    ("pkwy", "parkway"),
    ("rd", "road"),
    ("sq", "square"),
    ("st", "saint"),
    ("st", "street"),
    ("stn", "station"),
    ("tg", "tanjong"),
];

/// Without case, accents or punctuation. A run of a script that has no spaces is one word.
pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut was_unspaced = false;
    for letter in text.chars().take(MAX_CHARS).nfkd().default_case_fold() {
        if is_combining_mark(letter) || matches!(letter, '\'' | '’') {
            continue;
        }
        if std::mem::replace(&mut was_unspaced, is_unspaced(letter)) != was_unspaced {
            spaced.push(' ');
        }
        // These have no decomposition that sets their accent apart.
        match letter {
            'æ' => spaced.push_str("ae"),
            'œ' => spaced.push_str("oe"),
            'ø' => spaced.push('o'),
            'ł' => spaced.push('l'),
            'đ' | 'ð' => spaced.push('d'),
            'ı' => spaced.push('i'),
            _ => spaced.push(if letter.is_alphanumeric() { letter } else { ' ' }),
        }
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// The later starts within a word of Chinese, Japanese or Thai. Finding these by prefix finds any substring.
pub fn inner_starts(word: &str) -> impl Iterator<Item = &str> {
    word.char_indices().skip(1).filter(|&(_, letter)| is_unspaced(letter)).map(|(start, _)| &word[start..])
}

/// What a word abbreviates, and how it is abbreviated.
pub fn synonyms(word: &str) -> impl Iterator<Item = &'static str> {
    let both_ways = ABBREVIATIONS.into_iter().flat_map(|(short, long)| [(short, long), (long, short)]);
    both_ways.filter(move |pair| pair.0 == word).map(|pair| pair.1)
}

pub fn starts_with_digit(word: &str) -> bool {
    word.starts_with(|letter: char| letter.is_ascii_digit())
}

fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{0e00}'..='\u{0e7f}' | '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}' | '\u{20000}'..='\u{323af}')
}
