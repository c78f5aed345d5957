//! Finding the machine's Postgres programs, which are often not on the PATH.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use super::ClusterError;

const OLDEST_SUPPORTED: u32 = 14;

/// Folders that hold one installation per entry with this prefix: Debian, Red Hat, Homebrew, Postgres.app.
const INSTALLATIONS: [(&str, &str); 6] = [
    ("/usr/lib/postgresql", ""),
    ("/usr", "pgsql"),
    ("/usr/local", "pgsql"),
    ("/opt/homebrew/opt", "postgresql"),
    ("/usr/local/opt", "postgresql"),
    ("/Applications/Postgres.app/Contents/Versions", ""),
];

/// The folder with `initdb` and `postgres`: of `version` if a cluster exists, or else the newest.
pub fn find(chosen: Option<&Path>, version: Option<u32>) -> Result<PathBuf, ClusterError> {
    let folders = chosen.map_or_else(usual_folders, |folder| vec![folder.to_owned()]);
    let usable = |major: u32| version.map_or(major >= OLDEST_SUPPORTED, |version| major == version);
    let installed =
        folders.into_iter().filter_map(|folder| Some((major_version(&folder)?, folder.canonicalize().ok()?)));
    let newest = installed.filter(|(major, _)| usable(*major)).max_by_key(|(major, _)| *major);
    newest.map(|(_, folder)| folder).ok_or_else(|| {
        let place = chosen.map(|folder| format!(" in {}", folder.display())).unwrap_or_default();
        ClusterError::NoPrograms(match version {
            Some(version) => format!("{place} for version {version}, which wrote this data directory"),
            None => format!("{place} (version {OLDEST_SUPPORTED} or later)"),
        })
    })
}

fn usual_folders() -> Vec<PathBuf> {
    let mut folders: Vec<PathBuf> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    for (parent, prefix) in INSTALLATIONS {
        let entries = fs::read_dir(parent).into_iter().flatten().flatten();
        let matching = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix));
        folders.extend(matching.map(|entry| entry.path().join("bin")));
    }
    folders
}

fn major_version(folder: &Path) -> Option<u32> {
    if !folder.join("initdb").is_file() {
        return None;
    }
    // "postgres (PostgreSQL) 15.8 (Debian 15.8-0+deb12u1)"
    let output = Command::new(folder.join("postgres")).arg("--version").output().ok()?;
    let text = String::from_utf8_lossy(&output.stdout);
    text.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty())?.parse().ok()
}
