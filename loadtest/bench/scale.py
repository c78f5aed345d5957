"""The runs that have no peer: many nodes, a real city, and a long time."""

import math
import statistics
import time
from contextlib import ExitStack
from datetime import datetime, timedelta

from . import waymeet
from .figures import Figures, ratio
from .generator import Load, Target, drive, worst
from .processes import Failure
from .sizes import PARTY_SIZE, Sizes, porto_alegre

SOAK_POINTS = 60
TRIP_SAMPLE = 1_000


def nodes(sizes: Sizes) -> Figures:
    """Everyone connected at once, each party spread over several nodes, and sending every 30 seconds. After a minute
    one node is killed, and all its clients reconnect to the others at once and send again what has no answer.
    What they missed must be in their snapshot. Percentiles are the worst generator's. It is one run."""
    count = math.ceil(sizes.people / sizes.generator_sockets)
    each = sizes.people // count
    if sizes.nodes < 2 or each * count != sizes.people or each % PARTY_SIZE:
        raise Failure(f"it needs two nodes or more, and people who make whole parties in each of {count} generators")
    # Two rounds after the kill, so that everyone is heard from on their new socket.
    load = Load(
        each,
        math.ceil(each / sizes.interval_seconds),
        sizes.seconds + 2 * sizes.interval_seconds,
        sizes.warm_up_seconds,
    )
    with waymeet.baseline(sizes.people) as folder, ExitStack() as stack:
        started, cluster = time.monotonic(), [stack.enter_context(waymeet.serve(folder))]
        while len(cluster) < sizes.nodes:
            now = datetime.fromisoformat(waymeet.MEASURED_AT.removesuffix("Z")) + timedelta(
                seconds=time.monotonic() - started
            )
            cluster.append(stack.enter_context(waymeet.join(cluster[0], f"{now.isoformat()}Z")))
        # The first node runs Postgres.
        first, doomed = cluster[0], cluster[-1]

        def kill_when_due(second: int) -> None:
            if second == sizes.seconds:
                doomed.process.kill()

        # A second early, so that updates under way at the kill count as after it.
        flags = ["--reconnect", "--split-at-second", sizes.warm_up_seconds + sizes.seconds - 1]
        arguments = ["waymeet", *(node.url for node in cluster), "--clock", first.url, "--tokens", first.tokens, *flags]
        target = Target(arguments, [node.process.pid for node in cluster], first.samples)
        run = drive(target, load, [["--first-person", number * each] for number in range(count)], kill_when_due)

    displaced = count * (each // sizes.nodes)
    reconnected = sum(outcome["to_reconnect"]["samples"] for outcome in run.outcomes)
    return {
        "people": sizes.people,
        "nodes": sizes.nodes,
        "rate": load.rate * count,
        **run.figures,
        "faults": run.figures["faults"] + abs(reconnected - displaced),
        "displaced": displaced,
        "reconnected": reconnected,
        "reconnect_p50_ms": worst(run.outcomes, "to_reconnect", "p50_ms"),
        "reconnect_max_ms": worst(run.outcomes, "to_reconnect", "max_ms"),
        "p99_after_kill_ms": worst(run.outcomes, "to_peer_after_split", "p99_ms"),
        "in_snapshots": run.total("in_snapshots"),
    }


def city(sizes: Sizes) -> Figures:
    """The first row's load with Porto Alegre loaded, as people are due to set out, and once without the city. Everyone
    walks in circles, so trips are planned again and again; trip_news counts the trips and ETAs that members were
    sent, and planned is the share of a sample of people who have a trip at the end. It is one run of each."""
    streets, feeds = porto_alegre()
    flags = ["--osm", streets, *(f"--gtfs={feed}" for feed in feeds)]
    load = Load.of(sizes, sizes.seconds)
    with waymeet.baseline(sizes.sockets) as baseline:
        with waymeet.fresh(baseline, *flags, clock=waymeet.SETTING_OUT_AT) as node:
            figures = drive(node.target(), load).figures
            answers = node.ask_each(TRIP_SAMPLE, "/parties/{party_id}/trip")
        trips = [trip for answer, _ in answers if (trip := answer.get("itinerary"))]
        if not any(trip["walk_m"] < trip["distance_m"] for trip in trips):
            raise Failure("nobody was given a ride, so the timetable had no part in the run")
        with waymeet.fresh(baseline, clock=waymeet.SETTING_OUT_AT) as node:
            bare = drive(node.target(), load).figures
    return {
        **figures,
        "planned": len(trips) / len(answers),
        "p99_ratio": ratio(figures["p99_ms"], bare["p99_ms"]),
        "without_city": bare,
    }


def soak(sizes: Sizes) -> Figures:
    """The first row's load for twenty minutes, with memory read every second. The first quarter is left for buffers
    to fill: memory_ratio is the last quarter's median to the second's, and the slope is fitted from there on."""
    if sizes.soak_seconds < 4:
        raise Failure("a soak needs at least four seconds")
    with waymeet.baseline(sizes.sockets) as baseline, waymeet.serve(baseline) as node:
        run = drive(node.target(), Load.of(sizes, sizes.soak_seconds))
    megabytes = [sample / 1e6 for sample in run.memory_bytes]
    quarter, step = len(megabytes) // 4, math.ceil(sizes.soak_seconds / SOAK_POINTS)
    settled = megabytes[quarter:]
    return {
        "memory_ratio": statistics.median(settled[-quarter:]) / statistics.median(settled[:quarter]),
        "mb_per_minute": 60 * statistics.linear_regression(range(len(settled)), settled).slope,
        **run.figures,
        "memory_every_s": step,
        "memory_mb": megabytes[::step],
    }
