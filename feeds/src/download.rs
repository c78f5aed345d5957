//! Large files, such as timetables and street extracts, kept on disk and fetched again only when changed.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use aws_lc_rs::digest::{Context, SHA256, digest};
use data_encoding::HEXLOWER;
use http::header::{CONTENT_LENGTH, ETAG, IF_MODIFIED_SINCE, IF_NONE_MATCH, LAST_MODIFIED};
use http::{HeaderName, Method, StatusCode};
use reqwest::Request;
use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;
use tokio::fs;
use tokio::io::AsyncWriteExt;
use tokio::time::timeout;
use url::Url;

use crate::FeedError;
use crate::city::web::{Web, check_is_data, off_thread};
use crate::transport::Reply;

const LONGEST_DOWNLOAD: Duration = Duration::from_secs(2 * 3600);
/// Enough to tell a file's format.
const START_BYTES: usize = 256;

#[derive(Clone, Debug)]
pub struct Downloader {
    pub max_bytes: u64,
    /// How long the server may stay silent.
    pub patience: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fetched {
    Changed,
    Unchanged,
}

/// Kept beside the file. It holds a digest of the URL, which may itself hold a key.
#[derive(Serialize, Deserialize)]
struct Receipt {
    url_sha256: String,
    file_sha256: String,
    etag: Option<String>,
    last_modified: Option<String>,
}

impl Default for Downloader {
    fn default() -> Self {
        Self { max_bytes: 2 << 30, patience: Duration::from_secs(60) }
    }
}

impl Downloader {
    /// Replaces `to` in one step, or leaves it as it was.
    ///
    /// `progress` is told the bytes so far and, if the server says, how many there will be.
    pub async fn fetch(
        &self,
        url: &Url,
        to: &Path,
        progress: impl FnMut(u64, Option<u64>),
    ) -> Result<Fetched, FeedError> {
        let url_sha256 = HEXLOWER.encode(digest(&SHA256, url.as_str().as_bytes()).as_ref());
        let path = to.to_owned();
        let held_sha256 = off_thread(move || Ok(sha256_of(&path).ok())).await?;
        let receipt = fs::read(receipt_path(to))
            .await
            .ok()
            .and_then(|json| serde_json::from_slice::<Receipt>(&json).ok());
        let receipt = receipt.filter(|receipt| {
            receipt.url_sha256 == url_sha256 && held_sha256.as_ref() == Some(&receipt.file_sha256)
        });

        let mut request = Request::new(Method::GET, url.clone());
        if let Some(Receipt { etag, last_modified, .. }) = &receipt {
            for (name, value) in [(IF_NONE_MATCH, etag), (IF_MODIFIED_SINCE, last_modified)] {
                request
                    .headers_mut()
                    .extend(value.as_ref().and_then(|value| Some((name, value.parse().ok()?))));
            }
        }
        let web = Web::new(url.clone(), LONGEST_DOWNLOAD);
        let mut reply =
            timeout(self.patience, web.open(request)).await.map_err(|_| FeedError::TimedOut)??;
        if reply.status() == StatusCode::NOT_MODIFIED && receipt.is_some() {
            return Ok(Fetched::Unchanged);
        }

        let (temporary, file_sha256) = self.receive(&mut reply, to, progress).await?;
        let fetched =
            if held_sha256.as_ref() == Some(&file_sha256) { Fetched::Unchanged } else { Fetched::Changed };
        if fetched == Fetched::Changed {
            temporary.persist(to).map_err(|failure| storage(failure.error))?;
        }
        let receipt = Receipt {
            url_sha256,
            file_sha256,
            etag: header(&reply, ETAG),
            last_modified: header(&reply, LAST_MODIFIED),
        };
        // A lost receipt costs only a download, whereas an error here would hide that the file has changed.
        let _ = fs::write(receipt_path(to), serde_json::to_vec(&receipt).unwrap_or_default()).await;
        Ok(fetched)
    }

    /// Streams the body to a file beside `to`, which goes away when dropped.
    async fn receive(
        &self,
        reply: &mut Reply,
        to: &Path,
        mut progress: impl FnMut(u64, Option<u64>),
    ) -> Result<(NamedTempFile, String), FeedError> {
        let total = header(reply, CONTENT_LENGTH).and_then(|length| length.parse().ok());
        if total > Some(self.max_bytes) {
            return Err(FeedError::TooLarge(self.max_bytes));
        }
        let folder = to.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder).await.map_err(storage)?;
        let temporary = NamedTempFile::new_in(folder).map_err(storage)?;
        let mut file = fs::File::from_std(temporary.reopen().map_err(storage)?);
        let (mut received, mut start, mut sha256) = (0, Vec::new(), Context::new(&SHA256));
        while let Some(chunk) =
            timeout(self.patience, reply.chunk()).await.map_err(|_| FeedError::TimedOut)??
        {
            let chunk = chunk.as_ref();
            received += chunk.len() as u64;
            if received > self.max_bytes {
                return Err(FeedError::TooLarge(self.max_bytes));
            }
            start.extend(chunk.iter().take(START_BYTES - start.len()));
            sha256.update(chunk);
            file.write_all(chunk).await.map_err(storage)?;
            progress(received, total);
        }
        check_format(&start, to)?;
        file.flush().await.map_err(storage)?;
        file.sync_all().await.map_err(storage)?;
        Ok((temporary, HEXLOWER.encode(sha256.finish().as_ref())))
    }
}

/// An apology sent with HTTP 200 must not replace a good file.
fn check_format(start: &[u8], to: &Path) -> Result<(), FeedError> {
    check_is_data(start)?;
    match to.extension().and_then(|extension| extension.to_str()) {
        Some("zip") if !start.starts_with(b"PK") => Err(FeedError::malformed("it is not a zip file")),
        Some("pbf") if !start.windows(9).any(|word| word == b"OSMHeader") => {
            Err(FeedError::malformed("it is not an OpenStreetMap PBF file"))
        }
        _ => Ok(()),
    }
}

fn sha256_of(path: &Path) -> io::Result<String> {
    let (mut file, mut buffer, mut sha256) =
        (std::fs::File::open(path)?, vec![0; 1 << 16], Context::new(&SHA256));
    while let read @ 1.. = file.read(&mut buffer)? {
        sha256.update(&buffer[..read]);
    }
    Ok(HEXLOWER.encode(sha256.finish().as_ref()))
}

fn receipt_path(file: &Path) -> PathBuf {
    file.with_added_extension("receipt")
}

fn header(reply: &Reply, name: HeaderName) -> Option<String> {
    Some(reply.headers().get(name)?.to_str().ok()?.to_owned())
}

fn storage(error: io::Error) -> FeedError {
    FeedError::Storage(error.kind())
}
