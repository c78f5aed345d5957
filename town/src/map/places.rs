//! The named places that a visitor can search for. All are invented.

use super::canvas::{Canvas, Tag};
use super::plan::{self, DISTRICTS};
use crate::frame::{self, Corner, LANDMARKS, Spot};
use crate::transit::{Kind, STATIONS};

const CAFE: Tag = ("amenity", "cafe");
const RESTAURANT: Tag = ("amenity", "restaurant");
const HOTEL: Tag = ("tourism", "hotel");
const MUSEUM: Tag = ("tourism", "museum");
const SIGHT: Tag = ("tourism", "attraction");
const WORSHIP: Tag = ("amenity", "place_of_worship");
const SUPERMARKET: Tag = ("shop", "supermarket");

/// What each landmark is. The railway station is drawn with the other stations.
const AT_LANDMARKS: [(Corner, Tag); 8] = [
    (frame::SQUARE, ("place", "square")),
    (frame::HOME, ("building", "house")),
    (frame::OFFICE, ("office", "coworking")),
    (frame::CAFE, CAFE),
    (frame::PARK, ("leisure", "park")),
    (frame::RIVERSIDE, SIGHT),
    (frame::CINEMA, ("amenity", "cinema")),
    (frame::CAMPUS, SIGHT),
];

/// Each is just north-east of its corner.
const VENUES: &[(&str, Corner, Tag)] = &[
    ("Town Hall", Corner(1, -1), ("amenity", "townhall")),
    ("Covered Market", Corner(-1, -1), ("amenity", "marketplace")),
    ("Cathedral of St Zoë", Corner(3, 0), WORSHIP),
    ("Museum of Clocks", Corner(2, -2), MUSEUM),
    ("Gallery of Modern Maps", Corner(4, 6), MUSEUM),
    ("Central Library", Corner(-2, -3), ("amenity", "library")),
    ("Théâtre Lumière", Corner(-2, 1), ("amenity", "theatre")),
    ("Belvedere Tower", Corner(8, -14), SIGHT),
    ("Rampart Hotel", Corner(3, -3), HOTEL),
    ("The Sleeping Heron", Corner(-12, 0), HOTEL),
    ("Platform Nine Hotel", Corner(-6, 0), HOTEL),
    ("Hôtel du Vieux Gué", Corner(0, 6), HOTEL),
    ("Caffè dell'Orologio", Corner(1, 1), CAFE),
    ("The Slow Kettle", Corner(-3, -2), CAFE),
    ("Crumb & Compass", Corner(10, -5), CAFE),
    ("Two Spoons", Corner(-10, -12), CAFE),
    ("The Boathouse Café", Corner(-15, -2), CAFE),
    ("Trattoria Tre Ponti", Corner(2, 6), RESTAURANT),
    ("El Jardín Azul", Corner(6, -1), RESTAURANT),
    ("The Copper Ladle", Corner(10, 8), RESTAURANT),
    ("The Punctual Otter", Corner(0, 14), ("amenity", "pub")),
    ("Bäckerei Morgenrot", Corner(-6, -10), ("shop", "bakery")),
    ("Dog-Ear Books", Corner(1, -3), ("shop", "books")),
    ("Spoke & Sprocket", Corner(7, 1), ("shop", "bicycle")),
    ("Orchard Grocer", Corner(-9, -13), SUPERMARKET),
    ("Northgate Grocer", Corner(16, 0), SUPERMARKET),
    ("Eastbank Grocer", Corner(-4, 16), SUPERMARKET),
    ("Westgate Pharmacy", Corner(0, -12), ("amenity", "pharmacy")),
    ("Mill Street Dental Clinic", Corner(14, 6), ("amenity", "dentist")),
    ("Ferryfields Swimming Pool", Corner(-16, 4), ("leisure", "sports_centre")),
    ("Eastbank Conference Centre", Corner(7, 16), ("amenity", "conference_centre")),
    ("University Library", Corner(13, -5), ("amenity", "library")),
    ("Faculty of Engineering", Corner(14, -2), ("amenity", "college")),
    ("Students' Union", Corner(12, -7), ("amenity", "community_centre")),
];

const CHINATOWN: [(&str, &str, Corner, Tag); 5] = [
    ("Jade Lantern Teahouse", "玉灯茶馆", Corner(-4, 6), CAFE),
    ("Golden Carp Dumplings", "金鲤饺子馆", Corner(-4, 7), RESTAURANT),
    ("Temple of the Quiet River", "静河寺", Corner(-5, 8), WORSHIP),
    ("Four Seasons Market", "四季市场", Corner(-5, 7), SUPERMARKET),
    ("Friendship Gate", "友谊门", Corner(-4, 5), SIGHT),
];

pub fn draw(canvas: &mut Canvas) {
    canvas.label(Spot(0.5, 0.0), &[("place", "town"), ("name", frame::NAME), ("name:zh", "韦福德")]);
    for (name, spot, _) in DISTRICTS {
        let mut tags = vec![("place", "suburb"), ("name", name)];
        tags.extend((name == "Chinatown").then_some(("name:zh", "唐人街")));
        canvas.label(spot, &tags);
    }
    for (name, corner) in LANDMARKS {
        if let Some(&(_, kind)) = AT_LANDMARKS.iter().find(|it| it.0 == corner) {
            venue(canvas, corner.spot(), &[kind, ("name", name)]);
        }
    }
    for &(name, corner, kind) in VENUES {
        venue(canvas, corner.spot().plus(0.18, 0.25), &[kind, ("name", name)]);
    }
    for (name, chinese, corner, kind) in CHINATOWN {
        let tags = [kind, ("name", name), ("name:en", name), ("name:zh", chinese)];
        venue(canvas, corner.spot().plus(0.18, 0.25), &tags);
    }
    for station in &STATIONS {
        let kind = if station.kind == Kind::Metro { "subway" } else { "train" };
        canvas.label(station.spot, &[("railway", "station"), ("station", kind), ("name", station.name)]);
    }
}

fn venue(canvas: &mut Canvas, spot: Spot, tags: &[Tag]) {
    canvas.label(spot, &[tags, &[("addr:postcode", plan::postcode(spot))]].concat());
}
