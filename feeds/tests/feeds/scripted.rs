//! Servers that misbehave in ways that the stand-ins do not.

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpListener;
use tokio::task::JoinHandle;

async fn listen() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap().to_string();
    (listener, address)
}

/// Holds one SMTP conversation, offering AUTH but not 8BITMIME, and returns what the client said.
/// A command that starts with `verb` gets `answer`; the rest succeed.
pub async fn relay(verb: &'static str, answer: &str) -> (String, JoinHandle<String>) {
    let (listener, address) = listen().await;
    let answer = answer.to_owned();
    let conversation = tokio::spawn(async move {
        let (reader, mut writer) = listener.accept().await.unwrap().0.into_split();
        writer.write_all(b"220 ready\r\n").await.unwrap();
        let (mut lines, mut heard, mut in_data) = (BufReader::new(reader).lines(), String::new(), false);
        while let Ok(Some(line)) = lines.next_line().await {
            heard += &format!("{line}\n");
            if in_data && line != "." {
                continue;
            }
            in_data = line == "DATA";
            let reply = match line.split(' ').next().unwrap() {
                command if command == verb => &answer,
                "EHLO" => "250-hello\r\n250 AUTH PLAIN",
                "AUTH" => "235 welcome",
                "DATA" => "354 go on",
                _ => "250 fine",
            };
            let _ = writer.write_all(format!("{reply}\r\n").as_bytes()).await;
        }
        heard
    });
    (address, conversation)
}

/// Answers every GET with 200 and the JSON that `body` makes from the server's origin, which is returned.
pub async fn website(body: impl FnOnce(&str) -> String) -> String {
    let (listener, address) = listen().await;
    let origin = format!("http://{address}");
    let head = "HTTP/1.1 200 OK\r\ncontent-type: application/json\r\nconnection: close";
    let response = format!("{head}\r\n\r\n{}", body(&origin));
    tokio::spawn(async move {
        while let Ok((mut socket, _)) = listener.accept().await {
            let mut lines = BufReader::new(&mut socket).lines();
            while lines.next_line().await.is_ok_and(|line| line.is_some_and(|line| !line.is_empty())) {}
            let _ = socket.write_all(response.as_bytes()).await;
        }
    });
    origin
}

/// Accepts a connection and says nothing. Once it has, the runtime's clock leaps to each next timeout.
pub async fn silence() -> String {
    let (listener, address) = listen().await;
    tokio::spawn(async move {
        let (socket, _) = listener.accept().await.unwrap();
        // Lets the client see that it is connected, so that the connection timeout is out of play.
        tokio::time::sleep(std::time::Duration::from_millis(1)).await;
        tokio::time::pause();
        let _held_open = socket;
        std::future::pending::<()>().await;
    });
    address
}
