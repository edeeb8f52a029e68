"""Holds JSON output to the schemas under docs/schema."""
import json

import jsonschema

from harness import PROJECT, hdmicts_json

FOLDER = PROJECT / "docs/schema"
SCHEMAS = {path.name: json.loads(path.read_text()) for path in FOLDER.glob("*.schema.json")}


def objects_in(value):
    if isinstance(value, dict):
        yield value
    for inner in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from objects_in(inner)


DECLARED_KEYS = {key for part in objects_in(SCHEMAS) for key in part.get("properties", ())}


def validate(command, document):
    """The schemas leave room for later keys, so keys that they do not declare are looked for apart."""
    name = f"{command}.schema.json"
    resolver = jsonschema.RefResolver(name, SCHEMAS[name], store=SCHEMAS)
    jsonschema.Draft7Validator(SCHEMAS[name], resolver=resolver).validate(document)
    undeclared = {key for part in objects_in(document) for key in part if not key.startswith("0x")} - DECLARED_KEYS
    assert not undeclared, f"no schema declares {sorted(undeclared)}"
    return document


def valid_json(command, *arguments, **options):
    code, document = hdmicts_json(command, *arguments, **options)
    return code, validate(command, document)
