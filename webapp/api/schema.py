"""The OpenAPI schema: what the views declare, and what holds for all of them."""

from pathlib import PurePosixPath
from typing import Any

from drf_spectacular.generators import SchemaGenerator

from processing.products.layers import LAYERS
from webapp.api.ignored import IGNORED_FIELD, IGNORED_HEADER
from webapp.commands import DATE_ALONE

_ERROR = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
_REFUSALS = {
    "400": "A parameter is wrong, or beyond its limit.",
    "401": "The token is missing or unknown. Reading what is public needs none.",
    "403": "The login's CSRF token is missing, or a token was used where only a login serves.",
    "404": "There is no such thing.",
    "413": "The body is beyond its limit.",
    "415": "The body is not of a type that the route takes.",
    "416": "The range lies beyond the file.",
    "429": "Too many requests. Wait as `Retry-After` says.",
    "503": "The database or the store cannot be reached, or is damaged.",
}
_FROM_EVERY_ROUTE = ("400", "404", "429", "503")
_PATH_PARAMETERS = {
    "scene": {"description": "A scene's id, a time, `latest`, or a mosaic's address.", "example": "latest"},
    "layer": {"schema": {"type": "string", "enum": list(LAYERS)}, "example": "blended_threat"},
    "collection": {"example": "rimecast"},
}
_QUERY_EXAMPLES = {"path": "KDEN KORD", "layers": "icing_threat,top_height"}
_PERIOD_ENDS = ("end", "datetime")
# gunicorn gives this one itself.
_TOO_LONG = {
    "description": "The address is too long.",
    "content": {media_type: {"schema": {"type": "string"}} for media_type in ("text/html", "text/plain")},
}
_IGNORED = {
    "description": "The parameters that had no effect, or were given with several values of which the last "
    f"was used. A JSON object also lists them in `{IGNORED_FIELD}`. Absent if there are none.",
    "schema": {"type": "string"},
}


class Generator(SchemaGenerator):
    def get_schema(self, request: Any = None, public: bool = False) -> dict[str, Any]:
        schema: dict[str, Any] = super().get_schema(request, public)  # type: ignore[no-untyped-call]
        for path, operations in schema["paths"].items():
            for operation in operations.values():
                _name(operation, path)
                _complete(operation)
        return schema


def _name(operation: dict[str, Any], path: str) -> None:
    """The default names begin with the prefix that most routes share, which tells nothing."""
    operation["operationId"] = operation["operationId"].removeprefix("api_v1_")
    if operation["tags"] == ["api"]:
        operation["tags"] = [PurePosixPath(path.removeprefix("/api/v1/").partition("/")[0]).stem]


def _complete(operation: dict[str, Any]) -> None:
    for parameter in operation.get("parameters", ()):
        # The outlook's tiles have layers of their own.
        if parameter["in"] == "path" and "enum" not in parameter["schema"]:
            parameter.update(_PATH_PARAMETERS.get(parameter["name"], {}))
        elif parameter["name"] in _QUERY_EXAMPLES:
            parameter["example"] = _QUERY_EXAMPLES[parameter["name"]]
        if parameter["name"] in _PERIOD_ENDS:
            parameter["description"] = f"{parameter.get('description', '')} {DATE_ALONE}".strip()
    takes_token = any(operation.get("security", ()))
    responses = operation["responses"]
    possible = {*responses, *_FROM_EVERY_ROUTE, *(["401"] if takes_token else [])}
    if "application/json" in operation.get("requestBody", {}).get("content", {}):
        possible |= {"413", "415"}
    for status, meaning in _REFUSALS.items():
        if status in possible:
            responses[status] = {"description": meaning, "content": _ERROR}
    for status, response in responses.items():
        if status.startswith("2"):
            response.setdefault("headers", {})[IGNORED_HEADER] = _IGNORED
    responses["414"] = _TOO_LONG
