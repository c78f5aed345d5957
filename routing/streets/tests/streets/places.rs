use waymeet_streets::{Place, PlaceIndex, PlaceKind};

use crate::sketch::{ORIGIN, Town, assert_metres, sketch};

fn town() -> Town {
    let far_east = format!("a b c d{}y z", " ".repeat(60));
    sketch(&[&far_east, "e f g h", "i j k l", "m n"])
        .node('e', "place=suburb,name=Maindee")
        .node('f', "addr:housenumber=12,addr:street=High Street,addr:postcode=NP20 1AA")
        .node('g', "addr:housenumber=120;122,addr:street=High Street")
        .node('h', "amenity=cafe,name=Café São João,alt_name=Joe's;The Bean,name:etymology=Baptist,addr:street=Mill Road,addr:postcode=018956")
        .node('k', "railway=station,name=Raffles Place,name:zh=莱佛士坊地铁站")
        .node('l', "highway=bus_stop,name=Market")
        .ways("ab bc cd yz", "highway=residential,name=High Street")
        .ways("dh", "highway=residential,name=Mill Road")
        .ways("ijnmi", "leisure=park,name=Łazienki Straße Gardens")
        .load()
}

fn index() -> PlaceIndex {
    PlaceIndex::new(town().streets.places().to_vec())
}

fn names(index: &PlaceIndex, text: &str) -> Vec<String> {
    index.search(text, Some(ORIGIN), 10).iter().map(|found| found.place.name.clone()).collect()
}

#[test]
fn places_come_from_names_streets_addresses_and_postcodes() {
    let town = town();
    let describe = |place: &Place| format!("{:?}: {} ({})", place.kind, place.name, place.detail);
    assert_eq!(
        town.streets.places().iter().map(describe).collect::<Vec<_>>(),
        [
            "District: Maindee ()",
            "Venue: Café São João (Mill Road, Maindee, 018956)",
            "Station: Raffles Place (Maindee)",
            "Park: Łazienki Straße Gardens (Maindee)",
            "Street: High Street (Maindee)",
            "Street: High Street ()",
            "Street: Mill Road (Maindee)",
            "Address: 12 High Street (Maindee, NP20 1AA)",
            "Address: 120 High Street (Maindee)",
            "Address: 122 High Street (Maindee)",
            "Postcode: 018956 (Mill Road, Maindee)",
            "Postcode: NP20 1AA (High Street, Maindee)",
        ]
    );
    assert_eq!(town.streets.places()[1].other_names, ["Joe's", "The Bean"]);
    assert_metres(town.streets.places()[3].point.distance_m(town.at('i').offset(-50.0, 50.0)), 0.0);
}

#[test]
fn the_best_suggestion_is_what_was_meant() {
    let index = index();
    for (meant, queries) in [
        (
            "Café São João",
            &["caf", "SAO JOAO", "joão café", "joes", "joe’s", "bean", "cafe mill rd", "ｃａｆｅ"][..],
        ),
        ("Łazienki Straße Gardens", &["lazienki", "strasse", "gdns"]),
        ("Raffles Place", &["r", "pla", "莱佛士", "士坊", "地铁站", "raffles地铁"]),
        ("High Street", &["hi", "high st", "99 High Street", "High Street 99"]),
        (
            "12 High Street",
            &["12 High St", "High Street 12", "12 h", "12, High Street, Maindee", "12 np201aa"],
        ),
        ("122 High Street", &["122 high"]),
        ("NP20 1AA", &["np20 1aa", "NP201AA", "np20", "np201", "np20 1"]),
        ("018956", &["018956", "018 956"]),
    ] {
        for query in queries {
            assert_eq!(names(&index, query).first().map(|name| &**name), Some(meant), "{query}");
        }
    }
}

#[test]
fn a_house_number_is_a_prefix_only_while_it_is_being_typed() {
    assert_eq!(names(&index(), "12 high"), ["12 High Street"]);
    assert_eq!(names(&index(), "high street 12"), ["12 High Street", "120 High Street", "122 High Street"]);
}

#[test]
fn every_word_must_match() {
    let index = index();
    for query in ["", "  ,; ", "affles", "high road", "莱士", "baptist", "market", &"x".repeat(100_000)] {
        assert_eq!(names(&index, query), [""; 0], "{query}");
    }
}

#[test]
fn the_nearer_of_two_namesakes_comes_first() {
    let (town, index) = (town(), index());
    for letter in ['a', 'z'] {
        let found = index.search("high street", Some(town.at(letter)), 1);
        assert_eq!(found.len(), 1);
        assert!(found[0].place.point.distance_m(town.at(letter)) < 250.0);
    }
}

#[test]
fn stops_across_the_road_from_each_other_are_suggested_once() {
    let stop = |name: &str, north_m| Place {
        name: name.into(),
        other_names: Vec::new(),
        kind: PlaceKind::Stop,
        detail: String::new(),
        point: ORIGIN.offset(north_m, 0.0),
    };
    let index = PlaceIndex::new(vec![
        stop("", 0.0),
        stop("Market", 0.0),
        stop("Market", 20.0),
        stop("Market", 900.0),
    ]);
    assert_eq!(index.search("mar", None, 10).iter().map(|found| found.index).collect::<Vec<_>>(), [1, 3]);
}
