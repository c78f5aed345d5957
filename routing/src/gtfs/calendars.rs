//! calendar.txt and calendar_dates.txt.

use super::Reader;
use super::ids::Ids;
use crate::calendar::Calendar;
use crate::timetable::Timetable;

pub(super) fn read(reader: &mut Reader, timetable: &mut Timetable) -> Result<Ids, String> {
    let calendars = &mut timetable.calendars;
    let mut ids = Ids::of("calendar.txt or calendar_dates.txt");
    let columns = [
        "service_id",
        "start_date",
        "end_date",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    reader.rows("calendar.txt", columns, columns.len(), |row| {
        let [id, start, end, days @ ..] = row.cells;
        let (first, last) = (start.date()?, end.date()?);
        if last < first {
            return Err(end.fault("is before start_date"));
        }
        let mut weekdays = [false; 7];
        for (runs, day) in weekdays.iter_mut().zip(days) {
            *runs = day.code()? == 1;
        }
        ids.add(id, calendars.len())?;
        calendars.push(Calendar { period: Some((first, last)), weekdays, ..Calendar::default() });
        Ok(())
    })?;

    let weekly = calendars.len() as u32;
    reader.rows("calendar_dates.txt", ["service_id", "date", "exception_type"], 3, |row| {
        let [id, date, kind] = row.cells;
        let date = date.date()?;
        let runs = kind.yes_or_no().ok_or_else(|| kind.fault("is neither 1 nor 2"))?;
        // Within this one file, ids that differ only in zeros or case are different services.
        let index = match ids.exact(id.text).or_else(|| ids.find(id).ok().filter(|&index| index < weekly)) {
            Some(index) => index as usize,
            None => {
                ids.add(id, calendars.len())?;
                calendars.push(Calendar::default());
                calendars.len() - 1
            }
        };
        calendars[index].exceptions.insert(date, runs);
        Ok(())
    })?;

    if !ids.is_empty() {
        return Ok(ids);
    }
    let dates_only = reader.archive.has("calendar_dates.txt") && !reader.archive.has("calendar.txt");
    Err(reader.nothing_usable(
        if dates_only { "calendar_dates.txt" } else { "calendar.txt" },
        "has no usable service",
    ))
}
