//! Putting the names of venues on the map.

use std::time::{Duration, Instant};

use waymeet_domain::{
    Ledger, Point,
    calendar::diary::{Candidate, Diary, DiaryEvent, judge},
};

use super::Owner;
use crate::{app::App, failure::Failure, planning::find_places, wire::stop::Suggestion};

/// A slow provider must not hold up other people's reminders. The remaining names get a later turn.
const LONGEST_TURN: Duration = Duration::from_secs(3);

/// Looks up as many as `limit` of the names that `diary` has no answer for, and applies the events that it gives.
pub async fn geocode(
    app: &App,
    owner: &Owner,
    diary: &mut Diary,
    limit: usize,
) -> Result<Vec<DiaryEvent>, Failure> {
    let names: Vec<_> = diary.unplaced().into_iter().take(limit).map(str::to_owned).collect();
    let candidate = |Suggestion { name, detail, point, .. }| Candidate {
        name,
        detail: Some(detail).filter(|detail| !detail.is_empty()),
        point: Point { lat: point.lat, lon: point.lon },
    };
    let (mut events, started) = (Vec::new(), Instant::now());
    for name in names.into_iter().take_while(|_| started.elapsed() < LONGEST_TURN) {
        let mut found = find_places(app, &name, owner.home, owner.language).await?;
        // Calendars write "Name, street, town", of which our map may know only the first part.
        if let (true, Some((first, _))) = (found.is_empty(), name.split_once(',')) {
            found = find_places(app, first, owner.home, owner.language).await?;
        }
        let verdict = judge(&name, found.into_iter().map(candidate).collect());
        // With no room for more places, the name stays off the map.
        for event in diary.record_geocoding(&name, verdict).unwrap_or_default() {
            diary.apply(&event, owner.now);
            events.push(event);
        }
    }
    Ok(events)
}
