use super::*;
use crate::{Decision, Refusal, city::SourceEvent};

fn after(mut source: Source, command: impl Fn(&Source) -> Decision<SourceEvent>) -> Source {
    command(&source).unwrap().iter().for_each(|event| source.apply(event, minute(1)));
    source
}

fn counts(source: &Source) -> Vec<(&str, u32)> {
    source.availability().map(|count| (count.car_park_id.as_str(), count.free)).collect()
}

fn own() -> Source {
    source(
        "sites",
        0,
        [site("a", 0.0, Some(10), Some(8)), site("b", 99.0, Some(5), Some(5)), site("c", 200.0, None, None)],
    )
}

#[test]
fn a_sensor_cannot_count_past_empty_or_full() {
    use SensorUpdate::*;
    for (update, free) in
        [(Change(-1), 7), (Change(i32::MIN), 0), (Change(3), 10), (Free(4), 4), (Free(99), 10)]
    {
        assert_eq!(
            counts(&after(own(), |own| own.sense("a", VehicleType::Car, update, minute(1))))[0],
            ("a", free)
        );
    }
    assert_eq!(own().sense("b", VehicleType::Car, Change(1), minute(4)), Ok(vec![]));
    assert_eq!(own().sense("b", VehicleType::Car, Change(1), minute(5)).unwrap().len(), 1);
    assert_eq!(own().sense("z", VehicleType::Car, Free(1), minute(1)), Err(Refusal::NotFound("car park")));
    let refusal = own().sense("c", VehicleType::Car, Change(-1), minute(1)).unwrap_err();
    assert_eq!(refusal.to_string(), "change needs a count to start from; send the free lots first");
}

#[test]
fn an_import_keeps_the_sensors_counts_within_the_new_capacity() {
    let import =
        |import| after(own(), |own| own.import_sites("sites", vec![site("a", 0.0, Some(6), None)], import));
    assert_eq!(counts(&import(Import::Upsert)), [("a", 6), ("b", 5)]);
    assert!(own().import_sites("sites", vec![], Import::Replace).is_err());
    let replaced = import(Import::Replace);
    assert_eq!((counts(&replaced), replaced.car_parks().count()), (vec![("a", 6)], 1));
}

#[test]
fn a_removed_site_takes_its_counts_with_it() {
    let left = after(own(), |own| own.remove_site("a"));
    assert_eq!((counts(&left), left.car_parks().count()), (vec![("b", 5)], 2));
}
