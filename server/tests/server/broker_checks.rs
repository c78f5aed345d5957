//! What a clustered broker asks, and is told.

use crate::support::*;

const SECRET: &str = "only-the-broker-knows";

#[tokio::test]
async fn a_broker_with_the_secret_learns_who_may_sign_in_and_use_which_topic() {
    let database = Database::new();
    // The broker itself need not be up.
    let unanswered = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("mqtt://waymeet:p%40ss@{}", unanswered.local_addr().unwrap());
    let (node, other) =
        (database.node_with(&["--broker-secret", SECRET, "--mqtt-url", &url]), database.node());
    let ask = async |secret: &str, path: &str, body: Value| {
        Reply::to(node.api.raw(Method::POST, path).bearer_auth(secret).json(&body)).await.unwrap()
    };
    let sign_in = async |username: &str, password: &str| {
        let question = json!({ "username": username, "password": password });
        ask(SECRET, "/broker/sign-in", question).await.success().unwrap()
    };
    let topic = async |username: &str, action: &str, topic: &str| {
        let question = json!({ "username": username, "action": action, "topic": topic });
        ask(SECRET, "/broker/topic", question).await.success().unwrap()
    };
    let (allow, deny) = (json!({ "result": "allow" }), json!({ "result": "deny" }));
    let ada = other.person("ada").await;
    let (phone, watch) = (ada.device().await, ada.device().await);

    assert_eq!(sign_in(&phone.username, &phone.password).await, allow);
    assert_eq!(sign_in("waymeet", "p@ss").await, json!({ "result": "allow", "is_superuser": true }));
    for (username, password) in [
        (&*phone.username, &*watch.password),
        ("waymeet", &phone.password),
        ("waymeet", ""),
        ("ada", PASSWORD),
        ("", "p@ss"),
    ] {
        assert_eq!(sign_in(username, password).await, deny, "{username}");
    }
    for (action, pattern, verdict) in [
        ("publish", "waymeet/OWN/location", &allow),
        ("publish", "espresense/devices/tag/OWN", &allow),
        ("subscribe", "waymeet/OWN/out/#", &allow),
        ("subscribe", "owntracks/OWN/+", &allow),
        ("publish", "waymeet/OTHER/location", &deny),
        ("publish", "waymeet/OWN/out/me", &deny),
        ("publish", "owntracks/OTHER/phone", &deny),
        ("publish", "espresense/devices/OWN/OTHER", &deny),
        ("subscribe", "owntracks/+/+", &deny),
        ("subscribe", "waymeet/OWN/location", &deny),
        ("subscribe", "$share/waymeet/waymeet/+/location", &deny),
        ("subscribe", "#", &deny),
    ] {
        let name = pattern.replace("OWN", &phone.username).replace("OTHER", &watch.username);
        assert_eq!(&topic(&phone.username, action, &name).await, verdict, "{action} {pattern}");
    }
    assert_eq!(topic("+", "subscribe", "waymeet/+/out/#").await, deny);

    for path in ["/broker/sign-in", "/broker/topic"] {
        for wrong in ["", "only-the-broker", ada.api.token().unwrap()] {
            assert_eq!(ask(wrong, path, json!({})).await.problem(), (401, "unauthorized", ""));
        }
        assert_eq!(ask(SECRET, path, json!({ "username": 1 })).await.problem(), (422, "invalid", "username"));
    }

    ada.ok(Method::DELETE, &phone.path, Value::Null).await;
    assert_eq!(node.fetch("/readyz").await.status, 200);
    assert_eq!(sign_in(&phone.username, &phone.password).await, deny);
    assert_eq!(topic(&phone.username, "publish", &format!("{}/location", phone.topic)).await, deny);
}
