use std::fs;
use std::os::unix::fs::PermissionsExt;

use data_encoding::BASE64;
use waymeet_feeds::SendError;
use waymeet_feeds::mail::Mailer;
use waymeet_standins::{Smtp, parse_mail};

use crate::{permanent, scripted, sendable, temporary};

const FROM: &str = "Waymeet Città <waymeet@example.org>";
const ADA: &str = "ada@example.org";

async fn send_through(url: &str) -> Result<(), SendError> {
    Mailer::smtp(url, FROM).unwrap().send("m-1", ADA, "Hello", "你好").await
}

#[tokio::test]
async fn a_mail_arrives_with_its_headers_and_an_unbroken_link() {
    let smtp = Smtp::start().await;
    let link = format!("https://example.org/verify?token={}", "a1".repeat(60));
    let text = format!("你好, Ada\n\n{link}\n.\n..and dots");

    sendable(Mailer::smtp(&smtp.url(), FROM).unwrap().send("m-1", ADA, "Verify", &text)).await.unwrap();

    let [mail] = &smtp.mails()[..] else { panic!("expected one mail") };
    assert_eq!((&mail.to, mail.subject.as_str(), &mail.text), (&vec![ADA.to_owned()], "Verify", &text));
    for expected in [&link, "Message-ID: <m-1@example.org>", "Auto-Submitted: auto-generated", "Date: "] {
        assert!(mail.raw.contains(expected), "{expected} in {}", mail.raw);
    }
}

#[tokio::test]
async fn what_users_type_stays_text() {
    let smtp = Smtp::start().await;
    let mailer = Mailer::smtp(&smtp.url(), FROM).unwrap();
    let subjects = [
        "Hi\r\nBcc: eve@example.org".to_owned(),
        "=?utf-8?b?QWRtaW4=?= invites you".to_owned(),
        "è  già 出发的时间到了 🚌 ".repeat(9) + "!",
        "x".repeat(2000),
        "many words ".repeat(20) + "end",
    ];
    for subject in &subjects {
        let text = format!("a\r.\r\nQUIT\0\n{}", "long".repeat(500));
        mailer.send("m-1", ADA, subject, &text).await.unwrap();
    }

    let mails = smtp.mails();
    assert_eq!(mails.len(), subjects.len());
    for (mail, subject) in mails.iter().zip(subjects) {
        assert_eq!(mail.subject, subject.replace("\r\n", "  "));
        assert_eq!(mail.text, format!("a\n.\nQUIT\u{fffd}\n{}", "long".repeat(500)));
        assert_eq!(mail.to, [ADA]);
        assert!(!mail.raw.contains("\nBcc:"));
    }
}

#[tokio::test]
async fn an_international_domain_travels_as_ascii() {
    let smtp = Smtp::start().await;
    Mailer::smtp(&smtp.url(), FROM).unwrap().send("m-1", "ada@bücher.example", "Hi", "Hi").await.unwrap();
    assert_eq!(smtp.mails()[0].to, ["ada@xn--bcher-kva.example"]);
}

#[tokio::test]
async fn an_outage_is_temporary() {
    let mut smtp = Smtp::start().await;
    let mailer = Mailer::smtp(&smtp.url(), FROM).unwrap();
    smtp.stop();
    let refused = temporary("mail: connecting: the connection failed (connection refused)");
    assert_eq!(mailer.send("m-1", ADA, "Hi", "Hi").await, refused);

    smtp.restart().await;
    mailer.send("m-1", ADA, "Hi", "Hi").await.unwrap();
    assert_eq!(smtp.mails().len(), 1);
}

#[tokio::test]
async fn required_tls_never_falls_back_to_clear_text() {
    let smtp = Smtp::start().await;
    let upgraded = send_through(&format!("{}?tls=required", smtp.url())).await;
    assert_eq!(upgraded, temporary("mail: the relay does not offer STARTTLS"));
    let wrapped = send_through(&smtp.url().replace("smtp:", "smtps:")).await;
    assert_eq!(wrapped, temporary("mail: connecting: TLS failed; check the certificate and the port"));
    assert_eq!(smtp.mails(), []);
}

#[tokio::test]
async fn it_signs_in_and_suits_a_seven_bit_relay() {
    let (address, conversation) = scripted::relay("QUIT", "500 a bad goodbye changes nothing").await;
    send_through(&format!("smtp://me%40example.org:p%2Fw%23@{address}")).await.unwrap();

    let heard = conversation.await.unwrap();
    assert!(heard.contains(&format!("AUTH PLAIN {}\n", BASE64.encode(b"\0me@example.org\0p/w#"))), "{heard}");
    assert!(heard.is_ascii());
    let message = heard.split_once("DATA\n").unwrap().1.split_once("\n.\n").unwrap().0;
    assert_eq!(parse_mail(message.as_bytes()).text, "你好");
}

#[tokio::test]
async fn a_refusal_keeps_its_code_and_loses_its_words() {
    for (verb, answer, expected) in [
        ("RCPT", "550 no user ada@example.org", permanent("mail: the relay answered 550")),
        ("RCPT", "451 ada@example.org is greylisted", temporary("mail: the relay answered 451")),
        ("RCPT", "who is ada@example.org?", temporary("mail: the relay's reply is not SMTP")),
        ("MAIL", "530 sign in first", temporary("mail: the relay answered 530")),
        ("AUTH", "535 wrong password", temporary("mail: signing in: the relay answered 535")),
        (".", "554 spam", permanent("mail: the relay answered 554")),
    ] {
        let (address, _conversation) = scripted::relay(verb, answer).await;
        assert_eq!(send_through(&format!("smtp://me:pw@{address}")).await, expected);
    }
}

#[tokio::test]
async fn an_oversized_reply_is_cut_off() {
    // Well-formed, and within lettre's own limits.
    let answer = format!("250-{}\r\n", "x".repeat(900)).repeat(50) + "250 fine";
    let (address, _conversation) = scripted::relay("RCPT", &answer).await;
    let outcome = send_through(&format!("smtp://{address}")).await;
    assert_eq!(outcome, temporary("mail: the relay's reply is not SMTP"));
}

#[tokio::test]
async fn a_silent_relay_is_given_up_on() {
    let outcome = send_through(&format!("smtp://{}", scripted::silence().await)).await;
    assert!(matches!(outcome, Err(SendError::Temporary(_))), "{outcome:?}");
}

#[tokio::test]
async fn a_folder_holds_one_private_file_for_each_id() {
    let parent = tempfile::tempdir().unwrap();
    let dir = parent.path().join("data/mail");
    let mailer = Mailer::to_folder(dir.clone(), FROM).unwrap();
    assert!(!dir.exists());

    mailer.send("m-1", ADA, "First", "Hi").await.unwrap();
    mailer.send("m-1", ADA, "Perché", "Così").await.unwrap();

    assert_eq!(fs::read_dir(&dir).unwrap().count(), 1);
    let file = dir.join("m-1.eml");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o600);
    let mail = parse_mail(&fs::read(&file).unwrap());
    assert_eq!((mail.to, mail.subject, mail.text), (vec![ADA.into()], "Perché".into(), "Così".into()));

    let blocked = Mailer::to_folder(file.join("below"), FROM).unwrap().send("m-2", ADA, "Hi", "Hi").await;
    assert_eq!(blocked, temporary("mail: cannot write to the folder (not a directory)"));
}

#[tokio::test]
async fn a_bad_id_or_recipient_is_permanent() {
    let dir = tempfile::tempdir().unwrap();
    let mailer = Mailer::to_folder(dir.path().join("mail"), FROM).unwrap();
    for id in ["", "../m", "a>\r\nb", &"a".repeat(129)] {
        let expected = permanent("mail: the id must be 1 to 128 letters, digits and dashes");
        assert_eq!(mailer.send(id, ADA, "Hi", "Hi").await, expected);
    }
    for to in
        ["", "ada", "a@example.org\r\nDATA", "a@example.org, b@example.org", "\"a>b\"@example.org", "a@[::1]"]
    {
        let expected = permanent("mail: the recipient is not an email address");
        assert_eq!(mailer.send("m-1", to, "Hi", "Hi").await, expected, "{to}");
    }
    assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 0);
}

#[test]
fn bad_settings_are_refused_without_quoting_them() {
    for url in [
        "hunter2",
        "smtp://",
        "https://me:hunter2@example.org",
        "smtp://me:12/hunter2@example.org",
        "smtp://me:12#hunter2@example.org",
        "smtp://hunter2@example.org",
        "smtp://me:hunter2@example.org?tls=maybe",
        "smtps://me:hunter2@example.org?tls=none",
    ] {
        assert!(!Mailer::smtp(url, FROM).err().expect(url).to_string().contains("hunter2"));
    }
    for from in ["", "Waymeet", "A\r\nB <a@example.org>", "a@example.org, b@example.org"] {
        assert!(Mailer::to_folder("mail".into(), from).is_err(), "{from}");
    }
    for from in ["waymeet@localhost", "Waymeet <waymeet@localhost>", "\"Way, meet\" <a@example.org>"] {
        assert!(Mailer::to_folder("mail".into(), from).is_ok(), "{from}");
    }
}
