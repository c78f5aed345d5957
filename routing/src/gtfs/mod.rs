//! Reads GTFS feeds. A row that cannot be used is skipped and reported; a feed is refused only when
//! nothing could be planned with it, or when reading on would mean guessing.

mod archive;
mod calendars;
mod fares;
mod ids;
mod patterns;
mod planned;
mod report;
mod routes;
mod stop_times;
mod stops;
mod table;
mod transfers;
mod trips;
mod values;
pub mod write;

use std::path::{Path, PathBuf};

pub use report::{LoadError, Problem, Report};

use crate::timetable::{Feed, Timetable, id_prefix};
use archive::Archive;
use report::Fault;
use table::Row;

/// A zip file or a folder.
#[derive(Clone, Debug)]
pub struct Source {
    /// Goes before every id, as `name:id`, when several feeds are loaded.
    pub name: String,
    pub path: PathBuf,
}

impl Source {
    /// Named after the file, without `.zip` or `.gtfs.zip`.
    pub fn at(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        Self { name: file.trim_end_matches(".zip").trim_end_matches(".gtfs").to_owned(), path: path.into() }
    }

    pub fn named(name: impl Into<String>, path: impl AsRef<Path>) -> Self {
        Self { name: name.into(), path: path.as_ref().into() }
    }
}

/// `progress` is called with fractions that rise to 1. No sources give an empty timetable.
pub fn load(sources: &[Source], progress: &mut dyn FnMut(f32)) -> Result<(Timetable, Report), LoadError> {
    let mut timetable = Timetable::default();
    let mut report = Report::default();
    for (index, source) in sources.iter().enumerate() {
        let refuse = |reason| LoadError { feed: source.name.clone(), reason };
        if sources[..index].iter().any(|other| other.name == source.name) {
            return Err(refuse("another feed has the same name; rename one of them".into()));
        }
        let archive = Archive::open(&source.path).map_err(refuse)?;
        let mut progress = |done: f32| progress((index as f32 + done) / sources.len() as f32);
        let mut reader =
            Reader { name: &source.name, archive, report: &mut report, progress: &mut progress, done: 0.0 };
        let prefix = id_prefix(&source.name, sources.len());
        read_feed(&mut reader, &prefix, &mut timetable).map_err(refuse)?;
    }
    progress(1.0);
    Ok((timetable, report))
}

fn read_feed(reader: &mut Reader, prefix: &str, timetable: &mut Timetable) -> Result<(), String> {
    let agencies = routes::read_agencies(reader)?;
    let routes = routes::read(reader, prefix, &agencies, timetable)?;
    let stops = stops::read(reader, prefix, timetable)?;
    let calendars = calendars::read(reader, timetable)?;
    let shapes = trips::read_shapes(reader, timetable)?;
    let trips = trips::read(reader, prefix, &routes, &calendars, &shapes, timetable)?;
    let frequencies = trips::read_frequencies(reader, &trips)?;
    transfers::read(reader, &stops, &routes, &trips, timetable)?;
    fares::read(reader, &agencies.ids, &routes, timetable)?;
    let schedules = stop_times::read(reader, &trips, &stops, timetable)?;
    if schedules.is_empty() {
        return Err(reader.nothing_usable("stop_times.txt", "has no trip with two usable stops"));
    }

    let mut used: Vec<u32> = schedules.iter().map(|it| timetable.trips[it.trip as usize].calendar).collect();
    used.sort_unstable();
    used.dedup();
    let dates = || used.iter().flat_map(|&calendar| timetable.calendars[calendar as usize].extremes());
    let (first_day, last_day) = dates()
        .min()
        .zip(dates().max())
        .ok_or_else(|| reader.nothing_usable("calendar.txt", "gives no day on which a trip runs"))?;
    let trips = schedules.len();
    let latest_s = patterns::build(schedules, &frequencies, timetable)?;
    let (name, time_zone) = (reader.name.to_owned(), agencies.time_zone);
    timetable.feeds.push(Feed { name, time_zone, first_day, last_day, trips, latest_s });
    Ok(())
}

/// One feed being read.
struct Reader<'a> {
    name: &'a str,
    archive: Archive,
    report: &'a mut Report,
    progress: &'a mut dyn FnMut(f32),
    done: f32,
}

impl Reader<'_> {
    /// Visits each row of a table, if the feed has it. The first `required` columns must be there.
    fn rows<const N: usize>(
        &mut self,
        file: &'static str,
        columns: [&'static str; N],
        required: usize,
        mut visit: impl FnMut(Row<N>) -> Result<(), Fault>,
    ) -> Result<(), String> {
        let Some(bytes) = self.archive.read(file)? else { return Ok(()) };
        let share = 0.9 * self.archive.share(file);
        let (text, guessed) = table::decode(bytes);
        if let Some(encoding) = guessed {
            self.note(
                file,
                1,
                format!("is not UTF-8 and was read as {encoding}; if names look wrong, save it as UTF-8"),
            );
        }
        let read = table::each_row(&text, columns, required, |row, fraction| {
            let line = row.line;
            if line % 16_384 == 0 {
                (self.progress)(self.done + share * fraction);
            }
            match visit(row) {
                Err(Fault::Ambiguous(reason)) => return Err(format!("line {line}: {reason}")),
                Err(Fault::Unusable(reason)) => self.skip(file, line, reason),
                Ok(()) => {}
            }
            Ok(())
        });
        self.done += share;
        (self.progress)(self.done);
        read.map_err(|reason| format!("{file} {reason}"))
    }

    fn skip(&mut self, file: &str, line: u32, reason: String) {
        self.report.skipped_rows += 1;
        self.note(file, line, reason);
    }

    fn note(&mut self, file: &str, line: u32, message: String) {
        self.report.add(self.name, file, line, message);
    }

    /// Why the feed is refused, with the first skipped row as the likely cause.
    fn nothing_usable(&self, file: &str, complaint: &str) -> String {
        if !self.archive.has(file) {
            return format!("{file} is missing");
        }
        match self.report.problems.iter().find(|it| it.feed == self.name && it.file == file && it.line > 1) {
            Some(first) => format!("{file} {complaint} (line {}: {})", first.line, first.message),
            None => format!("{file} {complaint}"),
        }
    }
}
