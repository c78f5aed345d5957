"""Waymeet's servers, and the databases that they start from."""

import json
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

from .generator import Target, generator, hear, tell
from .processes import Failure, Process, output, running, serving
from .sizes import PARTY_SIZE, STATE

# On a day of Porto Alegre's timetable, and always the same, so that saved parties never expire.
SEEDED_AT = "2019-05-15T15:00:00Z"
PREPARED_AT = "2019-05-15T15:30:00Z"
# The parties begin two hours after seeding. Until the end of a soak, nobody is due to leave or can be late.
MEASURED_AT = "2019-05-15T15:35:00Z"
SETTING_OUT_AT = "2019-05-15T16:15:00Z"


@dataclass(frozen=True)
class Node:
    process: Process
    folder: Path
    url: str
    broker: str

    @property
    def tokens(self) -> Path:
        return self.folder / "tokens.json"

    @property
    def database_url(self) -> str:
        socket_dir = (self.folder / "data/postgres/postmaster.pid").read_text().splitlines()[4].strip()
        return f"postgres:///postgres?host={socket_dir}&user=waymeet"

    def sql(self, statement: str) -> str:
        return output("psql", "--no-psqlrc", "-At", "-c", statement, self.database_url).strip()

    def samples(self) -> int:
        return int(self.sql("SELECT count(*) FROM all_samples"))

    def target(self, dialect: str = "waymeet") -> Target:
        address = self.url if dialect == "waymeet" else self.broker
        arguments = [dialect, address, "--clock", self.url, "--tokens", self.tokens]
        return Target(arguments, [self.process.pid], self.samples)

    def ask_each(self, people: int, path: str) -> list[tuple[Any, float]]:
        """Each of the first people's answer, and the seconds that it took. The path may have {party_id} in it."""
        answers = []
        with closing(HTTPConnection(self.url.removeprefix("http://"), timeout=60)) as connection:
            for person in json.loads(self.tokens.read_text())[:people]:
                started = time.perf_counter()
                connection.request(
                    "GET", f"/api/v1{path.format(**person)}", headers={"Authorization": f"Bearer {person['token']}"}
                )
                body = connection.getresponse().read()
                seconds = time.perf_counter() - started
                answers.append((json.loads(body), seconds))
        return answers

    def generate(self, command: str, *arguments: object) -> str:
        return output(generator(), command, "--url", self.url, "--tokens", self.tokens, *arguments)


def command(name: str, folder: Path) -> list[object]:
    return [os.environ["WAYMEET_BIN"], name, "--config", folder / "waymeet.toml", "--data-dir", folder / "data"]


@contextmanager
def scratch() -> Iterator[Path]:
    """On the same disk for every system; /tmp may be in memory, where fsync is free."""
    STATE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=STATE, prefix="run-") as folder:
        yield Path(folder)


@contextmanager
def copy_of(original: Path) -> Iterator[Path]:
    with scratch() as folder:
        output("cp", "-a", f"{original}/.", folder)
        # Or the copy would be written out during the run.
        os.sync()
        yield folder


@contextmanager
def serve(
    folder: Path, *flags: object, clock: str = MEASURED_AT, settings: str = "", env: dict[str, str] | None = None
) -> Iterator[Node]:
    (folder / "waymeet.toml").write_text(settings)
    ready = re.compile(r"MQTT broker at mqtt://(\S+).*Waymeet is ready at (\S+)\n", re.DOTALL)
    listen = ["--listen", "127.0.0.1:0", "--mqtt-listen", "127.0.0.1:0", "--no-rate-limits", "--clock-start", clock]
    started = serving(folder / "server.log", ready.search, *command("serve", folder), *listen, *flags, env=env)
    with started as (process, found):
        yield Node(process, folder, url=found[2], broker=found[1])


@contextmanager
def fresh(original: Path, *flags: object, clock: str = MEASURED_AT) -> Iterator[Node]:
    with copy_of(original) as folder, serve(folder, *flags, clock=clock) as node:
        yield node


@contextmanager
def join(first: Node, clock: str) -> Iterator[Node]:
    key = {"WAYMEET_MASTER_KEY": (first.folder / "data/master.key").read_text().strip()}
    with scratch() as folder, serve(folder, "--database-url", first.database_url, clock=clock, env=key) as node:
        yield node


def seeded(people: int) -> Path:
    """People in parties, made once through the public API and kept."""
    kept = STATE / f"people-{people}"
    if kept.exists():
        return kept
    if people % PARTY_SIZE:
        raise Failure(f"{people} people do not make whole parties of {PARTY_SIZE}")
    with scratch() as parent:
        (folder := parent / "seed").mkdir()
        enrol = ["enrol", "--people", people, "--party-size", PARTY_SIZE, "--tokens", folder / "tokens.json"]
        with running(generator(), *enrol, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as provider:
            with serve(folder, clock=SEEDED_AT, settings=hear(provider)) as node:
                tell(provider, node.url)
                if provider.wait():
                    raise Failure("the people could not be signed up")
        shutil.rmtree(folder / "data/outbox", ignore_errors=True)
        folder.rename(kept)
    return kept


@contextmanager
def preparing(folder: Path) -> Iterator[Node]:
    """For set-up, in a process that is not measured: the memory that it frees would hide what sockets need."""
    with serve(folder, clock=PREPARED_AT) as node:
        yield node
        node.sql("VACUUM ANALYZE")


@contextmanager
def baseline(people: int) -> Iterator[Path]:
    """What every run of a row starts from, with this build's migrations and snapshot."""
    with copy_of(seeded(people)) as folder:
        with preparing(folder):
            pass
        yield folder
