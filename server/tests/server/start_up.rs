use std::{fs, io::BufRead, net::TcpListener};

use tempfile::TempDir;

use crate::support::*;

#[test]
fn a_taken_port_or_missing_postgres_gets_one_line_that_says_what_to_do() {
    let dir = TempDir::new().unwrap();
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    for flag in ["--listen", "--mqtt-listen"] {
        let line = complaint(waymeet(dir.path()).args(["serve", flag, &address]));
        assert!(line.contains(&format!("{address} is already in use")) && line.contains(flag), "{line}");
    }
    let line = complaint(waymeet(dir.path()).args(["serve", "--postgres-bin"]).arg(dir.path()));
    assert!(line.contains("no Postgres programs found") && line.contains("apt install postgresql"), "{line}");

    let nowhere = format!("postgres://ada:hunter2@localhost/waymeet?host={}", dir.path().display());
    let line = complaint(waymeet(dir.path()).args(["serve", "--database-url", &nowhere]));
    assert!(line.contains("--database-url") && !line.contains("hunter2"), "{line}");
}

#[test]
fn a_wrong_or_missing_master_key_gets_one_line_and_harms_nothing() {
    let mut node = Node::start();
    let (dir, key_file) = (node.dir.clone(), node.dir.path().join("data/master.key"));
    assert!(complaint(waymeet(dir.path()).arg("serve")).contains("another Waymeet is using"));
    assert!(node.stop().success());

    let serve_with = |key: &str| complaint(waymeet(dir.path()).arg("serve").env("WAYMEET_MASTER_KEY", key));
    assert!(
        serve_with(&format!("{}=", "A".repeat(43))).contains("WAYMEET_MASTER_KEY is the wrong master key")
    );
    assert!(serve_with("short").contains("must be 32 bytes in Base64"));
    let key = fs::read_to_string(&key_file).unwrap();
    fs::remove_file(&key_file).unwrap();
    assert!(complaint(waymeet(dir.path()).arg("serve")).contains("master.key is missing"));
    assert!(!key_file.exists() && !dir.path().join("data/postgres/postmaster.pid").exists());
    Node::spawn(waymeet(dir.path()).arg("serve").env("WAYMEET_MASTER_KEY", key), dir);
}

#[tokio::test]
async fn init_writes_a_file_that_serve_reads_and_that_flags_override() {
    let dir = std::sync::Arc::new(TempDir::new().unwrap());
    assert!(waymeet(dir.path()).arg("init").status().unwrap().success());
    assert!(complaint(waymeet(dir.path()).arg("init")).contains("exists already"));
    let path = dir.path().join("waymeet.toml");
    let settings = fs::read_to_string(&path)
        .unwrap()
        .replace("#public_url", "public_url")
        .replace("#map_style_url", "map_style_url");
    // As Notepad saves it.
    fs::write(&path, format!("\u{feff}{}lisen = 'x'\r\n", settings.replace('\n', "\r\n"))).unwrap();

    let node = Node::start_in(dir, &["serve", "--public-url", "https://meet.example.org/"]);
    let config = node.fetch("/api/v1/config").await;
    assert_eq!(config.body["public_url"], "https://meet.example.org");
    assert_eq!(config.body["map_style_url"], "https://tiles.example.org/style.json");
    assert_eq!(config.body["demo_accounts"], json!([]));
    assert!(
        config
            .header("content-security-policy")
            .unwrap()
            .contains("connect-src 'self' https://tiles.example.org;")
    );
    assert!(node.log().contains("lisen"));
}

#[tokio::test]
async fn grant_reaches_a_running_node_through_its_private_postgres() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let (mut socket, _) = ada.watch("me").await;
    assert!(
        complaint(waymeet(node.dir.path()).args(["grant", "nobody", "admin"]))
            .contains("no account named nobody")
    );
    assert!(waymeet(node.dir.path()).args(["grant", "ADA", "manager"]).status().unwrap().success());
    assert_eq!(
        next_update(&mut socket, "overview").await["data"]["account"]["roles"],
        json!(["rider", "manager"])
    );
    assert_eq!(node.fetch("/readyz").await.status, 200);
}

#[tokio::test]
async fn the_demo_prints_sign_ins_and_shows_people_moving_on_a_second_start_too() {
    let dir = std::sync::Arc::new(TempDir::new().unwrap());
    for _ in 0..2 {
        let mut node = Node::start_in(dir.clone(), &["demo"]);
        let account = node.api.get("/config").await.unwrap()["demo_accounts"][0].clone();
        let [username, password] = ["username", "password"].map(|field| account[field].as_str().unwrap());
        let mut printed = String::new();
        node.stdout.read_line(&mut printed).unwrap();
        assert!(printed.contains(username) && printed.contains(password), "{printed}");

        let (api, id) = node.api.sign_in(username, password).await.unwrap();
        let visitor = Person { api, id };
        let parties = visitor.get("/parties").await["items"].clone();
        assert_eq!(parties.as_array().unwrap().len(), 1);
        let (mut socket, _) = visitor.watch(&format!("party:{}", parties[0]["id"].as_str().unwrap())).await;
        next_update(&mut socket, "location").await;
        eventually(async || visitor.get("/me/beacons").await["items"][0]["receiver"] == "hall").await;
        assert!(visitor.all_stats().await["distance_m"].as_f64().unwrap() > 50_000.0);
    }
}

#[tokio::test]
async fn the_demo_keeps_its_public_passwords_out_of_a_database_with_real_accounts() {
    let database = Database::new();
    let node = database.node();
    node.person("zoe").await;
    let output = database.command(&["demo"]).output().unwrap();
    assert!(
        !output.status.success() && String::from_utf8_lossy(&output.stderr).contains("has real accounts")
    );
    node.person("ben").await;
}
