"""The query parameters of the match and verification routes."""

from rest_framework import serializers

from processing.observations.reports.types import ReportSource
from processing.verification.matching import LAYER_BOUNDS
from processing.verification.regions import REGIONS
from webapp.api.fields import (
    BboxField,
    ChoicesField,
    PeriodQuery,
)
from webapp.api.listing import FORMATS
from webapp.verification.scoring import GROUPINGS, SCOPES


class SelectionQuery(PeriodQuery):
    bbox = BboxField(required=False)
    source = ChoicesField(list(ReportSource))  # type: ignore[assignment]
    layer = serializers.ChoiceField(list(LAYER_BOUNDS), required=False, help_text="By default, both.")
    daylight = serializers.ChoiceField(["day", "night"], required=False)
    region = ChoicesField(REGIONS)
    overcast_supercooled = serializers.BooleanField(
        default=False, help_text="Only where every pixel is supercooled liquid cloud."
    )
    lwp_screening = serializers.BooleanField(
        default=False, help_text="Leave out matches whose water path contradicts the report."
    )


class _ScopedQuery(SelectionQuery):
    scope = serializers.ChoiceField(
        SCOPES, default="column", help_text="With altitude, only matches that have a verdict there."
    )


class MatchQuery(_ScopedQuery):
    format = serializers.ChoiceField(FORMATS, default="json")


class VerificationQuery(_ScopedQuery):
    group_by = ChoicesField(GROUPINGS, "Results are always apart by layer.")
