//! The messages that make another person appear as a friend in the apps.

use std::collections::HashSet;

use serde_json::{Value, json};
use waymeet_domain::tracking::Location;

/// Over HTTP both apps tell friends apart by `tid` alone; over MQTT, by the topic published to.
pub struct Friend<'a> {
    pub name: &'a str,
    pub tid: &'a str,
    pub topic: &'a str,
    pub location: Location,
}

impl Friend<'_> {
    pub fn card(&self) -> Value {
        json!({ "_type": "card", "tid": self.tid, "name": self.name, "topic": self.topic })
    }

    /// Android reads `tst` and `acc` as integers, and drops a whole reply for one value it cannot read.
    pub fn location(&self) -> Value {
        let Location { point, at, accuracy_m } = self.location;
        let mut message = json!({
            "_type": "location",
            "tid": self.tid,
            "topic": self.topic,
            "lat": point.lat,
            "lon": point.lon,
            "tst": at.timestamp().max(1),
        });
        if let Some(accuracy_m) = accuracy_m {
            message["acc"] = json!(accuracy_m.ceil() as i32);
        }
        message
    }
}

/// Short labels, all different, for these usernames in order.
///
/// The apps keep a friend whose label has changed as a second person. So each name has a fixed list of
/// labels of its own, starting with its first two letters, and takes the first that no earlier name has.
pub fn tids(usernames: &[&str]) -> Vec<String> {
    let mut taken = HashSet::new();
    usernames
        .iter()
        .filter_map(|username| candidates(username).find(|tid| taken.insert(tid.clone())))
        .collect()
}

/// Never runs out.
fn candidates(username: &str) -> impl Iterator<Item = String> {
    let mut letters = username.chars().flat_map(char::to_uppercase).filter(|c| c.is_alphanumeric());
    let initial = letters.next().unwrap_or('X');
    let natural: String = std::iter::once(initial).chain(letters.next()).collect();
    // The standard hasher may change with the compiler, and labels must outlive an upgrade.
    let hash = username.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    // Digits come first, as they are unlikely to be anyone else's second letter.
    let digits = (0..10).map(move |step| u64::from((hash % 10 + step) % 10));
    let numbers = digits.chain(u64::from(10 + hash % 90)..);
    std::iter::once(natural).chain(numbers.map(move |number| format!("{initial}{number}")))
}

#[cfg(test)]
mod tests {
    use waymeet_domain::Point;

    use super::*;

    #[test]
    fn a_friend_is_a_card_and_a_location_with_whole_numbers() {
        let at = "2026-03-01T08:15:30.75Z".parse().unwrap();
        let location = Location { point: Point { lat: 45.52, lon: -122.68 }, at, accuracy_m: Some(0.4) };
        let topic = "owntracks/ada/phone";
        let friend = Friend { name: "Ada", tid: "AD", topic, location };
        assert_eq!(friend.card(), json!({"_type": "card", "tid": "AD", "name": "Ada", "topic": topic}));
        assert_eq!(
            friend.location(),
            json!({"_type": "location", "tid": "AD", "topic": topic, "lat": 45.52, "lon": -122.68, "tst": 1772352930, "acc": 1})
        );
        let unknown = Friend { location: Location { accuracy_m: None, ..location }, ..friend };
        assert_eq!(unknown.location().get("acc"), None);
    }

    #[test]
    fn a_label_is_the_first_two_letters() {
        assert_eq!(tids(&["ada", "_b.en", "éva", "q", "__"]), ["AD", "BE", "ÉV", "Q", "X"]);
    }

    #[test]
    fn a_clash_changes_only_the_later_name_and_always_in_the_same_way() {
        assert_eq!(tids(&["ada", "adam"]), ["AD", "A3"]);
        assert_eq!(tids(&["adele", "ben", "ada", "adam"])[3], "A3");
    }

    #[test]
    fn labels_differ_however_alike_the_names_are() {
        assert_eq!(tids(&["ada"; 200]).into_iter().collect::<HashSet<_>>().len(), 200);
    }
}
