"""Compares the routes that the `measure` example wrote with OSRM's, on the same extract.

Needs Python 3.12 and `pip install osrm-bindings`. Usage: compare_osrm.py CITY.osm.pbf ROUTES.csv
"""

import csv
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import osrm

PACKAGE = Path(osrm.__file__).parent


def prepare(extract, profile, folder):
    """OSRM's own profile, with multi-level Dijkstra: contracting a walking network takes minutes."""
    copy = shutil.copy(extract, f"{folder}/city.osm.pbf")
    for tool, *arguments in [
        ["osrm-extract", "-p", PACKAGE / "share/profiles" / profile, copy],
        ["osrm-partition", f"{folder}/city.osrm"],
        ["osrm-customize", f"{folder}/city.osrm"],
    ]:
        subprocess.run([PACKAGE / "bin" / tool, *arguments], check=True, capture_output=True)
    return osrm.OSRM(storage_config=f"{folder}/city.osrm", algorithm="MLD", use_shared_memory=False)


def compare(engine, rows):
    ratios, seconds = [], []
    for from_lon, from_lat, to_lon, to_lat, our_metres in rows:
        ends = [(from_lon, from_lat), (to_lon, to_lat)]
        request = osrm.RouteParameters(coordinates=ends, overview="full")
        started = time.perf_counter()
        try:
            answer = engine.Route(request)
        except RuntimeError:
            continue
        seconds.append(time.perf_counter() - started)
        # Ours run door to door, and OSRM's from street to street.
        metres = answer["routes"][0]["distance"] + sum(end["distance"] for end in answer["waypoints"])
        ratios.append((our_metres / metres, ends, our_metres, round(metres)))

    ratios.sort()
    print(f"  {len(ratios)} of {len(rows)} routed by both; OSRM median {statistics.median(seconds) * 1000:.2f} ms")
    print(f"  median ratio of distances, ours to OSRM's: {ratios[len(ratios) // 2][0]:.3f}")
    for percent in (2, 5, 10):
        share = sum(abs(ratio - 1) <= percent / 100 for ratio, *_ in ratios) / len(ratios)
        print(f"  within {percent}%: {share:.1%}")
    for ratio, ends, ours, theirs in ratios[:4] + ratios[-4:]:
        print(f"  {ratio:.2f}: {ours:.0f} m against {theirs} m, {[(round(x, 6), round(y, 6)) for x, y in ends]}")


def main(extract, routes):
    table = list(csv.reader(Path(routes).read_text().splitlines()))
    for mode, profile in [("Walk", "foot.lua"), ("Car", "car.lua")]:
        print(mode)
        with tempfile.TemporaryDirectory() as folder:
            rows = [[float(cell) for cell in row[1:]] for row in table if row[0] == mode]
            compare(prepare(extract, profile, folder), rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
