use std::collections::BTreeMap;

use proptest::prelude::*;

use super::*;
use crate::bus::operations::{
    demand::{REPLAY_LOOKBACK, Steps},
    rider::{Outcome, Stage},
};

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn the_counts_and_their_replay_agree_with_the_riders_own_states(
        moves in prop::collection::vec((0..5usize, 0..8u8, 0..3usize), 150..400),
    ) {
        let (mut riders, mut demand) = (vec![Rider::default(); 5], Demand::default());
        let (mut log, mut live, mut ends) = (vec![], vec![], BTreeMap::new());
        for (at, (who, action, choice)) in (0..).zip(moves) {
            let (name, now) = (["a", "b", "c"][choice], minute(at));
            for (index, rider) in riders.iter_mut().enumerate() {
                let id = rider.latest_request().map(|request| request.id).unwrap_or_default();
                let asked = match action {
                    _ if index != who => None,
                    0..3 => rider.request(request_id(at as u128), &Ask { stop_id: name, ..ASK }, &FACTS, &demand, now).ok(),
                    3 if choice == 0 => rider.cancel(id).ok(),
                    4 | 5 => rider.answer(id, choice == 0, now).ok(),
                    6 => Some(rider.due(&[], Some(&arrival(name, at)), now).changes),
                    _ => None,
                };
                let changes = asked.unwrap_or_else(|| rider.due(&[coming(name, at)], None, now).changes);
                log.extend(changes.demand.clone().map(|(_, event)| (now, event)));
                commit_both(rider, &mut demand, changes, at);
                ends.extend(rider.latest_request().map(|request| (request.id, (request.outcome, request.times_left_behind))));
            }
            let mut own = BTreeMap::<_, (u32, u32)>::new();
            for request in riders.iter().filter_map(Rider::open_request) {
                let (waiting, asked) = own.entry(&*request.stop_id).or_default();
                *waiting += 1;
                *asked += u32::from(request.stage(now) == Stage::Asked);
            }
            let counted = demand.waiting_by_stop().into_iter().map(|(stop, queue)| (stop, (queue.waiting, queue.asked)));
            prop_assert_eq!(&BTreeMap::from_iter(counted), &own);
            prop_assert_eq!(demand.sweep(now), []);
            live.push(BTreeMap::from_iter(own.into_iter().map(|(stop, (waiting, _))| (stop.to_owned(), waiting))));
        }

        let period = minute(140)..minute(live.len() as i64 - 1);
        let tallies = demand.history().tallies(minute(0)..minute(400));
        let totals = tallies.iter().fold((0, 0, 0), |sum, (_, t)| (sum.0 + t.requests, sum.1 + t.boarded, sum.2 + t.left_behind));
        let boarded = ends.values().filter(|(end, _)| matches!(end, Some(Outcome::Boarded | Outcome::PresumedBoarded)));
        prop_assert_eq!(totals, (ends.len() as u32, boarded.count() as u32, ends.values().map(|(_, times)| times).sum()));

        log.retain(|(at, _)| *at >= period.start - REPLAY_LOOKBACK);
        let frames = Steps::new(period, TimeDelta::minutes(1)).unwrap().replay(&log);
        prop_assert_eq!(Vec::from_iter(frames.into_iter().map(|frame| frame.waiting)), &live[140..]);
        assert_snapshots(&demand);
        assert_snapshots(&riders);
    }
}
