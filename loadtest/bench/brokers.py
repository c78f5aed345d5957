"""The rows against message brokers."""

import json
import os
import socket
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import replace
from functools import partial
from http.client import HTTPConnection
from pathlib import Path

from . import waymeet
from .figures import Figures, interleaved, note, ratio
from .generator import Load, Target, drive
from .processes import serving
from .sizes import Sizes

System = Callable[[], AbstractContextManager[Target]]
P99_LIMIT_MS = 250
RUNGS_PER_DOUBLING = 8
LOWEST_RUNG = -4 * RUNGS_PER_DOUBLING


def free_ports(count: int) -> list[int]:
    listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [listener.getsockname()[1] for listener in listeners]
    for listener in listeners:
        listener.close()
    return ports


@contextmanager
def ours(baseline: Path, dialect: str = "waymeet") -> Iterator[Target]:
    with waymeet.fresh(baseline) as node:
        yield node.target(dialect)


@contextmanager
def nats(storage_settings: str = "") -> Iterator[Target]:
    plain, monitor, websocket = free_ports(3)

    def stored() -> int:
        with closing(HTTPConnection("127.0.0.1", monitor, timeout=120)) as connection:
            connection.request("GET", "/jsz")
            return int(json.load(connection.getresponse())["messages"])

    with waymeet.scratch() as folder:
        (folder / "nats.conf").write_text(f"""
            listen: "127.0.0.1:{plain}"
            http: "127.0.0.1:{monitor}"
            websocket {{ listen: "127.0.0.1:{websocket}", no_tls: true }}
            jetstream {{ store_dir: {json.dumps(str(folder))}, {storage_settings} }}
        """)
        command = [os.environ["NATS_SERVER"], "--config", folder / "nats.conf"]
        with serving(folder / "log", lambda log: "Server is ready" in log, *command) as (process, _):
            yield Target(["nats", f"ws://127.0.0.1:{websocket}"], [process.pid], stored)
            # Its store is thrown away, so a backlog need not be worked off.
            process.kill()


@contextmanager
def mosquitto(baseline: Path) -> Iterator[Target]:
    [port] = free_ports(1)
    settings = [
        f"listener {port} 127.0.0.1",
        "allow_anonymous true",
        "set_tcp_nodelay true",
        "connection_messages false",
    ]
    with waymeet.scratch() as folder:
        (folder / "mosquitto.conf").write_text("\n".join(settings) + "\n")
        command = ["mosquitto", "-c", folder / "mosquitto.conf"]
        with serving(folder / "log", lambda log: " running" in log, *command) as (process, _):
            yield Target(["mqtt", f"127.0.0.1:{port}", "--tokens", baseline / "tokens.json"], [process.pid], None)


def measure(system: System, load: Load) -> Figures:
    with system() as target:
        return drive(target, load).figures


def sockets(sizes: Sizes) -> Figures:
    """Parties of five on WebSockets, against NATS JetStream with a file store and republish. Each update is stored,
    acknowledged and delivered to all five. The generator, its schedule, its ledger and the payload are the same.
    Latency is from when an update was due until a peer has it. `lost` counts, over all of Waymeet's runs, what
    was not acknowledged, stored or delivered, or was replaced by a newer update.

    What differs:
    - Waymeet acknowledges after fsync. NATS by default syncs every two minutes, so not within a run.
      `nats_always` has sync_interval: always, in a short run and outside the ratios. If it lost any, its
      figures are of those that came in time.
    - Waymeet also authenticates, encrypts, removes duplicates, updates its views, and plans everyone a
      straight walk to the party from their first fix on (trip_news). NATS has no accounts,
      permissions or message ids here, and one reply subject for each socket, all of which save it work.
    - CPU is user and system time, Postgres included, up to the last delivery. The kernel's writing of dirty
      pages and any later checkpoint are counted for neither.
    - Memory is the growth of anonymous resident memory, Postgres's included, from before connecting to the peak
      under load. The page cache and Postgres's shared buffers are left out. Waymeet has loaded its accounts
      before that, and may hold free memory, so whole_memory_ratio compares the peaks themselves. NATS's growth
      has its message cache and Go's uncollected garbage in it, so kb_per_idle_socket is given too."""
    load = Load.of(sizes, sizes.seconds)
    with waymeet.baseline(sizes.sockets) as baseline:
        systems = interleaved(
            sizes.runs,
            {
                "waymeet": partial(measure, partial(ours, baseline), load),
                "nats": partial(measure, nats, load),
                "nats_always": partial(
                    measure, partial(nats, "sync_interval: always"), Load.of(sizes, sizes.step_seconds)
                ),
            },
        )
    own, peer = systems["waymeet"], systems["nats"]
    return {
        "cpu_ratio": ratio(own["cpu_us_per_update"], peer["cpu_us_per_update"]),
        "p99_ratio": ratio(own["p99_ms"], peer["p99_ms"]),
        "memory_ratio": ratio(own["kb_per_socket"], peer["kb_per_socket"]),
        "lost": own["lost"],
        "whole_memory_ratio": ratio(own["peak_mb"], peer["peak_mb"]),
        "faults": own["faults"],
        **systems,
    }


class Ladder:
    """Finds the highest rate that a system holds, among rates 9% apart. A later search starts from the last result."""

    def __init__(self, name: str, system: System, load: Load, max_rate: int) -> None:
        self.name, self.system, self.load, self.max_rate = name, system, load, max_rate
        self.start, self.stride = 0, RUNGS_PER_DOUBLING

    def rate(self, rung: int) -> int:
        return max(1, round(self.load.rate * 2 ** (rung / RUNGS_PER_DOUBLING)))

    def attempt(self, rung: int) -> Figures | None:
        if self.rate(rung) > self.max_rate:
            return None
        figures = measure(self.system, replace(self.load, rate=self.rate(rung)))
        note(f"{self.name} at {self.rate(rung)} a second", figures)
        return figures if not figures["lost"] + figures["faults"] and figures["p99_ms"] < P99_LIMIT_MS else None

    def climb(self) -> Figures:
        best: Figures = {"p99_ms": None, "cpu_us_per_update": None, "generator_cpu_us_per_update": None}
        held: int | None = None
        failed: int | None = None
        rung, stride = self.start, self.stride
        while rung >= LOWEST_RUNG and (held is None or failed is None or failed - held > 1):
            if figures := self.attempt(rung):
                held, best = rung, {name: figures[name] for name in best}
            else:
                failed = rung
            if held is not None and failed is not None:
                rung = (held + failed) // 2
            else:
                rung += stride if figures else -stride
                stride = min(2 * stride, RUNGS_PER_DOUBLING)
        if held is None:
            return {"rate": 0, **best}
        self.start, self.stride = held, 1
        return {"rate": self.rate(held), **best}


def highest_rates(sizes: Sizes, load: Load, **systems: System) -> Figures:
    load = replace(load, seconds=sizes.step_seconds, patience_seconds=2)
    ladders = {name: Ladder(name, system, load, sizes.max_rate).climb for name, system in systems.items()}
    results = interleaved(sizes.runs, ladders)
    return {"rate_ratio": ratio(*(figures["rate"] for figures in results.values())), **results}


def rate(sizes: Sizes) -> Figures:
    """The highest rate at which the same parties lose nothing and have a p99 under 250 ms, against the same NATS.
    Rates are 9% apart, and each is tried for a few seconds, which is too short to meet a snapshot or a checkpoint.
    The generator has one thread: where rate times generator_cpu_us_per_update nears a million, it was the limit."""
    with waymeet.baseline(sizes.sockets) as baseline:
        return highest_rates(sizes, Load.of(sizes, sizes.step_seconds), waymeet=partial(ours, baseline), nats=nats)


def mqtt(sizes: Sizes) -> Figures:
    """The highest rate of beacon pings at QoS 1, found as for `rate` and timed to the PUBACK, against Mosquitto.
    Waymeet commits each first, and its rows are counted afterwards. Mosquitto gets the same packets, checks no
    password, stores nothing and has no subscriber. If the generator is its limit, the ratio flatters Waymeet."""
    with waymeet.baseline(max(sizes.sockets, sizes.devices)) as baseline:
        with waymeet.preparing(baseline) as node:
            node.generate("equip", "--people", sizes.devices)
        load = replace(Load.of(sizes, sizes.step_seconds), sockets=sizes.devices, party_size=1)
        return highest_rates(
            sizes, load, waymeet=partial(ours, baseline, "mqtt"), mosquitto=partial(mosquitto, baseline)
        )
