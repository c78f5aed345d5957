"""The rows about what is stored."""

import json
import re
import statistics
import time
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from . import waymeet
from .figures import Figures, interleaved, ratio
from .generator import Load, drive
from .processes import Failure, output
from .sizes import Sizes
from .waymeet import Node

CONNECTIONS = 4
STATS_PEOPLE = 100


def upload(node: Node, people: int, batch: int, days_ago: range) -> float:
    """Gives fixes a second."""
    before = node.samples()
    days = ["--from-days-ago", days_ago[-1], "--to-days-ago", days_ago[0]]
    done = json.loads(
        node.generate("upload", "--people", people, "--batch", batch, "--connections", CONNECTIONS, *days)
    )
    if node.samples() - before != done["fixes"]:
        raise Failure("fixes were accepted and not stored")
    return float(done["fixes"] / done["seconds"])


def batches(sizes: Sizes) -> Figures:
    """Batches of fixes over HTTP, against pgbench inserting batches as large into the same table of the same
    Postgres, with its indexes and fsync. Both use four connections, each sending as soon as it has an answer.
    pgbench's rows are made inside Postgres from one real row, so it sends, parses and encrypts nothing."""

    def over_http() -> Figures:
        with waymeet.fresh(baseline) as node:
            return {"fixes_per_s": upload(node, sizes.uploaders, sizes.batch, range(1, 2))}

    def plain() -> Figures:
        with waymeet.fresh(baseline) as node:
            rounds, before = max(1, sizes.uploaders // CONNECTIONS), node.samples()
            variables = [f"--define={it}" for it in ["round=0", f"clients={CONNECTIONS}", f"batch={sizes.batch}"]]
            report = output(
                "pgbench",
                "--no-vacuum",
                "--protocol=prepared",
                f"--client={CONNECTIONS}",
                f"--transactions={rounds}",
                *variables,
                "--file",
                Path(__file__).with_name("plain_insert.sql"),
                node.database_url,
            )
            speed = re.search(r"tps = ([\d.]+)", report)
            if not speed or node.samples() - before != rounds * CONNECTIONS * sizes.batch:
                raise Failure(f"pgbench did not insert every row: {report}")
            return {"fixes_per_s": float(speed[1]) * sizes.batch}

    with waymeet.baseline(sizes.sockets) as baseline:
        # This also makes the month's partition.
        with waymeet.serve(baseline, clock=waymeet.PREPARED_AT) as node:
            upload(node, 1, 1, range(2, 3))
            node.sql("CREATE TABLE model_sample AS SELECT * FROM samples")
        systems = interleaved(sizes.runs, {"waymeet": over_http, "inserts": plain})
    return {"rate_ratio": ratio(*(figures["fixes_per_s"] for figures in systems.values())), **systems}


def stats_ms(node: Node, sizes: Sizes, days: int) -> float:
    """The median time for a person's stats of the days before today."""
    today = datetime.fromisoformat(waymeet.MEASURED_AT[:10])
    path = f"/me/stats?from={(today - timedelta(days)).isoformat()}Z&to={today.isoformat()}Z"
    answers = node.ask_each(min(sizes.uploaders, STATS_PEOPLE), path)
    for stats, _ in answers:
        if stats.get("fixes") != days * sizes.batch:
            raise Failure(f"the stats do not count {days * sizes.batch} fixes: {str(stats)[:300]}")
    return statistics.median(seconds for _, seconds in answers) * 1e3


def costs(baseline: Path, sizes: Sizes, days: int) -> Figures:
    with waymeet.fresh(baseline) as node:
        live = drive(node.target(), Load.of(sizes, 2 * sizes.step_seconds)).figures
        return {
            **{name: live[name] for name in ["cpu_us_per_update", "p99_ms", "idle_mb", "peak_mb", "lost", "faults"]},
            "day_stats_first_ms": stats_ms(node, sizes, 1),
            "day_stats_again_ms": stats_ms(node, sizes, 1),
            "all_stats_first_ms": stats_ms(node, sizes, days),
            "all_stats_again_ms": stats_ms(node, sizes, days),
        }


def upkeep(node: Node) -> Figures:
    fixes = node.samples()
    sample_bytes = int(node.sql("SELECT sum(pg_total_relation_size(relid)) FROM pg_partition_tree('samples')"))
    records, started = fixes + int(node.sql("SELECT count(*) FROM events")), time.monotonic()
    output(*waymeet.command("rebuild", node.folder))
    return {
        "fixes": fixes,
        "bytes_per_fix": sample_bytes / fixes,
        "rebuild_per_s": records / (time.monotonic() - started),
    }


def history(sizes: Sizes) -> Figures:
    """The live parties' cost, a stats request and memory, with one day of history and with ten. Ratios are long to
    short; stats_ratio is of the first request for one day. Then, once, on the long history: the bytes of table and
    indexes for each fix, without the write-ahead log, and the records a second of a whole `waymeet rebuild`."""
    with waymeet.baseline(sizes.sockets) as short:
        with waymeet.preparing(short) as node:
            upload(node, sizes.uploaders, sizes.batch, range(1, 2))
        with waymeet.copy_of(short) as long:
            if sizes.growth > 1:
                with waymeet.preparing(long) as node:
                    upload(node, sizes.uploaders, sizes.batch, range(2, sizes.growth + 1))
            lengths = {"short": partial(costs, short, sizes, 1), "long": partial(costs, long, sizes, sizes.growth)}
            results = interleaved(sizes.runs, lengths)
            with waymeet.serve(long) as node:
                stored = upkeep(node)
    compared = {"cpu_ratio": "cpu_us_per_update", "stats_ratio": "day_stats_first_ms", "memory_ratio": "peak_mb"}
    return {
        **{name: ratio(results["long"][figure], results["short"][figure]) for name, figure in compared.items()},
        **{count: results["long"][count] + results["short"][count] for count in ["lost", "faults"]},
        **stored,
        **results,
    }
