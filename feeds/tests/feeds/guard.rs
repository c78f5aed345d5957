use std::time::Duration;

use waymeet_feeds::FetchError;
use waymeet_feeds::guard::{Guard, GuardedClient, HeaderMap, Method, Request, is_public};

use waymeet_standins::{Failure, Replay};

use crate::scripted;

#[test]
fn special_purpose_addresses_are_not_public() {
    let special = "0.0.0.0 0.1.2.3 10.255.255.255 100.64.0.0 100.127.255.255 127.9.9.9 168.63.129.16
        169.254.1.1 172.16.0.0 172.31.255.255 192.0.0.9 192.0.2.1 192.31.196.1 192.52.193.1 192.88.99.1
        192.168.1.1 192.175.48.1 198.18.0.0 198.19.255.255 198.51.100.1 203.0.113.1 224.0.0.1 240.0.0.1
        255.255.255.255 :: ::1 ::9.9.9.9 ::ffff:127.0.0.1 ::ffff:0:10.0.0.1 64:ff9b::10.0.0.1
        64:ff9b:1::9.9.9.9 100::1 2001::1 2001:1ff::1 2001:db8::1 2002:7f00:1:: 2002:c0a8:101::1
        2620:4f:8000::1 3fff::1 5f00::1 fc00::1 fd12::1 fe80::1 fec0::1 ff02::1";
    for address in special.split_whitespace() {
        assert!(!is_public(address.parse().unwrap()), "{address}");
    }
}

#[test]
fn their_neighbours_are_public() {
    let public = "1.0.0.0 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0
        198.17.255.255 198.20.0.0 223.255.255.255 2001:200::1 2620:fe::9 ::ffff:9.9.9.9 64:ff9b::9.9.9.9
        2002:909:909::1";
    for address in public.split_whitespace() {
        assert!(is_public(address.parse().unwrap()), "{address}");
    }
}

#[test]
fn an_internal_host_is_refused_however_it_is_spelled() {
    let hosts =
        "127.0.0.1 127.1 2130706433 0x7f.1 0177.0.0.1 127.0.0.1. １２７.０.０.１ %31%32%37.0.0.1 0 [::1]
        [::ffff:7f00:1] 10.0.0.1:8443 localhost LOCALHOST. a.localhost printer.local db.internal. postgres
        router.home.arpa api.default.svc 127.0.0.1\\@example.org 127.0.0.1#@example.org";
    for host in hosts.split_whitespace() {
        let outcome = Guard::new(&[]).check(&format!("https://{host}/path"));
        assert_eq!(outcome, Err("must be on the public internet"), "{host}");
    }
}

#[test]
fn only_plain_https_urls_pass() {
    let check = |url: &str| Guard::new(&[]).check(url).map(String::from);
    assert_eq!(
        check("https://Push.Example.org:8443/a?b"),
        Ok("https://push.example.org:8443/a?b".to_owned())
    );
    assert_eq!(check("https://9.9.9.9/"), Ok("https://9.9.9.9/".to_owned()));
    assert_eq!(check(""), Err("must be a URL"));
    assert_eq!(check("http://example.org"), Err("must start with https://"));
    assert_eq!(check("file:///notes"), Err("must start with https://"));
    assert_eq!(check("https://ada@example.org"), Err("must not contain a user name or password"));
    assert_eq!(check("https://:pw@example.org"), Err("must not contain a user name or password"));
    let long = format!("https://example.org/{}", "a".repeat(2048));
    assert_eq!(check(&long), Err("must be at most 2,048 characters long"));
}

#[test]
fn trust_covers_one_scheme_host_and_port() {
    let guard = Guard::new(&["http://10.0.0.5:8080/ignored".parse().unwrap()]);
    assert!(guard.check("http://10.0.0.5:8080/push/1").is_ok());
    for url in [
        "http://10.0.0.5:8081",
        "https://10.0.0.5:8080",
        "http://10.0.0.6:8080",
        "blob:http://10.0.0.5:8080/",
    ] {
        assert!(guard.check(url).is_err(), "{url}");
    }
}

#[tokio::test]
async fn a_body_is_read_only_up_to_its_limit() {
    let url: url::Url = scripted::website(|_| "x".repeat(100_000)).await.parse().unwrap();
    let client = GuardedClient::new(Guard::new(std::slice::from_ref(&url)));
    let get = async || client.send(Request::new(Method::GET, url.clone())).await.unwrap();

    assert_eq!(get().await.body(100_000).await.unwrap().len(), 100_000);
    assert_eq!(get().await.body(99_999).await, Err(FetchError::TooLarge(99_999)));
}

#[tokio::test]
async fn a_silent_server_is_given_up_on() {
    let url: url::Url = format!("http://{}", scripted::silence().await).parse().unwrap();
    let client = GuardedClient::new(Guard::new(std::slice::from_ref(&url)));
    let outcome = client.send(Request::new(Method::GET, url)).await;
    assert_eq!(outcome.err(), Some(FetchError::Unreachable("no reply in time".to_owned())));
}

#[tokio::test]
async fn a_get_follows_only_redirects_that_the_guard_allows() {
    let (trusted, other) = (Replay::start().await, Replay::start().await);
    trusted.fail("moved", Failure::RedirectTo(trusted.serve("mine.ics", "BEGIN")));
    trusted.fail("away", Failure::RedirectTo(other.serve("theirs.ics", "BEGIN")));
    trusted.fail("circle", Failure::RedirectTo(trusted.url("circle")));
    trusted.fail("slow", Failure::TimeOut);
    let client = GuardedClient::new(Guard::new(&[trusted.url("").parse().unwrap()]));
    let get = async |name, max_bytes| {
        let url = trusted.url(name);
        crate::sendable(client.get(&url, HeaderMap::new(), max_bytes, Duration::from_secs(2)))
            .await
            .map(|page| page.body)
    };

    assert_eq!(get("moved", 5).await, Ok(b"BEGIN".to_vec()));
    assert_eq!(get("moved", 4).await, Err(FetchError::TooLarge(4)));
    assert_eq!(get("away", 5).await, Err(FetchError::Forbidden("must start with https://")));
    assert_eq!(get("circle", 5).await, Err(FetchError::Forbidden("redirects too many times")));
    assert_eq!(get("slow", 5).await, Err(FetchError::Unreachable("no reply in time".to_owned())));
    assert!(other.requests("").is_empty());
}
