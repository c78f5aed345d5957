//! Input past a limit is refused without being read whole, and costs little memory.

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

use crate::support::*;

const MIB: usize = 1 << 20;
/// The largest body that any route takes, and room for what the kernel buffers.
const READ_AT_MOST: usize = 64 * MIB;
/// Half of what a node asks of Kubernetes. It counts the debug binary, and freed memory that the allocator keeps.
const MEMORY_CAP: usize = 512 * MIB;

/// Sends `head`, and then `filler` without end. Gives the start of the answer, which is empty if the connection just ends.
async fn flood(address: &str, head: &[u8], filler: &[u8]) -> Vec<u8> {
    let (mut reader, mut writer) = TcpStream::connect(address).await.unwrap().into_split();
    writer.write_all(head).await.unwrap();
    let pour = async {
        for _ in 0..READ_AT_MOST / filler.len() {
            if writer.write_all(filler).await.is_err() {
                return std::future::pending().await;
            }
        }
        panic!("it is still reading after {}", String::from_utf8_lossy(head));
    };
    let mut answer = vec![0; 1_024];
    let length = tokio::select! {
        biased;
        length = soon(reader.read(&mut answer)) => length.unwrap_or(0),
        () = pour => 0,
    };
    answer[..length].to_vec()
}

fn assert_stayed_under_the_cap(node: &Node) {
    match node.peak_memory_bytes() {
        Some(peak) => assert!(peak < MEMORY_CAP, "{} MiB", peak / MIB),
        None => skipped("this system does not tell a process's peak memory"),
    }
}

#[tokio::test]
async fn no_route_reads_a_body_without_end() {
    let node = Node::start();
    let ada = node.person("ada").await;
    ["admin", "manager", "driver"].iter().for_each(|role| node.grant("ada", role));
    let (address, token) = (node.api.origin().trim_start_matches("http://"), ada.api.token().unwrap());
    let chunk = [b"10000\r\n", &[b' '; 0x10000][..], b"\r\n"].concat();
    let document = node.fetch("/openapi.json").await.body;
    let mut too_large = 0;
    for (path, operations) in document["paths"].as_object().unwrap() {
        let fill = |part| if str::starts_with(part, '{') { ada.id.as_str() } else { part };
        let path = Vec::from_iter(path.split('/').map(fill)).join("/");
        for (method, _) in
            operations.as_object().unwrap().iter().filter(|(_, it)| it.get("requestBody").is_some())
        {
            let head = format!(
                "{} {path} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {token}\r\nTransfer-Encoding: chunked\r\n\r\n",
                method.to_uppercase()
            );
            let answer = String::from_utf8_lossy(&flood(address, head.as_bytes(), &chunk).await).into_owned();
            // OwnTracks would repeat a refused message for ever, so it is told in a header.
            assert!(
                answer.starts_with("HTTP/1.1 4") || answer.contains("waymeet-ignored"),
                "{method} {path}: {answer}"
            );
            too_large += usize::from(answer.starts_with("HTTP/1.1 413"));
        }
    }
    // The rest refuse the path or the caller first.
    assert!(too_large > 60, "{too_large}");

    let endless_header = flood(address, b"GET /healthz HTTP/1.1\r\nX: ", &[b'x'; 0x10000]).await;
    assert!(endless_header.is_empty() || endless_header.starts_with(b"HTTP/1.1 431"));
    let connect_of_256_mib = b"\x10\xff\xff\xff\x7f";
    assert_eq!(flood(&format!("127.0.0.1:{}", node.mqtt_port), connect_of_256_mib, &[0; 0x10000]).await, b"");
    assert_stayed_under_the_cap(&node);
}

#[tokio::test]
async fn small_bodies_that_stand_for_too_much_are_refused() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let point = r#"<trkpt lat="1" lon="2"><time>2026-01-01T00:00:00Z</time></trkpt>"#;
    let entities: String =
        (1..10).map(|n| format!(r#"<!ENTITY e{n} "{}">"#, format!("&e{};", n - 1).repeat(10))).collect();
    let events =
        (0..20_001).map(|n| format!("BEGIN:VEVENT\nUID:{n}\nDTSTART:20260101T000000Z\nEND:VEVENT\n"));
    for (path, body, status) in [
        ("/me/locations", json!(vec![fix(1.0, 2.0, Utc::now()); 10_001]).to_string(), 413),
        ("/me/locations", "[".repeat(4 * MIB), 422),
        (
            "/me/locations/import",
            format!("<gpx><trk><trkseg>{}</trkseg></trk></gpx>", point.repeat(250_001)),
            413,
        ),
        (
            "/me/locations/import",
            format!(r#"<!DOCTYPE gpx [<!ENTITY e0 "x">{entities}]><gpx><trk><name>&e9;"#),
            400,
        ),
        ("/me/locations/import", format!("<gpx>{}", "<a>".repeat(10 * MIB)), 400),
        ("/calendar/import", format!("BEGIN:VCALENDAR\n{}END:VCALENDAR\n", events.collect::<String>()), 413),
        ("/calendar/import", format!("BEGIN:VCALENDAR\n{}", "BEGIN:VEVENT\n".repeat(MIB)), 413),
    ] {
        let start = body[..40].to_owned();
        let reply = Reply::to(ada.api.request(Method::POST, path).body(body)).await.unwrap();
        assert_eq!(reply.status, status, "{start}: {}", reply.body);
        assert_stayed_under_the_cap(&node);
    }
    assert!(ada.fixes().await.is_empty());
}
