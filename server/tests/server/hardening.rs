//! TLS, proxies, origins, metrics and key rotation.

use std::{fs, process::Command, sync::Arc};

use tempfile::TempDir;
use waymeet_client::tungstenite::{client::IntoClientRequest, connect};
use waymeet_eventlog::MasterKey;

use crate::support::*;

/// Writes a new self-signed certificate, and gives a client that trusts only it.
fn issue_certificate(dir: &TempDir) -> reqwest::Client {
    let issued = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    fs::write(dir.path().join("cert.pem"), issued.cert.pem()).unwrap();
    fs::write(dir.path().join("key.pem"), issued.signing_key.serialize_pem()).unwrap();
    reqwest::Client::builder()
        .no_proxy()
        .tls_certs_only([reqwest::Certificate::from_der(issued.cert.der()).unwrap()])
        .build()
        .unwrap()
}

#[tokio::test]
async fn http_and_mqtt_are_served_over_tls_and_a_renewed_certificate_is_picked_up() {
    let dir = Arc::new(TempDir::new().unwrap());
    let client = issue_certificate(&dir);
    let node = Node::start_in(dir.clone(), &["demo", "--tls-cert", "cert.pem", "--tls-key", "key.pem"]);
    let url = |path: &str| format!("{}/api/v1{path}", node.api.origin());
    let new = json!({ "username": "zoe", "email": "zoe@example.org", "password": PASSWORD });
    let signed_up = Reply::to(client.post(url("/accounts")).json(&new)).await.unwrap();
    assert_eq!(signed_up.header("strict-transport-security"), Some("max-age=31536000"));
    let token = signed_up.body["token"].as_str().unwrap();
    let device =
        Reply::to(client.post(url("/me/devices")).bearer_auth(token).json(&json!({ "name": "Phone" })))
            .await
            .unwrap()
            .body;

    let [username, password, topic] =
        ["username", "password", "topic"].map(|field| device[field].as_str().unwrap());
    let publishes = |tls: &[&str]| {
        let mut command = Command::new("mosquitto_pub");
        command.current_dir(dir.path()).args([
            "-h",
            "127.0.0.1",
            "-p",
            &node.mqtt_port.to_string(),
            "-u",
            username,
            "-P",
            password,
            "-q",
            "1",
        ]);
        command
            .args(["-t", &format!("{topic}/location"), "-m", &fix(1.0, 2.0, Utc::now()).to_string()])
            .args(tls)
            .output()
            .unwrap()
            .status
            .success()
    };
    assert!(publishes(&["--cafile", "cert.pem"]) && !publishes(&[]));
    assert_eq!(Reply::to(client.get(url("/me/stats")).bearer_auth(token)).await.unwrap().body["fixes"], 1);
    assert!(client.get(url("/config").replace("https", "http")).send().await.is_err());

    let trusts_renewed = issue_certificate(&dir);
    eventually(async || trusts_renewed.get(url("/config")).send().await.is_ok()).await;
}

#[test]
fn clear_text_beyond_loopback_and_half_a_tls_set_up_are_refused_before_anything_listens() {
    let dir = TempDir::new().unwrap();
    for flag in ["--listen", "--mqtt-listen"] {
        assert!(
            complaint(waymeet(dir.path()).args(["serve", flag, "0.0.0.0:0"])).contains("--allow-cleartext")
        );
    }
    assert!(complaint(waymeet(dir.path()).args(["serve", "--tls-cert", "cert.pem"])).contains("go together"));
    issue_certificate(&dir);
    fs::rename(dir.path().join("key.pem"), dir.path().join("old.pem")).unwrap();
    issue_certificate(&dir);
    let mismatched =
        complaint(waymeet(dir.path()).args(["serve", "--tls-cert", "cert.pem", "--tls-key", "old.pem"]));
    assert!(mismatched.contains("does not go with"), "{mismatched}");
}

#[tokio::test]
async fn forwarded_addresses_count_only_from_a_trusted_proxy_and_metrics_are_not_public() {
    let database = Database::new();
    let (direct, proxied) = (
        database.node(),
        database.node_with(&["--trusted-proxy", "127.0.0.1", "--metrics-allow", "192.0.2.0/24"]),
    );
    let metrics = async |node: &Node, from| {
        Reply::to(node.api.raw(Method::GET, "/metrics").header("X-Forwarded-For", from)).await.unwrap().status
    };
    assert_eq!((direct.fetch("/metrics").await.status, metrics(&direct, "192.0.2.7").await), (200, 403));
    assert_eq!(
        (metrics(&proxied, "192.0.2.7").await, metrics(&proxied, "192.0.2.7, 203.0.113.9").await),
        (200, 403)
    );
    assert_eq!(metrics(&proxied, "127.0.0.1").await, 403);

    let ada = direct.person("ada").await;
    for (node, recorded) in [(&direct, "127.0.0.1"), (&proxied, "203.0.113.9")] {
        let login = node.api.request(Method::POST, "/login").header("X-Forwarded-For", "203.0.113.9");
        Reply::to(login.json(&json!({ "login": "ada", "password": PASSWORD }))).await.unwrap();
        assert_eq!(ada.on(node).get("/me/sessions").await["items"][0]["address"], recorded);
    }
}

#[tokio::test]
async fn other_sites_can_neither_open_a_socket_nor_frame_or_script_our_pages() {
    let node = Node::start_with(&["serve", "--socket-origin", "https://board.example.org"]);
    let opens_from = |origin: &str| {
        let mut request =
            format!("{}/api/v1/ws", node.api.origin().replace("http", "ws")).into_client_request().unwrap();
        request.headers_mut().insert("Origin", origin.parse().unwrap());
        connect(request).is_ok()
    };
    assert_eq!(
        [node.api.origin(), "https://board.example.org", "https://evil.example", "null"].map(opens_from),
        [true, true, false, false]
    );
    for path in ["/", "/api/v1/me"] {
        let reply = node.fetch(path).await;
        let policy = reply.header("content-security-policy").unwrap();
        assert!(
            policy.contains("script-src 'self';")
                && policy.contains("frame-ancestors 'none'")
                && !policy.contains("unsafe")
        );
        assert_eq!(reply.header("x-content-type-options"), Some("nosniff"));
    }
}

#[tokio::test]
async fn the_key_file_is_rotated_while_stopped_even_if_a_rotation_was_cut_short() {
    let mut node = Node::start();
    let (ada, dir) = (node.person("ada").await, node.dir.clone());
    ada.be_at(51.5).await;
    let push_key = ada.get("/config").await["push_public_key"].clone();
    assert!(complaint(waymeet(dir.path()).arg("rotate-key")).contains("a server is running"));
    node.stop();
    let (file, next) = (dir.path().join("data/master.key"), dir.path().join("data/master.key.next"));
    let old_key = fs::read_to_string(&file).unwrap();
    assert!(waymeet(dir.path()).arg("rotate-key").status().unwrap().success());
    assert!(
        complaint(waymeet(dir.path()).arg("serve").env("WAYMEET_MASTER_KEY", &old_key))
            .contains("wrong master key")
    );

    // As if it had died between the commit and the rename.
    fs::rename(&file, &next).unwrap();
    fs::write(&file, &old_key).unwrap();
    let ben = Node::start_in(dir.clone(), &["serve"]).person("ben").await;
    assert!(waymeet(dir.path()).arg("rotate-key").status().unwrap().success() && !next.exists());
    let node = Node::start_in(dir, &["serve"]);
    assert_eq!(
        (ada.on(&node).fixes().await.len(), &ben.on(&node).get("/config").await["push_public_key"]),
        (1, &push_key)
    );
    assert_eq!(
        node.post("/accounts", json!({ "username": "ADA", "email": "x@example.org", "password": PASSWORD }))
            .await
            .status,
        409
    );
}

#[tokio::test]
async fn a_key_in_the_environment_is_rotated_under_running_nodes() {
    let database = Database::new();
    let (old, new) = (MasterKey::generate_base64(), MasterKey::generate_base64());
    let with_keys = |subcommand, key: &str, other: &str| {
        let mut command = database.command(&[subcommand]);
        command.env("WAYMEET_MASTER_KEY", key).env("WAYMEET_OTHER_MASTER_KEY", other);
        command
    };
    let serve =
        |key, other| Node::spawn(&mut with_keys("serve", key, other), Arc::new(TempDir::new().unwrap()));
    let (not_yet_rolled, rolled) = (serve(&old, &new), serve(&new, &old));
    let (ada, ben) = (not_yet_rolled.person("ada").await, rolled.person("ben").await);
    ben.on(&not_yet_rolled).be_at(51.5).await;
    drop(not_yet_rolled);
    assert!(with_keys("rotate-key", &new, &old).status().unwrap().success());
    ada.on(&rolled).be_at(51.6).await;

    let only_new = serve(&new, &new);
    assert_eq!((ada.on(&only_new).fixes().await.len(), ben.on(&only_new).fixes().await.len()), (1, 1));
    assert!(complaint(&mut with_keys("serve", &old, &old)).contains("wrong master key"));
}
