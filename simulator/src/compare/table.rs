//! A comparison as text.

use std::fmt;

use super::{Comparison, Policy, Score, Spread, scenario::*};

impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().unwrap_or(1);
        write!(f, "{:.digits$} ± {:.digits$}", self.mean, self.deviation)
    }
}

fn row(f: &mut fmt::Formatter<'_>, name: &str, cells: [impl fmt::Display; 7]) -> fmt::Result {
    write!(f, "  {name:<15}")?;
    cells.iter().try_for_each(|cell| write!(f, "{cell:>13}"))?;
    writeln!(f)
}

impl Score {
    fn write(&self, f: &mut fmt::Formatter<'_>, seeds: u64) -> fmt::Result {
        let wins = format!("{} of {seeds}", self.beat_dispatch);
        let (name, wins) = match self.policy {
            Policy::DemandLed => ("demand-led", "-".into()),
            Policy::EvenTimetable => ("even timetable", wins),
            Policy::PeakTimetable => ("peak timetable", wins),
        };
        let cells = [
            format!("{:.1}", self.bus_hours),
            format!("{:.1}", self.runs.mean),
            format!("{:.2}", self.mean_wait_min),
            format!("{:.1}", self.p95_wait_min),
            format!("{:.0}", self.left_behind),
            format!("{:.1}", self.unserved.mean),
            wins,
        ];
        row(f, name, cells)
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (hours, headway, drive) =
            (OPEN_FOR.num_hours(), BASE_HEADWAY.num_minutes(), SPARE_DRIVE.num_minutes());
        writeln!(
            f,
            "{STOPS} stops, {RIDERS_PER_MINUTE} riders a minute for {hours} hours, {CAPACITY} places on a bus."
        )?;
        writeln!(f, "Demand-led: a bus every {headway} minutes, and {SPARES} spares {drive} minutes away.")?;
        writeln!(f, "Each timetable gets the bus-hours that demand-led used, to the nearest run.")?;
        writeln!(
            f,
            "Bus-hours include {drive} minutes empty before and after every run, but not standing by."
        )?;
        writeln!(f, "Mean ± standard deviation over {} seeds. Waits are in minutes.", self.seeds)?;
        writeln!(f, "A timetable wins a seed if its mean wait is shorter than demand-led's.")?;
        for case in &self.cases {
            let surprises =
                if case.surprises { format!(" and {SURPRISES} unforeseen surges") } else { String::new() };
            let (riders, percent) = (case.scores[0].riders.mean, case.share_asking * 100.0);
            writeln!(f, "\nClass changes{surprises}: {riders:.0} riders, of whom {percent:.0}% ask")?;
            row(f, "", ["bus-hours", "runs", "mean wait", "95% wait", "left behind", "unserved", "wins"])?;
            case.scores.iter().try_for_each(|score| score.write(f, self.seeds))?;
        }
        Ok(())
    }
}
