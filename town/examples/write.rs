//! Writes the town's files for today: `cargo run -p waymeet-town --example write DIR`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let dir = std::env::args_os().nth(1).ok_or("usage: write DIR")?;
    let today = chrono::Utc::now().with_timezone(&waymeet_town::TIME_ZONE).date_naive();
    let files = waymeet_town::write(dir.as_ref(), today)?;
    println!("{}\n{}", files.gtfs.display(), files.osm.display());
    Ok(())
}
