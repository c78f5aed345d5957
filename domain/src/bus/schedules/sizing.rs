//! How many buses a route needs, and how a fleet that is too small is shared.

use super::{RouteFacts, Settings, settings::HOUR_S};

/// Keeps rounding error from adding a bus.
const SLACK: f64 = 1e-9;

pub(super) struct Need<'a> {
    route: &'a RouteFacts,
    /// The buses that the riders would fill to the target load.
    busloads: f64,
    least: u32,
    pub wanted: u32,
}

impl<'a> Need<'a> {
    pub fn new(route: &'a RouteFacts, riders_per_hour: f64, settings: &Settings) -> Self {
        let riders_per_round = riders_per_hour * f64::from(route.round_trip_s) / f64::from(HOUR_S);
        let busloads = riders_per_round / (f64::from(route.capacity) * settings.target_load);
        let least = route.buses_for(settings.longest_headway_s);
        let wanted = ((busloads - SLACK).ceil() as u32).max(least).min(route.most_buses());
        Self { route, busloads, least, wanted }
    }

    /// The claim on one more bus: first to have any, then to the least service, then by crowding.
    fn claim(&self, buses: u32) -> (u8, f64) {
        match buses {
            0 => (2, self.busloads * f64::from(self.route.capacity) / f64::from(self.route.round_trip_s)),
            _ if buses < self.least => (1, self.route.headway_s(buses).into()),
            _ => (0, self.busloads / f64::from(buses)),
        }
    }
}

/// Buses for each route. A tie goes to the route listed first.
pub(super) fn share(needs: &[Need], fleet: u32) -> Vec<u32> {
    let mut shares = vec![0; needs.len()];
    for _ in 0..fleet {
        let short = needs.iter().zip(&mut shares).filter(|(need, buses)| **buses < need.wanted);
        let claims = short.map(|(need, buses)| (need.claim(*buses), buses));
        let Some((_, buses)) = claims.min_by(|(a, _), (b, _)| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1))) else {
            break;
        };
        *buses += 1;
    }
    shares
}
