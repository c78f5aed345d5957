#!/usr/bin/env python3
"""Check GTFS-Realtime files with the reference parser (pip install gtfs-realtime-bindings).

    check_realtime.py FEED.pb...

Prints one line of JSON for each file, with what it holds. Exits with a message at the first fault.
"""

import json
import sys
from pathlib import Path

from google.transit import gtfs_realtime_pb2


def check(path: Path) -> dict[str, list[str]]:
    def require(is_true: object, fault: str) -> None:
        if not is_true:
            sys.exit(f"{path}: {fault}")

    feed = gtfs_realtime_pb2.FeedMessage()
    feed.ParseFromString(path.read_bytes())
    require(feed.IsInitialized(), "a required field is missing")
    size = feed.ByteSize()
    feed.DiscardUnknownFields()
    require(feed.ByteSize() == size, "it has fields or values that the standard lacks")
    require(feed.header.gtfs_realtime_version == "2.0" and feed.header.timestamp, "the header is incomplete")
    require(len({entity.id for entity in feed.entity}) == len(feed.entity), "entity ids repeat")

    found: dict[str, list[str]] = {"vehicles": [], "trips": [], "alerts": []}
    for entity in feed.entity:
        if entity.HasField("vehicle"):
            require(entity.vehicle.HasField("position"), f"{entity.id} has no position")
            require(entity.vehicle.timestamp <= feed.header.timestamp, f"{entity.id} is from the future")
            found["vehicles"].append(entity.vehicle.vehicle.id)
        if entity.HasField("trip_update"):
            stops = [(stop.stop_sequence, stop.arrival.time) for stop in entity.trip_update.stop_time_update]
            rises = all(one[0] < other[0] and one[1] < other[1] for one, other in zip(stops, stops[1:]))
            require(stops and rises, f"{entity.id} has no stops, or has them out of order")
            found["trips"].append(entity.trip_update.trip.trip_id)
        if entity.HasField("alert"):
            require(entity.alert.informed_entity, f"{entity.id} is about nothing")
            require(entity.alert.header_text.translation, f"{entity.id} has no title")
            found["alerts"].append(entity.alert.header_text.translation[0].text)
    return found


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    for name in sys.argv[1:]:
        print(json.dumps(check(Path(name))))
