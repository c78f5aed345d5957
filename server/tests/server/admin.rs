use crate::support::*;

#[tokio::test]
async fn an_admin_triages_a_report_and_the_reporter_is_told() {
    let database = Database::new();
    let node = database.node();
    let (ada, root) = (node.person("ada").await, node.person("root").await);
    database.run(&["grant", "root", "admin"]);
    let report = async |text: String, priority| {
        ada.call(Method::POST, "/reports", json!({ "text": text, "priority": priority })).await
    };
    assert_eq!(report("字".repeat(1_001), "low").await.problem(), (422, "invalid", "text"));
    assert_eq!(report("Hm".into(), "urgent").await.problem(), (422, "invalid", "priority"));
    let (minor, major) = (
        report("字".repeat(1_000), "low").await.body,
        report("The map\nis upside down".into(), "high").await.body,
    );
    assert_eq!(root.get("/admin/reports").await["items"], json!([major, minor]));

    let path = format!("/admin/reports/{}", major["id"].as_str().unwrap());
    let triaged = root
        .ok(Method::PATCH, &path, json!({ "status": "resolved", "reply": "Turn the phone round." }))
        .await;
    assert_eq!(root.get("/admin/reports").await["items"], json!([minor, triaged]));
    assert_eq!(root.get("/admin/reports?status=resolved").await["items"], json!([triaged]));
    assert_eq!(ada.get("/reports").await["items"][0]["reply"], "Turn the phone round.");
    assert_eq!(
        ada.get("/me/notices").await["items"][0]["body"],
        "An admin has looked at the problem that you reported. It is resolved."
    );

    ada.ok(Method::DELETE, "/me", json!({ "password": PASSWORD })).await;
    assert_eq!(root.get("/admin/reports").await["items"], json!([]));
    assert_eq!(root.kinds(&format!("/admin/audit?user_id={}", ada.id)).await, ["erased"]);
}

#[tokio::test]
async fn an_admin_finds_users_and_sets_roles_which_take_effect_at_once_and_are_audited() {
    let database = Database::new();
    let node = database.node();
    let (root, zoe, _) = (node.person("root").await, node.person("Zoe").await, node.person("ben").await);
    database.run(&["grant", "root", "admin"]);
    let names = async |query: &str| {
        let page = root.get(&format!("/admin/users?{query}")).await;
        (
            page["items"].as_array().unwrap().iter().map(|user| user["username"].clone()).collect::<Value>(),
            page["next"].clone(),
        )
    };
    assert_eq!(names("limit=2").await, (json!(["ben", "root"]), json!("root")));
    assert_eq!((names("after=root").await.0, names("q=ZOE%40").await.0), (json!(["Zoe"]), json!(["Zoe"])));

    let set = async |by: &Person, of: &Person, roles| {
        by.call(Method::PUT, &format!("/admin/users/{}/roles", of.id), json!({ "roles": roles })).await
    };
    assert_eq!(set(&root, &root, json!(["rider"])).await.problem(), (422, "invalid", "roles"));
    assert_eq!(
        set(&root, &zoe, json!(["admin", "driver"])).await.body["roles"],
        json!(["rider", "driver", "admin"])
    );
    set(&zoe, &root, json!([])).await.success().unwrap();
    assert_eq!(root.call(Method::GET, "/admin/users", Value::Null).await.problem(), (403, "role_needed", ""));
    let latest = zoe.get("/admin/audit?limit=1").await["items"][0].clone();
    assert_eq!(
        json!(["kind", "username", "by", "detail"].map(|field| &latest[field])),
        json!(["role_revoked", "root", "Zoe", ["admin"]])
    );
    assert_eq!(root.get("/me/audit?limit=1").await["items"][0], latest);
}
