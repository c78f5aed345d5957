//! Reading back where vehicles were and who waited for them.

use std::ops::Range;

use uuid::Uuid;
use waymeet_domain::{
    Time,
    bus::{
        VehicleReport,
        operations::{Demand, DemandEvent},
    },
};
use waymeet_eventlog::{Log, SampleCursor, SampleQuery};

use crate::{
    Error,
    stored::{StoredEvent, VEHICLES, decode_event, decode_report},
    world::{Kept, LedgerEvent},
};

const PAGE: usize = 5_000;

/// Vehicles' reports in time order, a page at a time.
pub struct Reports {
    log: Log,
    during: Range<Time>,
    /// `None` after the last page.
    after: Option<Option<SampleCursor>>,
}

impl Reports {
    pub fn new(log: &Log, during: Range<Time>) -> Self {
        Self { log: log.clone(), during, after: Some(None) }
    }

    pub async fn next_page(&mut self) -> Result<Option<Vec<VehicleReport>>, Error> {
        let Some(after) = self.after else { return Ok(None) };
        let query =
            SampleQuery { stream: VEHICLES, during: self.during.clone(), kind: None, after, limit: PAGE };
        let page = self.log.samples(&query).await?;
        self.after = page.last().filter(|_| page.len() == PAGE).map(|last| Some((last.at, last.source)));
        Ok(Some(page.iter().map(decode_report).collect::<Result<_, _>>()?))
    }
}

/// One route's, oldest first.
pub async fn demand_events(
    log: &Log,
    owner: Uuid,
    during: Range<Time>,
    limit: usize,
) -> Result<Vec<(Time, DemandEvent)>, Error> {
    let mut events = Vec::new();
    for stored in log.public_events(Demand::stream(owner), during, limit).await? {
        if let StoredEvent::Ledger(_, LedgerEvent::Demand(Some(event))) = decode_event(&stored)? {
            events.push((stored.recorded_at, *event));
        }
    }
    Ok(events)
}
