//! Storing fixes and pings. This is the hot path: no query of its own and no aggregate to load.

use uuid::Uuid;
use waymeet_domain::{
    BeaconId, DeviceId, Refusal, UserId,
    account::{AccountEvent, Right},
    notice::Notice,
    tracking::{BeaconIdentity, BeaconReport, Fix, MAX_BATCH, Reading, order_for_marker},
};
use waymeet_eventlog::{Append, AppendError, Committed};
use waymeet_formats::Readings;
use waymeet_projections::{stored::encode_sample, world::World};

use super::{
    Done, Once, Request, execute,
    vehicles::{Carrying, record_reports},
};
use crate::{app::App, failure::Failure};

const TRACK_CHANGES_FOLLOWED: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
pub struct Stored {
    pub accepted: usize,
    pub duplicates: usize,
}

impl Request<'_> {
    pub async fn record_fixes(&self, fixes: impl IntoIterator<Item = Fix>) -> Result<Done<Stored>, Failure> {
        self.record(fixes.into_iter().map(Reading::Fix).collect()).await
    }

    /// All or nothing: one ping for a beacon that is not the caller's refuses them all.
    pub async fn record_pings(&self, reports: &[BeaconReport]) -> Result<Done<Stored>, Failure> {
        match self.app.look_up(|world| self.own_pings(world, reports).collect::<Result<_, _>>()).await {
            Ok(pings) => self.record(pings).await,
            Err(refused @ Failure::Refused(Refusal::BeaconNotYours)) => {
                self.note_strangers(reports).await.and(Err(refused))
            }
            Err(failure) => Err(failure),
        }
    }

    /// For apps and gateways that report whatever they hear: other people's beacons are passed over.
    pub async fn record_readings(&self, readings: &Readings) -> Result<(), Failure> {
        self.app.see_own_writes().await?;
        self.caller.person_with(Right::Create, &self.app.live.world())?;
        let mut own: Vec<_> = self.own_pings(&self.app.live.world(), &readings.beacons).flatten().collect();
        let has_strangers = own.len() < readings.beacons.len();
        own.extend(readings.fixes.iter().copied().map(Reading::Fix));
        if !own.is_empty() {
            self.record(own).await?;
        }
        if has_strangers { self.note_strangers(&readings.beacons).await } else { Ok(()) }
    }

    fn own_pings<'a>(
        &'a self,
        world: &'a World,
        reports: &'a [BeaconReport],
    ) -> impl Iterator<Item = Result<Reading, Failure>> {
        reports.iter().map(|report| {
            let account = &self.caller.person_with(Right::Create, world)?.account;
            let place = self.caller.device().and_then(|device| account.device(device).ok()?.place);
            Ok(Reading::Ping(account.own_beacon(&report.identity)?.number, report.ping.clone().placed(place)))
        })
    }

    /// Lists a beacon that nobody has registered on the caller's set-up page, if their device heard it.
    async fn note_strangers(&self, reports: &[BeaconReport]) -> Result<(), Failure> {
        let Some(device) = self.caller.device() else { return Ok(()) };
        let (app, user) = (self.app, self.caller.user);
        // Nearly always there is no news, which is known without asking Postgres.
        while first_news(app, &app.live.world(), user, device, reports).is_some() {
            execute(app, None, |draft| {
                draft.write_account(user, first_news(app, draft.world, user, device, reports));
                Ok(())
            })
            .await?;
        }
        Ok(())
    }

    async fn record(&self, mut readings: Vec<Reading>) -> Result<Done<Stored>, Failure> {
        let Self { app, caller, retry } = self;
        let carrying = {
            let world = app.live.world();
            Carrying::of(
                &world,
                caller.person_with(Right::Create, &world)?,
                caller,
                &readings,
                app.clock.now(),
            )
        };
        app.limits.samples(caller.user, readings.len())?;
        match carrying {
            Carrying::Themselves => {}
            Carrying::Bus(reports) => _ = Box::pin(record_reports(app, reports)).await?,
            Carrying::OnlyBus(reports) => return Box::pin(record_reports(app, reports)).await,
        }
        order_for_marker(&mut readings, app.clock.now());
        let mut done = Done { position: app.log.acknowledged(), outcome: Stored::default() };
        for (index, part) in readings.chunks(MAX_BATCH).enumerate() {
            let scope =
                || if index == 0 { caller.user.to_string() } else { format!("{}/{index}", caller.user) };
            let committed = self
                .append_samples(part, retry.as_ref().map(|retry| retry.within(scope(), caller.user)))
                .await?;
            done.position = committed.position;
            done.outcome.accepted += committed.samples_stored;
            done.outcome.duplicates += part.len().saturating_sub(committed.samples_stored);
        }
        app.metrics.samples_stored.inc_by(done.outcome.accepted as u64);
        app.metrics.samples_duplicated.inc_by(done.outcome.duplicates as u64);
        Ok(done)
    }

    async fn append_samples(&self, readings: &[Reading], once: Option<Once>) -> Result<Committed, Failure> {
        let Self { app, caller, .. } = self;
        for _ in 0..TRACK_CHANGES_FOLLOWED {
            let track = caller.person(&app.live.world())?.account.track;
            if let Some(key) = app.log.key(track.0).await? {
                let samples =
                    readings.iter().map(|reading| encode_sample(caller.device_number(), reading)).collect();
                let receipt = once.as_ref().map(|once| once.receipt(key.clone(), Vec::new()));
                let committed = app.log.append(Append {
                    samples: Some((key, samples)),
                    receipt,
                    ..Append::at(app.clock.now())
                });
                // What is rare is boxed, because every update in flight holds this future.
                match (committed.await, &once) {
                    (Err(AppendError::Erased), _) => {}
                    // A receipt goes with the track that it was for, and then the request is new again.
                    (Err(AppendError::Replayed), Some(once)) => {
                        if let Some(receipt) = Box::pin(once.earlier(app)).await? {
                            return Ok(receipt.committed);
                        }
                    }
                    (committed, _) => return Ok(committed?),
                }
            }
            // The history was erased a moment ago, through another node.
            Box::pin(app.live.sync()).await?;
        }
        Err(Failure::Overloaded)
    }

    pub async fn register_beacon(
        &self,
        identity: BeaconIdentity,
        name: Option<&str>,
    ) -> Result<Done<BeaconId>, Failure> {
        let (user, id) = (self.caller.user, BeaconId(Uuid::new_v4()));
        self.execute(|draft| {
            draft.write_account(user, draft.account(user)?.register_beacon(id, identity, name)?);
            Ok(id)
        })
        .await
    }
}

fn first_news(
    app: &App,
    world: &World,
    user: UserId,
    device: DeviceId,
    reports: &[BeaconReport],
) -> Option<AccountEvent> {
    let (account, now) = (&world.people.get(user)?.account, app.clock.now());
    let mut unregistered = reports.iter().filter(|report| !world.people.is_registered(&report.identity));
    unregistered.find_map(|report| account.hear_beacon(report.identity, device, report.ping.rssi_dbm, now))
}

pub async fn lose_quiet_beacons(app: &App, user: UserId) -> Result<Done<()>, Failure> {
    execute(app, None, |draft| {
        let (person, now) = (draft.world.people.get(user).ok_or(Refusal::NotFound("account"))?, draft.now);
        let lost = person.account.beacons.iter().filter_map(|beacon| {
            let sighting =
                person.whereabouts.beacons.get(&beacon.number).filter(|seen| seen.has_gone_quiet(now))?;
            let gone =
                AccountEvent::BeaconWentOutOfRange { beacon: beacon.id, last_seen: sighting.last_seen };
            let notice = sighting
                .went_quiet_lately(now)
                .then(|| person.account.notify(&Notice::BeaconOutOfRange { name: beacon.name.clone() }, now));
            Some([gone].into_iter().chain(notice.into_iter().flatten()))
        });
        draft.write_account(user, lost.flatten());
        Ok(())
    })
    .await
}
