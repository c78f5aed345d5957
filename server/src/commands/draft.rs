//! One try at a command: its events, and the names and keys that come and go with them.

use std::{any::Any, cell::Cell};

use uuid::Uuid;
use waymeet_domain::{
    Decision, PartyId, Refusal, Time, UserId,
    account::{Account, AccountEvent},
    notice::Notice,
    party::{Party, PartyEvent},
};
use waymeet_projections::{
    stored::encode_event,
    world::{PARTY_VIEW, World},
};

use super::{
    keys::{Encrypted, Written, history_key},
    writes::{PlannedStream, Writes},
};
use crate::failure::Failure;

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

    fn push(&mut self, world: &World, event: &A::Event, now: Time) {
        A::evolve(&mut self.after, event, now);
        self.planned.events.push((encode_event(event), A::key_for(world, self.planned.stream, event)));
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
    /// Each with its state after the events so far.
    ledgers: Vec<(PlannedStream, Box<dyn Any>)>,
    /// A stopped view that the command has used, and so has taken for empty.
    stopped_view: Cell<Option<&'static str>>,
}

impl<'w> Draft<'w> {
    pub(super) fn new(world: &'w World, now: Time) -> Self {
        Self {
            world,
            now,
            accounts: Vec::new(),
            parties: Vec::new(),
            ledgers: Vec::new(),
            stopped_view: Cell::new(None),
        }
    }

    /// For a command that reads the view through [`Self::world`]. The other methods say so themselves.
    pub fn rely_on(&self, view: &'static str) {
        if self.world.ensure_running(view).is_err() {
            self.stopped_view.set(Some(view));
        }
    }

    pub(super) fn ensure_views_run(&self) -> Result<(), Failure> {
        self.stopped_view.get().map_or(Ok(()), |view| Err(Failure::ViewStopped(view.into())))
    }

    pub fn account(&self, user: UserId) -> Result<&'w Account, Refusal> {
        Ok(&self.world.people.get(user).ok_or(Refusal::NotFound("account"))?.account)
    }

    pub fn party(&self, party: PartyId) -> Result<&'w Party, Refusal> {
        self.rely_on(PARTY_VIEW);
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
        let (world, now, staged) = (self.world, self.now, self.staged_account(user));
        events.into_iter().for_each(|event| staged.push(world, &event, now));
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
        self.rely_on(PARTY_VIEW);
        let staged = Staged::find_or_add(
            &mut self.parties,
            party.0,
            self.world.parties.get(party).map(|entry| (&entry.party, entry.version)),
        );
        let mut notices = Vec::new();
        for event in events {
            notices.extend(staged.after.iter().flat_map(|party| party.notices_for(&event)));
            staged.push(self.world, &event, self.now);
        }
        notices.into_iter().for_each(|(user, notice)| self.notify(user, &notice));
    }

    /// The party as this command has left it so far.
    pub fn party_so_far(&self, party: PartyId) -> Option<&Party> {
        match self.parties.iter().find(|staged| staged.planned.stream == party.0) {
            Some(staged) => staged.after.as_ref(),
            None => self.party(party).ok(),
        }
    }

    /// Someone who has been erased is told nothing.
    pub fn notify(&mut self, user: UserId, notice: &Notice) {
        if let Ok(account) = self.account(user) {
            self.write_account(user, account.notify(notice, self.now));
        }
    }

    /// The ledger as this command has left it so far.
    pub fn ledger<L: Written>(&self, owner: impl Into<Uuid>) -> &L {
        self.rely_on(L::VIEW);
        let owner = owner.into();
        let staged = self.ledgers.iter().find(|(planned, _)| planned.stream == L::stream(owner));
        staged.and_then(|(_, state)| state.downcast_ref()).unwrap_or(self.world.ledger(owner))
    }

    pub fn write<L: Written>(&mut self, owner: impl Into<Uuid>, events: impl IntoIterator<Item = L::Event>) {
        let (owner, mut events) = (owner.into(), events.into_iter().peekable());
        if events.peek().is_none() {
            return;
        }
        self.rely_on(L::VIEW);
        let stream = L::stream(owner);
        if self.ledgers.iter().all(|(planned, _)| planned.stream != stream) {
            let entry = L::shelf(self.world).entry(owner);
            let planned = PlannedStream { stream, version: entry.version, events: Vec::new() };
            self.ledgers.push((planned, Box::new(entry.state.clone())));
        }
        let mut staged = self.ledgers.iter_mut().filter(|(planned, _)| planned.stream == stream);
        let Some((planned, state)) =
            staged.find_map(|(planned, state)| Some((planned, state.downcast_mut::<L>()?)))
        else {
            return;
        };
        for event in events {
            state.apply(&event, self.now);
            let key = if L::is_history(&event) { history_key(self.world, owner) } else { owner };
            planned.events.push((encode_event(&event), L::IS_PERSONAL.then_some(key)));
        }
    }

    /// Decides on the ledger as this command has left it so far.
    pub fn change<L: Written>(
        &mut self,
        owner: impl Into<Uuid>,
        decide: impl FnOnce(&L, Time) -> Decision<L::Event>,
    ) -> Result<(), Refusal> {
        let owner = owner.into();
        let events = decide(self.ledger(owner), self.now)?;
        self.write::<L>(owner, events);
        Ok(())
    }

    pub(super) fn finish(self) -> Writes {
        let mut writes = Writes { at: self.now, ..Writes::default() };
        self.accounts.into_iter().for_each(|staged| staged.add_to(&mut writes));
        self.parties.into_iter().for_each(|staged| staged.add_to(&mut writes));
        writes.streams.extend(self.ledgers.into_iter().map(|(planned, _)| planned));
        writes
    }
}
