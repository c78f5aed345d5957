//! Random live updates. The times that a run will keep are drawn first, and then told in one of the
//! ways that a feed may tell them, so the brute force knows them without the overlay.

use fastrand::Rng;
use waymeet_domain::Time;
use waymeet_domain::city::{CallUpdate, Prediction, TripUpdate};

use crate::brute_force::Call;

/// Changes the calls, whose times are Unix seconds, and says so in `update`.
pub fn disturb(random: &mut Rng, calls: &mut [Call], update: &mut TripUpdate) {
    update.cancelled = random.u8(..6) == 0;
    let mut delay_s = if random.bool() { random.i64(-5..40) * 60 } else { 0 };
    update.delay_s = (delay_s != 0).then_some(delay_s as i32);
    let mut left_at = i64::MIN;
    for (sequence, call) in (0..).zip(calls) {
        let mut news = CallUpdate { stop_sequence: Some(sequence), ..CallUpdate::default() };
        news.stop_id = random.bool().then(|| format!("s{}", call.stop));
        news.skipped = random.u8(..8) == 0;
        let mut dwell_s = 0;
        if !news.skipped && random.bool() {
            delay_s = (delay_s + random.i64(-8..15) * 60).max(left_at.saturating_sub(call.arrive));
            dwell_s = random.i64(0..3) * 60;
            news.arrival = told(random, call.arrive, delay_s);
            news.departure = told(random, call.depart, delay_s + dwell_s).filter(|_| dwell_s > 0);
        }
        if news.skipped || update.cancelled {
            (call.picks_up, call.drops_off) = (false, false);
        }
        call.arrive += delay_s;
        delay_s += dwell_s;
        call.depart += delay_s;
        left_at = call.depart;
        if news.skipped || news.arrival.is_some() {
            update.calls.push(news);
        }
    }
}

fn told(random: &mut Rng, timetabled: i64, delay_s: i64) -> Option<Prediction> {
    if random.bool() {
        return Some(Prediction::DelayS(delay_s as i32));
    }
    Time::from_timestamp(timetabled + delay_s, 0).map(Prediction::At)
}
