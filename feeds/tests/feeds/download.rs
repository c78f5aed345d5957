use std::fs;
use std::time::Duration;

use waymeet_feeds::FeedError;
use waymeet_feeds::download::{Downloader, Fetched};
use waymeet_standins::{Failure, Replay};

#[tokio::test]
async fn a_file_is_replaced_only_when_its_bytes_change() {
    let (replay, folder) = (Replay::start().await, tempfile::tempdir().unwrap());
    let to = folder.path().join("new/city.zip");
    let fetch = async |name: &str| {
        let (url, mut last) = (replay.url(name).parse().unwrap(), None);
        let fetched = Downloader::default().fetch(&url, &to, |done, total| last = Some((done, total))).await;
        (fetched.unwrap(), last)
    };
    replay.fail("latest", Failure::RedirectTo(replay.serve("city.zip", "PK one")));
    let whole = Some((6, Some(6)));
    assert_eq!(fetch("latest").await, (Fetched::Changed, whole));
    assert_eq!(fetch("latest").await, (Fetched::Unchanged, None));
    assert_eq!(fetch("city.zip").await, (Fetched::Unchanged, whole));
    fs::remove_file(&to).unwrap();
    assert_eq!(fetch("city.zip").await, (Fetched::Changed, whole));
    replay.serve("city.zip", "PK two");
    assert_eq!(fetch("city.zip").await, (Fetched::Changed, whole));
    assert_eq!(fs::read_to_string(&to).unwrap(), "PK two");
}

#[tokio::test]
async fn a_failed_download_leaves_the_old_file_and_no_litter() {
    let (replay, folder) = (Replay::start().await, tempfile::tempdir().unwrap());
    let to = folder.path().join("city.zip");
    fs::write(&to, "PK old").unwrap();
    let url = replay.serve("city.zip", [b'P'; 101]).parse().unwrap();
    let downloader = Downloader { max_bytes: 100, patience: Duration::from_secs(2) };
    assert_eq!(crate::sendable(downloader.fetch(&url, &to, |_, _| {})).await, Err(FeedError::TooLarge(100)));
    for (failure, error) in [
        (Failure::Html, FeedError::Html),
        (Failure::Garbage, FeedError::Malformed("it is not a zip file".into())),
        (Failure::Status(304), FeedError::Malformed("it is empty".into())),
        (Failure::TimeOut, FeedError::TimedOut),
    ] {
        replay.fail("", failure);
        assert_eq!(downloader.fetch(&url, &to, |_, _| {}).await, Err(error));
    }
    assert_eq!(
        (fs::read_to_string(&to).unwrap(), fs::read_dir(&folder).unwrap().count()),
        ("PK old".into(), 1)
    );
}
