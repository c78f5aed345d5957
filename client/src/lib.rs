//! A small client of the public API, for the demo, the load generator and the tests.

mod api;
mod socket;

pub use api::{Api, Reply};
pub use reqwest::Method;
pub use socket::Socket;
pub use tokio_tungstenite::tungstenite;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Http(#[from] reqwest::Error),
    #[error(transparent)]
    Socket(#[from] Box<tungstenite::Error>),
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    /// `code` is the problem document's, or the error frame's.
    #[error("refused: {detail} ({code})")]
    Refused { code: String, detail: String },
    #[error("the socket was closed with code {0:?}")]
    Closed(Option<u16>),
}

impl From<tungstenite::Error> for Error {
    fn from(error: tungstenite::Error) -> Self {
        Self::Socket(Box::new(error))
    }
}

impl Error {
    fn refused(answer: &serde_json::Value, detail_field: &str) -> Self {
        let text = |field: &str| answer[field].as_str().unwrap_or_default().to_owned();
        Self::Refused { code: text("code"), detail: text(detail_field) }
    }

    pub fn has_code(&self, wanted: &str) -> bool {
        matches!(self, Self::Refused { code, .. } if code == wanted)
    }
}
