//! Disruptions and crowded platforms.

use serde_json::Value;
use waymeet_domain::city::{
    Alert, Crowding, Effect, Item, ItemKind, Load, Reading, Target, Translated, Translation,
};
use waymeet_domain::{Language, Time};

use crate::FeedError;
use crate::city::json::{self, Lenient};
use crate::city::web::Web;

const LINES: [&str; 11] = ["BPL", "CCL", "CEL", "CGL", "DTL", "EWL", "NEL", "NSL", "PLRT", "SLRT", "TEL"];
const ALERT_PREFIX: &str = "train:";
const DISRUPTED: u32 = 2;
const MAX_STATIONS: usize = 200;
const MAX_MESSAGES: usize = 20;

pub async fn train_alerts(web: &Web, now: Time) -> Result<Reading, FeedError> {
    let answer = web.get_json(web.url("/TrainServiceAlerts", &[])).await?;
    let report = &answer["value"];
    let status = report["Status"].count().ok_or_else(|| FeedError::malformed("it has no Status"))?;
    let mut rows: Vec<_> = report["Message"].rows().iter().collect();
    rows.sort_by_key(|row| std::cmp::Reverse(row["CreatedDate"].as_str()));
    let messages: Vec<_> =
        rows.iter().filter_map(|row| json::message(row["Content"].as_str()?)).take(MAX_MESSAGES).collect();

    let segments = report["AffectedSegments"].rows().iter();
    let mut alerts: Vec<_> = segments.filter_map(|segment| disruption(segment, status, &messages)).collect();
    if alerts.is_empty() && !messages.is_empty() {
        alerts.push(Alert {
            id: format!("{ALERT_PREFIX}announcement"),
            title: in_each_language(|language| match language {
                Language::English => "Train service announcement".to_owned(),
                Language::SimplifiedChinese => "列车服务通告".to_owned(),
                Language::Italian => "Avviso sul servizio dei treni".to_owned(),
            }),
            message: Translated::plain(messages.join("\n\n")),
            ..Alert::default()
        });
    }
    let items = alerts.into_iter().map(Item::Alert).collect();
    Ok(Reading { id_prefix: ALERT_PREFIX, ..Reading::new(now, &[ItemKind::Alert], items) })
}

/// Stations count whatever the status says. A segment without any is a whole line, or one that has recovered.
fn disruption(segment: &Value, status: u32, messages: &[String]) -> Option<Alert> {
    let line = segment["Line"].text()?;
    let codes = segment["Stations"].as_str().unwrap_or_default().split(',').filter_map(json::name);
    let mut targets: Vec<_> =
        codes.take(MAX_STATIONS).map(|code| Target { stop_code: Some(code), ..Target::default() }).collect();
    let first_station = targets.first().and_then(|target| target.stop_code.clone()).unwrap_or_default();
    if targets.is_empty() {
        targets.push(
            (status == DISRUPTED).then(|| Target { line_name: Some(line.clone()), ..Target::default() })?,
        );
    }
    let message = messages.iter().find(|message| message.contains(&line)).or(messages.first());
    Some(Alert {
        id: format!(
            "{ALERT_PREFIX}{line}/{}/{first_station}",
            segment["Direction"].text().unwrap_or_default()
        ),
        title: in_each_language(|language| match language {
            Language::English => format!("{line}: train service disrupted"),
            Language::SimplifiedChinese => format!("{line}：列车服务受阻"),
            Language::Italian => format!("{line}: disagi al servizio dei treni"),
        }),
        message: message.map(Translated::plain).unwrap_or_default(),
        effect: Effect::ReducedService,
        targets,
        ..Alert::default()
    })
}

fn in_each_language(text: impl Fn(Language) -> String) -> Translated {
    Translated(
        Language::ALL
            .map(|language| Translation { language: Some(language.tag().to_owned()), text: text(language) })
            .into(),
    )
}

pub async fn crowding(web: &Web, now: Time) -> Result<Reading, FeedError> {
    let mut reading = Reading::new(now, &[ItemKind::Crowding], Vec::new());
    for line in LINES {
        match web.get_json(web.url("/PCDRealTime", &[("TrainLine", line)])).await {
            Ok(answer) => {
                reading.items.extend(answer.list("value")?.iter().filter_map(|row| platform(line, row)))
            }
            // A line that LTA has renamed must not take the others with it.
            Err(FeedError::Status { status: 400 | 404, .. }) if reading.notes.len() + 1 < LINES.len() => {
                reading.notes.push(format!("the provider does not know the line {line}"));
            }
            Err(error) => return Err(error),
        }
    }
    Ok(reading)
}

fn platform(line: &str, row: &Value) -> Option<Item> {
    let load = match row["CrowdLevel"].as_str()? {
        "l" => Load::Light,
        "m" => Load::Moderate,
        "h" => Load::Crowded,
        _ => return None,
    };
    Some(Item::Crowding(Crowding { station_code: row["Station"].text()?, line: line.to_owned(), load }))
}
