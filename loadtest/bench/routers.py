"""Times cafein or OSRM in the Python that has them. It reads a task as JSON, and prints its figures as JSON.

The packages are imported where they are used, as each takes seconds to load.
"""

import csv
import json
import math
import random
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

Figures = dict[str, float]
Point = tuple[float, float]

# Waymeet's own limits, in place of cafein's wider defaults, which would have it search further.
WALKING_KMPH = 4.8
SNAP_M = 500
FOOTPATH_M = 500
REACHES_M = [1_200, 3_000]
RIDES = 5
METRES_PER_DEGREE = 111_195


def timed(searches: Iterable[Callable[[], object]]) -> Figures:
    times, found = [], 0
    for search in searches:
        started = time.perf_counter()
        found += bool(search())
        times.append(time.perf_counter() - started)
    return {"median_ms": statistics.median(times) * 1e3, "found": found / len(times)}


def walk(metres: float) -> timedelta:
    return timedelta(seconds=round(metres / WALKING_KMPH * 3.6))


def time_cafein(date: str, feeds: list[str], extract: str | None, searches: int) -> Figures:
    """Searches are drawn as routing/examples/benchmark.rs draws its own."""
    from cafein import TransportNetwork

    draw = random.Random(1)
    walking = {"walking_speed_kmph": WALKING_KMPH, "snap_distance": SNAP_M}
    streets = {"osm_pbf": extract, "max_walking_time": walk(FOOTPATH_M), **walking} if extract else {}
    network = TransportNetwork.from_gtfs(feeds, **streets)
    on_map = set(network.connectors_gdf["id"]) if extract else None
    stops = [stop for stop in network.stops if on_map is None or stop[0] in on_map]

    def near(lat: float, lon: float) -> Point:
        north, east = (draw.uniform(-150, 150) / METRES_PER_DEGREE for _ in range(2))
        return lat + north, lon + east / math.cos(math.radians(lat))

    def door_to_door(origin: Point, destination: Point, **options: Any) -> object:
        for reach in REACHES_M:
            try:
                found = network.route_between_coordinates(
                    origin, destination, max_walking_time=walk(reach), **walking, **options
                )
            except ValueError as error:
                if "walking network" not in str(error):
                    raise
                return None
            if found:
                return found
        return None

    def search(number: int) -> Callable[[], object]:
        ends = [draw.choice(stops) for _ in range(2)]
        when = datetime.fromisoformat(f"{date}T13:00") + timedelta(seconds=draw.randrange(-7200, 7200))
        options: dict[str, Any] = {"arrival" if number % 2 else "departure": when, "max_rides": RIDES}
        if extract:
            return partial(door_to_door, *(near(lat, lon) for _, lat, lon in ends), **options)
        return partial(network.route_between_stops, *(stop[0] for stop in ends), **options)

    return timed(map(search, range(searches)))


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
