use waymeet_feeds::sms::Sms;
use waymeet_standins::SmsApi;

use crate::{permanent, sendable, temporary};

const ADA: &str = "+15005550123";

fn client(api: &SmsApi, token: &str) -> Sms {
    Sms::new(&api.url().parse().unwrap(), SmsApi::ACCOUNT, token, SmsApi::FROM).unwrap()
}

#[tokio::test]
async fn a_text_arrives_as_it_was_written() {
    let api = SmsApi::start().await;
    let text = "验证码 1+1=2 &To=+15005550199\n100%";
    sendable(client(&api, SmsApi::TOKEN).send(ADA, text)).await.unwrap();
    assert_eq!(api.messages(), [(ADA.to_owned(), text.to_owned())]);
}

#[tokio::test]
async fn failures_say_whether_to_retry_and_never_the_number() {
    let api = SmsApi::start().await;
    let sms = client(&api, SmsApi::TOKEN);
    assert_eq!(sms.send("5550123", "Hi").await, permanent("SMS API: answered 400 Bad Request, error 21211"));
    let unauthorized = temporary("SMS API: answered 401 Unauthorized, error 20003");
    assert_eq!(client(&api, "wrong").send(ADA, "Hi").await, unauthorized);
    for (status, expected) in [
        (429, temporary("SMS API: answered 429 Too Many Requests, error 20429")),
        (503, temporary("SMS API: answered 503 Service Unavailable, error 20503")),
        (403, permanent("SMS API: answered 403 Forbidden, error 20403")),
    ] {
        api.fail_next(status);
        assert_eq!(sms.send(ADA, "Hi").await, expected);
    }
    assert_eq!(api.messages(), []);

    drop(api);
    assert_eq!(sms.send(ADA, "Hi").await, temporary("SMS API: the connection failed (connection refused)"));
}

#[test]
fn settings_that_would_expose_the_token_or_cannot_work_are_refused() {
    let new = |url: &str, token| Sms::new(&url.parse().unwrap(), "AC1", token, SmsApi::FROM).is_ok();
    assert!(new("https://sms.example.org/api/", "token"));
    assert!(!new("http://sms.example.org", "token"));
    assert!(!new("https://me:token@sms.example.org", "token"));
    assert!(!new("mailto:sms@example.org", "token"));
    assert!(!new("https://sms.example.org", ""));
}
