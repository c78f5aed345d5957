//! Puts a day's plan together.

use chrono::TimeDelta;

use super::{
    Day, DayPlan, Parked, Pick, PinProblem, Planning, Problem, Reason, Surroundings, Trip, TripId,
    TripOption, Warning,
    breaks::{self, Window},
    candidates::{Candidate, Finder, Slot},
    clock::{Span, length_s, overlap_s},
    needs::{Need, Needs},
    preferences::is_own_vehicle,
    progress::Progress,
    schedule::Schedule,
    scoring, search, ways,
};

const MAX_ALTERNATIVES: usize = 5;

/// Breaks and overlaps only, for a day too far off to route. It is not for recording.
pub fn outline(day: &Day, planning: &Planning) -> DayPlan {
    assemble(day, planning, Schedule::of(day, planning), Vec::new(), day.digest(planning))
}

pub fn plan_day(day: &Day, planning: &Planning, around: &impl Surroundings) -> DayPlan {
    let digest = day.digest(planning);
    let mut schedule = Schedule::of(day, planning);
    let progress = Progress::of(day, &schedule, digest);
    let mut needs = Needs::of(day, planning, &schedule, &progress);
    let windows = breaks::windows(planning.breaks(), day.date, day.zone, &busy(&schedule, &progress.kept));
    let finder = Finder { day, planning, windows: &windows, around };
    let slots = finder.slots(std::mem::take(&mut needs.trips));
    let picks = search::best(&slots, &needs, &windows);

    let mut trips = progress.kept;
    let mut parked = needs.parked.clone();
    for (slot, pick) in slots.iter().zip(picks) {
        search::drive(&mut parked, &slot.need.drives);
        let mut trip = finder.trip(slot, pick.and_then(|index| slot.candidates.get(index)), &parked, &needs);
        trip.missed = progress.missed.filter(|(id, _)| *id == trip.id).map(|(_, leave_by)| leave_by);
        parked.clone_from(&trip.parked);
        trips.push(trip);
    }
    search::drive(&mut parked, &needs.last_drives);

    let problems: Vec<_> = trips.iter().flat_map(|trip| problems(trip, planning, &schedule)).collect();
    schedule.problems.extend(problems);
    if !trips.is_empty() {
        schedule.problems.extend(needs.stranded(&parked).map(|vehicle| Problem::VehicleStranded { vehicle }));
    }
    parked.retain(|it| needs.is_away(it) && needs.is_with_owner(it));
    DayPlan { overnight: parked, ..assemble(day, planning, schedule, trips, digest) }
}

fn busy(schedule: &Schedule, trips: &[Trip]) -> Vec<Span> {
    schedule.busy.iter().cloned().chain(trips.iter().filter_map(Trip::span)).collect()
}

fn assemble(day: &Day, planning: &Planning, schedule: Schedule, trips: Vec<Trip>, digest: u64) -> DayPlan {
    let Day { date, zone, .. } = *day;
    let windows = breaks::windows(planning.breaks(), date, zone, &busy(&schedule, &trips));
    let (breaks, break_problems): (Vec<_>, Vec<_>) = windows.iter().map(Window::place).unzip();
    let problems = schedule.problems.into_iter().chain(break_problems.into_iter().flatten());
    DayPlan {
        date,
        zone,
        digest,
        entries: schedule.entries,
        trips,
        breaks: breaks.into_iter().flatten().collect(),
        warnings: problems.map(|problem| Warning { date, problem }).collect(),
        overnight: Vec::new(),
    }
}

fn problems(trip: &Trip, planning: &Planning, schedule: &Schedule) -> impl Iterator<Item = Problem> {
    let after = trip.from.occurrence;
    let timing = match (trip.id, trip.span()) {
        (TripId::Home, None) => Some(Problem::NoWayHome { after }),
        (TripId::Home, Some(_)) => None,
        (TripId::To(occurrence), None) => Some(Problem::Unreachable { occurrence, after, late_s: None }),
        (TripId::To(occurrence), Some(_)) if trip.late_s() > 0 => {
            Some(Problem::Unreachable { occurrence, after, late_s: Some(trip.late_s()) })
        }
        (TripId::To(occurrence), Some(span)) => {
            let stop = schedule.followed.iter().find(|stop| stop.occurrence.id == occurrence);
            let short_s = stop.and_then(|stop| {
                let early_min = planning.tag(stop.occurrence.details.tag.as_deref())?.early_min?;
                Some(length_s(&(stop.span.start - TimeDelta::minutes(early_min.into())..span.end)))
            });
            short_s.filter(|&short_s| short_s > 0).map(|short_s| Problem::NotEarly { occurrence, short_s })
        }
    };
    timing.into_iter().chain(trip.pin_problem.map(|why| Problem::PinBroken { trip: trip.id, why }))
}

impl<'a, S: Surroundings> Finder<'a, S> {
    /// The weighed candidates of every trip, such that none overlaps any of the next trip's.
    pub(super) fn slots(&self, needs: Vec<Need<'a>>) -> Vec<Slot<'a>> {
        let mut slots = Vec::<Slot>::new();
        for mut need in needs {
            if let Some(before) = slots.last_mut() {
                // Someone can be so late that they arrive after the appointment has ended.
                let eligible = || before.candidates.iter().filter(|it| before.is_eligible(it));
                let surely = eligible().filter(|it| !is_own_vehicle(it.way.mode)).map(|it| it.span.end).min();
                let by_own = |mode| eligible().filter(|it| it.way.mode == mode).map(|it| it.span.end).min();
                let arrival = surely.or(eligible().filter_map(|it| by_own(it.way.mode)).max());
                need.earliest = need.earliest.max(before.need.earliest).max(arrival.unwrap_or(need.earliest));
                before.candidates.retain(|it| it.span.end <= need.earliest);
            }
            slots.push(self.fill(need));
        }
        scoring::weigh(&mut slots, self.planning.preferences(), self.around);
        slots
    }

    fn trip(&self, slot: &Slot, chosen: Option<&Candidate>, before: &[Parked], needs: &Needs) -> Trip {
        let mut parked = before.to_vec();
        let has_vehicle = chosen.is_none_or(|it| search::ride(&mut parked, slot, it.way.mode));
        let pick = match slot.choice.filter(|choice| chosen.is_some_and(|it| it.way.id == choice.option.id)) {
            Some(choice) if choice.pinned => Pick::Pinned,
            Some(_) => Pick::Chosen,
            None => Pick::Suggested,
        };
        let explained = |candidate: &Candidate| {
            let mut option = self.option(slot, candidate, before);
            option.reasons.extend(self.reasons_of_the_day(slot, candidate, before, needs));
            if option.reasons.iter().all(|reason| reason.discourages()) && pick == Pick::Suggested {
                option.reasons.insert(0, Reason::BestOverall);
            }
            option
        };
        let straight = |candidate| {
            let mut option = self.option(slot, candidate, before);
            ways::straighten(&mut option.itinerary);
            option
        };
        let Need { id, from, to, due, .. } = &slot.need;
        Trip {
            id: *id,
            from: from.clone(),
            to: to.clone(),
            due: *due,
            chosen: chosen.map(explained),
            alternatives: self.alternatives(slot, chosen).into_iter().map(straight).collect(),
            pick,
            pin_problem: chosen
                .and_then(|it| it.pin_problem)
                .or((!has_vehicle).then_some(PinProblem::VehicleElsewhere)),
            missed: None,
            parked,
        }
    }

    /// Each other way at its best time. When there are too many, every mode is kept before a second of any,
    /// and so is the last plan's, which tells why the plan changed.
    fn alternatives<'s>(&self, slot: &'s Slot, chosen: Option<&Candidate>) -> Vec<&'s Candidate> {
        let former = self.day.previous.and_then(|plan| plan.trip(slot.need.id)?.chosen.as_ref());
        let mut ranked: Vec<_> = slot.candidates.iter().collect();
        ranked.sort_by_key(|it| it.penalty);
        let mut others = Vec::<(Option<usize>, &Candidate)>::new();
        for candidate in ranked {
            let listed = || others.iter().map(|(_, it)| &it.way).chain(chosen.map(|it| &it.way));
            if !listed().any(|way| way.id == candidate.way.id) {
                let of_its_mode = listed().filter(|way| way.mode == candidate.way.mode).count();
                let is_former = former.is_some_and(|option| option.id == candidate.way.id);
                others.push(((!is_former).then_some(of_its_mode), candidate));
            }
        }
        others.sort_by_key(|(order, _)| *order);
        others.truncate(MAX_ALTERNATIVES);
        others.sort_by_key(|(_, it)| it.penalty);
        others.into_iter().map(|(_, it)| it).collect()
    }

    fn option(&self, slot: &Slot, candidate: &Candidate, parked: &[Parked]) -> TripOption {
        let way = &candidate.way;
        let mut reasons = scoring::reasons(slot, candidate, self.planning.preferences(), self.around);
        if !search::ride(&mut parked.to_vec(), slot, way.mode) {
            reasons.push(Reason::VehicleElsewhere);
        }
        TripOption {
            id: way.id.clone(),
            mode: way.mode,
            itinerary: way.leaving_at(candidate.span.start),
            cost: way.cost.clone(),
            co2_g: way.co2_g,
            reasons,
        }
    }

    /// Why the whole day favours this candidate, where the trip alone might not.
    fn reasons_of_the_day(
        &self,
        slot: &Slot,
        chosen: &Candidate,
        parked: &[Parked],
        needs: &Needs,
    ) -> Vec<Reason> {
        let usable =
            |it: &&Candidate| slot.is_eligible(it) && search::ride(&mut parked.to_vec(), slot, it.way.mode);
        let better = slot
            .candidates
            .iter()
            .filter(usable)
            .min_by_key(|it| it.penalty)
            .filter(|it| it.penalty < chosen.penalty);
        let vehicle = parked.iter().find(|it| it.vehicle == chosen.way.mode);
        let brings = vehicle.is_some_and(|it| needs.is_away(it));
        let for_vehicle = vehicle.is_some() && better.is_some_and(|it| it.way.mode != chosen.way.mode);
        let in_a_break =
            |it: &Candidate| self.windows.iter().any(|window| overlap_s(&window.span, &it.span) > 0);
        let facts = [
            (Reason::BringsVehicle, brings),
            (Reason::VehicleNeededLater, for_vehicle && !brings && !better.is_some_and(in_a_break)),
            (Reason::SavesBreak, !(for_vehicle && brings) && better.is_some_and(in_a_break)),
        ];
        facts.into_iter().filter_map(|(reason, holds)| holds.then_some(reason)).collect()
    }
}
