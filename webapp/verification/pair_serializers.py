"""Pairs as the API and the command give them, and the queries that choose them."""

import math
from pathlib import Path
from typing import Any

from rest_framework import serializers

from processing.core.whole_files import written_whole
from processing.observations.reports.types import PILOT_SOURCES
from processing.outlook.thresholds import ICE_CHANCE
from processing.textfiles import csv_lines
from webapp.api.fields import AltitudeField, ChoicesField, FiniteFloatField, TimeField
from webapp.api.listing import FORMATS
from webapp.verification.filters import SelectionQuery
from webapp.verification.pair_layout import CLOUD_SITUATIONS, EVENTS, LEADS_MIN, PAIR_SOURCES
from webapp.verification.pair_selection import PairSelection, pair_records

MAX_DAYS = 3660


class _PairSelectionQuery(SelectionQuery):
    days = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=MAX_DAYS,
        help_text="So many days up to `end`, or the newest report.",
    )
    report_source = ChoicesField(PILOT_SOURCES)
    cloud = ChoicesField(CLOUD_SITUATIONS, "What the satellite saw over the report.")
    min_altitude_ft = AltitudeField(required=False)
    max_altitude_ft = AltitudeField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "days" in attrs and "start" in attrs:
            raise serializers.ValidationError("give days or start, not both.")
        if attrs.get("min_altitude_ft", -math.inf) > attrs.get("max_altitude_ft", math.inf):
            raise serializers.ValidationError("min_altitude_ft is above max_altitude_ft.")
        return super().validate(attrs)


class PairQuery(_PairSelectionQuery):
    source = ChoicesField(PAIR_SOURCES)  # type: ignore[assignment]
    lead_minutes = ChoicesField(list(map(str, LEADS_MIN)))
    format = serializers.ChoiceField(FORMATS, default="json")


class ScoreboardQuery(_PairSelectionQuery):
    source = ChoicesField(PAIR_SOURCES, "Those to set side by side.")  # type: ignore[assignment]
    lead_minutes = serializers.ChoiceField(LEADS_MIN, default=0)
    event = serializers.ChoiceField(EVENTS, default="any", help_text="Any ice, or moderate or greater.")
    threshold = FiniteFloatField(
        default=ICE_CHANCE,
        min_value=0.001,
        max_value=1,
        help_text="The least chance that counts as a warning.",
    )


class PairSerializer(serializers.Serializer[Any]):
    """What one source said of one report, at one lead."""

    time = TimeField()
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    altitude_ft = serializers.IntegerField(help_text="The middle of the report's worst layer.")
    observed = serializers.IntegerField(help_text="1 for ice, 0 for none.")
    source = serializers.CharField()  # type: ignore[assignment]
    lead_minutes = serializers.IntegerField()
    chance = serializers.FloatField(allow_null=True, help_text="Null where the source gave no answer.")
    status = serializers.CharField()
    observed_moderate = serializers.IntegerField(allow_null=True)
    moderate_chance = serializers.FloatField(allow_null=True)
    intensity = serializers.CharField(allow_null=True)
    is_day = serializers.BooleanField()
    region = serializers.CharField()
    cloud = serializers.CharField()
    report = serializers.IntegerField()
    version = serializers.CharField(help_text="Of the code that made the pair.")
    fit = serializers.IntegerField(allow_null=True, help_text="The fit that the outlook used.")
    id = serializers.CharField()


def write_pairs(selection: PairSelection, out: Path) -> int:
    """Oldest first. Returns how many."""
    header = list(map(str, PairSerializer().fields))
    pairs = pair_records(selection.reports().defer("air", "evidence").order_by("time", "pk").iterator())
    lines = 0
    with written_whole(out) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        for line in csv_lines(header, ([pair[name] for name in header] for pair in pairs)):
            file.write(line)
            lines += 1
    return lines - 1
