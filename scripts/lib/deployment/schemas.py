"""Holds each resource to its schema, with unknown fields refused."""

import json
import os
import subprocess
from pathlib import Path

from kubernetes_validate import utils as kubernetes

from tools import Problems, Resource, title

OLDEST_KUBERNETES = "1.32"
# No package has its schema. docs/deployment.md says so.
NOT_VALIDATED = {("barmancloud.cnpg.io/v1", "ObjectStore")}


def schema_problems(resources: list[Resource]) -> Problems:
    custom = []
    for resource in resources:
        try:
            kubernetes.validate(resource, OLDEST_KUBERNETES, strict=True)
        except kubernetes.ValidationError as error:
            yield f"{title(resource)}: {'/'.join(map(str, error.path))}: {error.message}"
        except kubernetes.SchemaNotFoundError:
            if (resource["apiVersion"], resource["kind"]) not in NOT_VALIDATED:
                custom.append(resource)
    validator = ("node", Path(__file__).with_name("custom-resources.mjs"), os.environ["DEPLOYMENT_TOOLS"])
    yield from subprocess.check_output(validator, input=json.dumps(custom), text=True).splitlines()
