"""Checks the alert rules and the dashboard, as they are rendered."""

import json
import re
import shutil
import tempfile
from pathlib import Path

import yaml

from tools import ROOT, Problems, Resource, complaints, config_file, of_kind, server_literals, values_at

RULE_TESTS = ROOT / "k8s/production/monitoring/rules.test.yaml"


def series_problems(queries: list[str]) -> Problems:
    for name in sorted(set(re.findall(r"\bwaymeet_\w+", " ".join(queries)))):
        if re.sub(r"_(bucket|count|sum)$", "", name) not in server_literals():
            yield f"the server has no series {name}"


def alert_problems(resources: list[Resource]) -> Problems:
    (rules,) = (resource["spec"] for resource in of_kind(resources, "PrometheusRule"))
    yield from series_problems(list(values_at("expr", rules)))
    tested = set(values_at("alertname", yaml.safe_load(RULE_TESTS.read_text("utf-8"))))
    yield from (f"{name} has no test" for name in values_at("alert", rules) if name not in tested)
    with tempfile.TemporaryDirectory() as folder:
        alerts = Path(folder, "alerts.yaml")
        alerts.write_text(yaml.safe_dump(rules), "utf-8")
        yield from complaints("promtool", "check", "rules", "--lint-fatal", alerts)
        yield from complaints("promtool", "test", "rules", shutil.copy(RULE_TESTS, folder))


def dashboard_problems(resources: list[Resource]) -> Problems:
    queries = list(values_at("expr", json.loads(config_file(resources, "waymeet.json"))))
    yield from series_problems(queries)
    # promtool parses queries only as parts of rules.
    rules = [
        {"record": f"query{number}", "expr": query.replace("$__rate_interval", "1m")}
        for number, query in enumerate(queries)
    ]
    with tempfile.NamedTemporaryFile("w") as file:
        yaml.safe_dump({"groups": [{"name": "dashboard", "rules": rules}]}, file)
        file.flush()
        yield from complaints("promtool", "check", "rules", file.name)
