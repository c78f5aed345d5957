//! A full calendar for one visitor, an invitation from another, and tickets to buy.

use chrono::{Datelike, NaiveDate, TimeDelta, Weekday};
use serde_json::{Value, json};
use uuid::Uuid;
use waymeet_client::{Api, Method};
use waymeet_domain::{
    Point, Time, UserId,
    calendar::{
        diary::instant,
        habits::{Day, Habits},
    },
};
use waymeet_town::{CAFE, CAMPUS, CINEMA, Corner, HOME, OFFICE, PARK, RIVERSIDE, TIME_ZONE};

use super::{address_of, landmark, send};
use crate::{app::App, calendar::Owner, commands};

const PAST_DAYS: i64 = 14;

/// The title, the place, the first and last minute of the day, the purpose, and the rule.
type Regular = (&'static str, Corner, (i64, i64), &'static str, &'static str);
const WEEK: [Regular; 6] = [
    ("Stand-up", OFFICE, (540, 570), "work", "FREQ=DAILY"),
    ("Design review", OFFICE, (660, 750), "work", "FREQ=DAILY"),
    ("Coffee with Dara", CAFE, (870, 915), "personal", "FREQ=DAILY"),
    ("Italian class", CAMPUS, (990, 1_050), "personal", "FREQ=DAILY"),
    ("Film club", CINEMA, (1_200, 1_320), "personal", "FREQ=WEEKLY;BYDAY=MO,WE,FR,SU"),
    ("Evening run", PARK, (1_140, 1_185), "personal", "FREQ=WEEKLY;BYDAY=TU,SA"),
];

fn at(date: NaiveDate, minute: i64) -> Time {
    instant(date.and_time(Default::default()) + TimeDelta::minutes(minute), TIME_ZONE)
}

/// Its id follows from `key`, so creating it again on a later start changes nothing.
fn appointment(key: &str, title: &str, location: Value, date: NaiveDate, (start, end): (i64, i64)) -> Value {
    let id = Uuid::new_v5(&Uuid::NAMESPACE_URL, format!("waymeet:demo:{key}").as_bytes());
    json!({ "id": id, "title": title, "location": location, "start": at(date, start), "end": at(date, end), "confirm": true })
}

async fn fill_week(person: &Api, today: NaiveDate) -> anyhow::Result<()> {
    if person.get("/me/breaks").await?["items"] == json!([]) {
        let lunch = json!({ "name": "Lunch", "from": "12:00", "to": "14:00", "preferred_min": 60, "minimum_min": 30 });
        send(person, Method::PUT, "/me/breaks", json!([lunch])).await?;
        let modes = json!({ "modes": ["transit", "walk", "bike", "taxi"], "last_resorts": ["taxi"], "vehicles": ["bike"] });
        send(person, Method::PUT, "/me/plan-preferences", modes).await?;
    }
    let monday = (today - TimeDelta::days(PAST_DAYS)).week(Weekday::Mon).first_day();
    for (title, place, minutes, purpose, rule) in WEEK {
        let first = if rule.contains("TU") { monday + TimeDelta::days(1) } else { monday };
        let mut regular = appointment(title, title, landmark(place), first, minutes);
        (regular["purpose"], regular["rule"]) = (purpose.into(), rule.into());
        person.post("/appointments", regular).await?;
    }
    let Point { lat, lon } = HOME.point().offset(150_000.0, 40_000.0);
    let next_week = today.week(Weekday::Mon).first_day() + TimeDelta::days(10);
    let hall = json!({ "name": "Northport Congress Hall", "lat": lat, "lon": lon });
    let key = format!("forum {}", next_week.num_days_from_ce());
    person
        .post("/appointments", appointment(&key, "Mobility forum", hall, next_week, (1_260, 1_350)))
        .await?;
    Ok(())
}

async fn invite(host: &Api, guest: &str, today: NaiveDate) -> anyhow::Result<()> {
    let saturday = today.week(Weekday::Sat).first_day();
    let mut games = appointment("games", "Board games", landmark(RIVERSIDE), saturday, (1_245, 1_335));
    games["rule"] = "FREQ=WEEKLY".into();
    let path = format!(
        "/appointments/{}/guests",
        host.post("/appointments", games).await?["id"].as_str().unwrap_or_default()
    );
    super::shrug(host.post(&path, json!({ "emails": [address_of(guest)] })).await);
    Ok(())
}

async fn stock_catalogue(manager: &Api) -> anyhow::Result<()> {
    let catalogue = manager.get("/ticket-catalogue").await?;
    if catalogue["operators"] != json!([]) {
        return Ok(());
    }
    let local = json!({ "name": "Wayford Transport", "agencies": catalogue["agencies"], "checkout_url": "https://tickets.wayford.example" });
    let operator = manager.post("/ticket-operators", local).await?["id"].take();
    let tickets = [
        ("Single", 1.7, json!({ "kind": "minutes", "minutes": 75 })),
        ("Day pass", 4.5, json!({ "kind": "days", "days": 1 })),
        ("Week pass", 16.0, json!({ "kind": "days", "days": 7 })),
    ];
    for (name, amount, validity) in tickets {
        let price = json!({ "amount": amount, "currency": "EUR" });
        manager
            .post(
                "/ticket-types",
                json!({ "operator_id": operator, "name": name, "price": price, "validity": validity }),
            )
            .await?;
    }
    for (name, kind) in [("Northern Rail", "train"), ("Northport Rooms", "lodging")] {
        manager
            .post(
                "/ticket-operators",
                json!({ "name": name, "kind": kind, "checkout_url": format!("https://{kind}.example") }),
            )
            .await?;
    }
    Ok(())
}

pub async fn prepare(person: &Api, username: &str, manager: &Api, now: Time) -> anyhow::Result<()> {
    let today = now.with_timezone(&TIME_ZONE).date_naive();
    fill_week(person, today).await?;
    invite(manager, username, today).await?;
    stock_catalogue(manager).await
}

/// The API cannot write in the past, so this goes round it.
pub async fn remember_habits(app: &App, user: UserId) -> anyhow::Result<()> {
    let owner = Owner::of(app, user)?;
    if owner.habits.version > 0 {
        return Ok(());
    }
    let today = owner.calendar().today();
    let (first, last) = (today - TimeDelta::days(PAST_DAYS), today - TimeDelta::days(1));
    let (_, days) = owner.plan(app, move |calendar, around| calendar.agenda(first, last, around)).await??;
    let switched_on = commands::act(app, |draft| {
        draft.now = at(first, 0);
        Ok(draft.change(user, |habits: &Habits, _| Ok(habits.switch(true)))?)
    });
    switched_on.await?;
    for plan in days.into_iter().map(|day| day.plan) {
        let lateness = |due: Time| TimeDelta::minutes(due.timestamp() / 1_800 % 13 - 9);
        let day = Day::of(&plan, |id| plan.trip(id)?.due.map(|due| due + lateness(due)));
        let recorded = commands::act(app, |draft| {
            draft.now = at(plan.date + TimeDelta::days(1), 360).min(draft.now);
            Ok(draft.change(user, |habits: &Habits, now| {
                habits.record(plan.date, day.clone(), now, owner.zone)
            })?)
        });
        recorded.await?;
    }
    Ok(())
}
