"""Taking turns, and summing runs up."""

import json
import statistics
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

Figures = dict[str, Any]
# A median would hide one bad run, so these are added up.
TOTALS = {"lost", "faults"}


def rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: rounded(part) for name, part in value.items()}
    if isinstance(value, list):
        return [rounded(part) for part in value]
    return float(f"{value:.4g}") if isinstance(value, float) else value


def note(label: str, figures: Figures) -> None:
    print(f"{label}: {json.dumps(rounded(figures))}", file=sys.stderr, flush=True)


def ratio(ours: float | None, theirs: float | None) -> float | None:
    return ours / theirs if ours is not None and theirs else None


def summary(runs: Sequence[Figures]) -> Figures:
    def combined(name: str) -> float | None:
        values = [run[name] for run in runs]
        return None if None in values else (sum if name in TOTALS else statistics.median)(values)

    return {name: combined(name) for name in runs[0]}


def interleaved(runs: int, systems: Mapping[str, Callable[[], Figures]]) -> dict[str, Figures]:
    """Each goes first in turn, so that none always follows the same other."""
    names = list(systems)
    results: dict[str, list[Figures]] = {name: [] for name in names}
    for run in range(runs):
        for turn in range(len(names)):
            name = names[(run + turn) % len(names)]
            results[name].append(systems[name]())
            note(f"{name}, run {run + 1} of {runs}", results[name][-1])
    return {name: summary(figures) for name, figures in results.items()}
