"""Advisories as the API gives them."""

from typing import Any

import shapely
from rest_framework import serializers

from processing.observations.advisories.records import Advisory, AdvisoryKind, IssueStatus
from webapp.advisories.queries import FeedStatus
from webapp.api.fields import TimeField


class AdvisorySerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text=f"One of {', '.join(AdvisoryKind)}.")
    name = serializers.CharField(help_text="A G-AIRMET's tag, or a SIGMET's series and number. Not unique.")
    status = serializers.CharField(help_text=f"One of {', '.join(list(IssueStatus)[:-1])}.")
    severity = serializers.CharField(allow_null=True, help_text="Of the icing. Null for freezing levels.")
    base_ft = serializers.IntegerField(allow_null=True, help_text="0 is the surface. Null is not stated.")
    top_ft = serializers.IntegerField(allow_null=True)
    base_is_freezing_level = serializers.BooleanField(help_text="`base_ft` is then the lowest that it lies.")
    issued = TimeField()
    start = TimeField()
    end = TimeField(help_text="Excluded. If it was replaced or cancelled, the time of that.")
    snapshot = TimeField(allow_null=True, help_text="The time that a G-AIRMET depicts.")
    text = serializers.CharField(help_text="In plain words.")
    raw = serializers.CharField(help_text="A SIGMET as it was issued.")
    geometry = serializers.SerializerMethodField(help_text="A GeoJSON polygon, or a freezing level's line.")

    def get_geometry(self, advisory: Advisory) -> dict[str, Any]:
        return dict(shapely.geometry.mapping(advisory.geometry))


class AdvisoryCoverageSerializer(serializers.Serializer[Any]):
    status = serializers.CharField(help_text=f"One of {', '.join(FeedStatus)}.")
    received = TimeField(allow_null=True)
    notice = serializers.CharField(allow_null=True)
