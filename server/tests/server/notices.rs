use crate::support::*;

const BEN: &str = "ben@example.org";

async fn subscribe_to_push(outside: &Outside, person: &Person) {
    let key = person.get("/config").await["push_public_key"].clone();
    person.ok(Method::PUT, "/me/push", outside.push.subscribe(key.as_str().unwrap())).await;
}

/// Ada, and Ben who can be reached on every channel.
async fn ada_and_reachable_ben(outside: &Outside, node: &Node) -> (Person, Person) {
    let (ada, ben) = (outside.verified_person(node, "ada").await, outside.verified_person(node, "ben").await);
    ben.ok(Method::PATCH, "/me/notice-settings", json!([{ "kind": "contact_changed", "inbox": false }]))
        .await;
    ben.ok(Method::PATCH, "/me/contact", json!({ "password": PASSWORD, "phone": "+447700900123" })).await;
    node.verify(&outside.text_message("+447700900123", "/verify#").await).await;
    subscribe_to_push(outside, &ben).await;
    (ada, ben)
}

async fn cancel_a_party(leader: &Person, member: &Person, name: &str) {
    let party = leader.create_party(Utc::now() + TimeDelta::hours(1)).await;
    leader.ok(Method::PATCH, &party.path, json!({ "name": name })).await;
    member.join(&party).await;
    leader.post(&party.at("cancel"), Value::Null).await;
}

#[tokio::test]
async fn a_notice_reaches_the_inbox_sockets_mqtt_push_mail_and_sms_and_each_can_be_switched_off() {
    let (outside, database) = (Outside::start().await, Database::new());
    let (node, other) = (outside.node(&database), outside.node(&database));
    let (ada, ben) = ada_and_reachable_ben(&outside, &node).await;
    let (device, (mut socket, _)) = (ben.device().await, ben.on(&other).watch("me").await);
    let mut mqtt = device.connect(other.mqtt_port).await;
    mqtt.subscribe(&format!("{}/out/me", device.topic)).await;
    let only = async |on: &[&str]| {
        let mut setting = json!({ "kind": "party_cancelled" });
        ["inbox", "push", "mail", "sms"]
            .into_iter()
            .for_each(|channel| setting[channel] = on.contains(&channel).into());
        ben.ok(Method::PATCH, "/me/notice-settings", json!([setting])).await;
    };

    for (name, on) in [
        ("Silent", &[][..]),
        ("Inboxed", &["inbox"]),
        ("Pushed", &["push"]),
        ("Mailed", &["mail"]),
        ("Texted", &["sms"]),
        ("Everywhere", &["inbox", "push", "mail", "sms"]),
    ] {
        only(on).await;
        cancel_a_party(&ada, &ben, name).await;
    }
    outside.mail(BEN, "Everywhere", 1).await;
    outside.text_message("+447700900123", "Everywhere").await;
    eventually(async || outside.push.messages().len() >= 2).await;
    let first_word = |text: &str| text.trim_start_matches("Waymeet: ").split(' ').next().unwrap().to_owned();
    let titles = |notices: &[Value]| {
        notices.iter().map(|notice| first_word(notice["title"].as_str().unwrap())).collect::<Vec<_>>()
    };
    assert_eq!(titles(&outside.push.messages()), ["Pushed", "Everywhere"]);
    assert_eq!(
        outside.mails(BEN, "cancelled").iter().map(|mail| first_word(&mail.subject)).collect::<Vec<_>>(),
        ["Mailed", "Everywhere"]
    );
    let texts = outside.sms.messages().into_iter().filter(|(_, text)| text.contains("cancelled"));
    assert_eq!(texts.map(|(_, text)| first_word(&text)).collect::<Vec<_>>(), ["Texted", "Everywhere"]);
    let inbox = ben.get("/me/notices").await["items"].as_array().unwrap().clone();
    assert_eq!(titles(&inbox), ["Everywhere", "Inboxed"]);
    for notice in inbox.iter().rev() {
        assert_eq!(next_update(&mut socket, "notice").await["data"], *notice);
        assert_eq!(mqtt.next_where(|_, message| message["kind"] == "notice").await.1["data"], *notice);
    }

    ben.post("/me/notices/read", json!({ "ids": [inbox[0]["id"]] })).await;
    assert_eq!(next_update(&mut socket, "notices_read").await["data"]["ids"], json!([inbox[0]["id"]]));
    drop((node, other));
    database.run(&["rebuild"]);
    let node = outside.node(&database);
    assert_eq!(ben.on(&node).watch("me").await.1["data"]["unread_notices"], json!([inbox[1]]));
    // Messages go out in order, so anything that the rebuild had queued again would come before this.
    cancel_a_party(&ada.on(&node), &ben.on(&node), "Last").await;
    outside.mail(BEN, "Last", 1).await;
    assert_eq!(outside.mails(BEN, "cancelled").len(), 3);
}

#[tokio::test]
async fn the_outbox_retries_through_outages_and_a_crash_and_forgets_a_dead_subscription() {
    let (mut outside, database) = (Outside::start().await, Database::new());
    let mut node = outside.node(&database);
    let (ada, ben) = ada_and_reachable_ben(&outside, &node).await;
    outside.smtp.stop();
    outside.push.fail_next(503);
    cancel_a_party(&ada, &ben, "Delayed").await;
    let postponed =
        |channel| format!("waymeet_outbox_messages_total{{channel=\"{channel}\",outcome=\"postponed\"}}");
    eventually(async || {
        node.metric(&postponed("mail")).await >= 1.0 && node.metric(&postponed("push")).await == 1.0
    })
    .await;
    node.kill();

    outside.smtp.restart().await;
    let node = outside.node(&database);
    outside.mail(BEN, "Delayed", 1).await;
    eventually(async || !outside.push.messages().is_empty()).await;

    outside.push.fail_next(410);
    cancel_a_party(&ada.on(&node), &ben.on(&node), "Unheard").await;
    eventually(async || ben.on(&node).get("/me/sessions").await["items"][0]["push"] == false).await;
    assert_eq!(outside.mails(BEN, "Delayed").len(), 1);
}

#[tokio::test]
async fn a_reminder_due_during_a_restart_enters_the_inbox_once_and_a_stale_one_never() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let (ada, start) = (node.person("ada").await, Utc::now());
    subscribe_to_push(&outside, &ada).await;
    let [missed, due, forgotten] = [60, 130, -59].map(|minutes| start + TimeDelta::minutes(minutes));
    ada.create_party(missed).await;
    let (due, forgotten) = (ada.create_party(due).await, ada.create_party(forgotten).await);
    drop(node);

    // At minute 121 the first party's time has passed, and the second's reminder is six minutes late.
    let nodes = [0, 1].map(|_| outside.node_at(&database, start + TimeDelta::seconds(121 * 60 + 30)));
    let ada = ada.on(&nodes[1]);
    eventually(async || {
        ada.get(&forgotten.path).await["status"] == "completed" && !outside.push.messages().is_empty()
    })
    .await;
    drop(nodes);
    let node = outside.node_at(&database, start + TimeDelta::minutes(122));
    // Its ending shows that this node's timers have run too.
    let ending = ada.on(&node).create_party(start + TimeDelta::minutes(63)).await;
    drop(node);
    let node = outside.node_at(&database, start + TimeDelta::minutes(244));
    eventually(async || ada.on(&node).get(&ending.path).await["status"] == "completed").await;

    let inbox = ada.on(&node).get("/me/notices").await["items"].clone();
    assert_eq!(
        (inbox.as_array().unwrap().len(), &inbox[0]["kind"], &inbox[0]["link"]),
        (1, &json!("party_reminder"), &json!(due.path))
    );
    assert_eq!(outside.push.messages().len(), 1);
}

#[tokio::test]
async fn a_push_endpoint_cannot_point_at_an_internal_address_or_be_redirected() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let (ada, ben) = ada_and_reachable_ben(&outside, &node).await;
    let untrusted = waymeet_standins::PushService::start().await;
    let mut subscription = untrusted.subscribe(ben.get("/config").await["push_public_key"].as_str().unwrap());
    let port = untrusted.origin().rsplit_once(':').unwrap().1.to_owned();
    for start in [
        "http://127.0.0.1",
        "https://127.0.0.1",
        "https://localhost",
        "https://2130706433",
        "https://[::ffff:127.0.0.1]",
    ] {
        subscription["endpoint"] = json!(format!("{start}:{port}/push"));
        assert_eq!(
            ben.call(Method::PUT, "/me/push", subscription.clone()).await.problem(),
            (422, "invalid", "endpoint")
        );
    }
    outside.push.fail_next(307);
    cancel_a_party(&ada, &ben, "Redirected").await;
    eventually(async || {
        node.metric("waymeet_outbox_messages_total{channel=\"push\",outcome=\"given_up\"}").await == 1.0
    })
    .await;
    assert_eq!((untrusted.requests(), outside.push.requests()), (0, 1));
}

#[tokio::test]
async fn only_a_verified_account_can_invite_and_what_it_typed_stays_text() {
    let (outside, database) = (Outside::start().await, Database::new());
    let node = outside.node(&database);
    let (ada, ben) = (node.person("ada").await, outside.verified_person(&node, "ben").await);
    let party = ada.create_party(Utc::now() + TimeDelta::hours(1)).await;
    let name = "=?utf-8?B?SGk=?= {pin} <b>聚会</b>";
    ada.ok(Method::PATCH, &party.path, json!({ "name": name })).await;
    let invite =
        async |email| ada.call(Method::POST, &party.at("invitations"), json!({ "email": email })).await;
    assert_eq!(invite("guest@example.org").await.problem(), (403, "unverified", ""));
    node.verify(&outside.mail("ada@example.org", "Confirm", 1).await.text).await;
    assert_eq!(
        invite("guest@example.org\r\nBcc: all@example.org").await.problem(),
        (422, "invalid", "email")
    );

    let (to_stranger, to_member) = (invite("guest@example.org").await, invite(BEN).await);
    assert_eq!((to_stranger.status, to_stranger.body), (202, to_member.body));
    let mail = outside.mail("guest@example.org", "invites", 1).await;
    assert_eq!(mail.subject, format!("ada invites you to {name}"));
    assert!(
        mail.text.contains(&format!("https://meet.example.org/join/{}", party.pin.as_str().unwrap())),
        "{}",
        mail.text
    );
    assert!(ben.get("/me/notices").await["items"][0]["title"].as_str().unwrap().starts_with("ada invites"));
    ada.ok(Method::DELETE, "/me", json!({ "password": PASSWORD })).await;
    assert!(
        ben.get("/me/notices").await["items"][0]["title"].as_str().unwrap().starts_with("Someone invites")
    );
}

#[tokio::test]
async fn notices_are_in_the_browsers_language_with_local_24_hour_times() {
    let node = Node::start_with(&["serve", "--no-rate-limits", "--clock-start", "2026-03-01T10:00:00Z"]);
    let leader = node.person("leader").await;
    let party = leader.create_party(time("2026-03-01T11:00:00Z")).await;
    let mut members = Vec::new();
    for (name, accepted, subject) in [
        ("mei", "zh-CN,zh;q=0.9", "请验证你的邮箱"),
        ("gio", "en;q=0.5, it", "Conferma il tuo indirizzo email"),
        ("jan", "nl", "Confirm your email address"),
    ] {
        let body = json!({ "username": name, "email": format!("{name}@example.org"), "password": PASSWORD });
        let request =
            node.api.request(Method::POST, "/accounts").header("Accept-Language", accepted).json(&body);
        let person = node.signed_in(&Reply::to(request).await.unwrap().body);
        assert_eq!(node.filed_mail(&format!("{name}@example.org")).await.subject, subject);
        person.ok(Method::PATCH, "/me", json!({ "time_zone": "Asia/Singapore" })).await;
        person.join(&party).await;
        members.push(person);
    }
    leader.ok(Method::PATCH, &party.path, json!({ "arrive_by": "2026-03-01T11:30:00Z" })).await;
    for (person, words) in members.iter().zip([
        "请于 3月1日 19:30 前到达",
        "Arrivo entro il 01/03, 19:30",
        "Arrive by 1 Mar, 19:30",
    ]) {
        let body = person.get("/me/notices").await["items"][0]["body"].clone();
        assert!(body.as_str().unwrap().contains(words), "{body}");
    }
}
