"""Runs one row of the table in docs/performance.md, and prints its result, last, as one line of JSON."""

import argparse
import dataclasses
import inspect
import json
import os
import platform
import resource
import signal
import sys
import textwrap
import time
from collections.abc import Callable
from pathlib import Path

from . import brokers, routing, scale, storage
from .figures import Figures, rounded
from .processes import Failure
from .sizes import FULL, STATE, TINY, Sizes

# Each row, and what loadtest/compare must provide for it.
ROWS: dict[str, tuple[Callable[[Sizes], Figures], str]] = {
    "sockets": (brokers.sockets, "waymeet nats"),
    "rate": (brokers.rate, "waymeet nats"),
    "mqtt": (brokers.mqtt, "waymeet mosquitto"),
    "batches": (storage.batches, "waymeet"),
    "doors": (routing.doors, "examples routers"),
    "stops": (routing.stops, "examples routers"),
    "streets": (routing.streets, "examples routers"),
    "network": (routing.network, "examples"),
    "nodes": (scale.nodes, "waymeet"),
    "city": (scale.city, "waymeet"),
    "history": (storage.history, "waymeet"),
    "soak": (scale.soak, "waymeet"),
}


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def arguments() -> argparse.Namespace:
    rows = (f"{name}\n{textwrap.indent(inspect.getdoc(row) or '', '  ')}" for name, (row, _) in ROWS.items())
    parser = argparse.ArgumentParser(
        prog="loadtest/compare",
        description=f"{__doc__}\nSystems take turns, each from a fresh start, and figures are medians of the runs.",
        epilog="\n\n".join(rows),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "row",
        nargs="?",
        default="sockets",
        choices=[*ROWS, "all"],
        metavar="ROW",
        help="one of those below (default: sockets), or all, which leaves out the soak",
    )
    parser.add_argument("--tiny", action="store_true", help="a few seconds and sockets, to see that it works")
    parser.add_argument("--needs", action="store_true", help=argparse.SUPPRESS)
    sizes = parser.add_argument_group("sizes", f"Only a run with none of these is saved in {STATE / 'results'}.")
    for size in dataclasses.fields(Sizes):
        sizes.add_argument(
            f"--{size.name.replace('_', '-')}",
            type=positive,
            metavar="N",
            help=f"{size.metadata['help']} (default: {size.default})",
        )
    return parser.parse_args()


def machine() -> str:
    names = (line for line in Path("/proc/cpuinfo").read_text().splitlines() if line.startswith("model name"))
    return f"{len(os.sched_getaffinity(0))} cores of {next(names, platform.machine()).split(': ')[-1]}"


def main() -> int:
    asked = arguments()
    names = [name for name in ROWS if name != "soak"] if asked.row == "all" else [asked.row]
    if asked.needs:
        print(*{need for name in names for need in ROWS[name][1].split()})
        return 0
    changes = {name: size for name in dataclasses.asdict(FULL) if (size := getattr(asked, name))}
    sizes = dataclasses.replace(TINY if asked.tiny else FULL, **changes)
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    # So that the servers are stopped on the way out.
    signal.signal(signal.SIGTERM, signal.default_int_handler)

    status = 0
    for name in names:
        started = time.monotonic()
        try:
            figures = ROWS[name][0](sizes)
        except Failure as failure:
            print(f"{name}: {failure}", file=sys.stderr)
            status = 1
            continue
        line = json.dumps(rounded({"row": name, **figures, "machine": machine(), "took_s": time.monotonic() - started}))
        if sizes == FULL:
            (STATE / "results").mkdir(parents=True, exist_ok=True)
            (STATE / "results" / f"{name}.json").write_text(line + "\n")
        print(line, flush=True)
        if figures.get("lost") or figures.get("faults"):
            status = 1
    return status


try:
    sys.exit(main())
except KeyboardInterrupt:
    sys.exit(130)
