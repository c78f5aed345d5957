//! Drops fixes that jump away from the track and come straight back, or that dangle off its ends.

use super::position::Position;
use super::space::quantile;
use super::units::{MINUTE, Micros, SECOND, SHORTEST_STAY, seconds, speed_mps};

/// An airliner in a strong jet stream.
pub const FASTEST_MPS: f64 = 350.0;
/// Nobody goes somewhere and straight back at more than motorway speed.
const FASTEST_ERRAND_MPS: f64 = 50.0;
/// Shorter jumps are ordinary noise, which averaging deals with.
const SHORTEST_JUMP_M: f64 = 30.0;
/// At an end there is no return to prove a jump false, so it must be well beyond noise.
const SHORTEST_END_JUMP_M: f64 = 200.0;
/// A jump is this many times the length and speed of the steps around it.
const JUMP_RATIO: f64 = 4.0;
/// How many steps are compared with their surroundings at a time, and how many more on each side.
const NEIGHBOURS: usize = 8;
/// How far off a phone gets by trusting the wrong cell tower.
pub const CELL_ERROR_M: f64 = 2_000.0;
/// So few fixes do not prove a visit, however far apart in time they are.
pub const BURST_FIXES: usize = 3;
/// How long a phone may hold on to a misplaced access point.
const BURST: Micros = 10 * MINUTE;
/// The same, where the speed of the jump shows that nobody travelled.
const IMPOSSIBLE_BURST: Micros = 60 * MINUTE;
/// After a silence this long a receiver starts cold, as at the start of a track.
const COLD_START: Micros = 30 * MINUTE;
/// Wild fixes close together hide each other, and come out one layer at a time.
const PASSES: usize = 3;

pub fn without_wild(mut positions: Vec<Position>) -> Vec<Position> {
    for _ in 0..PASSES {
        let before = positions.len();
        positions = without_excursions(&positions);
        if positions.len() == before {
            break;
        }
    }
    positions.chunk_by(|a, b| b.at - a.at <= COLD_START).flat_map(without_loose_ends).copied().collect()
}

/// The way from one position to the next.
#[derive(Clone, Copy)]
struct Hop {
    length_m: f64,
    speed_mps: f64,
    /// Whether it is far longer than the hops around it.
    is_long: bool,
    /// Whether it is also far quicker, or took so long that its speed says nothing.
    is_sudden: bool,
}

impl Hop {
    fn is_jump(&self) -> bool {
        self.is_long || self.is_too_quick()
    }

    fn is_too_quick(&self) -> bool {
        self.speed_mps > FASTEST_ERRAND_MPS && self.length_m > SHORTEST_END_JUMP_M
    }
}

fn hops(positions: &[Position]) -> Vec<Hop> {
    let lengths: Vec<f64> = positions.windows(2).map(|pair| pair[0].distance_m(&pair[1])).collect();
    let span = |i: usize| positions[i + 1].at - positions[i].at;
    let speeds: Vec<f64> = (0..lengths.len()).map(|i| speed_mps(lengths[i], span(i))).collect();
    let mut hops = Vec::with_capacity(lengths.len());
    for first in (0..lengths.len()).step_by(NEIGHBOURS) {
        let around = first.saturating_sub(NEIGHBOURS)..lengths.len().min(first + 2 * NEIGHBOURS);
        // Below the median, because each wild fix spoils two hops.
        let usual = |values: &[f64]| quantile(values[around.clone()].to_vec(), 0.4);
        let (usual_m, usual_mps) = (usual(&lengths), usual(&speeds));
        hops.extend((first..lengths.len().min(first + NEIGHBOURS)).map(|i| {
            let is_long = lengths[i] > SHORTEST_JUMP_M.max(JUMP_RATIO * usual_m);
            let is_sudden = is_long && (speeds[i] > JUMP_RATIO * usual_mps || span(i) >= SHORTEST_STAY);
            Hop { length_m: lengths[i], speed_mps: speeds[i], is_long, is_sudden }
        }));
    }
    hops
}

fn without_excursions(positions: &[Position]) -> Vec<Position> {
    let hops = hops(positions);
    let jumps: Vec<usize> = (0..hops.len()).filter(|&i| hops[i].is_jump()).collect();
    let mut kept: Vec<Position> = Vec::with_capacity(positions.len());
    let mut next = 0;
    for (rank, &out) in jumps.iter().enumerate() {
        if out < next {
            continue;
        }
        kept.extend(&positions[next..=out]);
        next = out + 1;
        // The turning point of a real journey is approached in steps as long as the last.
        let approach_m = kept.iter().nth_back(1).map_or(0.0, |before| before.distance_m(&positions[out]));
        if hops[out].length_m < 2.0 * approach_m && !hops[out].is_too_quick() {
            continue;
        }
        let mut returns = jumps[rank + 1..].iter().take(BURST_FIXES).enumerate();
        let back = returns.find(|&(inner_jumps, &back)| {
            let is_one_burst = inner_jumps == 0 || back - out <= BURST_FIXES;
            // A first lap also comes back to its start, but goes on in steps as long as before.
            let settles = hops.get(back + 1).is_none_or(|next| 2.0 * next.length_m < hops[back].length_m);
            (hops[out].is_too_quick() || (is_one_burst && settles))
                && is_excursion(&kept, &positions[out + 1..=back + 1], hops[out], hops[back])
        });
        if let Some((_, back)) = back {
            next = back + 1;
        }
    }
    kept.extend(&positions[next..]);
    kept
}

/// Whether all of `stretch` is false but its last position.
fn is_excursion(kept: &[Position], stretch: &[Position], out: Hop, back: Hop) -> bool {
    let ([.., before], [burst @ .., after]) = (kept, stretch) else { return false };
    let progress_m = before.distance_m(after);
    let jump_m = out.length_m.min(back.length_m);
    let is_too_quick = out.is_too_quick() || back.is_too_quick();
    let comes_back = progress_m < jump_m / 2.0 && (out.is_sudden || back.is_sudden || is_too_quick);
    let earlier = &kept[kept.len().saturating_sub(NEIGHBOURS)];
    let onward = seconds(after.at - earlier.at) / seconds((before.at - earlier.at).max(SECOND));
    let off_course_m = earlier.place.towards(before.place, onward).distance_m(after.place);
    let carries_on = out.is_sudden && back.is_sudden && off_course_m < jump_m / 2.0;
    let is_brief = match burst.len() {
        1 => true,
        ..=BURST_FIXES if is_too_quick || jump_m < CELL_ERROR_M => true,
        _ if is_too_quick => duration(burst) <= IMPOSSIBLE_BURST,
        _ => duration(burst) <= BURST && jump_m < CELL_ERROR_M,
    };
    (comes_back || carries_on) && is_brief
}

fn without_loose_ends(positions: &[Position]) -> &[Position] {
    let hops = hops(positions);
    let is_loose = |end: &[Position], hop: Hop| {
        let is_outnumbered = 2 * end.len() < positions.len();
        let is_impossible = hop.speed_mps > FASTEST_MPS && duration(end) <= IMPOSSIBLE_BURST;
        let is_unproven = end.len() == 1
            || (end.len() <= BURST_FIXES && (hop.length_m < CELL_ERROR_M || hop.is_too_quick()));
        is_outnumbered && (is_impossible || is_unproven)
    };
    let is_break = |&i: &usize| hops[i].is_sudden && hops[i].length_m > SHORTEST_END_JUMP_M;
    // The hop on the inner side must be ordinary, or this is just where a journey starts or ends.
    let is_alone = |i: usize, inner: Option<usize>| {
        inner.and_then(|inner| hops.get(inner)).is_none_or(|inner| 2.0 * inner.length_m < hops[i].length_m)
    };
    let breaks: Vec<usize> = (0..hops.len()).filter(is_break).collect();
    let start = (breaks.iter().take(BURST_FIXES))
        .rfind(|&&i| is_alone(i, Some(i + 1)) && is_loose(&positions[..=i], hops[i]))
        .map_or(0, |i| i + 1);
    let end = (breaks.iter().rev().take(BURST_FIXES))
        .rfind(|&&i| is_alone(i, i.checked_sub(1)) && is_loose(&positions[i + 1..], hops[i]))
        .map_or(positions.len(), |i| i + 1);
    &positions[start..end]
}

fn duration(positions: &[Position]) -> Micros {
    positions.last().zip(positions.first()).map_or(0, |(last, first)| last.at - first.at)
}
