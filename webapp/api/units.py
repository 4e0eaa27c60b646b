"""The units of a CSV file's columns: always in an HTTP header, and in the first row for those who ask."""

from collections.abc import Iterable, Mapping
from typing import Any

from rest_framework import serializers

UNITS_HEADER = "Rimecast-Units"
POSITION_UNITS = {"lat": "degrees_north", "lon": "degrees_east"}


class UnitsQuery(serializers.Serializer[Any]):
    units = serializers.BooleanField(default=False, help_text="Head CSV columns as in `top_height [m]`.")


def with_units(columns: Iterable[str], units: Mapping[str, str]) -> list[str]:
    return [f"{name} [{units[name]}]" if name in units else name for name in columns]


def units_header(columns: Iterable[str], units: Mapping[str, str]) -> str:
    """A dictionary, as in RFC 9651."""
    return ", ".join(f'{name}="{units[name]}"' for name in columns if name in units)
