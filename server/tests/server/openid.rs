use crate::support::*;

/// Plays the browser through the provider, as someone with these claims, and gives what it brings back.
async fn visit_provider(outside: &Outside, node: &Node, claims: Value) -> Value {
    let started = node.post("/login/openid", json!({ "provider": "campus" })).await.success().unwrap();
    let (code, state) = outside.provider.approve(started["authorization_url"].as_str().unwrap(), claims);
    json!({ "flow": started["flow"], "code": code, "state": state })
}

async fn finish(node: &Node, brought_back: Value) -> Reply {
    node.post("/login/openid/finish", brought_back).await
}

#[tokio::test]
async fn a_newcomer_signs_up_through_the_provider_and_comes_back_on_any_node() {
    let (outside, database) = (Outside::start().await, Database::new());
    let (first, second) = (outside.node(&database), outside.node(&database));
    let claims =
        json!({ "sub": "42", "email": "zoe@campus.example", "email_verified": true, "given_name": "Zoë" });
    let offer = finish(&second, visit_provider(&outside, &first, claims).await).await.body["sign_up"].clone();
    assert_eq!(offer["suggested_username"], "zoe");

    let sign_up = async |username, consents| {
        first.post("/login/openid/sign-up", json!({ "ticket": offer["ticket"], "username": username, "privacy_consent": consents, "email": "ada@example.org" })).await
    };
    assert_eq!(sign_up("zoe", false).await.problem(), (422, "invalid", "privacy_consent"));
    let zoe = first.signed_in(&sign_up("zoe", true).await.body);
    assert_eq!(sign_up("again", true).await.status, 409);
    let account = zoe.get("/me").await;
    let shown = ["email", "email_verified", "first_name", "has_password"].map(|field| account[field].clone());
    assert_eq!(json!(shown), json!(["zoe@campus.example", true, "Zoë", false]));
    assert_eq!(first.login("zoe", "").await.status, 401);

    // She is known by the provider's subject, not by her address.
    let returning =
        visit_provider(&outside, &second, json!({ "sub": "42", "email": "renamed@campus.example" })).await;
    assert_eq!(finish(&first, returning).await.body["signed_in"]["user_id"], zoe.id);

    let later = outside.node_at(&database, Utc::now() + TimeDelta::minutes(11));
    assert_eq!(
        zoe.on(&later).call(Method::DELETE, "/me", json!({})).await.problem(),
        (403, "sign_in_again", "")
    );
    zoe.ok(Method::PUT, "/me/password", json!({ "new_password": PASSWORD })).await;
    assert_eq!(first.login("zoe", PASSWORD).await.status, 200);
}

#[tokio::test]
async fn an_existing_account_is_linked_only_on_an_address_verified_at_both_ends() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let (ada, _unverified) = (outside.verified_person(&node, "ada").await, node.person("ben").await);
    let arrive = async |email: &str, verified: bool| {
        finish(
            &node,
            visit_provider(
                &outside,
                &node,
                json!({ "sub": email, "email": email, "email_verified": verified }),
            )
            .await,
        )
        .await
    };
    assert_eq!(arrive("ben@example.org", true).await.problem(), (409, "cannot_link", ""));
    assert_eq!(arrive("ada@example.org", false).await.problem(), (409, "cannot_link", ""));
    assert_eq!(arrive("Ada@example.org", true).await.body["signed_in"]["user_id"], ada.id);
    assert_eq!(ada.kinds("/me/audit").await[..2], ["signed_in", "identity_linked"]);
}

#[tokio::test]
async fn forged_replayed_or_stale_answers_sign_nobody_in() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let visit = async |claims| visit_provider(&outside, &node, claims).await;
    let refused = (401, "provider_refused", "");
    for claims in [json!({ "aud": "another-app" }), json!({ "nonce": "another" }), json!({ "exp": 1 })] {
        assert_eq!(finish(&node, visit(claims).await).await.problem(), refused);
    }
    let mut in_another_browser = visit(json!({})).await;
    in_another_browser["flow"] = visit(json!({})).await["flow"].take();
    assert_eq!(finish(&node, in_another_browser).await.problem(), refused);
    outside.provider.sign_next_with_unknown_key();
    assert_eq!(finish(&node, visit(json!({})).await).await.problem(), refused);

    let honest = visit(json!({})).await;
    assert_eq!(
        finish(&outside.node_at(&database, Utc::now() + TimeDelta::minutes(16)), honest.clone())
            .await
            .problem(),
        refused
    );
    let as_ticket = json!({ "ticket": honest["flow"], "username": "eve", "privacy_consent": true });
    assert_eq!(node.post("/login/openid/sign-up", as_ticket).await.problem(), refused);
    assert_eq!(
        (finish(&node, honest.clone()).await.status, finish(&node, honest).await.problem()),
        (200, refused)
    );
}
