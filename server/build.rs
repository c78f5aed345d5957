//! Builds the web app into `OUT_DIR/web/dist`, which the server embeds.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
    process::Command,
};

use flate2::{Compression, write::GzEncoder};

const TEXT_FILES: [&str; 5] = ["html", "js", "mjs", "css", "svg"];
/// What in `web/` plays no part in the built app.
const NOT_SOURCE: [&str; 5] = ["node_modules", "dist", "e2e", "test-results", "playwright-report"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let stage = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("web");
    fs::create_dir_all(stage.join("dist"))?;
    if env::var_os("CARGO_FEATURE_WEB").is_none() {
        return Ok(());
    }

    // A copy is built, because a build script must leave the source tree alone.
    let source = Path::new("../web");
    let lock = fs::read(source.join("package-lock.json"))?;
    let installed = stage.join("node_modules/.installed-lock.json");
    for old in sources_in(&stage)? {
        if old.is_dir() { fs::remove_dir_all(old) } else { fs::remove_file(old) }?;
    }
    for path in sources_in(source)? {
        println!("cargo::rerun-if-changed={}", path.display());
        copy_into(&path, &stage)?;
    }
    if fs::read(&installed).ok().as_ref() != Some(&lock) {
        npm(&stage, &["ci", "--no-audit", "--no-fund", "--include=dev"])?;
        fs::write(installed, lock)?;
    }
    npm(&stage, &["run", "build"])?;
    compress(&stage.join("dist"))
}

/// Writes a `.gz` beside each text file, so that serving one costs no CPU.
fn compress(path: &Path) -> io::Result<()> {
    if path.is_dir() {
        return sources_in(path)?.iter().try_for_each(|entry| compress(entry));
    }
    if path.extension().is_some_and(|extension| TEXT_FILES.iter().any(|text| extension == *text)) {
        let mut encoder =
            GzEncoder::new(fs::File::create(path.with_added_extension("gz"))?, Compression::best());
        io::copy(&mut fs::File::open(path)?, &mut encoder)?;
        encoder.finish()?;
    }
    Ok(())
}

fn sources_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    Ok(paths.into_iter().filter(|path| !NOT_SOURCE.iter().any(|name| path.ends_with(name))).collect())
}

fn copy_into(path: &Path, folder: &Path) -> io::Result<()> {
    let copy = folder.join(path.file_name().unwrap_or_default());
    if !path.is_dir() {
        return fs::copy(path, copy).map(drop);
    }
    fs::create_dir_all(&copy)?;
    fs::read_dir(path)?.try_for_each(|entry| copy_into(&entry?.path(), &copy))
}

fn npm(folder: &Path, arguments: &[&str]) -> io::Result<()> {
    let advice = "the web app needs Node.js 20.19 or later with npm; --no-default-features builds without it";
    match Command::new("npm").args(arguments).current_dir(folder).stdout(io::stderr()).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => {
            Err(io::Error::other(format!("npm {} failed ({status}); {advice}", arguments.join(" "))))
        }
        Err(error) => Err(io::Error::other(format!("cannot run npm ({error}); {advice}"))),
    }
}
