use crate::support::*;

fn sign_up(username: &str, email: &str, password: &str) -> Value {
    json!({ "username": username, "email": email, "password": password })
}

#[tokio::test]
async fn signing_up_checks_each_field_and_names_are_unique_in_any_case() {
    let node = Node::start();
    let post = async |body| node.api.call(Method::POST, "/accounts", body).await.unwrap();
    let created = post(sign_up("Zoë", "zoe@example.org", PASSWORD)).await;
    assert_eq!(created.status, 201);
    assert!(created.header("waymeet-position").is_some());
    for (body, expected) in [
        (sign_up("ZOE\u{308}", "other@example.org", PASSWORD), (409, "username_taken", "username")),
        (sign_up("other", "ZOE@example.org", PASSWORD), (409, "email_taken", "email")),
        (sign_up("two words", "other@example.org", PASSWORD), (422, "invalid", "username")),
        (sign_up("other", "other", PASSWORD), (422, "invalid", "email")),
        (sign_up("other", "other@example.org", "password"), (422, "invalid", "password")),
        (json!({ "username": "other", "email": "other@example.org" }), (422, "invalid", "password")),
        (sign_up("other", "other@example.org", &"x".repeat(70_000)), (413, "too_large", "")),
    ] {
        assert_eq!(post(body).await.problem(), expected);
    }
    assert_eq!(post(sign_up("other", "other@example.org", PASSWORD)).await.status, 201);
}

#[tokio::test]
async fn a_token_lasts_across_restarts_until_sign_out_which_closes_its_sockets_only() {
    let database = Database::new();
    let first = database.node().person("ada").await;
    let node = database.node();
    let first = first.on(&node);
    let login = async |login, password| {
        node.api.call(Method::POST, "/login", json!({ "login": login, "password": password })).await.unwrap()
    };
    let (wrong, unknown) = (login("ada", "Wrong-horse-1").await, login("nobody", PASSWORD).await);
    assert_eq!((wrong.problem(), &wrong.body), ((401, "wrong_login", ""), &unknown.body));
    let (second, _) = node.api.sign_in("ADA@example.org", PASSWORD).await.unwrap();
    let (mut first_socket, mut second_socket) =
        (first.api.socket().await.unwrap(), second.socket().await.unwrap());

    assert_eq!(first.call(Method::POST, "/logout", Value::Null).await.status, 204);
    assert_eq!(close_code(&mut first_socket).await, Some(4001));
    assert_eq!(first.call(Method::GET, "/me", Value::Null).await.problem(), (401, "unauthorized", ""));
    assert_eq!(second.get("/me").await.unwrap()["username"], "ada");
    second_socket.subscribe("me").await.unwrap();
}

#[tokio::test]
async fn a_retried_sign_up_gives_the_same_account_only_to_whoever_knows_the_password() {
    let node = Node::start();
    let stranger = Person { api: node.api.clone(), id: String::new() };
    let body = sign_up("ada", "ada@example.org", PASSWORD);
    let (first, retried) = tokio::join!(
        stranger.post_once("k", "/accounts", &body),
        stranger.post_once("k", "/accounts", &body)
    );
    assert_eq!((first.status, retried.status, &first.body), (201, 201, &retried.body));
    let guessed =
        stranger.post_once("k", "/accounts", &sign_up("ada", "ada@example.org", "Another-guess-1")).await;
    assert_eq!(guessed.problem(), (422, "idempotency_key_reused", ""));
}

#[tokio::test]
async fn a_profile_patch_keeps_what_it_leaves_out_and_clears_what_is_null() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let patch = async |body| ada.call(Method::PATCH, "/me", body).await;
    patch(json!({ "home": { "lat": 1.5, "lon": 2.5 } })).await;
    let account = patch(json!({ "time_zone": "Asia/Singapore" })).await.body;
    assert_eq!(
        (&account["time_zone"], &account["home"]),
        (&json!("Asia/Singapore"), &json!({ "lat": 1.5, "lon": 2.5 }))
    );
    assert_eq!(
        patch(json!({ "time_zone": "Mars/Base", "home": null })).await.problem(),
        (422, "invalid", "time_zone")
    );
    assert_eq!(
        patch(json!({ "home": { "lat": 91, "lon": 0 } })).await.problem(),
        (422, "invalid", "home.lat")
    );
    assert_eq!(ada.get("/me").await, account);
    assert_eq!(patch(json!({ "home": null })).await.body["home"], Value::Null);
}

#[tokio::test]
async fn a_device_has_its_own_credentials_for_sending_until_it_is_revoked() {
    let node = Node::start();
    let ada = node.person("ada").await;
    let (phone, tablet) = (ada.device().await, ada.device().await);
    assert_eq!(phone.topic, format!("waymeet/{}", phone.username));
    let batch = json!([fix(51.5, -3.0, Utc::now())]);
    assert_eq!(phone.post(&node, "/api/v1/me/locations", &batch).await.body["accepted"], 1);
    assert_eq!(phone.post(&node, "/api/v1/me/devices", json!({ "name": "More" })).await.status, 403);
    let mixed_up = Device { username: tablet.username.clone(), ..phone.clone() };
    assert_eq!(mixed_up.post(&node, "/api/v1/me/locations", &batch).await.status, 401);
    assert_eq!(
        node.api.with_token(&phone.password).call(Method::GET, "/me", Value::Null).await.unwrap().status,
        401
    );

    let page = ada.get("/me/devices?limit=1").await;
    assert!(page["items"][0]["last_seen"].is_string() && !page.to_string().contains(&phone.password));
    let rest = ada.get(&format!("/me/devices?after={}", page["next"].as_str().unwrap())).await;
    assert_eq!((&rest["items"][0]["username"], &rest["next"]), (&json!(tablet.username), &Value::Null));

    ada.ok(Method::DELETE, &phone.path, Value::Null).await;
    assert_eq!(phone.post(&node, "/api/v1/me/locations", &batch).await.status, 401);
    assert_eq!(ada.fixes().await.len(), 1);
}
