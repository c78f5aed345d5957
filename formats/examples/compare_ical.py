"""Compares Waymeet's occurrences for each calendar in a folder with recurring-ical-events'.

    pip install recurring-ical-events
    cargo build -p waymeet-formats --example ical_occurrences
    python formats/examples/compare_ical.py target/debug/examples/ical_occurrences ../shared/data/ical

The counts and digests that it prints for UTC are pinned in formats/tests/formats/ical/recorded.rs.
Cancelled events, which the package lists and Waymeet leaves out, are not compared.

One difference is meant. Outlook ends an all-day series with its last day's local midnight, written in UTC.
East of Greenwich the package drops that day; Waymeet keeps it when the importer is in the calendar's zone.
So with --zone Europe/London, outlook-bin-days.ics has two more occurrences here.
"""

import argparse
import subprocess
import sys
import uuid
from collections import Counter
from datetime import date, datetime, time
from pathlib import Path
from zoneinfo import ZoneInfo

import icalendar
import recurring_ical_events  # type: ignore[import-untyped]

FIRST_YEAR, LAST_YEAR = 1995, 2030
Row = tuple[int, int, str]


def seconds(moment: date, zone: ZoneInfo) -> int:
    """Dates and floating times are in the importer's zone."""
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time())
    return int(moment.replace(tzinfo=moment.tzinfo or zone).timestamp())


def expected_rows(file: Path, zone: ZoneInfo) -> list[Row]:
    calendar = icalendar.Calendar.from_ical(file.read_bytes())
    start, end = (datetime(year, 1, 1, tzinfo=zone) for year in (FIRST_YEAR, LAST_YEAR + 1))
    return sorted(
        (
            seconds(event["DTSTART"].dt, zone),
            seconds(event["DTEND"].dt, zone),
            str(event.get("SUMMARY", "")).strip() or "(No title)",
        )
        for event in recurring_ical_events.of(calendar).between(start, end)
        if event.get("STATUS") != "CANCELLED"
    )


def actual_rows(program: Path, file: Path, zone: ZoneInfo) -> list[Row]:
    command = [str(program), str(file), zone.key, str(FIRST_YEAR), str(LAST_YEAR)]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    cells = (line.split("\t") for line in output.splitlines())
    return [(int(start), int(end), title) for start, end, title in cells]


def digest(rows: list[Row]) -> str:
    text = "".join(f"{start}\t{end}\t{title}\n" for start, end, title in rows)
    return uuid.uuid5(uuid.UUID(int=0), text).hex[:12]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program", type=Path, help="the ical_occurrences example")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--zone", type=ZoneInfo, default=ZoneInfo("UTC"), help="the importer's zone")
    arguments = parser.parse_args()
    files = sorted(arguments.folder.glob("*.ics"))
    if not files:
        parser.error(f"{arguments.folder} has no .ics files")
    differing = 0
    for file in files:
        expected = expected_rows(file, arguments.zone)
        actual = actual_rows(arguments.program, file, arguments.zone)
        verdict = "same" if actual == expected else "DIFFERENT"
        print(f"{file.name}: {verdict}; the package gives {len(expected)}, digest {digest(expected)}")
        for side, own, other in ("package", expected, actual), ("Waymeet", actual, expected):
            for start, end, title in Counter(own) - Counter(other):
                times = (datetime.fromtimestamp(moment, arguments.zone).isoformat() for moment in (start, end))
                print(f"  only {side}:", *times, title)
        differing += actual != expected
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
