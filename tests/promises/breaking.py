"""The changes between two OpenAPI 3.0 schemas that could break a client of the older one."""

import math

# A request may use all that was allowed, and a client may rely on all that was said of an answer.
SENT, RECEIVED = "sent", "received"
_UPPER_LIMITS = ("maximum", "maxLength", "maxItems")
_LOWER_LIMITS = ("minimum", "minLength", "minItems")


def breaking_changes(old, new):
    old, new = _inlined(old["paths"], old), _inlined(new["paths"], new)
    changes = []
    for path, operations in old.items():
        for method, before in operations.items():
            after = new.get(path, {}).get(method)
            found = _operation(before, after) if after else ["is gone"]
            changes += [f"{method.upper()} {path} {change}" for change in found]
    return changes


def _inlined(node, document):
    if isinstance(node, list):
        return [_inlined(item, document) for item in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        return _inlined(document["components"]["schemas"][node["$ref"].rpartition("/")[2]], document)
    node = {key: _inlined(value, document) for key, value in node.items()}
    for part in node.pop("allOf", ()):
        node = part | node
    return node


def _operation(old, new):
    if old["operationId"] != new["operationId"]:
        yield "has another operationId"
    if any(way not in new.get("security", [{}]) for way in old.get("security", [{}])):
        yield "takes other credentials"
    yield from _value(_parameters(old), _parameters(new), SENT, "parameters")
    old_body, new_body = old.get("requestBody", {}), new.get("requestBody", {})
    if new_body.get("required") and not old_body.get("required"):
        yield "now needs a body"
    yield from _content(old_body, new_body, SENT, "body")
    for status, answer in old["responses"].items():
        yield from _content(answer, new["responses"].get(status, {}), RECEIVED, status)


def _parameters(operation):
    """As one object."""
    named = {f"{one['name']} ({one['in']})": one for one in operation.get("parameters", ())}
    return {
        "properties": {name: one["schema"] for name, one in named.items()},
        "required": [name for name, one in named.items() if one.get("required")],
    }


def _content(old, new, direction, where):
    for media_type, before in old.get("content", {}).items():
        if after := new.get("content", {}).get(media_type):
            yield from _value(before["schema"], after["schema"], direction, where)
        else:
            yield f"{where}: {media_type} is gone"


def _value(old, new, direction, where):
    narrow, wide = (old, new) if direction == SENT else (new, old)
    yield from (f"{where}: {key} has changed" for key in _beyond(narrow, wide))
    if direction == SENT and "default" in old and old["default"] != new.get("default"):
        yield f"{where}: default has changed"
    # A new member of a list such as the layers breaks nobody; a lost one does.
    if "enum" in new and any(member not in new["enum"] for member in old.get("enum", ())):
        yield f"{where}: enum has lost a member"

    for name, before in old.get("properties", {}).items():
        if name in new.get("properties", {}):
            yield from _value(before, new["properties"][name], direction, f"{where}.{name}")
        else:
            yield f"{where}.{name} is gone"
    for key in ("items", "additionalProperties"):
        if isinstance(old.get(key), dict):
            yield from _value(old[key], new.get(key) or {}, direction, f"{where}[]")
    for before in old.get("oneOf", ()):
        if all(any(_value(before, after, direction, where)) for after in new.get("oneOf", [new])):
            yield f"{where}: one of its forms has changed"


def _beyond(narrow, wide):
    """The keywords by which a value could fit `narrow` and not `wide`."""
    types = narrow.get("type"), wide.get("type")
    if types[1] not in (None, types[0]) and types != ("integer", "number"):
        yield "type"
    yield from (key for key in ("format", "pattern") if wide.get(key) not in (None, narrow.get(key)))
    yield from (key for key in _UPPER_LIMITS if narrow.get(key, math.inf) > wide.get(key, math.inf))
    yield from (key for key in _LOWER_LIMITS if narrow.get(key, -math.inf) < wide.get(key, -math.inf))
    if narrow.get("nullable") and not wide.get("nullable"):
        yield "nullable"
    if "enum" in wide and "enum" not in narrow:
        yield "enum"
    yield from (
        f"required {name}" for name in wide.get("required", ()) if name not in narrow.get("required", ())
    )
