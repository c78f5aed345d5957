//! Verification, codes, resets and the lock, through a real SMTP server and the SMS stand-in.

use futures_util::future::join_all;

use crate::support::*;

const ADA: &str = "ada@example.org";
const NEW_PASSWORD: &str = "Battery-staple-2";

#[tokio::test]
async fn a_mailed_link_verifies_the_address_once_and_for_24_hours() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let (ada, ben) = (node.person("ada").await, node.person("ben").await);
    assert_eq!(ada.get("/me").await["email_verified"], false);
    assert_eq!(
        ada.call(Method::POST, "/me/verification", json!({ "via": "mail" })).await.problem(),
        (429, "too_soon", "")
    );
    let (adas, bens) = (
        outside.mail(ADA, "Confirm", 1).await.text,
        outside.mail("ben@example.org", "Confirm", 1).await.text,
    );
    assert!(adas.contains("https://meet.example.org/verify#"), "{adas}");
    assert_eq!(
        node.api.with_token(token_in(&adas)).call(Method::GET, "/me", Value::Null).await.unwrap().status,
        401
    );
    drop(node);

    let node = outside.node_at(&database, Utc::now() + TimeDelta::hours(23));
    assert_eq!(
        (node.verify(&adas).await.status, node.verify(&adas).await.problem()),
        (204, (410, "bad_link", ""))
    );
    assert_eq!(ada.on(&node).get("/me").await["email_verified"], true);
    drop(node);

    let node = outside.node_at(&database, Utc::now() + TimeDelta::hours(24));
    assert_eq!(node.verify(&bens).await.status, 410);
    ben.on(&node).post("/me/verification", json!({ "via": "mail" })).await;
    assert_eq!(node.verify(&outside.mail("ben@example.org", "Confirm", 2).await.text).await.status, 204);
}

#[tokio::test]
async fn a_phone_number_is_enough_to_sign_up_verify_and_sign_in_by_code() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let new = |username, phone| json!({ "username": username, "phone": phone, "password": PASSWORD, "first_name": "Ada", "privacy_consent": true });
    let ada = node.signed_in(&node.post("/accounts", new("ada", "+44 7700 900123")).await.body);
    assert_eq!(
        node.post("/accounts", new("ben", "0044-7700-900123")).await.problem(),
        (409, "phone_taken", "phone")
    );
    assert_eq!(node.verify(&outside.text_message("+447700900123", "/verify#").await).await.status, 204);
    let account = ada.get("/me").await;
    assert!(
        account["phone_verified"] == true
            && account["email"].is_null()
            && account["consented_at"].is_string(),
        "{account}"
    );
    assert_eq!(node.login("+44 (0)7700 900123", PASSWORD).await.status, 200);

    outside.sms.fail_next(503);
    node.post("/login/code", json!({ "login": "ada" })).await;
    let message = outside.text_message("+447700900123", "code").await;
    let finish = json!({ "login": "+447700900123", "code": code_in(&message) });
    assert_eq!(node.post("/login/code/finish", finish).await.body["user_id"], ada.id);
}

#[tokio::test]
async fn a_mailed_code_works_once_has_three_tries_and_is_not_resent_at_once() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    node.person("ada").await;
    let ask = async |node: &Node| node.post("/login/code", json!({ "login": ADA })).await.body;
    let finish = async |node: &Node, code: &str| {
        node.post("/login/code/finish", json!({ "login": ADA, "code": code })).await
    };
    assert_eq!(
        (ask(&node).await, ask(&node).await),
        (json!({ "resend_after_s": 60 }), json!({ "resend_after_s": 60 }))
    );
    let first = outside.mail(ADA, "code", 1).await.text;
    let racing = join_all([0, 1, 2].map(|_| finish(&node, code_in(&first)))).await;
    assert_eq!(racing.iter().filter(|reply| reply.status == 200).count(), 1);
    drop(node);

    let node = outside.node_at(&database, Utc::now() + TimeDelta::minutes(2));
    ask(&node).await;
    let second = outside.mail(ADA, "code", 2).await.text;
    for _ in 0..3 {
        assert_eq!(finish(&node, "no").await.problem(), (401, "wrong_code", "code"));
    }
    assert_eq!(finish(&node, code_in(&second)).await.status, 401);
    assert_eq!(outside.mails(ADA, "code").len(), 2);
}

#[tokio::test]
async fn a_reset_link_sets_a_new_password_once_and_ends_every_sign_in() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let ada = outside.verified_person(&node, "ada").await;
    let mut socket = ada.api.socket().await.unwrap();
    // The link's host is the configured one, whatever the request claims.
    let forged = node
        .api
        .request(Method::POST, "/password-reset")
        .header("Host", "evil.example")
        .json(&json!({ "login": "ADA" }));
    assert_eq!(Reply::to(forged).await.unwrap().status, 202);
    let link = outside.mail(ADA, "Reset", 1).await.text;
    assert!(link.contains("https://meet.example.org/reset-password#"), "{link}");

    let finish = async |password| {
        node.post("/password-reset/finish", json!({ "token": token_in(&link), "password": password })).await
    };
    assert_eq!(finish("weak").await.problem(), (422, "invalid", "password"));
    assert_eq!(node.signed_in(&finish(NEW_PASSWORD).await.body).get("/me").await["username"], "ada");
    assert_eq!((finish(PASSWORD).await.status, close_code(&mut socket).await), (410, Some(4001)));
    assert_eq!(
        (node.login("ada", PASSWORD).await.status, node.login("ada", NEW_PASSWORD).await.status),
        (401, 200)
    );
    outside.mail(ADA, "password was changed", 1).await;
}

#[tokio::test]
async fn changing_the_password_or_an_address_needs_the_password() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let ada = outside.verified_person(&node, "ada").await;
    let elsewhere = node.signed_in(&node.login("ada", PASSWORD).await.body);
    let change = async |password| {
        let body = json!({ "password": password, "new_password": NEW_PASSWORD });
        Reply::to(ada.api.request(Method::PUT, "/me/password").header("Idempotency-Key", "k").json(&body))
            .await
            .unwrap()
    };
    assert_eq!(change("Wrong-horse-1").await.problem(), (403, "wrong_password", "password"));
    assert_eq!((change(PASSWORD).await.status, change(PASSWORD).await.status), (204, 204));
    let another = ada.api.request(Method::PUT, "/me/password").header("Idempotency-Key", "k");
    let another =
        Reply::to(another.json(&json!({ "password": NEW_PASSWORD, "new_password": "Yet-another-3" })))
            .await
            .unwrap();
    assert_eq!(another.problem(), (422, "idempotency_key_reused", ""));
    assert_eq!(elsewhere.call(Method::GET, "/me", Value::Null).await.status, 401);

    let move_to = async |password| {
        ada.call(Method::PATCH, "/me/contact", json!({ "password": password, "email": "new@example.org" }))
            .await
    };
    assert_eq!(move_to(PASSWORD).await.status, 403);
    assert_eq!(move_to(NEW_PASSWORD).await.body["email_verified"], false);
    outside.mail(ADA, "contact details", 1).await;
    assert_eq!(node.verify(&outside.mail("new@example.org", "Confirm", 1).await.text).await.status, 204);
    assert_eq!(
        (
            node.login(ADA, NEW_PASSWORD).await.status,
            node.login("new@example.org", NEW_PASSWORD).await.status
        ),
        (401, 200)
    );
}

#[tokio::test]
async fn five_failures_across_nodes_lock_password_sign_in_for_ten_minutes_and_alert_the_owner() {
    let (outside, database) = (Outside::start().await, Database::new());
    let nodes = [outside.node(&database), outside.node(&database)];
    let ada = outside.verified_person(&nodes[0], "ada").await;
    join_all(nodes.iter().cycle().take(9).map(|node| node.login("ada", "Wrong-horse-1"))).await;
    for node in &nodes {
        assert_ne!(node.login(ADA, PASSWORD).await.status, 200);
    }
    assert!(outside.mail(ADA, "locked", 1).await.text.contains("five wrong passwords"));
    assert_eq!(ada.kinds("/me/notices").await, ["sign_in_locked"]);
    assert_eq!(ada.kinds("/me/audit").await.iter().filter(|kind| *kind == "sign_in_failed").count(), 5);

    nodes[1].post("/login/code", json!({ "login": "ada" })).await;
    let code = code_in(&outside.mail(ADA, "code", 1).await.text).to_owned();
    assert_eq!(
        nodes[0].post("/login/code/finish", json!({ "login": "ada", "code": code })).await.status,
        200
    );
    drop(nodes);
    for (minutes, status) in [(8, 401), (10, 200)] {
        let later = outside.node_at(&database, Utc::now() + TimeDelta::minutes(minutes));
        assert_eq!(later.login("ada", PASSWORD).await.status, status);
    }
}

#[tokio::test]
async fn no_answer_tells_who_has_an_account() {
    let node = Node::start();
    node.person("ada").await;
    let answers_for = async |login: &str| {
        let mut replies = Vec::new();
        for _ in 0..7 {
            replies.push(node.login(login, "Wrong-horse-1").await);
        }
        for path in ["/login/code", "/login/code", "/password-reset", "/login/code/finish"] {
            replies.push(node.post(path, json!({ "login": login, "code": "x" })).await);
        }
        let header_names = |reply: &Reply| {
            reply.headers.keys().map(ToString::to_string).collect::<std::collections::BTreeSet<_>>()
        };
        replies
            .iter()
            .map(|reply| (reply.status, reply.body.clone(), header_names(reply)))
            .collect::<Vec<_>>()
    };
    let (known, unknown) = tokio::join!(answers_for(ADA), answers_for("nobody@example.org"));
    assert_eq!(known, unknown);
    assert_eq!(
        known.iter().map(|(status, ..)| *status).collect::<Vec<_>>(),
        [401, 401, 401, 401, 401, 429, 429, 202, 202, 202, 401]
    );
}

#[tokio::test]
async fn sign_ins_are_listed_revoked_and_audited() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let login = node
        .api
        .request(Method::POST, "/login")
        .header("User-Agent", "Tablet/1.0")
        .json(&json!({ "login": "ada", "password": PASSWORD }));
    let tablet = node.signed_in(&Reply::to(login).await.unwrap().body);
    let mut socket = tablet.api.socket().await.unwrap();
    let listed = ada.get("/me/sessions").await["items"].clone();
    assert_eq!(
        ["agent", "address", "current"].map(|field| &listed[0][field]),
        [&json!("Tablet/1.0"), &json!("127.0.0.1"), &json!(false)]
    );
    ada.ok(Method::DELETE, &format!("/me/sessions/{}", listed[0]["id"].as_str().unwrap()), Value::Null).await;
    assert_eq!(close_code(&mut socket).await, Some(4001));

    node.login("ada", "Wrong-horse-1").await;
    ada.ok(Method::PATCH, "/me", json!({ "language": "it", "home": { "lat": 51.987654, "lon": 0 } })).await;
    let expected = [
        "language_set",
        "home_set",
        "sign_in_failed",
        "signed_out",
        "signed_in",
        "challenge_issued",
        "signed_in",
        "signed_up",
    ];
    assert_eq!(ada.kinds("/me/audit").await, expected);
    let first = ada.get("/me/audit?limit=3").await;
    assert!(first["items"][2]["address"] == "127.0.0.1" && !first.to_string().contains("51.98"));
    assert_eq!(
        ada.kinds(&format!("/me/audit?after={}", first["next"].as_str().unwrap())).await,
        expected[3..]
    );
}

#[tokio::test]
async fn whoever_registered_someone_elses_address_loses_the_account_to_its_owner() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let squatter = node.person("ada").await;
    let spy = squatter.device().await;
    node.post("/login/code", json!({ "login": ADA })).await;
    let mail = outside.mail(ADA, "code", 1).await.text;
    assert!(mail.contains("never confirmed"), "{mail}");
    let owner = node.signed_in(
        &node.post("/login/code/finish", json!({ "login": ADA, "code": code_in(&mail) })).await.body,
    );
    owner.be_at(51.5).await;
    assert_eq!(squatter.call(Method::GET, "/me/locations", Value::Null).await.status, 401);
    assert_eq!(
        (node.login("ada", PASSWORD).await.status, spy.post(&node, "/owntracks", "").await.status),
        (401, 401)
    );
}

#[tokio::test]
async fn a_link_or_code_that_is_retried_under_its_key_gets_the_same_answer() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let stranger = Person { api: node.api.clone(), ..node.person("ada").await };
    let twice = async |path: &str, body: Value| {
        let (first, retried) =
            (stranger.post_once("k", path, &body).await, stranger.post_once("k", path, &body).await);
        assert!(first.status < 300 && (first.status, first.body) == (retried.status, retried.body), "{path}");
        assert!(stranger.post_once("another", path, &body).await.status >= 400, "{path}");
    };
    twice("/verify", json!({ "token": token_in(&outside.mail(ADA, "Confirm", 1).await.text) })).await;
    node.post("/login/code", json!({ "login": ADA })).await;
    twice(
        "/login/code/finish",
        json!({ "login": ADA, "code": code_in(&outside.mail(ADA, "code", 1).await.text) }),
    )
    .await;
    node.post("/password-reset", json!({ "login": ADA })).await;
    let link = outside.mail(ADA, "Reset", 1).await.text;
    twice("/password-reset/finish", json!({ "token": token_in(&link), "password": NEW_PASSWORD })).await;
    let guessed = stranger
        .post_once("k", "/password-reset/finish", &json!({ "token": token_in(&link), "password": PASSWORD }))
        .await;
    assert_eq!(guessed.status, 422);
}
