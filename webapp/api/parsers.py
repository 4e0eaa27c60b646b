"""The reader of JSON bodies."""

import io
from collections.abc import Mapping
from typing import IO, Any

from rest_framework.parsers import JSONParser

from processing.errors import InputError
from webapp.api.errors import JSON_LIMIT, MAX_JSON_BYTES, TooLargeError


class BoundedJsonParser(JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        if len(body := stream.read(MAX_JSON_BYTES + 1)) > MAX_JSON_BYTES:
            raise TooLargeError(JSON_LIMIT)
        try:
            return super().parse(io.BytesIO(body), media_type, parser_context)
        except RecursionError:
            raise InputError("The JSON is nested too deeply.") from None
