use waymeet_streets::MappedCarPark;

use crate::sketch::{STREET, sketch};

#[test]
fn public_car_parks_are_found_however_they_are_drawn() {
    let town = sketch(&["a b c d e f g h m n p", "i j k l o q r s"])
        .node('m', "amenity=motorcycle_parking,capacity=about 9,fee=no,capacity:charging=no")
        .node('n', "amenity=parking,access=customers,capacity:disabled=yes,capacity:charging=yes")
        .node('p', "amenity=parking,access=private")
        .ways("ai", STREET)
        .ways(
            "bckjb",
            "amenity=parking,name=Quay,capacity=40,capacity:disabled=3,capacity:charging=2,fee=yes",
        )
        .ways("deo old", "")
        .relation("outer=deo,outer=old", "type=multipolygon,amenity=parking")
        .ways("fgh", "amenity=parking,parking=street_side")
        .ways("qrs", "amenity=bicycle_parking")
        .load();
    let [bikes, shop, quay, yard, kerb] = town.streets.car_parks() else {
        panic!("{:?}", town.streets.car_parks())
    };
    let kinds = [bikes, quay, yard, kerb].map(|it| it.id.split_once('/').unwrap().0);
    assert_eq!(kinds, ["node", "way", "relation", "way"]);
    let facts =
        |it: &MappedCarPark| (it.capacity, it.accessible_lots, it.charging_lots, it.has_charging, it.fee);
    assert_eq!(facts(bikes), (None, None, Some(0), Some(false), Some(false)));
    assert_eq!(facts(shop), (None, None, None, Some(true), None));
    assert_eq!(facts(quay), (Some(40), Some(3), Some(2), Some(true), Some(true)));
    assert_eq!(
        (quay.name.as_deref(), quay.for_motorbikes, bikes.for_motorbikes),
        (Some("Quay"), false, true)
    );
    assert!(quay.point.distance_m(town.at('b').offset(-50.0, 50.0)) < 1.0);
    assert!(kerb.point.distance_m(town.at('g')) < 1.0);
}
