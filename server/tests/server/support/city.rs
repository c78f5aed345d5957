//! Nodes that read outside feeds, and those who look after them.

use std::{fmt::Write, fs, sync::Arc};

use tempfile::TempDir;

use super::*;

/// Writes the settings file that a node started in `dir` reads, and gives its path.
pub fn configure_feeds(dir: &Path, feeds: &[Value]) -> String {
    let mut text = String::new();
    for feed in feeds {
        text.push_str("[[feeds]]\n");
        feed.as_object().unwrap().iter().for_each(|(key, value)| writeln!(text, "{key} = {value}").unwrap());
    }
    let path = dir.join("waymeet.toml");
    fs::write(&path, text).unwrap();
    path.display().to_string()
}

/// The same part of each item of an array, by a JSON pointer.
#[track_caller]
pub fn column(items: &Value, pointer: &str) -> Value {
    items.as_array().unwrap().iter().map(|item| item.pointer(pointer).cloned().unwrap_or_default()).collect()
}

impl Node {
    pub fn with_feeds(feeds: &[Value], flags: &[&str]) -> Self {
        let dir = Arc::new(TempDir::new().unwrap());
        configure_feeds(dir.path(), feeds);
        Self::start_in(dir, &[&["serve", "--no-rate-limits"], flags].concat())
    }

    /// For a node with a private Postgres. The role is their name too.
    pub async fn staff(&self, role: &str) -> Person {
        let person = self.person(role).await;
        self.grant(role, role);
        eventually(async || person.get("/me").await["roles"].as_array().unwrap().contains(&json!(role)))
            .await;
        person
    }
}

impl Person {
    pub async fn import_sites(&self, query: &str, sheet: &str) -> Reply {
        let request = self.api.request(Method::POST, &format!("/car-parks/import?{query}"));
        Reply::to(request.body(sheet.to_owned())).await.unwrap()
    }

    /// Asks until the answer is as wanted, and gives it.
    pub async fn get_when(&self, path: &str, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let mut answer = Value::Null;
        let asking = eventually(async || {
            answer = self.get(path).await;
            is_wanted(&answer)
        });
        let waited = tokio::time::timeout(PATIENCE / 2, asking).await;
        assert!(waited.is_ok(), "{path} stayed at {answer}");
        answer
    }

    pub async fn options(&self, search: Value) -> Value {
        self.post("/journeys/search", search).await["itineraries"].take()
    }

    pub async fn take(&self, option: &Value) -> Value {
        self.post("/me/journey", json!({ "option": option["option"] })).await
    }
}
