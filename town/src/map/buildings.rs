//! Lines the streets with numbered houses, and draws the car parks.

use std::collections::HashMap;

use super::canvas::{Canvas, rectangle};
use super::grid::{self, Grid, link};
use super::plan::{self, RAILWAY_ROW};
use crate::chance;
use crate::frame::{Corner, Spot};
use crate::parking::{COUNTED, CarPark, UNCOUNTED};

/// From the middle of a street to the house fronts, in blocks.
const SETBACK: f64 = 0.11;
const HOUSES_PER_SIDE: u32 = 2;
/// Houses adjoin within this many blocks of the centre.
const TERRACE_RADIUS: f64 = 9.0;

pub fn draw(canvas: &mut Canvas, grid: &Grid) {
    let mut last_numbers = HashMap::new();
    for block in grid::corners() {
        let middle = block.spot().plus(0.5, 0.5);
        if let Some(car_park) = COUNTED.iter().chain(&UNCOUNTED).find(|car_park| car_park.block == block) {
            draw_car_park(canvas, car_park);
            continue;
        }
        if block.0 == RAILWAY_ROW || plan::is_open_ground(middle) || !plan::is_in_town(middle) {
            continue;
        }
        let around = [Corner(0, 0), Corner(0, 1), Corner(1, 1), Corner(1, 0)].map(|step| block.plus(step));
        for side in 0..4 {
            let (from, to) = (around[side], around[(side + 1) % 4]);
            let Some(street) = grid.get(&link(from, to)).filter(|it| it.highway != "trunk") else { continue };
            let mut houses: Vec<_> = (0..HOUSES_PER_SIDE).map(|lot| house(from, to, lot)).collect();
            houses.retain(|outline| is_clear(outline, around, grid));
            // Numbers rise to the north and east, odd on one side and even on the other.
            let is_odd = from < to;
            if !is_odd {
                houses.reverse();
            }
            for outline in houses {
                let count = last_numbers.entry((&street.name, is_odd)).or_insert(0);
                *count += 2;
                let number = (*count - u32::from(is_odd)).to_string();
                let tags = [
                    ("building", "yes"),
                    ("addr:housenumber", &number),
                    ("addr:street", &street.name),
                    ("addr:postcode", plan::postcode(middle)),
                ];
                canvas.polygon(&outline, &tags);
            }
        }
    }
}

/// A house on the left of the street. Each side leaves its far end to the next side's first house.
fn house(from: Corner, to: Corner, lot: u32) -> [Spot; 4] {
    let luck = |what| chance(&[from.0.into(), from.1.into(), to.0.into(), to.1.into(), lot.into(), what]);
    let remoteness = ((plan::from_centre(from.spot()) - TERRACE_RADIUS) / 8.0).clamp(0.0, 1.0);
    let frontage = 0.56 / f64::from(HOUSES_PER_SIDE);
    let gap = 0.004 + remoteness * (0.03 + 0.04 * luck(0));
    let start = SETBACK + frontage * f64::from(lot);
    let front = SETBACK + 0.03 * remoteness * luck(1);
    let back = front + 0.15 + 0.065 * luck(2) - 0.05 * remoteness;
    let (north, east) = (f64::from(to.0 - from.0), f64::from(to.1 - from.1));
    rectangle(Spot(start + gap, front), Spot(start + frontage - gap, back)).map(|Spot(along, inward)| {
        from.spot().plus(north * along + east * inward, east * along - north * inward)
    })
}

/// Whether a house keeps out of the river, and off any street that cuts across its block.
fn is_clear(outline: &[Spot; 4], around: [Corner; 4], grid: &Grid) -> bool {
    let diagonals = [(around[0], around[2], 1.0), (around[1], around[3], -1.0)];
    let mut streets = diagonals.into_iter().filter(|&(from, to, _)| grid.contains_key(&link(from, to)));
    outline.iter().all(|&spot| plan::is_dry(spot))
        && streets.all(|(from, _, slope)| {
            let beside = outline.map(|spot| (spot.0 - from.spot().0) - slope * (spot.1 - from.spot().1));
            beside.iter().all(|&by| by > SETBACK) || beside.iter().all(|&by| by < -SETBACK)
        })
}

fn draw_car_park(canvas: &mut Canvas, car_park: &CarPark) {
    let middle = car_park.spot();
    let [capacity, accessible, charging] =
        [car_park.capacity, car_park.accessible_lots, car_park.ev_lots].map(|lots| lots.to_string());
    let charge = format!("{:.2} EUR/hour", f64::from(car_park.hourly_cents) / 100.0);
    let mut tags = vec![
        ("amenity", "parking"),
        ("parking", "surface"),
        ("name", car_park.name),
        ("ref", car_park.id),
        ("access", "yes"),
        ("opening_hours", "24/7"),
        ("capacity", &capacity),
        ("capacity:disabled", &accessible),
        ("capacity:charging", &charging),
    ];
    match car_park.hourly_cents {
        0 => tags.extend([("fee", "no"), ("park_ride", "yes")]),
        _ => tags.extend([("fee", "yes"), ("charge", &charge)]),
    }
    canvas.polygon(&rectangle(middle.plus(-0.36, -0.36), middle.plus(0.36, 0.36)), &tags);
    canvas.path(&[middle.plus(-0.5, 0.0), middle], &[("highway", "service"), ("service", "parking_aisle")]);
}
