//! What becomes of a record that this version cannot read: its view stops, and the others go on.
//!
//! The record may have taken a right away, so a stopped view is emptied and not left as it was. While any is
//! stopped no snapshot is saved, so a version that can read the record starts from before it.

use super::{Change, Shelves, World};
use crate::{Error, Unreadable, tracking::days};

pub const PARTY_VIEW: &str = "party";
/// It says who everyone is, so nothing can go on without it.
const ACCOUNT_VIEW: &str = "account";

impl World {
    /// A ledger's view is named by the prefix of its events' kinds.
    pub fn ensure_running(&self, view: &str) -> Result<(), Error> {
        self.stops.get(view).map_or(Ok(()), |record| Err(record.clone().into()))
    }

    /// Each view, and whether it has stopped. Those of a newer version are among them once they have.
    pub fn views(&self) -> impl Iterator<Item = (&str, bool)> {
        let known = [PARTY_VIEW, days::VIEW].into_iter().chain(Shelves::VIEWS.iter().copied());
        let running = known.filter(|view| !self.stops.contains_key(*view)).map(|view| (view, false));
        running.chain(self.stops.keys().map(|view| (view.as_str(), true)))
    }

    pub(crate) fn ensure_whole(&self) -> Result<(), Error> {
        self.stops.keys().try_for_each(|view| self.ensure_running(view))
    }

    pub(super) fn has_stopped_reading(&self, kind: &str) -> bool {
        kind.split('.').next().is_some_and(|view| self.stops.contains_key(view))
    }

    pub(super) fn stop_at(&mut self, record: Unreadable, changes: &mut Vec<Change>) -> Result<(), Error> {
        match record.view.as_str() {
            ACCOUNT_VIEW => return Err(record.into()),
            view if self.stops.contains_key(view) => return Ok(()),
            PARTY_VIEW => changes.extend(std::mem::take(&mut self.parties).iter().map(|entry| {
                let members = entry.party.members.iter().map(|member| member.user).collect();
                Change::PartyErased { party: entry.party.id, members }
            })),
            view => self.shelves.empty(view),
        }
        tracing::error!(view = record.view, error = %record, "a view has stopped");
        self.stops.insert(record.view.clone(), record);
        Ok(())
    }
}
