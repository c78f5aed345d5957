use super::*;
use crate::Refusal;

fn directory(capacity: u32, free: Option<u32>) -> Directory {
    Directory::build([&source("city", 0, [site("x", 0.0, Some(capacity), free)])], &[])
}

/// The kinds of the events.
fn record(parker: &mut Parker, events: Vec<ParkerEvent>) -> String {
    events.iter().for_each(|event| parker.apply(event, minute(0)));
    assert_eq!(&postcard::from_bytes::<Parker>(&postcard::to_stdvec(parker).unwrap()).unwrap(), parker);
    let kind = |event| {
        serde_json::to_value(event).unwrap()["kind"].as_str().unwrap().replace("parking.favourite_", "")
    };
    events.iter().map(kind).collect()
}

fn news<const N: usize>(capacity: u32, first: Option<u32>, counts: [u32; N]) -> [String; N] {
    let mut parker = Parker::default();
    record(&mut parker, Parker::default().add_favourite("x", &directory(capacity, first)).unwrap());
    counts.map(|free| {
        let events = parker.due(&directory(capacity, Some(free)));
        record(&mut parker, events)
    })
}

#[test]
fn filling_and_freeing_are_told_once_each_without_flapping() {
    assert_eq!(news(50, Some(4), [1, 0, 1, 0, 2, 3, 9, 1]), ["", "filled", "", "", "", "freed", "", ""]);
}

#[test]
fn a_first_count_is_no_news_and_a_single_lot_can_free_up() {
    assert_eq!(news(1, None, [0, 1]), ["counted", "freed"]);
}

#[test]
fn another_vehicle_starts_afresh_and_bad_commands_are_refused() {
    let (mut parker, directory) = (Parker::default(), directory(5, Some(0)));
    assert_eq!(parker.add_favourite("y", &directory), Err(Refusal::NotFound("car park")));
    record(&mut parker, Parker::default().add_favourite("x", &directory).unwrap());
    assert_eq!(parker.add_favourite("x", &directory), Ok(vec![]));
    assert!(
        parker
            .save_preferences(VehicleType::Car, Filter { max_price: Some(f64::NAN), ..Filter::default() })
            .is_err()
    );

    let events = parker.save_preferences(VehicleType::Heavy, Filter::default()).unwrap();
    record(&mut parker, events);
    assert_eq!(parker.favourites["x"], None);
    let events = parker.remove_favourite("x").unwrap();
    assert_eq!((record(&mut parker, events).as_str(), parker.favourites.len()), ("removed", 0));
}
