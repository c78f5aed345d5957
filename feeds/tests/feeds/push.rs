use std::time::Duration;

use data_encoding::BASE64URL_NOPAD;
use serde_json::json;
use waymeet_feeds::SendError;
use waymeet_feeds::guard::Guard;
use waymeet_feeds::push::{MAX_PAYLOAD_BYTES, Subscription, WebPush};
use waymeet_standins::PushService;

use crate::{permanent, sendable, temporary};

const CONTACT: &str = "mailto:operator@example.org";
const MINUTE: Duration = Duration::from_secs(60);

fn trusting(service: &PushService, secret: u8) -> WebPush {
    WebPush::new(&[secret; 32], CONTACT, Guard::new(&[service.origin().parse().unwrap()])).unwrap()
}

async fn subscribed() -> (PushService, WebPush, Subscription) {
    let service = PushService::start().await;
    let push = trusting(&service, 1);
    let json = service.subscribe(push.public_key());
    let text = |pointer| json.pointer(pointer).unwrap().as_str().unwrap().to_owned();
    let subscription =
        Subscription { endpoint: text("/endpoint"), p256dh: text("/keys/p256dh"), auth: text("/keys/auth") };
    (service, push, subscription)
}

#[tokio::test]
async fn a_message_is_signed_encrypted_and_given_a_life() {
    let (service, push, subscription) = subscribed().await;
    let notice = json!({"title": "该出发了"});

    sendable(push.send(&subscription, notice.to_string().as_bytes(), MINUTE)).await.unwrap();
    push.send(&subscription, b"", Duration::MAX).await.unwrap();

    assert_eq!(service.messages(), [notice, json!("")]);
    assert_eq!(service.terms(), [(60, "high".to_owned()), (28 * 86_400, "normal".to_owned())]);
}

#[tokio::test]
async fn the_largest_payload_fits_and_a_larger_one_is_not_sent() {
    let (service, push, subscription) = subscribed().await;
    push.send(&subscription, &[b'x'; MAX_PAYLOAD_BYTES], MINUTE).await.unwrap();
    let outcome = push.send(&subscription, &[b'x'; MAX_PAYLOAD_BYTES + 1], MINUTE).await;
    assert_eq!(outcome, permanent("push: the payload is over 3993 bytes"));
    assert_eq!(service.requests(), 1);
}

#[tokio::test]
async fn each_status_has_its_meaning_and_a_redirect_is_not_followed() {
    let (service, push, subscription) = subscribed().await;
    let cases = [
        (404, Err(SendError::Gone)),
        (410, Err(SendError::Gone)),
        (429, temporary("push: the service answered 429 Too Many Requests")),
        (500, temporary("push: the service answered 500 Internal Server Error")),
        (400, permanent("push: the service answered 400 Bad Request")),
        (307, permanent("push: the service answered 307 Temporary Redirect")),
    ];
    for (status, expected) in &cases {
        service.fail_next(*status);
        assert_eq!(&push.send(&subscription, b"{}", MINUTE).await, expected);
    }
    assert_eq!(service.requests(), cases.len());

    drop(service);
    let refused = temporary("push: the connection failed (connection refused)");
    assert_eq!(push.send(&subscription, b"{}", MINUTE).await, refused);
}

#[tokio::test]
async fn the_wrong_keys_deliver_nothing() {
    let (service, push, subscription) = subscribed().await;
    let outcome = trusting(&service, 2).send(&subscription, b"{}", MINUTE).await;
    assert_eq!(outcome, permanent("push: the service answered 403 Forbidden"));
    let other_auth = Subscription { auth: BASE64URL_NOPAD.encode(&[0; 16]), ..subscription };
    let outcome = push.send(&other_auth, b"{}", MINUTE).await;
    assert_eq!(outcome, permanent("push: the service answered 400 Bad Request"));
    assert!(service.messages().is_empty());
}

#[tokio::test]
async fn a_loopback_service_is_not_contacted_unless_trusted() {
    let (service, _, subscription) = subscribed().await;
    let push = WebPush::new(&[1; 32], CONTACT, Guard::new(&[])).unwrap();
    let outcome = push.send(&subscription, b"{}", MINUTE).await;
    assert_eq!(outcome, permanent("push: the subscription's endpoint must start with https://"));
    assert_eq!(service.requests(), 0);
}

#[tokio::test]
async fn a_check_names_the_bad_field() {
    let (_service, push, good) = subscribed().await;
    let field = |subscription| push.check(&subscription).err().map(|(field, _)| field);
    assert_eq!(field(good.clone()), None);
    assert_eq!(field(Subscription { auth: format!("{}==", good.auth), ..good.clone() }), None);
    assert_eq!(
        field(Subscription { endpoint: "https://10.0.0.1/".into(), ..good.clone() }),
        Some("endpoint")
    );
    let off_the_curve = BASE64URL_NOPAD.encode(&[4; 65]);
    for bad in ["", "not base64!", "AAAA", &off_the_curve] {
        assert_eq!(field(Subscription { p256dh: bad.into(), ..good.clone() }), Some("keys.p256dh"));
        assert_eq!(field(Subscription { auth: bad.into(), ..good.clone() }), Some("keys.auth"));
    }
}

#[test]
fn a_secret_gives_the_same_key_in_every_release() {
    let key = |secret| WebPush::new(&[secret; 32], CONTACT, Guard::new(&[])).unwrap().public_key().to_owned();
    assert_eq!(
        key(0),
        "BEXO2dns4p6go6rhsftjUmJgTSUuLbfl1ToWXSqzc3c8Cy-TdR1N3G0FPEUG8a6AqSp1s2_26q_X23GEvCn9Rc8"
    );
    assert_ne!(key(0xff), key(0));
}

#[test]
fn the_contact_is_mailto_or_https() {
    let accepts = |contact| WebPush::new(&[1; 32], contact, Guard::new(&[])).is_ok();
    assert!(accepts("https://example.org"));
    for contact in ["", "operator@example.org", "mailto:", "mailto: a@example.org", "http://example.org"] {
        assert!(!accepts(contact), "{contact}");
    }
}
