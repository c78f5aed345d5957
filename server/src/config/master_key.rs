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
/// A second key that may be read with, during a rotation.
const OTHER_VARIABLE: &str = "WAYMEET_OTHER_MASTER_KEY";

pub struct FoundKey {
    pub key: MasterKey,
    /// The variable or the file, for messages.
    source: String,
    /// Set if the file was made just now.
    created: Option<PathBuf>,
}

/// From the variable, or else from `master.key` in the data directory, which is made if missing.
pub fn master_key(data_dir: &Path) -> anyhow::Result<FoundKey> {
    let from_variable = |name| env::var_os(name).map(|text| parse(&text.to_string_lossy(), name)).transpose();
    let (key, other, source, created) = match from_variable(VARIABLE)? {
        Some(key) => (key, None, VARIABLE.to_owned(), None),
        None => {
            let file = KeyFile::at(data_dir);
            let created = create_if_missing(&file.current)?.then(|| file.current.clone());
            // A rotation that was cut short may already have committed.
            let next = file.next.exists().then(|| read(&file.next)).transpose()?;
            (read(&file.current)?, next, file.current.display().to_string(), created)
        }
    };
    Ok(FoundKey { key: key.also_reading(from_variable(OTHER_VARIABLE)?.or(other)), source, created })
}

fn parse(text: &str, source: &str) -> anyhow::Result<MasterKey> {
    text.parse().map_err(|problem| anyhow!("{source} {problem}"))
}

fn read(path: &Path) -> anyhow::Result<MasterKey> {
    let source = path.display().to_string();
    parse(&fs::read_to_string(path).map_err(|error| anyhow!("cannot read {source}: {error}"))?, &source)
}

/// Whole and on disk before anything is encrypted with it. Of nodes that start together, one wins.
fn create_if_missing(path: &Path) -> anyhow::Result<bool> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let create = || {
        let mut draft = NamedTempFile::new_in(folder)?;
        writeln!(draft, "{}", MasterKey::generate_base64())?;
        draft.as_file().sync_all()?;
        match draft.persist_noclobber(path) {
            Ok(_) => File::open(folder)?.sync_all().map(|()| true),
            Err(failed) if failed.error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
            Err(failed) => Err(failed.error),
        }
    };
    if path.exists() {
        Ok(false)
    } else {
        create().map_err(|error| anyhow!("cannot write {}: {error}", path.display()))
    }
}

impl FoundKey {
    /// Says what to do, and leaves no new key file to be mistaken for the right one.
    pub fn refused(self) -> anyhow::Error {
        let advice = format!("set {VARIABLE} to its key, or restore its master.key");
        match self.created {
            Some(path) => {
                _ = fs::remove_file(path);
                anyhow!("this database has a master key, but {} is missing: {advice}", self.source)
            }
            None => anyhow!("{} is the wrong master key for this database: {advice}", self.source),
        }
    }
}

/// The key file, and its successor during a rotation. Both open the database until that is finished.
pub struct KeyFile {
    folder: PathBuf,
    pub current: PathBuf,
    next: PathBuf,
}

impl KeyFile {
    fn at(data_dir: &Path) -> Self {
        Self {
            folder: data_dir.to_owned(),
            current: data_dir.join("master.key"),
            next: data_dir.join("master.key.next"),
        }
    }

    /// `None` when the key comes from the variable.
    pub fn in_use(data_dir: &Path) -> Option<Self> {
        env::var_os(VARIABLE).is_none().then(|| Self::at(data_dir))
    }

    pub fn prepare_next(&self) -> anyhow::Result<MasterKey> {
        create_if_missing(&self.next)?;
        read(&self.next)
    }

    pub fn switch_to_next(&self) -> io::Result<()> {
        fs::rename(&self.next, &self.current)?;
        File::open(&self.folder)?.sync_all()
    }
}
