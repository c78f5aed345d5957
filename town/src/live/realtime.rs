//! GTFS-Realtime. A trip keeps one delay from start to end, so predictions are steady.

use chrono::{Days, NaiveDate};
use waymeet_domain::Time;
use waymeet_formats::gtfs_realtime::{
    Alert, CAUSE_MAINTENANCE, EFFECT_SIGNIFICANT_DELAYS, EntitySelector, FeedEntity, FeedMessage,
    IN_TRANSIT_TO, Message, Position, STOPPED_AT, StopTimeEvent, StopTimeUpdate, TRIP_CANCELED,
    TranslatedString, Translation, TripDescriptor, TripUpdate, VehicleDescriptor, VehiclePosition,
};

use crate::chance;
use crate::transit::Kind;
use crate::transit::schedule::{DAYTIME, PATTERNS, Pattern, SHIFTS, clock, day_start};

/// The bus route that always runs four to six minutes late.
pub const LATE_ROUTE: &str = "21";
/// The line with a standing alert: the metro.
pub const ALERT_ROUTE: &str = "M";
/// The loop that the feed leaves out, since the demo runs its shuttles itself.
pub const CAMPUS_ROUTE: &str = "C";
/// A trip is announced this long before it starts.
const LOOK_AHEAD_S: i64 = 3600;
/// About one daytime bus in this many is cancelled.
const CANCELLED_ONE_IN: f64 = 40.0;

/// One `FeedMessage` with trip updates, vehicle positions and alerts. The metro has only its alert.
pub fn gtfs_realtime(now: Time) -> Vec<u8> {
    let mut entities =
        vec![FeedEntity { id: Some("metro-signals".into()), alert: Some(alert()), ..FeedEntity::default() }];
    // A service day begins and ends in the small hours, after midnight in UTC too.
    let today = now.date_naive();
    for date in [today.checked_sub_days(Days::new(1)), Some(today)].into_iter().flatten() {
        entities.extend(runs(date).filter_map(|run| run.entities(now.timestamp())).flatten());
    }
    FeedMessage::full(entities, now.timestamp().max(0).cast_unsigned()).encode_to_vec()
}

fn alert() -> Alert {
    let translated = |texts: [&str; 3]| {
        let pairs = texts.into_iter().zip(["en", "it", "zh"]);
        let translations =
            pairs.map(|(text, code)| Translation { text: Some(text.into()), language: Some(code.into()) });
        Some(TranslatedString { translation: translations.collect() })
    };
    Alert {
        informed_entity: vec![EntitySelector {
            route_id: Some(ALERT_ROUTE.into()),
            ..EntitySelector::default()
        }],
        cause: Some(CAUSE_MAINTENANCE),
        effect: Some(EFFECT_SIGNIFICANT_DELAYS),
        header_text: translated([
            "Signal repairs on the metro",
            "Lavori ai segnali della metro",
            "地铁信号检修",
        ]),
        description_text: translated([
            "Trains may be held between stations. Tram T1 serves most of the same places.",
            "I treni potrebbero fermarsi tra le stazioni. Il tram T1 serve quasi tutte le stesse zone.",
            "列车可能在区间临时停车。前往沿线大部分地点可改乘T1路有轨电车。",
        ]),
        ..Alert::default()
    }
}

/// One trip on one day.
struct Run {
    pattern: &'static Pattern,
    date: NaiveDate,
    start_s: u32,
    /// The Unix time at which the timetable has it start.
    due_at: i64,
}

fn runs(date: NaiveDate) -> impl Iterator<Item = Run> {
    let shifts = SHIFTS.iter().filter(move |shift| shift.runs_on(date));
    shifts.zip(std::iter::repeat(day_start(date).unwrap_or_default())).flat_map(move |(shift, day_start)| {
        PATTERNS
            .iter()
            .filter(|pattern| pattern.line.kind != Kind::Metro && pattern.line.id != CAMPUS_ROUTE)
            .flat_map(move |pattern| {
                let run =
                    move |start_s| Run { pattern, date, start_s, due_at: day_start + i64::from(start_s) };
                shift.starts(pattern.line).map(run)
            })
    })
}

impl Run {
    fn luck(&self, what: i64) -> f64 {
        let line = self.pattern.line.id.bytes().fold(0, |key, byte| key * 256 + i64::from(byte));
        chance(&[line, self.pattern.direction.into(), self.due_at, what])
    }

    fn delay_s(&self) -> i32 {
        let luck = self.luck(0);
        (if self.pattern.line.id == LATE_ROUTE {
            240.0 + 120.0 * luck
        } else {
            150.0 * (luck - 0.7).max(0.0)
        }) as i32
    }

    fn is_cancelled(&self) -> bool {
        let line = self.pattern.line;
        let is_liable = line.kind == Kind::Bus && line.id != LATE_ROUTE && DAYTIME.contains(&self.start_s);
        is_liable && self.luck(1) * CANCELLED_ONE_IN < 1.0
    }

    /// `None` when it is long before the trip, or after it.
    fn entities(&self, now: i64) -> Option<Vec<FeedEntity>> {
        let (pattern, delay) = (self.pattern, self.delay_s());
        let leaves_at = self.due_at + i64::from(delay);
        if !(self.due_at - LOOK_AHEAD_S..=leaves_at + i64::from(pattern.calls.last()?.arrive_s))
            .contains(&now)
        {
            return None;
        }
        let trip = TripDescriptor {
            trip_id: Some(pattern.trip_id(self.start_s)),
            start_time: Some(clock(self.start_s)),
            start_date: Some(self.date.format("%Y%m%d").to_string()),
            schedule_relationship: self.is_cancelled().then_some(TRIP_CANCELED),
            route_id: Some(pattern.line.id.into()),
            direction_id: Some(pattern.direction),
        };
        let mut update = TripUpdate { trip: Some(trip.clone()), ..TripUpdate::default() };
        let mut entities = Vec::new();
        if !self.is_cancelled() {
            let event = |after_s: u32| {
                Some(StopTimeEvent { delay: Some(delay), time: Some(leaves_at + i64::from(after_s)) })
            };
            update.stop_time_update.extend(pattern.calls.iter().zip(1..).map(|(call, sequence)| {
                StopTimeUpdate {
                    stop_sequence: Some(sequence),
                    arrival: event(call.arrive_s),
                    departure: event(call.depart_s),
                    stop_id: Some(call.stop_id.clone()),
                    schedule_relationship: None,
                }
            }));
            let vehicle =
                u32::try_from(now - leaves_at).ok().and_then(|gone_s| self.vehicle(&trip, gone_s, now));
            let id = Some(format!("vehicle-{}", trip.trip_id()));
            entities.extend(vehicle.map(|it| FeedEntity { id, vehicle: Some(it), ..FeedEntity::default() }));
        }
        let id = Some(format!("trip-{}-{}", trip.start_date(), trip.trip_id()));
        entities.push(FeedEntity { id, trip_update: Some(update), ..FeedEntity::default() });
        Some(entities)
    }

    fn vehicle(&self, trip: &TripDescriptor, gone_s: u32, now: i64) -> Option<VehiclePosition> {
        let calls = &self.pattern.calls;
        let index = calls.iter().position(|call| call.depart_s >= gone_s)?;
        let next = &calls[index];
        let (status, along_m) = match calls[..index].last().filter(|_| gone_s < next.arrive_s) {
            Some(last) => {
                let share = f64::from(gone_s - last.depart_s) / f64::from(next.arrive_s - last.depart_s);
                (IN_TRANSIT_TO, last.along_m + share * (next.along_m - last.along_m))
            }
            None => (STOPPED_AT, next.along_m),
        };
        Some(VehiclePosition {
            trip: Some(trip.clone()),
            position: Some(position(self.pattern, along_m)?),
            current_stop_sequence: Some(index as u32 + 1),
            current_status: Some(status),
            timestamp: Some(now.max(0).cast_unsigned()),
            stop_id: Some(next.stop_id.clone()),
            vehicle: Some(VehicleDescriptor { id: trip.trip_id.clone(), label: None }),
            occupancy_status: None,
        })
    }
}

fn position(pattern: &Pattern, along_m: f64) -> Option<Position> {
    let &[(from, from_m), (to, to_m)] = pattern.shape.array_windows().find(|[_, to]| to.1 >= along_m)?;
    let share = (along_m - from_m) / (to_m - from_m);
    let (north, east) = (to.lat - from.lat, to.lon - from.lon);
    Some(Position {
        latitude: Some((from.lat + share * north) as f32),
        longitude: Some((from.lon + share * east) as f32),
        bearing: Some((east * from.lat.to_radians().cos()).atan2(north).to_degrees().rem_euclid(360.0) as f32),
        speed: None,
    })
}
