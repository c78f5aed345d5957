"""How large each run is, and where its files go."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .processes import Failure

ROOT = Path(__file__).resolve().parents[2]
STATE = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "compare"
PARTY_SIZE = 5


def size(default: int, meaning: str) -> Any:
    return field(default=default, metadata={"help": meaning})


@dataclass(frozen=True)
class Sizes:
    runs: int = size(3, "runs of each system")
    sockets: int = size(10_000, "people connected")
    rate: int = size(4_000, "updates a second")
    seconds: int = size(60, "time measured; a minute spans one of Waymeet's snapshots")
    warm_up_seconds: int = size(3, "time before that")
    step_seconds: int = size(6, "time measured in the short runs")
    max_rate: int = size(512_000, "where the search for the highest rate stops")
    devices: int = size(5_000, "MQTT devices")
    uploaders: int = size(400, "people who upload a batch for each day of history")
    batch: int = size(1_000, "fixes in a batch")
    growth: int = size(10, "how many times larger the long history and the large network are")
    people: int = size(100_000, "people connected over all nodes")
    nodes: int = size(7, "nodes; all but one must be able to hold everyone")
    generator_sockets: int = size(12_500, "most sockets in one generator process")
    interval_seconds: int = size(30, "time between one person's updates, over all nodes")
    soak_seconds: int = size(1_200, "length of the soak")


FULL = Sizes()
TINY = Sizes(
    runs=1,
    sockets=50,
    rate=100,
    seconds=2,
    warm_up_seconds=1,
    step_seconds=1,
    max_rate=200,
    devices=20,
    uploaders=8,
    batch=100,
    growth=2,
    people=50,
    nodes=3,
    generator_sockets=25,
    interval_seconds=1,
    soak_seconds=8,
)


def data(name: str) -> Path:
    path = Path(os.environ.get("WAYMEET_DATA", ROOT.parent / "shared" / "data")).resolve() / name
    if not path.exists():
        raise Failure(f"{path} is not there: set WAYMEET_DATA to the folder that loadtest/README.md describes")
    return path


def porto_alegre() -> tuple[Path, list[Path]]:
    """Its streets, and its timetables."""
    streets, *feeds = (
        data(f"cities/porto-alegre/{name}")
        for name in ["porto-alegre.osm.pbf", "eptc-bus.gtfs.zip", "trensurb-rail.gtfs.zip"]
    )
    return streets, feeds
