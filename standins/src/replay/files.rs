//! Plain files: GTFS, GTFS-Realtime, GBFS and CSV.

use std::hash::{DefaultHasher, Hash, Hasher};

use actix_web::HttpResponse;
use serde_json::Value;

use super::{Failure, Replay, SeenRequest, state::State};
use crate::loopback::status;

impl State {
    pub(super) fn file(&mut self, request: &SeenRequest) -> HttpResponse {
        let name = &request.name;
        if name.starts_with("keyed/") && request.header("x-api-key") != Replay::KEY
            || name.starts_with("signed/") && request.parameter("signature") != self.token()
        {
            return Failure::RefusedKey.response(name);
        }
        if let Some(folder) = name.strip_suffix("gbfs.json") {
            let folder = format!("{}/{folder}", self.origin);
            return self.adapted(name, |index| relink(index, &folder));
        }
        let Some(body) = self.body(name) else { return status(404).finish() };
        let mut hasher = DefaultHasher::new();
        body.hash(&mut hasher);
        let etag = format!("\"{:x}\"", hasher.finish());
        if request.header("if-none-match") == etag {
            return status(304).finish();
        }
        status(200).insert_header(("etag", etag)).body(body)
    }
}

/// Points every listed file at `NAME.json` beside the index, so that no recorded address is ever called.
fn relink(value: &mut Value, folder: &str) {
    match value {
        Value::Object(fields) => {
            if fields.contains_key("url") {
                let name = fields.get("name").and_then(Value::as_str).unwrap_or_default();
                fields.insert("url".to_owned(), format!("{folder}{name}.json").into());
            }
            fields.values_mut().for_each(|value| relink(value, folder));
        }
        Value::Array(values) => values.iter_mut().for_each(|value| relink(value, folder)),
        _ => {}
    }
}
