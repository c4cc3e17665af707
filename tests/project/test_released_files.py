"""A saved file keeps its meaning, the defaults that it left out included. Never edit these files."""

import json
from pathlib import Path

from solver.project.file import load_project
from solver.project.model import Project

DATA = Path(__file__).parents[1] / "data"


def as_far_as_known(now, then):
    """Later releases may add keys."""
    if isinstance(then, dict):
        return {key: as_far_as_known(now[key], value) for key, value in then.items()}
    if isinstance(then, list):
        return [as_far_as_known(*pair) for pair in zip(now, then, strict=True)]
    return now


def test_format_1_opens_whole():
    meaning = json.loads((DATA / "format-1.meaning.json").read_text(encoding="utf-8"))
    opened = load_project(DATA / "format-1.kingpost").model_dump(mode="json")
    assert as_far_as_known(opened, meaning) == meaning


def defaults(part, models, path=""):
    """Each key of a JSON schema that may be left out, with what it then means. A kind stands in brackets."""
    if "default" in part:
        yield path, part["default"]
    if "$ref" in part:
        models = dict(models)
        part = models.pop(part["$ref"].rpartition("/")[2], {})  # once on a path: a diagram holds diagrams
    keys = part.get("properties", {})
    kind = keys.get("kind", {}).get("const")
    for key, inner in keys.items():
        yield from defaults(inner, models, f"{path}[{kind}]/{key}" if kind else f"{path}/{key}")
    for inner in (*part.get("anyOf", ()), *part.get("oneOf", ())):
        yield from defaults(inner, models, path)
    for inner in (part.get("items"), part.get("additionalProperties")):
        yield from defaults(inner, models, f"{path}/*") if isinstance(inner, dict) else ()


def test_a_key_that_is_left_out_keeps_its_meaning():
    schema = Project.model_json_schema()
    now = {f"{path} {json.dumps(value)}" for path, value in defaults(schema, schema["$defs"])}
    assert set((DATA / "format-1.defaults.txt").read_text(encoding="utf-8").splitlines()) - now == set()
