//! RFC 4180 rows that are safe to open in a spreadsheet.

use std::fmt::Display;

use waymeet_domain::tracking::Fix;

/// Without the byte-order mark, Excel reads device names in a legacy code page.
pub const HEADER: &str =
    "\u{feff}at,lat,lon,accuracy_m,altitude_m,speed_mps,heading_deg,battery_percent,device\r\n";

const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Only the device name can need quoting, so it is always quoted and nothing else is.
pub fn row(fix: &Fix, device: &str) -> String {
    let cells = [
        super::rfc3339(fix.at),
        fix.point.lat.to_string(),
        fix.point.lon.to_string(),
        optional(fix.accuracy_m),
        optional(fix.altitude_m),
        optional(fix.speed_mps),
        optional(fix.heading_deg),
        optional(fix.battery_percent),
        text_cell(device),
    ];
    cells.join(",") + "\r\n"
}

fn optional(number: Option<impl Display>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}

fn text_cell(text: &str) -> String {
    format!("\"{}\"", never_a_formula(text).replace('"', "\"\""))
}

/// A line of any other sheet: first what people or feeds wrote, then our own numbers and times.
pub fn sheet_row(texts: &[&str], values: &[&dyn Display]) -> String {
    let cells = texts.iter().map(|text| text_cell(text)).chain(values.iter().map(ToString::to_string));
    cells.collect::<Vec<_>>().join(",") + "\r\n"
}

/// Puts an apostrophe before whatever a spreadsheet would run. In many locales a semicolon starts a new
/// cell even inside our quotes, so the text after each one is guarded too.
fn never_a_formula(text: &str) -> String {
    let guard = |cell: &str| {
        let start = cell.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        if start.starts_with(FORMULA_STARTS) { format!("'{cell}") } else { cell.to_owned() }
    };
    text.replace(char::is_control, " ").split_inclusive(';').map(guard).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_could_run_is_changed() {
        for (name, written) in [
            ("Zoë's e-bike; red", "Zoë's e-bike; red"),
            ("=1+1", "'=1+1"),
            ("\t@SUM(A1)", "' @SUM(A1)"),
            ("bike;-2+3", "bike;'-2+3"),
            ("bike\r\n=1", "bike  =1"),
        ] {
            assert_eq!(never_a_formula(name), written);
        }
    }
}
