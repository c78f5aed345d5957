//! Reads vector tiles byte by byte, sharing nothing with the encoder, and checks them against the specification.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use waymeet_domain::Point;
use waymeet_streets::Streets;

type Xy = [i64; 2];

#[derive(Debug)]
pub struct Feature {
    pub layer: String,
    pub tags: BTreeMap<String, String>,
    pub parts: Vec<Vec<Xy>>,
}

pub struct Tile {
    pub features: Vec<Feature>,
    zoom: u8,
    corner: Xy,
}

/// In tile units from the corner of the world.
fn position(point: Point, zoom: u8) -> Xy {
    let y = 0.5 - (PI / 4.0 + point.lat.to_radians() / 2.0).tan().ln() / (2.0 * PI);
    [point.lon / 360.0 + 0.5, y].map(|share| (share * 4096.0 * 2f64.powi(zoom.into())).round() as i64)
}

pub fn tile_at(streets: &Streets, point: Point, zoom: u8) -> Tile {
    let [x, y] = position(point, zoom).map(|units| units / 4096);
    let bytes = streets.tile(zoom, x as u32, y as u32);
    let features = field(&bytes, 3).into_iter().flat_map(layer).collect();
    Tile { features, zoom, corner: [x * 4096, y * 4096] }
}

impl Tile {
    pub fn xy(&self, point: Point) -> Xy {
        let [x, y] = position(point, self.zoom);
        [x - self.corner[0], y - self.corner[1]]
    }

    pub fn layer(&self, name: &str) -> Vec<&Feature> {
        self.features.iter().filter(|feature| feature.layer == name).collect()
    }

    pub fn classes(&self) -> Vec<&str> {
        self.features.iter().map(|feature| &*feature.tags["class"]).collect()
    }

    pub fn covers(&self, layer: &str, point: Point) -> bool {
        let [x, y] = self.xy(point);
        let crosses = |(a, b): &(Xy, Xy)| {
            (a[1] > y) != (b[1] > y) && a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) > x
        };
        self.layer(layer)
            .iter()
            .any(|area| area.parts.iter().flat_map(|ring| sides(ring)).filter(crosses).count() % 2 == 1)
    }
}

fn sides(ring: &[Xy]) -> impl Iterator<Item = (Xy, Xy)> {
    (0..ring.len()).map(|index| (ring[index], ring[(index + 1) % ring.len()]))
}

fn varint(bytes: &mut &[u8]) -> u64 {
    let length = bytes.iter().position(|byte| byte & 0x80 == 0).unwrap() + 1;
    bytes.split_off(..length).unwrap().iter().rev().fold(0, |value, byte| value << 7 | u64::from(byte & 0x7f))
}

/// The raw bytes of each occurrence of a field.
fn field(mut message: &[u8], number: u64) -> Vec<&[u8]> {
    let mut found = Vec::new();
    while !message.is_empty() {
        let key = varint(&mut message);
        let length = match key & 7 {
            0 => message.iter().position(|byte| byte & 0x80 == 0).unwrap() + 1,
            2 => varint(&mut message) as usize,
            other => panic!("wire type {other}"),
        };
        let content = message.split_off(..length).unwrap();
        found.extend((key >> 3 == number).then_some(content));
    }
    found
}

fn numbers(message: &[u8], number: u64) -> Vec<u64> {
    let joined = field(message, number).concat();
    let mut bytes = &joined[..];
    std::iter::from_fn(|| (!bytes.is_empty()).then(|| varint(&mut bytes))).collect()
}

fn layer(message: &[u8]) -> Vec<Feature> {
    assert_eq!((numbers(message, 15), numbers(message, 5)), (vec![2], vec![4096]));
    let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
    let value = |bytes: &[u8]| match field(bytes, 1)[..] {
        [string] => text(string),
        _ => (numbers(bytes, 7) == [1]).to_string(),
    };
    let (name, keys, values) = (text(field(message, 1)[0]), field(message, 3), field(message, 4));
    let feature = |message: &[u8]| {
        let tags = numbers(message, 2);
        let tags = tags.chunks(2).map(|pair| (text(keys[pair[0] as usize]), value(values[pair[1] as usize])));
        Feature {
            layer: name.clone(),
            tags: tags.collect(),
            parts: parts(numbers(message, 3)[0], numbers(message, 4)),
        }
    };
    field(message, 2).into_iter().map(feature).collect()
}

fn parts(kind: u64, geometry: Vec<u64>) -> Vec<Vec<Xy>> {
    let (mut words, mut cursor) = (geometry.into_iter(), [0, 0]);
    let (mut parts, mut commands) = (Vec::<Vec<Xy>>::new(), Vec::new());
    while let Some(word) = words.next() {
        let (command, count) = (word & 7, word >> 3);
        assert!(count == 1 || (command == 2 && count > 0));
        commands.push(command);
        parts.extend((command == 1).then(Vec::new));
        for _ in 0..if command == 7 { 0 } else { count } {
            let step = [(); 2].map(|()| words.next().unwrap() as i64).map(|word| (word >> 1) ^ -(word & 1));
            assert!(command == 1 || step != [0, 0]);
            cursor = [cursor[0] + step[0], cursor[1] + step[1]];
            assert!(cursor.iter().all(|at| (-64..=4160).contains(at)), "{cursor:?} is not clipped");
            parts.last_mut().unwrap().push(cursor);
        }
    }
    assert!(!parts.is_empty());
    assert_eq!(commands, [1, 2, 7][..kind as usize].repeat(parts.len()));
    for (index, ring) in parts.iter().enumerate().filter(|_| kind == 3) {
        let area: i64 = sides(ring).map(|(a, b)| a[0] * b[1] - b[0] * a[1]).sum();
        assert_eq!(area.signum(), if index == 0 { 1 } else { -1 });
        assert_ne!(ring.first(), ring.last());
    }
    parts
}
