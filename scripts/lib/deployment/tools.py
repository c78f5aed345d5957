"""What the checks share: the repository's files, and outside programs."""

import re
import subprocess
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parents[3]

Resource = dict[str, Any]
Problems = Iterator[str]


def complaints(*command: str | Path, given: str = "") -> Problems:
    """What a program says, if it fails."""
    done = subprocess.run(command, input=given, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        yield f"{command[0]} failed: {done.stdout}{done.stderr}"


def render(folder: Path) -> list[Resource]:
    return list(yaml.safe_load_all(subprocess.check_output(["kubectl", "kustomize", folder])))


def of_kind(resources: list[Resource], *kinds: str) -> list[Resource]:
    return [resource for resource in resources if resource["kind"] in kinds]


def title(resource: Resource) -> str:
    return f"{resource['kind']}/{resource['metadata']['name']}"


def values_at(key: str, tree: Any) -> Iterator[Any]:
    """The value of every `key`, at any depth."""
    if isinstance(tree, dict):
        if key in tree:
            yield tree[key]
        tree = list(tree.values())
    if isinstance(tree, list):
        for child in tree:
            yield from values_at(key, child)


def config_file(resources: list[Resource], name: str) -> str:
    (text,) = values_at(name, of_kind(resources, "ConfigMap"))
    return str(text)


@cache
def server_literals() -> frozenset[str]:
    """The names and paths that stand as whole strings in the server's source."""
    files = (path for crate in ("server", "eventlog") for path in (ROOT / crate / "src").rglob("*.rs"))
    return frozenset(word for path in files for word in re.findall(r'"([\w/-]+)"', path.read_text("utf-8")))
