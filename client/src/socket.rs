use futures_util::{SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::net::TcpStream;
use tokio_tungstenite::{
    MaybeTlsStream, WebSocketStream, connect_async_with_config,
    tungstenite::{Message, protocol::WebSocketConfig},
};

use crate::Error;

/// The library's default of 128 KiB is far too much for ten thousand sockets.
const READ_BUFFER_BYTES: usize = 2_048;

pub struct Socket {
    /// For callers that want the frames themselves.
    pub stream: WebSocketStream<MaybeTlsStream<TcpStream>>,
}

impl Socket {
    /// Connects without saying hello.
    pub async fn open(origin: &str) -> Result<Self, Error> {
        let url = format!("{}/api/v1/ws", origin.replacen("http", "ws", 1));
        let config = WebSocketConfig::default().read_buffer_size(READ_BUFFER_BYTES);
        Ok(Self { stream: connect_async_with_config(url, Some(config), true).await?.0 })
    }

    pub async fn send(&mut self, message: &Value) -> Result<(), Error> {
        Ok(self.stream.send(Message::text(message.to_string())).await?)
    }

    pub async fn next(&mut self) -> Result<Value, Error> {
        loop {
            match self.stream.next().await.transpose()? {
                Some(Message::Text(text)) => return Ok(serde_json::from_str(&text)?),
                Some(Message::Close(frame)) => {
                    return Err(Error::Closed(frame.map(|frame| frame.code.into())));
                }
                Some(_) => {}
                None => return Err(Error::Closed(None)),
            }
        }
    }

    /// Sends a request and waits for the answer with its `id`. Messages before that are dropped.
    pub async fn ask(&mut self, request: Value) -> Result<Value, Error> {
        self.send(&request).await?;
        loop {
            let answer = self.next().await?;
            if answer["id"] == request["id"] {
                return if answer["type"] == "error" {
                    Err(Error::refused(&answer, "message"))
                } else {
                    Ok(answer)
                };
            }
        }
    }

    /// Gives the snapshot message.
    pub async fn subscribe(&mut self, channel: &str) -> Result<Value, Error> {
        self.ask(json!({ "type": "subscribe", "id": channel, "channel": channel })).await
    }
}
