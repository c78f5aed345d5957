//! What happens because time has passed. Everything due is read from the live view, so a restart loses none of it.

use std::{sync::Arc, time::Duration};

use futures_util::{StreamExt, stream};
use waymeet_projections::{Haste, tracking::days};

use crate::{app::App, commands, failure::Failure, lease};

const DUE_INTERVAL: Duration = Duration::from_secs(1);
const DAYS_INTERVAL: Duration = Duration::from_secs(25);
const SNAPSHOT_INTERVAL: Duration = Duration::from_secs(60);
const COMMANDS_AT_ONCE: usize = 32;

pub async fn run(app: Arc<App>) {
    let on_one_node = || async {
        tokio::join!(
            every(DUE_INTERVAL, || end_what_is_due(&app)),
            every(DAYS_INTERVAL, || async { Ok(days::catch_up(&app.log, |_| {}).await?) }),
            every(SNAPSHOT_INTERVAL, || async { Ok(app.live.save_snapshot(Haste::Gentle).await?) }),
            every(SNAPSHOT_INTERVAL, || async { Ok(app.log.expire_receipts().await?) }),
            every(SNAPSHOT_INTERVAL, || async { Ok(app.log.expire_wrong_guesses().await?) }),
        )
    };
    tokio::join!(
        lease::on_one_node(&app.log, "timers", on_one_node),
        every(SNAPSHOT_INTERVAL, || async { Ok(app.live.tidy().await?) }),
    );
}

/// A job that fails is simply due again next time. Faults are logged where they become a [`Failure`].
pub async fn every<F: Future<Output = Result<(), Failure>>>(interval: Duration, job: impl Fn() -> F) {
    loop {
        tokio::time::sleep(interval).await;
        _ = job().await;
    }
}

async fn end_what_is_due(app: &App) -> Result<(), Failure> {
    let now = app.clock.now();
    let (parties, people): (Vec<_>, Vec<_>) = {
        let world = app.live.world();
        let parties = world.parties.iter().filter(|entry| entry.party.due(now).is_some());
        let people = world
            .people
            .iter()
            .filter(|person| person.whereabouts.beacons.values().any(|seen| seen.has_gone_quiet(now)));
        (parties.map(|entry| entry.party.id).collect(), people.map(|person| person.account.id).collect())
    };
    let expire = |party| async move { _ = commands::party::expire(app, party).await };
    stream::iter(parties).for_each_concurrent(COMMANDS_AT_ONCE, expire).await;
    let lose = |user| async move { _ = commands::tracking::lose_quiet_beacons(app, user).await };
    stream::iter(people).for_each_concurrent(COMMANDS_AT_ONCE, lose).await;
    Ok(())
}
