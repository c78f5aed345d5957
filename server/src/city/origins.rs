//! Where timetables and streets come from: files that the operator keeps, or downloads that we keep for them.

use std::{
    fs, io,
    path::{Path, PathBuf},
    time::SystemTime,
};

use anyhow::anyhow;
use data_encoding::HEXLOWER;
use url::Url;
use waymeet_eventlog::crypto::sha256;
use waymeet_feeds::{Feed, FeedError, city::TimetableLink, download::Downloader};

use super::{CityFiles, cache::files_at, load::progress_bar};
use crate::{config::Config, feeds::Feeds};

enum Remote {
    /// The flag that gave it.
    Url(Url, &'static str),
    /// An outside feed's timetable. The server does without it until it can be had.
    Linked(TimetableLink, String),
}

struct Origin {
    path: PathBuf,
    remote: Option<Remote>,
}

pub struct Origins {
    gtfs: Vec<Origin>,
    osm: Option<Origin>,
}

/// The size and time of every file, which change when one is replaced.
pub type Stamp = Vec<Option<(u64, SystemTime)>>;

impl Origin {
    fn new(given: &Path, flag: &'static str, downloads: &Path) -> Self {
        let url = given
            .to_str()
            .and_then(|text| Url::parse(text).ok())
            .filter(|url| matches!(url.scheme(), "http" | "https"));
        let Some(url) = url else { return Self { path: given.into(), remote: None } };
        // The file's name is the feed's name, which a fragment can give.
        let last_part = || url.path_segments()?.rfind(|part| !part.is_empty());
        let name = url.fragment().or_else(last_part).or(url.host_str()).unwrap_or_default();
        let name: String =
            name.chars().filter(|c| c.is_ascii_alphanumeric() || "-_.".contains(*c)).take(100).collect();
        let name = Some(name.trim_matches('.')).filter(|name| !name.is_empty()).unwrap_or("feed");
        let folder = HEXLOWER.encode(&sha256(url.as_str().as_bytes())[..8]);
        Self { path: downloads.join(folder).join(name), remote: Some(Remote::Url(url, flag)) }
    }

    /// Where the last download that loaded is kept, under the same name, which is the feed's.
    fn good_copy(&self) -> PathBuf {
        self.path.with_file_name(".good").join(self.path.file_name().unwrap_or_default())
    }

    fn keep_as_good(&self) -> io::Result<()> {
        let copy = self.good_copy();
        fs::create_dir_all(copy.parent().unwrap_or(&copy))?;
        _ = fs::remove_file(&copy);
        // A download replaces the file and never writes into it, so a link stays as it is.
        fs::hard_link(&self.path, &copy).or_else(|_| fs::copy(&self.path, &copy).map(drop))
    }

    async fn download(&self, remote: &Remote) -> Result<(), FeedError> {
        let url = match remote {
            Remote::Url(url, _) => url.clone(),
            Remote::Linked(link, _) => link.url().await?,
        };
        let folder = self.path.parent().unwrap_or(&self.path);
        tokio::fs::create_dir_all(folder).await.map_err(|error| FeedError::Storage(error.kind()))?;
        let mut show = progress_bar("download");
        let progress = |bytes: u64, total: Option<u64>| {
            total.into_iter().for_each(|total| show(bytes as f32 / total as f32))
        };
        Downloader::default().fetch(&url, &self.path, progress).await.map(drop)
    }
}

impl Origins {
    pub fn new(config: &Config, feeds: &Feeds) -> Self {
        let downloads = config.data_dir.join("downloads");
        let linked = feeds.all.iter().filter_map(|feed: &Feed| {
            let path =
                downloads.join(feed.name()).join(format!("{}.zip", feed.timetable().unwrap_or(feed.name())));
            Some(Origin { path, remote: Some(Remote::Linked(feed.timetable_link()?, feed.name().into())) })
        });
        Self {
            gtfs: config
                .city
                .gtfs
                .iter()
                .map(|given| Origin::new(given, "--gtfs", &downloads))
                .chain(linked)
                .collect(),
            osm: config.city.osm.as_ref().map(|given| Origin::new(given, "--osm", &downloads)),
        }
    }

    fn all(&self) -> impl Iterator<Item = &Origin> {
        self.gtfs.iter().chain(&self.osm)
    }

    /// Fails only where a flag's file is not to be had and there is no earlier copy. It never quotes a URL,
    /// which may hold a key.
    pub async fn download(&self) -> anyhow::Result<()> {
        for (origin, remote) in self.all().filter_map(|origin| Some((origin, origin.remote.as_ref()?))) {
            let Err(error) = origin.download(remote).await else { continue };
            let file = origin.path.file_name().unwrap_or_default().to_string_lossy();
            match remote {
                Remote::Url(_, flag) if !origin.path.exists() => {
                    return Err(anyhow!("{flag} {file}: {error}"));
                }
                Remote::Url(..) => tracing::warn!(%file, %error, "a download failed; keeping the last copy"),
                Remote::Linked(_, feed) => {
                    tracing::warn!(feed, %error, "a feed's timetable could not be downloaded")
                }
            }
        }
        Ok(())
    }

    pub fn files(&self) -> CityFiles {
        self.files_by(|origin| origin.path.clone())
    }

    /// To start from when a download does not load. `None` if that would be no different.
    pub fn last_good_files(&self) -> Option<CityFiles> {
        let path_of = |origin: &Origin| match &origin.remote {
            Some(Remote::Linked(..)) => origin.good_copy(),
            Some(Remote::Url(..)) if origin.good_copy().exists() => origin.good_copy(),
            _ => origin.path.clone(),
        };
        Some(self.files_by(path_of)).filter(|files| *files != self.files())
    }

    fn files_by(&self, path_of: impl Fn(&Origin) -> PathBuf) -> CityFiles {
        let unless_awaited = |origin: &Origin| {
            Some(path_of(origin))
                .filter(|path| !matches!(origin.remote, Some(Remote::Linked(..))) || path.exists())
        };
        CityFiles {
            gtfs: self.gtfs.iter().filter_map(unless_awaited).collect(),
            osm: self.osm.as_ref().map(&path_of),
        }
    }

    /// The files loaded, and they were these. Nothing is kept if one has been replaced since.
    pub fn keep_as_good(&self, loaded: &Stamp) {
        let downloads = self.all().filter(|origin| origin.remote.is_some() && origin.path.exists());
        for origin in downloads.filter(|_| self.stamp() == *loaded) {
            if let Err(error) = origin.keep_as_good() {
                tracing::warn!(%error, "a copy of a download could not be kept");
            }
        }
    }

    pub fn stamp(&self) -> Stamp {
        let stamp_of =
            |path: PathBuf| fs::metadata(path).and_then(|file| Ok((file.len(), file.modified()?))).ok();
        self.all().flat_map(|origin| files_at(&origin.path)).map(stamp_of).collect()
    }
}
