use waymeet_town::{CINEMA, OFFICE};

use super::*;

async fn verify(node: &Node, name: &str) {
    let subject = "Confirm your email address";
    node.verify(&node.filed_mail_about(&format!("{name}@example.org"), subject).await.text)
        .await
        .success()
        .unwrap();
}

#[tokio::test]
async fn guests_get_their_own_plans_and_a_party_and_lose_the_appointment_with_its_organiser() {
    let node = Node::in_town(&[]);
    let (ada, ben) = (resident(&node, "ada").await, resident(&node, "ben").await);
    ben.ok(Method::PATCH, "/me", json!({ "home": OFFICE.point() })).await;
    let film = path_of(&ada.post("/appointments", visit("Film", "20:00", "22:00", CINEMA)).await);
    let (guests, emails) =
        (format!("{film}/guests"), json!({ "emails": ["Ben@example.org", "cy@example.org"] }));
    assert_eq!(ada.call(Method::POST, &guests, emails.clone()).await.problem(), (403, "unverified", ""));
    tokio::join!(verify(&node, "ada"), verify(&node, "ben"));
    assert_eq!(column(&ada.post(&guests, emails).await["guests"], "/name"), json!(["ben", "cy@example.org"]));

    assert_eq!(ben.first_notice("appointment_invitation").await["title"], "ada invites you to Film");
    assert_eq!(ben.day().await["appointments"], json!([]));
    ben.ok(Method::PUT, &format!("{film}/reply"), json!({ "accept": true })).await;
    assert_eq!(ada.first_notice("appointment_reply").await["title"], "ben is coming");
    assert_eq!(ben.day().await["trips"][0]["from"]["lat"], OFFICE.point().lat);
    assert_eq!(ben.call(Method::DELETE, &film, Value::Null).await.problem(), (403, "not_organiser", ""));

    assert!(
        node.filed_mail_about("cy@example.org", "ada invites you to Film").await.text.contains("sign up")
    );
    let cy = resident(&node, "cy").await;
    assert_eq!(cy.get("/calendar").await["invitations"], json!([]));
    verify(&node, "cy").await;
    eventually(async || cy.get("/calendar").await["invitations"][0]["title"] == "Film").await;

    let party = Party::from(ada.post(&format!("{film}/party"), Value::Null).await);
    ben.first_notice("party_invitation").await;
    assert_eq!(
        column(&ben.post(&format!("{film}/party"), Value::Null).await["members"], "/username"),
        json!(["ada", "ben"])
    );
    let version = ada.get(&film).await["version"].take();
    ada.ok(Method::PUT, &film, with(visit("Film", "20:30", "22:30", CINEMA), json!({ "version": version })))
        .await;
    assert_eq!(time_of(&ben.get(&party.path).await["arrive_by"]), at("20:30"));
    assert_eq!(time_of(&ben.day().await["trips"][0]["due"]), at("20:30"));
    ben.first_notice("appointment_changed").await;
    ada.ok(Method::DELETE, &format!("{}/members/{}", party.path, ben.id), Value::Null).await;
    ada.post(&format!("{}/pin", party.path), Value::Null).await;
    assert_eq!(ben.call(Method::POST, &format!("{film}/party"), Value::Null).await.status, 403);

    cy.ok(Method::DELETE, "/me", json!({ "password": PASSWORD })).await;
    eventually(async || column(&ada.get(&film).await["guests"], "/name") == json!(["ben"])).await;
    ada.ok(Method::DELETE, "/me", json!({ "password": PASSWORD })).await;
    assert_eq!(ben.day().await["appointments"], json!([]));
    assert_eq!(
        ben.first_notice("appointment_invitation").await["title"],
        "Someone invites you to an appointment"
    );
    let export = ben.get("/me/export").await;
    let events = export["events"].as_array().unwrap().iter();
    let about_it = |event: &&Value| {
        event["kind"] == "calendar.invitation_received" || event.to_string().contains("\"appointment_")
    };
    let about_it: Value = events.filter(about_it).cloned().collect();
    assert!(about_it[3].is_object() && !about_it.to_string().contains("Film"), "{about_it}");
}

#[tokio::test]
async fn past_the_ration_only_guests_who_accepted_are_told_of_changes_and_everyone_still_gets_them() {
    let node = Node::start_with(&["serve", "--no-rate-limits", "--clock-start", NOON]);
    let [ada, ben, cy] =
        [resident(&node, "ada").await, resident(&node, "ben").await, resident(&node, "cy").await];
    tokio::join!(verify(&node, "ada"), verify(&node, "ben"), verify(&node, "cy"));
    let talk = path_of(&ada.post("/appointments", meeting("Talk", "10:00", "11:00")).await);
    let names =
        ["ben".to_owned(), "cy".to_owned()].into_iter().chain((0..48).map(|number| format!("guest{number}")));
    let emails = Vec::from_iter(names.map(|name| format!("{name}@example.org")));
    ada.post(&format!("{talk}/guests"), json!({ "emails": emails })).await;
    cy.ok(Method::PUT, &format!("{talk}/reply"), json!({ "accept": true })).await;

    // Fifty invitations, 49 notices of the first change, and one of the second.
    for title in ["First", "Second", "Third"] {
        let version = ada.get(&talk).await["version"].take();
        ada.ok(Method::PUT, &talk, with(meeting(title, "10:00", "11:00"), json!({ "version": version })))
            .await;
    }
    assert_eq!(
        [ben.notices("appointment_changed").await.len(), cy.notices("appointment_changed").await.len()],
        [2, 3]
    );
    assert_eq!(ben.get("/calendar").await["invitations"][0]["title"], "Third");
    let other = path_of(&ada.post("/appointments", meeting("Other", "15:00", "16:00")).await);
    let refused =
        ada.call(Method::POST, &format!("{other}/guests"), json!({ "emails": ["ben@example.org"] })).await;
    assert_eq!(refused.problem(), (429, "too_soon", ""));

    ben.ok(Method::PUT, &format!("{talk}/reply"), json!({ "accept": false })).await;
    assert_eq!(ada.notices("appointment_reply").await[1]["title"], "ben is not coming");
    ada.ok(Method::DELETE, &format!("{talk}/guests/{}", cy.id), Value::Null).await;
    assert_eq!(cy.first_notice("appointment_cancelled").await["title"], "Third is off");
    assert_eq!(
        [ben.day().await["appointments"].take(), cy.day().await["appointments"].take()],
        [json!([]), json!([])]
    );
}

#[tokio::test]
async fn a_party_follows_its_occurrence_into_the_later_part_of_a_split_series() {
    let node = Node::start_with(&["serve", "--no-rate-limits", "--clock-start", NOON]);
    let ada = resident(&node, "ada").await;
    let daily = json!({ "rule": "FREQ=DAILY;COUNT=4", "confirm": true });
    ada.post("/appointments", with(visit("Film", "20:00", "22:00", CINEMA), daily.clone())).await;
    let week = async || ada.agenda(DAY, "2026-03-11").await["appointments"].take();
    let gather = async |occurrence: &Value| {
        Party::from(ada.post(&format!("{}/party", path_of(occurrence)), Value::Null).await)
    };
    let (first, third) = (gather(&week().await[0]).await, gather(&week().await[2]).await);

    let (second, day) = (week().await[1].take(), TimeDelta::days(1));
    let later = json!({ "title": "Play", "start": at("21:00") + day, "end": at("23:00") + day, "location": OFFICE.point(), "scope": "later", "version": second["version"] });
    ada.ok(Method::PUT, &path_of(&second), with(later, daily)).await;
    let plan_of = async |party: &Party| {
        let party = ada.get(&party.path).await;
        json!([party["name"], party["arrive_by"], party["destination"]["lat"]])
    };
    assert_eq!(plan_of(&first).await, json!(["Film", at("20:00"), CINEMA.point().lat]));
    assert_eq!(plan_of(&third).await, json!(["Play", at("21:00") + day * 2, OFFICE.point().lat]));
    assert_eq!(gather(&week().await[2]).await.path, third.path);
}
