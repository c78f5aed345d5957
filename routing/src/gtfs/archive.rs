//! Finds a feed's tables in a zip file or a folder, however deep and in whatever letter case.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

const MAX_TABLE_BYTES: u64 = 2 << 30;
/// Real tables shrink some tens of times; a bomb shrinks a thousand times.
const MAX_COMPRESSION: u64 = 200;
const HARMLESS_BYTES: u64 = 8 << 20;
const MAX_FOLDER_ENTRIES: usize = 10_000;
const MAX_FOLDER_DEPTH: usize = 3;

pub(super) struct Archive {
    zip: Option<ZipArchive<File>>,
    /// By name in lower case, ending in `.txt`.
    tables: BTreeMap<String, Entry>,
}

struct Entry {
    path: PathBuf,
    zip_index: usize,
    bytes: u64,
    stored_bytes: u64,
}

impl Archive {
    pub fn open(path: &Path) -> Result<Self, String> {
        let unreadable = |error: io::Error| format!("cannot read {}: {error}", path.display());
        let mut entries = Vec::new();
        let zip = if path.is_dir() {
            list_folder(path, MAX_FOLDER_DEPTH, &mut entries).map_err(unreadable)?;
            None
        } else {
            let file = File::open(path).map_err(unreadable)?;
            let file_bytes = file.metadata().map_err(unreadable)?.len();
            let zip = list_zip(file, file_bytes, &mut entries);
            Some(zip.map_err(|error| format!("{} is not a readable zip file: {error}", path.display()))?)
        };

        let folder = feed_folder(&entries)?;
        entries.retain(|entry| entry.path.parent() == Some(&folder));
        // A `.txt` table is inserted last, and so wins over a `.csv` of the same name.
        entries.sort_by_key(|entry| entry.path.extension().map(|it| it.to_ascii_lowercase()));
        let tables = entries.into_iter().filter_map(|it| Some((table_name(&it.path)?, it))).collect();
        Ok(Self { zip, tables })
    }

    pub fn has(&self, table: &str) -> bool {
        self.tables.contains_key(table)
    }

    /// The table's part of the whole feed, by size.
    pub fn share(&self, table: &str) -> f32 {
        let total: f32 = self.tables.values().map(|entry| entry.bytes as f32).sum();
        self.tables.get(table).map_or(0.0, |entry| entry.bytes as f32 / total.max(1.0))
    }

    pub fn read(&mut self, table: &str) -> Result<Option<Vec<u8>>, String> {
        let Some(entry) = self.tables.get(table) else { return Ok(None) };
        if entry.bytes > HARMLESS_BYTES.max(entry.stored_bytes.saturating_mul(MAX_COMPRESSION)) {
            let Entry { bytes, stored_bytes, .. } = entry;
            return Err(format!(
                "{table} would unpack from {stored_bytes} to {bytes} bytes, like a zip bomb"
            ));
        }
        if entry.bytes > MAX_TABLE_BYTES {
            return Err(format!("{table} is larger than {} GiB", MAX_TABLE_BYTES >> 30));
        }
        // The stated size may be a lie, so reading stops just past it.
        let (mut bytes, limit) = (Vec::new(), entry.bytes + 1);
        match &mut self.zip {
            Some(zip) => zip
                .by_index(entry.zip_index)
                .map_err(io::Error::other)
                .and_then(|file| file.take(limit).read_to_end(&mut bytes)),
            None => File::open(&entry.path).and_then(|file| file.take(limit).read_to_end(&mut bytes)),
        }
        .map_err(|error| format!("cannot read {table}: {error}"))?;
        if bytes.len() as u64 > entry.bytes {
            return Err(format!("{table} is larger than its stated size, like a zip bomb"));
        }
        Ok(Some(bytes))
    }
}

fn list_zip(
    file: File,
    file_bytes: u64,
    entries: &mut Vec<Entry>,
) -> zip::result::ZipResult<ZipArchive<File>> {
    let mut zip = ZipArchive::new(file)?;
    for zip_index in 0..zip.len() {
        let entry = zip.by_index_raw(zip_index)?;
        let path = entry.name()?.replace('\\', "/").into();
        let stored_bytes = entry.compressed_size().min(file_bytes);
        entries.push(Entry { path, zip_index, bytes: entry.size(), stored_bytes });
    }
    Ok(zip)
}

fn list_folder(folder: &Path, depth: usize, entries: &mut Vec<Entry>) -> io::Result<()> {
    let mut folders = Vec::new();
    for item in fs::read_dir(folder)?.take(MAX_FOLDER_ENTRIES.saturating_sub(entries.len())) {
        let path = item?.path();
        match fs::metadata(&path) {
            Ok(about) if about.is_dir() => folders.push(path),
            Ok(about) if about.is_file() => {
                entries.push(Entry { path, zip_index: 0, bytes: about.len(), stored_bytes: about.len() });
            }
            _ => {}
        }
    }
    if depth > 0 && !folder.join("stop_times.txt").exists() {
        for inner in folders {
            list_folder(&inner, depth - 1, entries)?;
        }
    }
    Ok(())
}

/// The shallowest folder that holds stop times.
fn feed_folder(entries: &[Entry]) -> Result<PathBuf, String> {
    let mut folders: Vec<&Path> = entries
        .iter()
        .filter(|entry| table_name(&entry.path).is_some_and(|name| name == "stop_times.txt"))
        .filter_map(|entry| entry.path.parent())
        .collect();
    folders.sort_by_key(|folder| (folder.components().count(), *folder));
    folders.dedup();
    match folders[..] {
        [] => Err("stop_times.txt is missing".into()),
        [one, other, ..] if one.components().count() == other.components().count() => Err(format!(
            "there are feeds in both {} and {}; give each one separately",
            one.display(),
            other.display()
        )),
        [folder, ..] => Ok(folder.into()),
    }
}

/// Spreadsheets save `stops.txt` as `stops.csv` or `stops.txt.csv`.
fn table_name(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_str()?.to_lowercase();
    let stem = name.strip_suffix(".txt").or(name.strip_suffix(".csv"))?;
    Some(format!("{}.txt", stem.trim_end_matches(".txt")))
}
