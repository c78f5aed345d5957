use std::sync::Arc;

use super::*;

fn ids(directory: &Directory, from: Point, vehicle: VehicleType, filter: Filter) -> Vec<String> {
    let holidays = Holidays::new();
    let found = directory.nearby(
        from,
        1000.0,
        vehicle,
        &filter,
        Stay::new(minute(0), minute(120), &holidays).unwrap(),
    );
    found.map(|found| found.listing.car_park.id.clone()).collect()
}

#[test]
fn each_filter_leaves_out_what_fails_it_or_is_unknown() {
    let hourly = |id: &str, north_m, price, ev_charging| {
        let car_park = CarPark {
            id: id.into(),
            point: HERE.offset(north_m, 0.0),
            ev_charging,
            ..priced(&[daily(0, 0, price, Some(60), None)])
        };
        Site { car_park, free: PerVehicle::default() }
    };
    let mut lorries = site("lorries", 50.0, None, None);
    lorries.car_park.capacity.heavy = Some(4);
    let sites = [
        site("far", 1001.0, None, Some(9)),
        site("free", 400.0, None, Some(9)),
        site("full", -100.0, None, Some(0)),
        hourly("cheap", 300.0, 1.0, None),
        hourly("dear", 200.0, 3.0, Some(true)),
        lorries,
    ];
    let directory = Directory::build([&source("city", 0, sites)], &[]);
    let find = |filter| ids(&directory, HERE, VehicleType::Car, filter);
    let any = Filter::default();
    assert_eq!(find(any), ["full", "dear", "cheap", "free"]);
    assert_eq!(find(Filter { radius_m: Some(250.0), ..any }), ["full", "dear"]);
    assert_eq!(find(Filter { max_price: Some(2.0), ..any }), ["cheap"]);
    assert_eq!(find(Filter { min_free_lots: Some(1), ..any }), ["free"]);
    assert_eq!(find(Filter { ev_charging: true, ..any }), ["dear"]);
    assert_eq!(ids(&directory, HERE, VehicleType::Heavy, any), ["lorries"]);
}

#[test]
fn the_freshest_count_wins_in_whichever_order_the_feeds_come() {
    let (older, newer) = (
        source("a", 0, [site("x", 0.0, Some(20), Some(5))]),
        source("b", 3, [site("x", 0.0, None, Some(7))]),
    );
    for sources in [[&older, &newer], [&newer, &older]] {
        let directory = Directory::build(sources, &[]);
        let [listing] = directory.listings() else { panic!("they are one car park") };
        assert_eq!(listing.free.car, Some(Count { lots: 7, feed: "b".into(), changed_at: minute(3) }));
        assert_eq!(listing.car_park.capacity.car, Some(20));
    }
}

#[test]
fn a_mapped_car_park_gives_way_to_a_fed_one_on_top_of_it() {
    let mapped = [("osm:1", 39.0), ("osm:2", 41.0)]
        .map(|(id, north_m)| Arc::new(site(id, north_m, None, None).car_park));
    let directory = Directory::build([&source("city", 0, [site("fed", 0.0, None, None)])], &mapped);
    assert_eq!(ids(&directory, HERE, VehicleType::Car, Filter::default()), ["fed", "osm:2"]);
    assert_eq!(directory.get("osm:2").unwrap().free_lots(VehicleType::Car), None);
}

#[test]
fn they_are_found_nearest_first_even_across_the_date_line() {
    let start = Point { lat: -16.8, lon: 179.999 };
    let mapped: Vec<_> = (0..150)
        .map(|n| Arc::new(CarPark::at(n.to_string(), start.offset(0.0, f64::from(n) * 5.0))))
        .collect();
    let found = ids(&Directory::build([], &mapped), start, VehicleType::Car, Filter::default());
    assert_eq!(found, (0..150).map(|n| n.to_string()).collect::<Vec<_>>());
}
