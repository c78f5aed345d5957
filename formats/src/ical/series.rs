//! The VEVENTs that share a UID, as one series.

use std::collections::{HashMap, hash_map::Entry};

use waymeet_domain::calendar::diary::{Budget, Imported, Instance, MAX_TITLE_CHARS, Repeat, Series};

use super::{
    Problem, Problems,
    components::Component,
    event::{EventReader, Fault, MAX_PERIODS},
    values,
    zones::Zones,
};

/// For counting out the COUNT of every rule in a file.
const MAX_STEPS: usize = 5_000_000;

struct Assembly<'a, 'z> {
    zones: &'a mut Zones<'z>,
    problems: &'a mut Problems,
    budget: Budget,
    periods_left: usize,
}

fn is_cancelled(event: &Component) -> bool {
    event
        .first("STATUS")
        .is_some_and(|line| ["CANCELLED", "CANCELED"].contains(&&*line.value.to_ascii_uppercase()))
}

fn sequence(event: &Component) -> i64 {
    event.first("SEQUENCE").and_then(|line| line.value.parse().ok()).unwrap_or(0)
}

/// In the order of the file.
pub fn assemble(events: &[Component], zones: &mut Zones<'_>, problems: &mut Problems) -> Vec<Imported> {
    let mut groups: Vec<(Option<String>, Vec<&Component>)> = vec![];
    let mut places = HashMap::new();
    for event in events {
        let uid = event.text("UID");
        let place = match uid.clone().map(|uid| places.entry(uid)) {
            Some(Entry::Occupied(known)) => *known.get(),
            Some(Entry::Vacant(new)) => *new.insert(groups.len()),
            None => groups.len(),
        };
        match groups.get_mut(place) {
            Some((_, group)) => group.push(event),
            None => groups.push((uid, vec![event])),
        }
    }
    let mut assembly =
        Assembly { zones, problems, budget: Budget::new(MAX_STEPS), periods_left: MAX_PERIODS };
    groups.into_iter().filter_map(|(uid, group)| assembly.imported(uid, group)).collect()
}

impl<'z> Assembly<'_, 'z> {
    fn imported(&mut self, uid: Option<String>, mut group: Vec<&Component>) -> Option<Imported> {
        // The latest revision is applied last.
        group.sort_by_cached_key(|event| sequence(event));
        let (changes, mut mains): (Vec<_>, Vec<_>) =
            group.into_iter().partition(|event| event.first("RECURRENCE-ID").is_some());
        let main = mains.pop();
        let revision = |event: &Component| (sequence(event), event.text("DTSTART"));
        let kept = main.map(revision).unwrap_or_default();
        let is_rival = |other: &&Component| sequence(other) == kept.0 && revision(other) != kept;
        for rival in mains.into_iter().filter(is_rival) {
            self.report(
                rival,
                (rival.line, "a later event has the same UID, and replaces this one".into()),
                true,
            );
        }
        if main.is_some_and(is_cancelled) {
            return uid.map(|uid| Imported::Cancelled { uid });
        }
        if main.is_none() && changes.iter().all(|change| is_cancelled(change)) {
            // Without the series, a cancelled occurrence says nothing about the rest of it.
            return None;
        }
        match self.series(main, &changes) {
            Some(series) => Some(Imported::Event { uid, series: Box::new(series) }),
            None => uid.map(|uid| Imported::Unreadable { uid }),
        }
    }

    fn series(&mut self, main: Option<&Component>, changes: &[&Component]) -> Option<Series> {
        let lead = main.or_else(|| changes.iter().copied().find(|change| !is_cancelled(change)))?;
        let (first, mut repeat) = self.read(lead, |reader| {
            let first = reader.instance()?;
            let repeat = if main.is_some() { reader.repeat(&first)? } else { None };
            Ok((first, repeat))
        })?;
        for change in changes {
            let repeat = repeat.get_or_insert_default();
            self.read(change, |reader| apply_change(reader, &first, repeat));
        }
        if let Some(repeat) = repeat.as_mut().filter(|_| main.is_none()) {
            // Someone who is invited to single occurrences gets only those, so the start is no slot.
            let start = first.span.start();
            repeat.skipped.extend((!repeat.overrides.contains_key(&start)).then_some(start));
        }
        Series::new(first.details, first.span, repeat, &self.budget)
            .map_err(|invalid| self.report(lead, (lead.line, format!("its {invalid}")), true))
            .ok()
    }

    fn read<T>(
        &mut self,
        event: &Component,
        read: impl FnOnce(&mut EventReader<'_, 'z>) -> Result<T, Fault>,
    ) -> Option<T> {
        let mut reader = EventReader {
            event,
            zones: self.zones,
            notes: vec![],
            budget: &self.budget,
            periods_left: &mut self.periods_left,
        };
        let result = read(&mut reader);
        for note in reader.notes.into_iter().filter(|_| result.is_ok()) {
            self.report(event, note, false);
        }
        result.map_err(|fault| self.report(event, fault, true)).ok()
    }

    fn report(&mut self, event: &Component, (line, cause): Fault, skipped: bool) {
        let summary = event
            .text("SUMMARY")
            .map(|title| values::clipped(&values::one_line(&title, " "), MAX_TITLE_CHARS));
        self.problems.add(Problem { line, summary, cause, skipped });
    }
}

fn apply_change(
    reader: &mut EventReader<'_, '_>,
    first: &Instance,
    repeat: &mut Repeat,
) -> Result<(), Fault> {
    let event = reader.event;
    let Some(line) = event.first("RECURRENCE-ID") else { return Ok(()) };
    let slot = reader.moment(line, &line.value)?.slot_in(first.span);
    let is_onward = line.has_parameter("RANGE", "THISANDFUTURE");
    if is_cancelled(event) {
        if is_onward {
            repeat.end_before(slot, first.span.start(), reader.budget);
        }
        repeat.skipped.insert(slot);
        return Ok(());
    }
    let mut instance = reader.instance()?;
    if event.first("SUMMARY").is_none() {
        instance.details.title.clone_from(&first.details.title);
    }
    if is_onward && (repeat.rule.is_some() || !repeat.added.is_empty()) {
        instance.span = instance.span.on_clock_of(first.span);
        repeat.onward.insert(slot, instance);
    } else {
        repeat.overrides.insert(slot, instance);
    }
    Ok(())
}
