//! Commands on a diary. They are decided and planned outside the world's lock, and written only if the diary is
//! still as it was.

use std::sync::Arc;

use serde::{Serialize, de::DeserializeOwned};
use uuid::Uuid;
use waymeet_domain::{
    AppointmentId, Decision, Ledger, Refusal, SubscriptionId, UserId,
    calendar::{
        Calendar, Consequences, Made,
        diary::{Diary, DiaryEvent, Origin},
        planning::{DayPlan, Planning},
    },
};
use waymeet_formats::ical::ReadCalendar;
use waymeet_projections::world::Kept;

use super::{Done, Draft, Once, Request, execute};
use crate::{
    app::App,
    calendar::{Owner, geocode},
    failure::Failure,
    wire::{agenda::Warning, appointment::SavedAppointment, calendar::CalendarImport},
};

const TRIES: usize = 8;
/// An edit names a place or two. Those of an import are looked up afterwards.
const NAMES_PER_EDIT: usize = 2;

/// What is done about the warnings that a change causes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Warned {
    /// It is refused with them.
    Refuse,
    /// It is saved, and answered with them.
    Save,
    /// Its days are planned afterwards.
    NotAsked,
}

impl Warned {
    pub fn unless(confirmed: Option<bool>) -> Self {
        if confirmed == Some(true) { Self::Save } else { Self::Refuse }
    }
}

pub type Decided<T> = Result<(Vec<DiaryEvent>, T), Refusal>;

impl Draft<'_> {
    pub fn has_diary_of(&self, owner: &Owner) -> bool {
        self.rely_on(Diary::VIEW);
        self.account(owner.user).is_ok_and(|account| account.track == owner.track)
            && self.world.shelves.diaries.entry(owner.user).version == owner.diary.version
    }

    /// Writes nothing for a plan that is as good as the recorded one.
    pub fn record_plan(&mut self, user: UserId, plan: &DayPlan) {
        let recorded = self.ledger::<Planning>(user).record(plan.clone(), self.now);
        self.write::<Planning>(user, recorded.events);
        recorded.reminder.into_iter().for_each(|reminder| self.notify(user, &reminder.into()));
    }
}

async fn foresee<T: Send + 'static>(
    app: &App,
    owner: &Owner,
    warned: Warned,
    decide: impl FnOnce(Calendar<'_>) -> Decided<T> + Send + 'static,
) -> Result<Result<(Vec<DiaryEvent>, T, Consequences), Refusal>, Failure> {
    let deciding = owner.clone();
    let decided = tokio::task::spawn_blocking(move || decide(deciding.calendar()));
    let (mut events, outcome) = match decided.await.map_err(Failure::internal)? {
        Ok((events, outcome)) if warned != Warned::NotAsked && !events.is_empty() => (events, outcome),
        other => return Ok(other.map(|(events, outcome)| (events, outcome, Consequences::default()))),
    };
    let mut after = owner.diary.state.after(&events, owner.now);
    events.extend(geocode(app, owner, &mut after, NAMES_PER_EDIT).await?);
    let planned = owner.plan(app, move |calendar, around| {
        let consequences = calendar.consequences(&after, &events, around);
        Ok((events, outcome, consequences))
    });
    planned.await
}

/// `conclude` makes the answer, which a retry is given too, from the outcome and the diary as it is saved.
async fn change_diary<T: Clone + Send + 'static, U: Serialize + DeserializeOwned>(
    app: &App,
    user: UserId,
    once: impl Fn() -> Option<Once>,
    warned: Warned,
    decide: impl Fn(Calendar<'_>) -> Decided<T> + Send + Sync + 'static,
    along_with: impl Fn(&mut Draft<'_>) -> Result<(), Failure>,
    conclude: impl Fn(T, &Diary) -> U,
) -> Result<Done<(U, Vec<Warning>)>, Failure> {
    let decide = Arc::new(decide);
    for _ in 0..TRIES {
        app.live.sync().await?;
        let (owner, decide) = (Owner::of(app, user)?, decide.clone());
        let foreseen = foresee(app, &owner, warned, move |calendar| decide(calendar)).await?;
        // Refusals are raised in here, where a retry still gets its first answer instead.
        let written = execute(app, once(), |draft| {
            if !draft.has_diary_of(&owner) {
                return Err(Failure::Overloaded);
            }
            let (events, outcome, consequences) = foreseen.as_ref().map_err(Refusal::clone)?;
            let warnings = Warning::all(consequences);
            if warned == Warned::Refuse && !warnings.is_empty() {
                return Err(Failure::Unconfirmed(warnings));
            }
            along_with(draft)?;
            draft.write_diary(user, events.clone());
            let planned = consequences.days.iter().filter(|day| day.made == Made::JustNow);
            planned.for_each(|day| draft.record_plan(user, &day.plan));
            Ok((conclude(outcome.clone(), draft.ledger(user)), warnings))
        });
        match written.await {
            Err(Failure::Overloaded) => {}
            done => return done,
        }
    }
    Err(Failure::Overloaded)
}

fn import(diary: &Diary, origin: Origin, read: &ReadCalendar) -> Decided<CalendarImport> {
    let (events, counts) = diary.import(origin, read.events.clone(), || AppointmentId(Uuid::new_v4()))?;
    Ok((events, CalendarImport::new(counts, read)))
}

fn import_fetched(diary: &Diary, id: SubscriptionId, read: &ReadCalendar) -> Decided<CalendarImport> {
    let (mut events, outcome) = import(diary, Origin::Subscription(id), read)?;
    events.extend(diary.record_fetch(id, Ok(!events.is_empty()))?);
    Ok((events, outcome))
}

pub async fn import_subscribed(
    app: &App,
    user: UserId,
    id: SubscriptionId,
    read: ReadCalendar,
) -> Result<Done<CalendarImport>, Failure> {
    let decide = move |calendar: Calendar<'_>| import_fetched(calendar.diary, id, &read);
    Ok(change_diary(app, user, || None, Warned::NotAsked, decide, |_| Ok(()), |outcome, _| outcome)
        .await?
        .map(|(outcome, _)| outcome))
}

impl Request<'_> {
    /// `along_with` is what else the command writes.
    pub async fn change_diary_and<T: Serialize + DeserializeOwned + Clone + Send + 'static>(
        &self,
        warned: Warned,
        decide: impl Fn(Calendar<'_>) -> Decided<T> + Send + Sync + 'static,
        along_with: impl Fn(&mut Draft<'_>) -> Result<(), Failure>,
    ) -> Result<Done<(T, Vec<Warning>)>, Failure> {
        let as_caller =
            |draft: &mut Draft<'_>| self.caller.person(draft.world).and_then(|_| along_with(draft));
        change_diary(
            self.app,
            self.caller.user,
            || self.once(),
            warned,
            decide,
            as_caller,
            |outcome, _| outcome,
        )
        .await
    }

    /// `decide` names the appointment that it saves.
    pub async fn save_appointment(
        &self,
        warned: Warned,
        decide: impl Fn(Calendar<'_>) -> Decided<AppointmentId> + Send + Sync + 'static,
    ) -> Result<Done<SavedAppointment>, Failure> {
        let as_caller = |draft: &mut Draft<'_>| self.caller.person(draft.world).map(drop);
        let with_version = |id, diary: &Diary| (id, diary.appointment(id).map_or(0, |saved| saved.version));
        let done =
            change_diary(self.app, self.caller.user, || self.once(), warned, decide, as_caller, with_version);
        Ok(done.await?.map(|((id, version), warnings)| SavedAppointment { id: id.0, version, warnings }))
    }

    /// Gives the new warnings.
    pub async fn change_diary(
        &self,
        warned: Warned,
        decide: impl Fn(Calendar<'_>) -> Decision<DiaryEvent> + Send + Sync + 'static,
    ) -> Result<Done<Vec<Warning>>, Failure> {
        let decide = move |calendar: Calendar<'_>| Ok((decide(calendar)?, ()));
        Ok(self.change_diary_and(warned, decide, |_| Ok(())).await?.map(|((), warnings)| warnings))
    }

    pub async fn import_calendar(&self, read: ReadCalendar) -> Result<Done<CalendarImport>, Failure> {
        let decide = move |calendar: Calendar<'_>| import(calendar.diary, Origin::File, &read);
        Ok(self.change_diary_and(Warned::NotAsked, decide, |_| Ok(())).await?.map(|(outcome, _)| outcome))
    }

    /// `read` is what the address gave.
    pub async fn subscribe(
        &self,
        url: String,
        name: Option<String>,
        read: ReadCalendar,
    ) -> Result<Done<(SubscriptionId, CalendarImport)>, Failure> {
        let id = SubscriptionId(Uuid::new_v4());
        let decide = move |calendar: Calendar<'_>| {
            let mut events = calendar.diary.subscribe(id, &url, name.as_deref())?;
            let (imported, outcome) =
                import_fetched(&calendar.diary.after(&events, calendar.now), id, &read)?;
            events.extend(imported);
            Ok((events, (id, outcome)))
        };
        Ok(self.change_diary_and(Warned::NotAsked, decide, |_| Ok(())).await?.map(|(outcome, _)| outcome))
    }
}
