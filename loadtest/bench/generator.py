"""One run of the generator against one system, with the system's CPU time and memory read from outside."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import asdict, dataclass
from typing import Any

from .figures import Figures
from .processes import Failure, Process, running, stolen_s, usage
from .sizes import PARTY_SIZE, Sizes


@dataclass(frozen=True)
class Target:
    arguments: list[object]
    pids: list[int]
    # Asks the system's own store how many updates it has.
    stored: Callable[[], int] | None


@dataclass(frozen=True)
class Load:
    """For each generator process."""

    sockets: int
    rate: int
    seconds: int
    warm_up_seconds: int
    party_size: int = PARTY_SIZE
    patience_seconds: int = 15

    @classmethod
    def of(cls, sizes: Sizes, seconds: int) -> "Load":
        return cls(sizes.sockets, sizes.rate, seconds, sizes.warm_up_seconds)


@dataclass(frozen=True)
class Run:
    figures: Figures
    outcomes: list[dict[str, Any]]
    # For each second after the warm-up.
    memory_bytes: list[int]

    def total(self, count: str) -> int:
        return sum(outcome[count] for outcome in self.outcomes)


def generator() -> str:
    return os.environ["WAYMEET_LOADTEST_BIN"]


def tell(process: Process, line: str) -> None:
    print(line, file=process.stdin, flush=True)


def hear(process: Process) -> str:
    if not (process.stdout and (line := process.stdout.readline())):
        raise Failure("the generator stopped, for the reason above")
    return line


def worst(outcomes: Sequence[dict[str, Any]], timing: str, percentile: str) -> float | None:
    """No percentile of all the samples together is above the highest of the processes' own."""
    return max((it[timing][percentile] for it in outcomes if it[timing]["samples"]), default=None)


def drive(
    target: Target,
    load: Load,
    processes: Sequence[Sequence[object]] = ((),),
    each_second: Callable[[int], None] = lambda _: None,
) -> Run:
    """`processes` has each generator's own flags. `each_second` is called from the end of the warm-up on."""
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in asdict(load).items()]
    stored_before = target.stored() if target.stored else 0
    idle = usage(target.pids)
    with ThreadPoolExecutor(len(processes)) as readers, ExitStack() as stack:
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        commands = ([generator(), "drive", *target.arguments, *flags, *own] for own in processes)
        generators = [stack.enter_context(running(*command, **pipes)) for command in commands]
        for process in generators:
            hear(process)
        connected = usage(target.pids)
        for process in generators:
            tell(process, "start")
        reports = [readers.submit(hear, process) for process in generators]
        time.sleep(load.warm_up_seconds)

        own_pids, started = [process.pid for process in generators], time.monotonic()
        samples, own_before, stolen_before_s = [usage(target.pids)], usage(own_pids), stolen_s()
        while wait(reports, started + len(samples) - time.monotonic()).not_done:
            each_second(len(samples))
            samples.append(usage(target.pids))
        last, own_cpu_s = usage(target.pids), usage(own_pids).cpu_s - own_before.cpu_s
        stolen_cores = (stolen_s() - stolen_before_s) / (time.monotonic() - started)
        outcomes = [json.loads(report.result()) for report in reports]

    run = Run({}, outcomes, [sample.memory_bytes for sample in [*samples, last]])
    for problem in filter(None, (outcome["first_problem"] for outcome in outcomes)):
        print(f"The first problem was: {problem}", file=sys.stderr)
    unstored = max(0, run.total("acknowledged") - (target.stored() - stored_before)) if target.stored else 0
    sockets, updates = load.sockets * len(processes), load.rate * load.seconds * len(processes)
    timing = "to_peer" if load.party_size > 1 else "to_ack"
    run.figures.update(
        cpu_us_per_update=(last.cpu_s - samples[0].cpu_s) * 1e6 / updates,
        p50_ms=worst(outcomes, timing, "p50_ms"),
        p99_ms=worst(outcomes, timing, "p99_ms"),
        ack_p99_ms=worst(outcomes, "to_ack", "p99_ms"),
        kb_per_socket=(max(run.memory_bytes) - idle.memory_bytes) / sockets / 1e3,
        kb_per_idle_socket=(connected.memory_bytes - idle.memory_bytes) / sockets / 1e3,
        idle_mb=idle.memory_bytes / 1e6,
        peak_mb=max(run.memory_bytes) / 1e6,
        lost=sum(map(run.total, ["unacknowledged", "lost", "replaced"])) + unstored,
        faults=sum(map(run.total, ["duplicated", "out_of_order", "errors", "closed_sockets"])),
        trip_news=run.total("trip_news"),
        generator_lag_p99_ms=worst(outcomes, "send_lag", "p99_ms"),
        generator_cpu_us_per_update=own_cpu_s * 1e6 / updates,
        stolen_cores=stolen_cores,
    )
    return run
