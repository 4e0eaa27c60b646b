"""Times, boxes and positions as they are written in queries and on the command line."""

import math
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request

from processing.errors import InputError
from processing.icing.altitude import MAX_ALTITUDE_FT
from processing.raster.extent import Box
from processing.textfiles import format_time
from webapp.api.times import parse_time as parse_time


def parse_bbox(text: str) -> Box:
    """Read W,S,E,N in degrees. West beyond east means that the box crosses 180 degrees."""
    try:
        west, south, east, north = (float(part) for part in text.split(","))
    except ValueError:
        raise InputError("A box is four numbers: west,south,east,north.") from None
    if not (-180 <= west <= 180 and -180 <= east <= 180 and -90 <= south <= north <= 90):
        raise InputError("A box has longitudes from -180 to 180, and south below north within -90 to 90.")
    return Box(west, south, east, north)


def parse_query(query: type[serializers.Serializer[Any]], request: Request) -> dict[str, Any]:
    """The request's query parameters, checked by a serializer."""
    serializer = query(data=request.query_params)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


@extend_schema_field(OpenApiTypes.DATETIME)
class TimeField(serializers.Field[datetime, Any, str, Any]):
    def to_internal_value(self, data: Any) -> datetime:
        try:
            return parse_time(str(data))
        except InputError as error:
            raise serializers.ValidationError(str(error)) from None

    def to_representation(self, value: datetime) -> str:
        return format_time(value)


@extend_schema_field({"type": "string", "example": "-125,32,-114,42"})
class BboxField(serializers.Field[Box, Any, str, Any]):
    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", "West,south,east,north in degrees. West beyond east crosses 180.")
        super().__init__(**options)

    def to_internal_value(self, data: Any) -> Box:
        try:
            return parse_bbox(str(data))
        except InputError as error:
            raise serializers.ValidationError(str(error)) from None

    def to_representation(self, value: Box) -> str:
        return ",".join(f"{edge:g}" for edge in value)


class FiniteFloatField(serializers.FloatField):
    """NaN passes every range check, so it is refused by name."""

    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if not math.isfinite(value):
            self.fail("invalid")
        return value


class LatitudeField(FiniteFloatField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"min_value": -90, "max_value": 90, "help_text": "Degrees north.", **options})


class LongitudeField(FiniteFloatField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"min_value": -180, "max_value": 180, "help_text": "Degrees east.", **options})


class AltitudeField(FiniteFloatField):
    def __init__(self, **options: Any) -> None:
        limits = {"min_value": 0, "max_value": MAX_ALTITUDE_FT, "help_text": "Feet above sea level."}
        super().__init__(**{**limits, **options})


class PeriodQuery(serializers.Serializer[Any]):
    start = TimeField(required=False, help_text="The earliest time, included.")
    end = TimeField(required=False, help_text="The latest time, included.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "start" in attrs and "end" in attrs and attrs["start"] > attrs["end"]:
            raise serializers.ValidationError("start is after end.")
        return attrs


@extend_schema_field(OpenApiTypes.STR)
class ChoicesField(serializers.Field[list[str], Any, str, Any]):
    """Some of a few words, separated by commas or repeated, in any case."""

    def __init__(self, choices: Sequence[str], about: str = "") -> None:
        super().__init__(
            required=False, help_text=f"Any of {', '.join(choices)}, with commas. {about}".strip()
        )
        self._choices = {choice.lower(): str(choice) for choice in choices}

    def get_value(self, dictionary: Any) -> Any:
        return ",".join(dictionary.getlist(self.field_name))

    def to_internal_value(self, data: Any) -> list[str]:
        words = [word.strip().lower() for word in data.split(",") if word.strip()]
        if not self._choices.keys() >= set(words):
            raise serializers.ValidationError(f"choose from {', '.join(self._choices.values())}.")
        return [self._choices[word] for word in dict.fromkeys(words)]
