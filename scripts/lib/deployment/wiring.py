"""Mistakes that a schema cannot see: manifests that disagree with each other, the server or the manual."""

import json
import re
from urllib.parse import urlsplit

from pyhocon import ConfigFactory

from tools import ROOT, Problems, Resource, config_file, of_kind, server_literals, title, values_at

WORKLOADS = ("Deployment", "StatefulSet")
SHUTDOWN_AFTER_DRAIN_S = 25
PRIVATE_PATHS = ("/broker", "/metrics")


def setting_problems(text: str) -> Problems:
    for name in sorted(set(re.findall(r"\bWAYMEET_[A-Z_]+", text)) - server_literals()):
        yield f"{name} is not a setting"


def wiring_problems(resources: list[Resource]) -> Problems:
    yield from setting_problems(json.dumps(resources))
    yield from selector_problems(resources)
    yield from secret_problems(resources)
    yield from shutdown_problems(resources)
    for workload in of_kind(resources, *WORKLOADS):
        yield from (f"{title(workload)}: {problem}" for problem in pod_problems(workload))


def selector_problems(resources: list[Resource]) -> Problems:
    pods = [workload["spec"]["template"]["metadata"]["labels"] for workload in of_kind(resources, *WORKLOADS)]
    pods += [{"cnpg.io/cluster": cluster["metadata"]["name"]} for cluster in of_kind(resources, "Cluster")]
    for resource in resources:
        for key in ("selector", "podSelector", "labelSelector"):
            for selector in values_at(key, resource):
                wanted = selector.get("matchLabels", selector)
                if not any(wanted.items() <= labels.items() for labels in pods):
                    yield f"{title(resource)}: {wanted} selects no pod"


def secret_problems(resources: list[Resource]) -> Problems:
    for secret in of_kind(resources, "Secret"):
        yield f"{title(secret)} must not be in the repository"
    manual = (ROOT / "docs/deployment.md").read_text("utf-8")
    from_operators = {cluster["metadata"]["name"] + "-app" for cluster in of_kind(resources, "Cluster")}
    for key in ("secretKeyRef", "accessKeyId", "secretAccessKey"):
        for secret in values_at(key, resources):
            is_explained = (
                f"generic {secret['name']} " in manual and f"--from-literal={secret['key']}=" in manual
            )
            if not is_explained and secret["name"] not in from_operators:
                yield f"docs/deployment.md does not say how to make {secret['key']} in {secret['name']}"


def shutdown_problems(resources: list[Resource]) -> Problems:
    (nodes,) = of_kind(resources, "Deployment")
    (pause,) = values_at("sleep", nodes)
    (drain,) = values_at("WAYMEET_DRAIN_S", resources)
    needed = pause["seconds"] + int(drain) + SHUTDOWN_AFTER_DRAIN_S
    if nodes["spec"]["template"]["spec"]["terminationGracePeriodSeconds"] < needed:
        yield f"a node would be killed before the {needed} s that it may take to stop"


def pod_problems(workload: Resource) -> Problems:
    pod = workload["spec"]["template"]["spec"]
    for container in pod["containers"]:
        context = pod.get("securityContext", {}) | container.get("securityContext", {})
        restricted = {
            "runAsNonRoot": True,
            "allowPrivilegeEscalation": False,
            "readOnlyRootFilesystem": True,
            "capabilities": {"drop": ["ALL"]},
            "seccompProfile": {"type": "RuntimeDefault"},
        }
        yield from (
            f"{key} must be {value}" for key, value in restricted.items() if context.get(key) != value
        )

        # Kubernetes leaves such a reference as it is, and a merge patch can change the order.
        defined: set[str] = set()
        for variable in container.get("env", []):
            for name in set(re.findall(r"\$\((\w+)\)", variable.get("value", ""))) - defined:
                yield f"{variable['name']} uses $({name}) before it is defined"
            defined.add(variable["name"])

        volumes = {volume["name"] for volume in pod.get("volumes", [])}
        for name in {mount["name"] for mount in container.get("volumeMounts", [])} - volumes:
            yield f"there is no volume {name}"


def gateway_problems(resources: list[Resource]) -> Problems:
    for route in of_kind(resources, "HTTPRoute"):
        rules = route["spec"]["rules"]
        kept_back = [rule for rule in rules if not rule.get("backendRefs")]
        for path in PRIVATE_PATHS:
            if kept_back != rules and {"type": "PathPrefix", "value": path} not in values_at(
                "path", kept_back
            ):
                yield f"{title(route)} exposes {path}"


def broker_problems(resources: list[Resource]) -> Problems:
    config = ConfigFactory.parse_string(config_file(resources, "emqx.conf"))
    for section in ("authentication", "authorization"):
        routes = [urlsplit(url).path for url in values_at("url", config.as_plain_ordered_dict().get(section))]
        if not routes or not server_literals().issuperset(routes):
            yield f"the broker's {section} asks {routes}, which is no route of the server"
    if config.get("authorization.no_match", None) != "deny":
        yield "the broker allows topics that nobody has vouched for"
    zone = config.get("listeners.ssl.default.zone", "default")
    if not config.get(f"zones.{zone}.mqtt.use_username_as_clientid", False):
        yield "a device may choose its client id, and so take over a session"
