"""Starting programs, making sure that they end, and reading what they have used."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
Process = subprocess.Popen[str]
START_WAIT_S = 300
STOP_WAIT_S = 60
# Without Waymeet's own settings, so that the load never lands in a database or broker that is in use.
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith(("WAYMEET_", "PG"))}


class Failure(Exception):
    """A run that measured nothing."""


@dataclass(frozen=True)
class Usage:
    cpu_s: float
    # Anonymous and resident: neither mapped files nor Postgres's shared buffers, which are a cache of files.
    memory_bytes: int


def output(*command: object, **options: Any) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, text=True, capture_output=True, env=ENVIRONMENT, check=False, **options)
    if done.returncode:
        raise Failure(f"{Path(words[0]).name} failed: {done.stderr[-2000:]}")
    return str(done.stdout)


@contextmanager
def running(*command: object, env: dict[str, str] | None = None, **options: Any) -> Iterator[Process]:
    words = [str(word) for word in command]
    with subprocess.Popen(words, text=True, env=ENVIRONMENT | (env or {}), **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(STOP_WAIT_S)
            process.kill()


@contextmanager
def serving(
    log: Path, ready: Callable[[str], T | None], *command: object, **options: Any
) -> Iterator[tuple[Process, T]]:
    """Runs a server, from when `ready` finds something in its log."""
    with log.open("w") as file, running(*command, stdout=file, stderr=file, **options) as process:
        deadline = time.monotonic() + START_WAIT_S
        while not (found := ready(log.read_text())):
            if process.poll() is not None or time.monotonic() > deadline:
                raise Failure(f"{command[0]} did not start: {log.read_text()[-2000:]}")
            time.sleep(0.05)
        yield process, found


def usage(roots: Sequence[int]) -> Usage:
    """Of these processes and all below them. The CPU time of those that have ended is their parent's."""
    stats: dict[int, list[str]] = {}
    for pid in map(int, filter(str.isdigit, os.listdir("/proc"))):
        with suppress(OSError):
            stats[pid] = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    family = [pid for pid in roots if pid in stats]
    ticks = pages = 0
    for pid in family:
        family.extend(child for child, stat in stats.items() if int(stat[1]) == pid)
        ticks += sum(map(int, stats[pid][11:15]))
        with suppress(OSError):
            _, resident, shared, *_ = map(int, Path(f"/proc/{pid}/statm").read_text().split())
            pages += resident - shared
    return Usage(ticks / os.sysconf("SC_CLK_TCK"), pages * os.sysconf("SC_PAGE_SIZE"))


def stolen_s() -> float:
    """For how long, over all cores, a virtual machine's host has run something else while it had work to do."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")
