//! One try at a command: its events, and the names and keys that come and go with them.

use serde::Serialize;
use uuid::Uuid;
use waymeet_domain::{
    Aggregate, Decision, PartyId, Refusal, Time, UserId,
    account::{Account, AccountEvent},
    party::{Party, PartyEvent},
};
use waymeet_projections::{stored::encode_event, world::World};

use super::writes::{PlannedStream, Writes};

/// Which keys an aggregate owns, and which key each of its events is under.
trait Encrypted: Aggregate<Event: Serialize> {
    fn keys(&self) -> Vec<Uuid>;
    /// `None` only for the erasure itself, which must stay readable.
    fn key_for(stream: Uuid, event: &Self::Event) -> Option<Uuid>;
}

impl Encrypted for Account {
    fn keys(&self) -> Vec<Uuid> {
        vec![self.id.0, self.track.0]
    }

    fn key_for(stream: Uuid, event: &AccountEvent) -> Option<Uuid> {
        (*event != AccountEvent::Erased {}).then_some(stream)
    }
}

impl Encrypted for Party {
    fn keys(&self) -> Vec<Uuid> {
        vec![self.id.0]
    }

    fn key_for(stream: Uuid, event: &PartyEvent) -> Option<Uuid> {
        (*event != PartyEvent::Erased {}).then(|| event.personal_to().map_or(stream, |user| user.0))
    }
}

/// A stream that the command has touched. It commits only if nobody else has written to it meanwhile.
struct Staged<'w, A> {
    before: Option<&'w A>,
    after: Option<A>,
    planned: PlannedStream,
}

impl<'w, A: Encrypted> Staged<'w, A> {
    fn find_or_add<'s>(all: &'s mut Vec<Self>, stream: Uuid, current: Option<(&'w A, i32)>) -> &'s mut Self {
        let index = all.iter().position(|staged| staged.planned.stream == stream).unwrap_or_else(|| {
            let (before, version) = current.unzip();
            let planned = PlannedStream { stream, version: version.unwrap_or(0), events: Vec::new() };
            all.push(Self { before, after: before.cloned(), planned });
            all.len() - 1
        });
        &mut all[index]
    }

    fn push(&mut self, event: &A::Event, now: Time) {
        A::evolve(&mut self.after, event, now);
        self.planned.events.push((encode_event(event), A::key_for(self.planned.stream, event)));
    }

    fn add_to(self, writes: &mut Writes) {
        self.note_difference(A::claims, &mut writes.claims, &mut writes.releases);
        self.note_difference(A::keys, &mut writes.new_keys, &mut writes.old_keys);
        writes.streams.push(self.planned);
    }

    fn note_difference<T: PartialEq + Clone>(
        &self,
        held: fn(&A) -> Vec<T>,
        gained: &mut Vec<T>,
        lost: &mut Vec<T>,
    ) {
        let (before, after) =
            (self.before.map(held).unwrap_or_default(), self.after.as_ref().map(held).unwrap_or_default());
        gained.extend(after.iter().filter(|item| !before.contains(item)).cloned());
        lost.extend(before.into_iter().filter(|item| !after.contains(item)));
    }
}

pub struct Draft<'w> {
    /// As it was before the command.
    pub world: &'w World,
    pub now: Time,
    accounts: Vec<Staged<'w, Account>>,
    parties: Vec<Staged<'w, Party>>,
}

impl<'w> Draft<'w> {
    pub(super) fn new(world: &'w World, now: Time) -> Self {
        Self { world, now, accounts: Vec::new(), parties: Vec::new() }
    }

    pub fn account(&self, user: UserId) -> Result<&'w Account, Refusal> {
        Ok(&self.world.people.get(user).ok_or(Refusal::NotFound("account"))?.account)
    }

    pub fn party(&self, party: PartyId) -> Result<&'w Party, Refusal> {
        Ok(&self.world.parties.get(party).ok_or(Refusal::NotFound("party"))?.party)
    }

    fn staged_account(&mut self, user: UserId) -> &mut Staged<'w, Account> {
        Staged::find_or_add(
            &mut self.accounts,
            user.0,
            self.world.people.get(user).map(|person| (&person.account, person.version)),
        )
    }

    pub fn write_account(&mut self, user: UserId, events: impl IntoIterator<Item = AccountEvent>) {
        let (now, staged) = (self.now, self.staged_account(user));
        events.into_iter().for_each(|event| staged.push(&event, now));
    }

    /// Decides on the account as this command has left it so far.
    pub fn decide(
        &mut self,
        user: UserId,
        decide: impl FnOnce(&Account, Time) -> Decision<AccountEvent>,
    ) -> Result<(), Refusal> {
        let (now, staged) = (self.now, self.staged_account(user));
        let events = decide(staged.after.as_ref().ok_or(Refusal::NotFound("account"))?, now)?;
        self.write_account(user, events);
        Ok(())
    }

    /// The notices that the events call for are written with them.
    pub fn write_party(&mut self, party: PartyId, events: impl IntoIterator<Item = PartyEvent>) {
        let staged = Staged::find_or_add(
            &mut self.parties,
            party.0,
            self.world.parties.get(party).map(|entry| (&entry.party, entry.version)),
        );
        let mut notices = Vec::new();
        for event in events {
            notices.extend(staged.after.iter().flat_map(|party| party.notices_for(&event)));
            staged.push(&event, self.now);
        }
        for (user, notice) in notices {
            let events = self.account(user).map(|account| account.notify(&notice, self.now));
            self.write_account(user, events.unwrap_or_default());
        }
    }

    pub(super) fn finish(self) -> Writes {
        let mut writes = Writes { at: self.now, ..Writes::default() };
        self.accounts.into_iter().for_each(|staged| staged.add_to(&mut writes));
        self.parties.into_iter().for_each(|staged| staged.add_to(&mut writes));
        writes
    }
}
