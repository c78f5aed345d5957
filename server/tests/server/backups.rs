//! Backing up, restoring and reading the log from the command line.

use std::{
    fs,
    io::{BufRead, BufReader},
    process::Stdio,
    sync::Arc,
};

use tempfile::TempDir;

use crate::support::*;

#[tokio::test]
async fn a_backup_of_a_running_server_restores_with_its_master_key_and_holds_only_those_not_yet_erased() {
    let database = Database::new();
    let node = database.node();
    let (ada, ben, party) = node.party_of_two().await;
    let cat = node.person("cat").await;
    for person in [&ada, &ben, &cat] {
        person.be_at(51.987654).await;
    }
    let (dir, password) = (Arc::new(TempDir::new().unwrap()), json!({ "password": PASSWORD }));
    let file = dir.path().join("waymeet.dump").display().to_string();
    cat.ok(Method::DELETE, "/me", password.clone()).await;
    database.run(&["backup", &file]);
    ben.ok(Method::DELETE, "/me", password).await;
    assert!(complaint(&mut database.command(&["backup", &file])).contains("exists already"));
    assert!(complaint(&mut database.command(&["restore", &file])).contains("holds a log already"));

    let broken = dir.path().join("broken.dump");
    let whole = fs::read(&file).unwrap();
    fs::write(&broken, &whole[..whole.len() - 200]).unwrap();
    assert!(complaint(waymeet(dir.path()).arg("restore").arg(broken)).contains("pg_restore failed"));
    let without_key = complaint(waymeet(dir.path()).args(["restore", &file]));
    assert!(without_key.contains("restored, but this database has a master key"), "{without_key}");
    fs::copy(database.master_key_file(), dir.path().join("data/master.key")).unwrap();

    let restored = Node::start_in(dir, &["serve"]);
    let ada = ada.on(&restored);
    assert_eq!(cat.on(&restored).call(Method::GET, "/me", Value::Null).await.status, 401);
    assert_eq!(ada.member(&party, &ben).await["location"]["lat"], 51.987654);
    ada.be_at(51.5).await;
    assert_eq!(ada.all_stats().await["fixes"], 2);
    assert!(restored.api.sign_up("ada", "other@example.org", PASSWORD).await.is_err());
}

#[tokio::test]
async fn the_log_is_printed_and_followed_without_personal_data_unless_asked_and_never_with_secrets() {
    let database = Database::new();
    let node = database.node();
    let (ada, ben, party) = node.party_of_two().await;
    ada.be_at(51.987654).await;
    ben.ok(Method::DELETE, "/me", json!({ "password": PASSWORD })).await;
    let printed =
        |flags: &[&str]| String::from_utf8(database.run(&[&["log"], flags].concat()).stdout).unwrap();

    let (plain, personal) = (printed(&[]), printed(&["--personal"]));
    assert!(
        ["account.signed_up", "party.joined", "sample.fix", "\"erased\""]
            .iter()
            .all(|text| plain.contains(text)),
        "{plain}"
    );
    for text in ["ada@example.org", "51.987654", "Quiz night"] {
        assert!(personal.contains(text) && !plain.contains(text), "{text}");
    }
    for text in ["ben@example.org", "argon2", "token_hash", &party.pin.to_string()] {
        assert!(!personal.contains(text), "{text}");
    }
    assert_eq!(printed(&["--kind", "account.signed_up", "--stream", &ada.id]).lines().count(), 1);

    let mut command = database.command(&["log", "--follow", "--from", "1", "--kind", "sample."]);
    let mut follower = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(follower.stdout.take().unwrap()).lines();
    let mut next_position =
        || serde_json::from_str::<Value>(&lines.next().unwrap().unwrap()).unwrap()["position"].as_i64();
    let first = next_position();
    ada.be_at(51.5).await;
    let second = next_position();
    follower.kill().unwrap();
    follower.wait().unwrap();
    assert!(first.is_some() && second > first);
}
