use std::{
    env,
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::anyhow;
use tempfile::NamedTempFile;
use waymeet_eventlog::MasterKey;

const VARIABLE: &str = "WAYMEET_MASTER_KEY";

pub struct FoundKey {
    pub key: MasterKey,
    /// The variable or the file, for messages.
    source: String,
    /// Set if the file was made just now.
    created: Option<PathBuf>,
}

/// From the variable, or else from `master.key` in the data directory, which is made if missing.
pub fn master_key(data_dir: &Path) -> anyhow::Result<FoundKey> {
    let (text, source, created) = match env::var_os(VARIABLE) {
        Some(text) => (text.to_string_lossy().into_owned(), VARIABLE.to_owned(), None),
        None => {
            let path = data_dir.join("master.key");
            let unusable = |error| anyhow!("cannot use {}: {error}", path.display());
            let created = create_if_missing(data_dir, &path).map_err(unusable)?;
            (
                fs::read_to_string(&path).map_err(unusable)?,
                path.display().to_string(),
                created.then_some(path),
            )
        }
    };
    Ok(FoundKey { key: text.parse().map_err(|problem| anyhow!("{source} {problem}"))?, source, created })
}

/// Whole and on disk before anything is encrypted with it. Of nodes that start together, one wins.
fn create_if_missing(data_dir: &Path, path: &Path) -> io::Result<bool> {
    if path.exists() {
        return Ok(false);
    }
    let mut draft = NamedTempFile::new_in(data_dir)?;
    writeln!(draft, "{}", MasterKey::generate_base64())?;
    draft.as_file().sync_all()?;
    match draft.persist_noclobber(path) {
        Ok(_) => File::open(data_dir)?.sync_all().map(|()| true),
        Err(failed) if failed.error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
        Err(failed) => Err(failed.error),
    }
}

impl FoundKey {
    /// Says what to do, and leaves no new key file to be mistaken for the right one.
    pub fn refused(self) -> anyhow::Error {
        let advice = format!("set {VARIABLE} to the key it was created with, or restore its master.key");
        match self.created {
            Some(path) => {
                _ = fs::remove_file(path);
                anyhow!("this database has a master key, but {} is missing: {advice}", self.source)
            }
            None => anyhow!("{} is the wrong master key for this database: {advice}", self.source),
        }
    }
}
