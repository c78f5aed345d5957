//! Turns text that users typed into a message in which it is still only text.

use data_encoding::BASE64;
use lettre::address::Envelope;
use lettre::message::header::{ContentTransferEncoding, ContentType, HeaderName, HeaderValue};
use lettre::message::{Body, Mailbox};
use lettre::{Address, Message};
use url::Host;

use crate::{SendError, SetupError};

const MAX_ID_BYTES: usize = 128;
/// RFC 5322's limit, without the line ending.
const MAX_LINE_BYTES: usize = 998;
/// Keeps a line of `Subject: ` and one encoded word within RFC 2047's 76 characters.
const ENCODED_WORD_BYTES: usize = 39;

pub(super) struct Letter<'a> {
    id: &'a str,
    from: &'a Mailbox,
    to: Address,
    subject: &'a str,
    text: &'a str,
}

impl<'a> Letter<'a> {
    pub fn new(
        id: &'a str,
        from: &'a Mailbox,
        to: &str,
        subject: &'a str,
        text: &'a str,
    ) -> Result<Self, SendError> {
        // The id is also a file name.
        let is_plain = id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        if !is_plain || !(1..=MAX_ID_BYTES).contains(&id.len()) {
            return Err(unsendable("the id must be 1 to 128 letters, digits and dashes"));
        }
        let to = address(to).ok_or_else(|| unsendable("the recipient is not an email address"))?;
        Ok(Self { id, from, to, subject, text })
    }

    pub fn message(&self, allow_8bit: bool) -> Result<Message, SendError> {
        let malformed = |_| unsendable("the message could not be composed");
        let envelope =
            Envelope::new(Some(self.from.email.clone()), vec![self.to.clone()]).map_err(malformed)?;
        let automatic = HeaderName::new_from_ascii_str("Auto-Submitted");
        Message::builder()
            .envelope(envelope)
            .from(self.from.clone())
            .to(self.to.clone().into())
            .raw_header(subject(self.subject))
            .message_id(Some(format!("<{}@{}>", self.id, self.from.email.domain())))
            .raw_header(HeaderValue::new(automatic, "auto-generated".to_owned()))
            .header(ContentType::TEXT_PLAIN)
            .body(body(self.text, allow_8bit))
            .map_err(malformed)
    }
}

fn unsendable(problem: &str) -> SendError {
    SendError::Permanent(format!("mail: {problem}"))
}

pub(super) fn sender(from: &str) -> Result<Mailbox, SetupError> {
    let parsed =
        Some(from).filter(|from| !from.contains(char::is_control)).and_then(|from| from.parse().ok());
    parsed
        .and_then(|Mailbox { name, email }| Some(Mailbox::new(name, address(email.as_ref())?)))
        .ok_or_else(|| SetupError::new("the mail sender must look like name@host or Some Name <name@host>"))
}

/// An international domain is written in ASCII, which every relay takes.
fn address(text: &str) -> Option<Address> {
    if text.contains(|c: char| c.is_control() || matches!(c, '<' | '>')) {
        return None;
    }
    let (user, domain) = text.rsplit_once('@')?;
    match Host::parse(domain).ok()? {
        Host::Domain(domain) => Address::new(user, domain).ok(),
        Host::Ipv4(_) | Host::Ipv6(_) => None,
    }
}

/// lettre would pass `=?utf-8?…?=` through, for the reader's program to decode, and cannot fold a
/// long word. So anything but short, plain ASCII is encoded whole.
fn subject(typed: &str) -> HeaderValue {
    let name = HeaderName::new_from_ascii_str("Subject");
    let text = typed.replace(char::is_control, " ");
    if text.is_ascii() && !text.contains("=?") && text.len() <= MAX_LINE_BYTES - "Subject: ".len() {
        return HeaderValue::new(name, text);
    }
    let mut words = Vec::new();
    let mut rest = text.as_str();
    while !rest.is_empty() {
        let (word, after) = rest.split_at(rest.floor_char_boundary(ENCODED_WORD_BYTES));
        words.push(format!("=?utf-8?b?{}?=", BASE64.encode(word.as_bytes())));
        rest = after;
    }
    HeaderValue::dangerous_new_pre_encoded(name, text, words.join("\r\n "))
}

/// lettre would encode any text with a line of 76 characters, which breaks links for someone who
/// reads the raw message.
fn body(typed: &str, allow_8bit: bool) -> Body {
    let text = typed.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "\u{fffd}");
    let fits = text.lines().all(|line| line.len() <= MAX_LINE_BYTES);
    let encoding = match text.is_ascii() {
        true if fits => ContentTransferEncoding::SevenBit,
        false if fits && allow_8bit => ContentTransferEncoding::EightBit,
        _ => return Body::new(text),
    };
    Body::dangerous_pre_encoded(text.replace('\n', "\r\n").into_bytes(), encoding)
}
