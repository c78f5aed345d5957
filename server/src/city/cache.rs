//! The prepared network on disk, so that a restart need not read the feeds again.

use std::{
    env, fs,
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use aws_lc_rs::digest::{Context, SHA256};
use data_encoding::HEXLOWER;
use serde::{Serialize, de::DeserializeOwned};
use waymeet_eventlog::crypto::sha256;

/// A file, or the files in a folder, in a fixed order.
pub fn files_at(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else { return vec![path.into()] };
    let inner = |path: PathBuf| match fs::read_dir(&path) {
        Ok(entries) => entries.flatten().map(|entry| entry.path()).filter(|path| path.is_file()).collect(),
        Err(_) => vec![path],
    };
    let mut files: Vec<_> = entries.flatten().flat_map(|entry| inner(entry.path())).collect();
    files.sort();
    files
}

/// Of the names and contents of whatever is at these paths.
pub fn digest<'p>(paths: impl IntoIterator<Item = &'p PathBuf>) -> io::Result<String> {
    let (mut hash, mut chunk) = (Context::new(&SHA256), vec![0; 1 << 16]);
    for path in paths.into_iter().flat_map(|path| files_at(path)) {
        hash.update(path.as_os_str().as_encoded_bytes());
        let mut file = fs::File::open(path)?;
        while let length @ 1.. = file.read(&mut chunk)? {
            hash.update(&chunk[..length]);
        }
    }
    Ok(HEXLOWER.encode(hash.finish().as_ref()))
}

pub struct Cache {
    path: PathBuf,
    key: [u8; 32],
}

impl Cache {
    /// What another build prepared is never used, whatever it says of its format.
    pub fn new(data_dir: &Path, inputs: &str) -> Self {
        let build =
            env::current_exe().and_then(fs::metadata).map(|exe| (exe.len(), exe.modified().ok())).ok();
        let formats = (waymeet_routing::FORMAT_VERSION, waymeet_streets::FORMAT_VERSION);
        Self {
            path: data_dir.join("network.cache"),
            key: sha256(format!("{build:?} {formats:?} {inputs}").as_bytes()),
        }
    }

    /// `None` if it is missing, out of date or damaged.
    pub fn read<T: DeserializeOwned>(&self) -> Option<T> {
        let (mut file, mut key, mut rest) = (fs::File::open(&self.path).ok()?, [0; 32], Vec::new());
        file.read_exact(&mut key).ok().filter(|()| key == self.key)?;
        file.read_to_end(&mut rest).ok()?;
        let (_, body) = rest.split_first_chunk().filter(|(checksum, body)| **checksum == sha256(body))?;
        postcard::from_bytes(body).ok()
    }

    pub fn write(&self, prepared: &impl Serialize) -> anyhow::Result<()> {
        let (body, folder) = (postcard::to_stdvec(prepared)?, self.path.parent().unwrap_or(Path::new(".")));
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::NamedTempFile::new_in(folder)?;
        [&self.key[..], &sha256(&body), &body].into_iter().try_for_each(|part| draft.write_all(part))?;
        draft.persist(&self.path)?;
        Ok(())
    }
}
