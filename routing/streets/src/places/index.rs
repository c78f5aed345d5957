//! Suggests places as someone types.
//!
//! Terms are numbered in sorted order, so all that start with a typed word are one range of numbers.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::ops::Range;

use waymeet_domain::Point;

use super::words::{inner_starts, starts_with_digit, synonyms, words};
use super::{Place, PlaceKind};

const MAX_QUERY_WORDS: usize = 12;
const MAX_RESULTS: usize = 100;
/// Results with one name and this close are one place, mapped twice.
const SAME_PLACE_M: f64 = 150.0;

pub struct PlaceIndex {
    places: Vec<Place>,
    entries: Vec<Entry<u32>>,
    terms: Vec<String>,
    /// Sorted pairs of a term and a place that has it in a name.
    postings: Vec<(u32, u32)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Found<'a> {
    /// Among the places given to [`PlaceIndex::new`].
    pub index: usize,
    pub place: &'a Place,
}

struct Entry<Term> {
    names: Vec<Name<Term>>,
    detail: Vec<Term>,
}

struct Name<Term> {
    /// The words in order, then their inner starts.
    terms: Vec<Term>,
    word_count: usize,
}

/// The terms that one typed word stands for.
struct Wanted {
    whole: Vec<u32>,
    started: Range<u32>,
}

impl PlaceIndex {
    pub fn new(places: Vec<Place>) -> Self {
        let spelled: Vec<_> = places.iter().map(spell).collect();
        let all_terms = spelled
            .iter()
            .flat_map(|entry| entry.names.iter().flat_map(|name| &name.terms).chain(&entry.detail));
        let terms: Vec<String> = all_terms.collect::<BTreeSet<_>>().into_iter().cloned().collect();
        let numbers = |words: &[String]| -> Vec<u32> {
            words.iter().map(|word| terms.partition_point(|term| term < word) as u32).collect()
        };
        let number_name =
            |name: &Name<String>| Name { terms: numbers(&name.terms), word_count: name.word_count };
        let entries: Vec<_> = spelled
            .iter()
            .map(|entry| Entry {
                names: entry.names.iter().map(number_name).collect(),
                detail: numbers(&entry.detail),
            })
            .collect();

        let mut postings = Vec::new();
        for (place, entry) in entries.iter().enumerate() {
            postings
                .extend(entry.names.iter().flat_map(|name| &name.terms).map(|&term| (term, place as u32)));
        }
        postings.sort_unstable();
        postings.dedup();
        Self { places, entries, terms, postings }
    }

    /// The best matches, at most 100. Every word must start a word of a name or of the detail, in
    /// any order. An unknown house number gives its street.
    pub fn search(&self, text: &str, near: Option<Point>, limit: usize) -> Vec<Found<'_>> {
        let mut typed = words(text);
        typed.truncate(MAX_QUERY_WORDS);
        let mut ranked = self.rank(&typed, near, |_| true);
        if typed.len() == 2 {
            ranked.extend(self.rank(&[typed.concat()], near, |kind| kind == PlaceKind::Postcode));
        }
        if ranked.is_empty() {
            // Tried one at a time, so that "99 5th Avenue" keeps its "5th".
            for number in (0..typed.len()).filter(|&index| starts_with_digit(&typed[index])) {
                let rest = [&typed[..number], &typed[number + 1..]].concat();
                ranked.extend(self.rank(&rest, near, |kind| kind == PlaceKind::Street));
            }
        }

        let mut ranked = BinaryHeap::from(ranked);
        let mut found: Vec<Found> = Vec::new();
        while found.len() < limit.min(MAX_RESULTS)
            && let Some((_, Reverse(index))) = ranked.pop()
        {
            let place = &self.places[index];
            if !found.iter().any(|earlier| is_same_place(earlier.place, place)) {
                found.push(Found { index, place });
            }
        }
        found
    }

    /// Scores in thousandths, each with its place.
    fn rank(
        &self,
        typed: &[String],
        near: Option<Point>,
        allow: fn(PlaceKind) -> bool,
    ) -> Vec<(i32, Reverse<usize>)> {
        let wanted: Vec<_> = typed
            .iter()
            .enumerate()
            .map(|(index, word)| self.wanted(word, index + 1 == typed.len()))
            .collect();
        // Some word must be in a name, but any of them may be in the detail instead.
        let candidates = wanted.iter().flat_map(|word| {
            let ranges = word.whole.iter().map(|&term| term..term + 1).chain([word.started.clone()]);
            ranges.flat_map(|terms| {
                let [start, end] =
                    [terms.start, terms.end].map(|term| self.postings.partition_point(|pair| pair.0 < term));
                &self.postings[start..end]
            })
        });
        let mut is_candidate = vec![false; self.places.len()];
        for &(_, place) in candidates {
            is_candidate[place as usize] = true;
        }

        let scored = (0..self.places.len()).filter(|&index| is_candidate[index]).filter_map(|index| {
            let (entry, place) = (&self.entries[index], &self.places[index]);
            let fit = entry.names.iter().filter_map(|name| fit(&wanted, name, entry)).reduce(f64::max)?;
            let remoteness = near.map_or(0.0, |near| 0.4 * (near.distance_m(place.point) / 1000.0).ln_1p());
            let score = fit + prominence(place.kind) - remoteness;
            allow(place.kind).then_some(((score * 1000.0) as i32, Reverse(index)))
        });
        scored.collect()
    }

    fn wanted(&self, word: &str, is_being_typed: bool) -> Wanted {
        let number = |word: &str| self.terms.binary_search_by(|term| term.as_str().cmp(word)).ok();
        let whole = number(word).into_iter().chain(synonyms(word).filter_map(number));
        let start = self.terms.partition_point(|term| term.as_str() < word);
        // "12 High Street" does not mean number 120.
        let is_finished_number = !is_being_typed && word.bytes().all(|byte| byte.is_ascii_digit());
        let count = if is_finished_number {
            0
        } else {
            self.terms[start..].partition_point(|term| term.starts_with(word))
        };
        Wanted {
            whole: whole.map(|term| term as u32).collect(),
            started: start as u32..(start + count) as u32,
        }
    }
}

impl Wanted {
    /// One for a whole word, less for the start of one.
    fn quality(&self, terms: &[u32]) -> Option<f64> {
        if terms.iter().any(|term| self.whole.contains(term)) {
            Some(1.0)
        } else {
            terms.iter().any(|term| self.started.contains(term)).then_some(0.7)
        }
    }
}

/// How well the typed words fit a name: how fully each matches, how much of the name they cover,
/// and whether they begin as it does.
fn fit(wanted: &[Wanted], name: &Name<u32>, entry: &Entry<u32>) -> Option<f64> {
    let words = &name.terms[..name.word_count];
    let mut quality = 0.0;
    for word in wanted {
        let in_any_name = || entry.names.iter().find_map(|name| word.quality(&name.terms));
        let elsewhere = || word.quality(&entry.detail).or_else(in_any_name);
        quality += word.quality(words).or_else(|| Some(0.6 * elsewhere()?))?;
    }
    let is_typed = |term: &&u32| wanted.iter().any(|word| word.quality(&[**term]).is_some());
    let covered = words.iter().filter(is_typed).count().min(wanted.len());
    let begins = wanted.first()?.quality(words.get(..1)?).is_some();
    Some(
        4.0 * quality / wanted.len() as f64
            + 2.0 * covered as f64 / words.len() as f64
            + if begins { 0.5 } else { 0.0 },
    )
}

fn prominence(kind: PlaceKind) -> f64 {
    match kind {
        PlaceKind::Town => 1.5,
        PlaceKind::Station => 1.3,
        PlaceKind::District => 1.1,
        PlaceKind::Street | PlaceKind::Park => 0.8,
        PlaceKind::Venue | PlaceKind::Stop | PlaceKind::Postcode => 0.6,
        PlaceKind::Building => 0.4,
        PlaceKind::Address => 0.0,
    }
}

fn spell(place: &Place) -> Entry<String> {
    let mut names: Vec<_> =
        [&place.name].into_iter().chain(&place.other_names).map(|name| words(name)).collect();
    if place.kind == PlaceKind::Postcode {
        names.push(vec![names[0].concat()]);
    }
    let with_inner_starts = |words: &[String]| -> Vec<String> {
        words
            .iter()
            .cloned()
            .chain(words.iter().flat_map(|word| inner_starts(word)).map(String::from))
            .collect()
    };
    let mut detail = with_inner_starts(&words(&place.detail));
    // The last part may be a postcode, which people also type without its space.
    detail.extend(
        place
            .detail
            .rsplit(',')
            .next()
            .map(words)
            .filter(|words| words.len() == 2)
            .map(|words| words.concat()),
    );
    let names = names.iter().map(|words| Name { terms: with_inner_starts(words), word_count: words.len() });
    Entry { names: names.collect(), detail }
}

fn is_same_place(a: &Place, b: &Place) -> bool {
    a.name == b.name && a.kind == b.kind && a.point.distance_m(b.point) < SAME_PLACE_M
}
