"""Runs each check on the real files, and then on copies with a mistake that it must find."""

import json
import re
import unittest
from collections.abc import Callable

import yaml

from monitoring import alert_problems, dashboard_problems
from schemas import schema_problems
from tools import ROOT, Problems, Resource, complaints, render
from wiring import broker_problems, gateway_problems, setting_problems, wiring_problems

Check = Callable[[list[Resource]], Problems]

RENDERED = {folder.name: render(folder) for folder in (ROOT / "k8s").iterdir() if folder.is_dir()}
DOCKERFILE = (ROOT / "Dockerfile").read_text("utf-8")
COMPOSE = (ROOT / "compose.yaml").read_text("utf-8")


def dockerfile_problems(text: str) -> Problems:
    yield from complaints("hadolint", "--no-color", "-", given=text)
    yield from setting_problems(text)
    (rust,) = re.findall(r'^rust-version = "(.*)"', (ROOT / "Cargo.toml").read_text("utf-8"), re.MULTILINE)
    if f"FROM rust:{rust}-" not in text:
        yield f"Cargo.toml asks for Rust {rust}"


def compose_problems(text: str) -> Problems:
    schema = ("--builtin-schema", "vendor.compose-spec", "--force-filetype", "yaml")
    yield from complaints("check-jsonschema", *schema, "-", given=text)
    yield from setting_problems(text)


class RealFiles(unittest.TestCase):
    def assert_none(self, problems: Problems) -> None:
        if found := list(problems):
            self.fail("\n" + "\n".join(found))

    def test_the_dockerfile(self) -> None:
        self.assert_none(dockerfile_problems(DOCKERFILE))

    def test_the_compose_file(self) -> None:
        self.assert_none(compose_problems(COMPOSE))

    def test_every_resource_fits_its_schema(self) -> None:
        distinct = {
            yaml.safe_dump(resource): resource for overlay in RENDERED.values() for resource in overlay
        }
        self.assert_none(schema_problems(list(distinct.values())))

    def test_every_overlay_is_wired_up(self) -> None:
        for name, resources in RENDERED.items():
            with self.subTest(name):
                self.assert_none(wiring_problems(resources))

    def test_the_gateway(self) -> None:
        self.assert_none(gateway_problems(RENDERED["production"]))

    def test_the_broker(self) -> None:
        self.assert_none(broker_problems(RENDERED["production"]))

    def test_the_alerts(self) -> None:
        self.assert_none(alert_problems(RENDERED["production"]))

    def test_the_dashboard(self) -> None:
        self.assert_none(dashboard_problems(RENDERED["production"]))

    def test_the_manual_names_real_settings(self) -> None:
        self.assert_none(setting_problems((ROOT / "docs/deployment.md").read_text("utf-8")))


class PlantedMistakes(unittest.TestCase):
    def assert_found(self, check: Check, *mistakes: tuple[str, str, str]) -> None:
        """Each mistake is the text to replace, its replacement, and words of the complaint."""
        text = json.dumps(RENDERED["production"])
        for right, wrong, _ in mistakes:
            self.assertTrue(right in text, f"the manifests no longer have {right}")
            text = text.replace(right, wrong, 1)
        found = "\n".join(check(json.loads(text)))
        for _, _, complaint in mistakes:
            self.assertIn(complaint, found)

    def test_in_schemas(self) -> None:
        self.assert_found(
            schema_problems,
            ('"livenessProbe"', '"livelinessProbe"', "livelinessProbe"),
            ('"instances": 3', '"instances": "three"', "instances must be integer"),
            ('"maxParallelRequests"', '"maxParallel"', "unknown field /spec/circuitBreaker/maxParallel"),
            ('"autoscaling/v2"', '"autoscaling/v9"', "no schema for autoscaling/v9"),
        )

    def test_in_wiring(self) -> None:
        self.assert_found(
            wiring_problems,
            ("WAYMEET_MAIL_FROM", "WAYMEET_MAIL_SENDER", "WAYMEET_MAIL_SENDER is not a setting"),
            ('"cnpg.io/cluster": "waymeet-db"', '"cnpg.io/cluster": "db"', "selects no pod"),
            ('"key": "cookie"', '"key": "biscuit"', "how to make biscuit"),
            ('"WAYMEET_DRAIN_S": "20"', '"WAYMEET_DRAIN_S": "90"', "would be killed"),
            ('"runAsNonRoot": true', '"runAsNonRoot": false', "runAsNonRoot must be True"),
            ("$(DATABASE_URI)", "$(BROKER_PASSWORD)", "before it is defined"),
            ('"name": "postgres-ca"', '"name": "ca"', "no volume ca"),
        )

    def test_in_the_gateway(self) -> None:
        self.assert_found(gateway_problems, ('"value": "/broker"', '"value": "/brokers"', "exposes /broker"))

    def test_in_the_broker(self) -> None:
        self.assert_found(
            broker_problems,
            ("/broker/topic", "/broker/acl", "/broker/acl"),
            ("no_match = deny", "no_match = allow", "nobody has vouched for"),
            ("zone = devices", "zone = servers", "take over a session"),
        )

    def test_in_what_alerts_mean(self) -> None:
        self.assert_found(
            alert_problems,
            (
                "waymeet_mqtt_bridge_up == 0",
                "waymeet_mqtt_bridge_up == 1",
                "alertname: WaymeetBrokerUnreachable",
            ),
            ("waymeet_shed_requests_total[2m]", "waymeet_shed_total[2m]", "no series waymeet_shed_total"),
            ("WaymeetFeedStale", "WaymeetFeedOld", "WaymeetFeedOld has no test"),
        )

    def test_in_queries(self) -> None:
        self.assert_found(alert_problems, ("absent(up", "absent((up", "could not parse expression"))
        self.assert_found(
            dashboard_problems,
            ("waymeet_sockets", "waymeet_socket", "no series waymeet_socket"),
            ("rate(process_cpu", "rates(process_cpu", "could not parse expression"),
        )

    def test_in_the_container_files(self) -> None:
        self.assertIn("DL3002", "".join(dockerfile_problems(DOCKERFILE + "USER root\n")))
        self.assertIn("readonly", "".join(compose_problems(COMPOSE.replace("read_only", "readonly"))))


if __name__ == "__main__":
    unittest.main()
