"""Times cafein or OSRM in the Python that has them. It reads a task as JSON, and prints its figures as JSON.

The packages are imported where they are used, as each takes seconds to load.
"""

import csv
import json
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

Figures = dict[str, float]
Point = tuple[float, float]

# Waymeet's own limits. cafein's defaults are wider, and have it search further.
WALKING_KMPH = 4.8
SNAP_M = 500
FOOTPATH_M = 500
REACHES_M = [1_200, 3_000]
RIDES = 5


def timed(searches: Iterable[Callable[[], object]]) -> Figures:
    times, found = [], 0
    for search in searches:
        started = time.perf_counter()
        found += bool(search())
        times.append(time.perf_counter() - started)
    return {"median_ms": statistics.median(times) * 1e3, "found": found / len(times)}


def walk(metres: float) -> timedelta:
    return timedelta(seconds=round(metres / WALKING_KMPH * 3.6))


def time_cafein(searches: str, zone: str, feeds: list[str], extract: str | None, narrowed: bool) -> Figures:
    """`searches` is the file that routing/examples/benchmark.rs wrote. `narrowed` holds it to Waymeet's limits."""
    from cafein import TransportNetwork

    walking = {"walking_speed_kmph": WALKING_KMPH, "snap_distance": SNAP_M} if narrowed else {}
    footpaths = {"max_walking_time": walk(FOOTPATH_M), **walking} if narrowed else {}
    reaches = [{"max_walking_time": walk(reach)} for reach in REACHES_M] if narrowed else [{}]
    network = TransportNetwork.from_gtfs(feeds, **({"osm_pbf": extract, **footpaths} if extract else {}))

    def point(cell: str) -> Point:
        lat, lon = map(float, cell.split())
        return lat, lon

    def door_to_door(origin: Point, destination: Point, **options: Any) -> object:
        try:
            tries = (network.route_between_coordinates(origin, destination, **it, **walking, **options) for it in reaches)
            return next(filter(None, tries), None)
        except ValueError as error:
            if "walking network" not in str(error):
                raise
            return None

    def search(row: dict[str, str]) -> Callable[[], object]:
        local = datetime.fromisoformat(row["time"]).astimezone(ZoneInfo(zone)).replace(tzinfo=None)
        options: dict[str, Any] = {row["kind"]: local, **({"max_rides": RIDES} if narrowed else {})}
        if extract:
            return partial(door_to_door, point(row["from"]), point(row["to"]), **options)
        return partial(network.route_between_stops, row["from"], row["to"], **options)

    rows = list(csv.DictReader(Path(searches).read_text().splitlines()))
    departures = timed(search(row) for row in rows if row["kind"] == "departure")
    return {**timed(map(search, rows)), "departures_ms": departures["median_ms"]}


def time_osrm(extract: str, profile: str, folder: str, routes: str, mode: str) -> Figures:
    import osrm

    package, prepared = Path(osrm.__file__).parent, Path(folder)
    if not (prepared / "done").exists():
        prepared.mkdir(parents=True, exist_ok=True)
        copy = shutil.copyfile(extract, prepared / "city.osm.pbf")
        steps: dict[str, list[str | Path]] = {
            "osrm-extract": ["-p", package / "share/profiles" / profile, copy],
            "osrm-contract": [prepared / "city.osrm"],
        }
        for tool, arguments in steps.items():
            subprocess.run([package / "bin" / tool, *arguments], check=True, stdout=sys.stderr)
        (prepared / "done").touch()
    engine = osrm.OSRM(storage_config=str(prepared / "city.osrm"), algorithm="CH", use_shared_memory=False)

    def route(request: object) -> bool:
        try:
            engine.Route(request)
        except RuntimeError:
            return False
        return True

    rows = (
        [float(cell) for cell in row[1:5]]
        for row in csv.reader(Path(routes).read_text().splitlines())
        if row[0] == mode
    )
    requests = (
        osrm.RouteParameters(coordinates=[(a, b), (c, d)], overview="full", generate_hints=False) for a, b, c, d in rows
    )
    return timed(partial(route, request) for request in requests)


if __name__ == "__main__":
    peers: dict[str, Callable[..., Figures]] = {"cafein": time_cafein, "osrm": time_osrm}
    print(json.dumps(peers[sys.argv[1]](**json.load(sys.stdin))))
