#!/usr/bin/env python3
"""Score predictions on the routes that chose the predictor's constants, on the others, and on all.

    score_halves.py SCORE_ARRIVALS GTFS.zip POSITIONS.csv PREDICTIONS.csv [--tuning-only]

Route ids are sorted as text; the first, third and so on are the tuning half. The cases and the
score are those of the score-arrivals program, which is loaded from the path given.
"""

import csv
import runpy
import statistics
import sys

Key = tuple[int, str, int]


def rows(path: str) -> list[dict[str, str]]:
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def main(scorer_path: str, gtfs: str, positions: str, predictions: str, *flags: str) -> None:
    scorer = runpy.run_path(scorer_path)
    route_of = {row["trip_id"]: row["route_id"] for row in rows(positions)}
    routes = sorted(set(route_of.values()))
    made: dict[Key, float] = {
        (int(row["made_at"]), row["trip_id"], int(row["stop_sequence"])): float(row["predicted_at"])
        for row in rows(predictions)
    }
    cases: list[tuple[Key, float]] = [(key, real) for key, real, *_ in scorer["cases"](gtfs, positions)]
    groups = [("tuning half", set(routes[::2])), ("held-out half", set(routes[1::2])), ("all", set(routes))]
    for name, group in groups[:1] if "--tuning-only" in flags else groups:
        samples = [(key[0], real, made.get(key)) for key, real in cases if route_of[key[1]] in group]
        errors = [real - guess for _, real, guess in samples if guess is not None]
        print(
            f"{name}: {scorer['score'](samples)}; {len(group)} routes, {len(samples)} cases,"
            f" {len(samples) - len(errors)} unanswered;"
            f" median absolute error {statistics.median(map(abs, errors)):.0f} s,"
            f" bus later than predicted by a median of {statistics.median(errors):.0f} s"
        )


if __name__ == "__main__":
    if len(sys.argv) not in (5, 6):
        sys.exit(__doc__)
    main(*sys.argv[1:])
