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
}
