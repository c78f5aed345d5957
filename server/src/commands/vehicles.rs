//! Storing vehicles' positions, whatever reported them.

use waymeet_domain::{
    Time,
    account::Role,
    bus::{VehicleReport, operations::Depot, staff::Driver},
    tracking::{MAX_BATCH, Reading},
};
use waymeet_eventlog::{Append, AppendError, Key};
use waymeet_projections::{
    stored::{VEHICLES, encode_report},
    world::{EVERYONE, Person, World},
};

use super::{Done, tracking::Stored};
use crate::{app::App, auth::Caller, failure::Failure};

/// Whose positions someone's fixes are.
pub(super) enum Carrying {
    Themselves,
    /// They are driving it, so the fixes are both theirs and the bus's.
    Bus(Vec<VehicleReport>),
    /// It is a tracker that a manager has bound to a vehicle, so the fixes are not the manager's.
    OnlyBus(Vec<VehicleReport>),
}

impl Carrying {
    pub(super) fn of(
        world: &World,
        person: &Person,
        caller: &Caller,
        readings: &[Reading],
        now: Time,
    ) -> Self {
        let has = |role| person.account.roles.contains(&role);
        let fixes = readings
            .iter()
            .filter_map(|reading| if let Reading::Fix(fix) = reading { Some(fix) } else { None });
        let tracker = caller.device().filter(|_| has(Role::Manager));
        if let Some(vehicle) =
            tracker.and_then(|device| world.ledger::<Depot>(EVERYONE).vehicle_of_device(device))
        {
            return Self::OnlyBus(fixes.map(|fix| VehicleReport::of_fix(&vehicle.id, fix)).collect());
        }
        match has(Role::Driver) {
            true => Self::Bus(
                fixes.filter_map(|fix| world.ledger::<Driver>(caller.user).report_of(fix, now)).collect(),
            ),
            false => Self::Themselves,
        }
    }
}

/// Made when the first vehicle reports. The claim settles which node makes it.
async fn vehicles_key(app: &App) -> Result<Key, Failure> {
    if let Some(key) = app.log.key(VEHICLES).await? {
        return Ok(key);
    }
    let create = Append {
        claim: vec!["key:vehicles".into()],
        create_keys: vec![app.log.new_key(VEHICLES)],
        ..Append::at(app.clock.now())
    };
    match app.log.append(create).await {
        Ok(_) | Err(AppendError::Taken(_)) => app.log.key(VEHICLES).await?.ok_or(Failure::Overloaded),
        Err(error) => Err(error.into()),
    }
}

/// A report is the same when its vehicle and time are. One that can never be used is passed over.
pub async fn record_reports(app: &App, reports: Vec<VehicleReport>) -> Result<Done<Stored>, Failure> {
    let (depot, now) = (app.live.world().shelves.depots.entry(EVERYONE).clone(), app.clock.now());
    let mut reports: Vec<_> = reports
        .into_iter()
        .filter_map(|report| depot.state.with_route(report, now).checked(now).ok())
        .collect();
    reports.sort_by_key(|report| report.at);
    let mut done = Done { position: app.log.acknowledged(), outcome: Stored::default() };
    for part in reports.chunks(MAX_BATCH) {
        let samples = Some((vehicles_key(app).await?, part.iter().map(encode_report).collect()));
        let committed = app.log.append(Append { samples, ..Append::at(now) }).await?;
        done.position = committed.position;
        done.outcome.accepted += committed.samples_stored;
        done.outcome.duplicates += part.len().saturating_sub(committed.samples_stored);
    }
    Ok(done)
}
