"""The rows about searches. Both sides are timed in their own process, without HTTP, one search after another."""

import csv
import io
import json
import os
import re
import sys
from functools import partial
from pathlib import Path
from zipfile import ZipFile

from .figures import Figures, interleaved, ratio
from .processes import Failure, output
from .sizes import STATE, Sizes, data, porto_alegre
from .waymeet import scratch

PORTO_ALEGRE_DAY = "2019-05-15"
BYDGOSZCZ_DAY = "2020-05-13"
MILLISECONDS = {"ns": 1e-6, "µs": 1e-3, "ms": 1.0, "s": 1e3}
OSRM_PROFILES = {"Walk": "foot.lua", "Car": "car.lua"}
SHARED_STOP_EVERY = 20
COPY_SPACING_DEGREES = 0.5


def example(name: str, *arguments: object) -> str:
    return output(Path(os.environ["WAYMEET_EXAMPLES"]) / name, *arguments)


def find(pattern: str, report: str) -> re.Match[str]:
    if not (found := re.search(pattern, report, re.MULTILINE)):
        raise Failure(f"nothing matches {pattern!r} in: {report}")
    return found


def milliseconds(label: str, report: str) -> float:
    number, unit = find(rf"^{label} ([\d.]+)(ns|µs|ms|s)", report).groups()
    return float(number) * MILLISECONDS[unit]


def benchmark(date: str, *files: Path) -> Figures:
    report = example("benchmark", date, *files)
    found, searches = map(int, find(r"^four options: .* (\d+) of (\d+) found", report).groups())
    return {
        "median_ms": milliseconds("four options: median", report),
        "best_option_ms": milliseconds("best option: median", report),
        "found": found / searches,
        "load_ms": milliseconds("loaded in", report),
        "peak_mb": int(find(r"^peak memory: (\d+) kB", report)[1]) * 1024 / 1e6,
    }


def peer(name: str, **task: object) -> Figures:
    script = Path(__file__).with_name("routers.py")
    # Isolated, so that the files beside the script cannot stand in for packages.
    report = output(os.environ["ROUTERS_PYTHON"], "-I", script, name, input=json.dumps(task, default=str))
    return dict(json.loads(report))


def against_cafein(sizes: Sizes, date: str, zone: str, extract: Path | None, feeds: list[Path]) -> Figures:
    with scratch() as folder:
        searches = folder / "searches.csv"
        cafein = partial(peer, "cafein", searches=searches, zone=zone, feeds=feeds, extract=extract)
        systems = interleaved(
            sizes.runs,
            {
                "waymeet": partial(benchmark, date, searches, *filter(None, [extract]), *feeds),
                "cafein": partial(cafein, narrowed=False),
                "cafein_narrowed": partial(cafein, narrowed=True),
            },
        )
    own, theirs = systems["waymeet"], systems["cafein"]["median_ms"]
    return {
        "time_ratio": ratio(own["median_ms"], theirs),
        "best_option_ratio": ratio(own["best_option_ms"], theirs),
        "narrowed_ratio": ratio(own["median_ms"], systems["cafein_narrowed"]["median_ms"]),
        **systems,
    }


def doors(sizes: Sizes) -> Figures:
    """Door-to-door searches in Porto Alegre, against cafein: the same 200, half of them by arrival time. time_ratio
    is for Waymeet's usual answer of four options, each with its geometry and its arrival if the first vehicle is
    missed; best_option_ratio is for one such option. cafein finds the best journey for each number of rides, and
    its time includes its Python wrapper. By default it allows longer walks and more rides than Waymeet does, so
    narrowed_ratio compares with cafein held to Waymeet's limits."""
    return against_cafein(sizes, PORTO_ALEGRE_DAY, "America/Sao_Paulo", *porto_alegre())


def stops(sizes: Sizes) -> Figures:
    """The same from stop to stop in Bydgoszcz, with no walking."""
    return against_cafein(sizes, BYDGOSZCZ_DAY, "Europe/Warsaw", None, [data("gtfs/bydgoszcz.zip")])


def streets(sizes: Sizes) -> Figures:
    """Walks and drives in Porto Alegre with their full geometry, against OSRM between the same points, of those that
    Waymeet can route. OSRM has its own profiles and its faster method, contraction hierarchies, which are prepared
    once and not timed. Its time includes one call through its Python bindings."""
    extract, _ = porto_alegre()

    def ours() -> Figures:
        report = example("measure", extract, routes)
        return {f"{mode.lower()}_ms": milliseconds(f"{mode} route: median", report) for mode in OSRM_PROFILES}

    def osrm() -> Figures:
        figures: Figures = {}
        for mode, profile in OSRM_PROFILES.items():
            timed = peer(
                "osrm", extract=extract, profile=profile, folder=STATE / f"osrm-{mode}", routes=routes, mode=mode
            )
            figures |= {f"{mode.lower()}_ms": timed["median_ms"], f"{mode.lower()}_found": timed["found"]}
        return figures

    print("The first time, OSRM takes some minutes to prepare its routes.", file=sys.stderr)
    with scratch() as folder:
        routes = folder / "routes.csv"
        systems = interleaved(sizes.runs, {"waymeet": ours, "osrm": osrm})
    ratios = {f"{mode}_ratio": ratio(*(it[f"{mode}_ms"] for it in systems.values())) for mode in ["walk", "car"]}
    return {**ratios, **systems}


def multiply(feed: Path, copies: int, folder: Path) -> None:
    """Writes copies of the feed side by side. Some stops belong to them all, so that it is one network."""
    with ZipFile(feed) as archive:
        tables = {
            name: list(csv.reader(io.StringIO(archive.read(name).decode("utf-8-sig")))) for name in archive.namelist()
        }
    stop_header, *stop_rows = tables["stops.txt"]
    shared = {row[stop_header.index("stop_id")] for row in stop_rows[::SHARED_STOP_EVERY]}

    def copied(column: str, value: str, copy: int) -> str:
        if column == "stop_lon":
            return str(float(value) + copy * COPY_SPACING_DEGREES)
        return value if column == "stop_id" and value in shared else f"{value}~{copy}"

    for name, (header, *rows) in tables.items():
        changed = [
            (index, column)
            for index, column in enumerate(header)
            if column in {"stop_id", "stop_lon", "route_id", "trip_id"}
        ]
        with (folder / name).open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerows([header, *rows])
            if name == "stops.txt":
                rows = [row for row in rows if row[header.index("stop_id")] not in shared]
            for copy in range(1, copies if changed else 1):
                for row in map(list, rows):
                    for index, column in changed:
                        row[index] = copied(column, row[index], copy)
                    writer.writerow(row)


def network(sizes: Sizes) -> Figures:
    """Loading and stop-to-stop searches on ten copies of Bydgoszcz that share every twentieth stop, against one."""
    with scratch() as small, scratch() as large:
        for folder, copies in [(small, 1), (large, sizes.growth)]:
            multiply(data("gtfs/bydgoszcz.zip"), copies, folder)
        results = interleaved(
            sizes.runs,
            {"small": partial(benchmark, BYDGOSZCZ_DAY, small), "large": partial(benchmark, BYDGOSZCZ_DAY, large)},
        )
    compared = {"load_ratio": "load_ms", "time_ratio": "median_ms", "memory_ratio": "peak_mb"}
    ratios = {name: ratio(results["large"][figure], results["small"][figure]) for name, figure in compared.items()}
    return {"growth": sizes.growth, **ratios, **results}
