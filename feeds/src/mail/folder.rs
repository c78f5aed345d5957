//! Mail as files. They hold sign-in codes and links, so only their owner may read them.

use std::fs::{DirBuilder, File};
use std::io::{self, Write};
use std::os::unix::fs::DirBuilderExt;
use std::path::Path;

use tempfile::NamedTempFile;

use crate::SendError;

pub(super) async fn write(dir: &Path, id: &str, message: Vec<u8>) -> Result<(), SendError> {
    let (dir, name) = (dir.to_owned(), format!("{id}.eml"));
    tokio::task::spawn_blocking(move || write_atomically(&dir, &name, &message))
        .await
        .unwrap_or_else(|_| Err(io::ErrorKind::Interrupted.into()))
        .map_err(|error| SendError::Temporary(format!("mail: cannot write to the folder ({})", error.kind())))
}

fn write_atomically(dir: &Path, name: &str, message: &[u8]) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(dir)?;
    // A temporary file is created with mode 0600.
    let mut file = NamedTempFile::new_in(dir)?;
    file.write_all(message)?;
    file.as_file().sync_all()?;
    file.persist(dir.join(name))?;
    File::open(dir)?.sync_all()
}
