"""What the board's routes take and give."""

import unicodedata
from datetime import timedelta
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, FloatField, IntegerField, ListField

from webapp.alerts.board_news import STALE_AFTER
from webapp.alerts.concerns import ICE_CONCERNS
from webapp.alerts.messages import briefing_link
from webapp.alerts.models import (
    MAX_NAME_CHARACTERS,
    AlertKind,
    DeliveryState,
    IcingLimit,
    WatchedFlight,
    WatchStatus,
)
from webapp.api.fields import TimeField
from webapp.briefing.flight.serializers import FlightQuery, RouteSpanSerializer

MAX_ID = 2**63 - 1
# Of the changes that await an acknowledgement, a row shows the newest.
CHANGES_SHOWN = 3
# A delivery that has not gone by then is in trouble, though no attempt has failed: no worker is sending.
OVERDUE_AFTER = timedelta(minutes=2)

_Fields = serializers.Serializer[Any]
_PLAN = FlightQuery().fields
_CONDITIONS = "One of none, unknown, trace, light, ungraded, moderate, severe."
_REORDERING = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"


class OneLineField(CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_length": MAX_NAME_CHARACTERS, **options})

    def to_internal_value(self, data: Any) -> str:
        text = unicodedata.normalize("NFC", super().to_internal_value(data))
        if any(unicodedata.category(each) in ("Cc", "Zl", "Zp") or each in _REORDERING for each in text):
            raise serializers.ValidationError("write one line, with no control characters.")
        return text


class BoardChoiceQuery(_Fields):
    board = IntegerField(required=False, help_text="By default your first group's board, or else your own.")


class WatchPlanSerializer(BoardChoiceQuery):
    name = OneLineField()
    path = _PLAN["path"]
    altitude_ft = _PLAN["altitude_ft"]
    departure = _PLAN["departure"]
    aircraft = _PLAN["aircraft"]
    speed_kt = _PLAN["speed_kt"]
    limit = serializers.ChoiceField(IcingLimit.values, default=IcingLimit.NONE.value)

    def validate_path(self, path: str) -> str:
        return " ".join(path.split())

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if unknown := sorted(set(self.initial_data) - set(self.fields)):
            raise serializers.ValidationError(f"A flight has no field {unknown[0][:40]!r}.")
        return attrs


class WatchListQuery(_Fields):
    ended = BooleanField(default=False, help_text="List those that have left the board, the latest first.")
    format = serializers.ChoiceField(("json", "csv"), default="json")


class StripPieceSerializer(RouteSpanSerializer):
    condition = CharField(help_text=_CONDITIONS)


class StripReportSerializer(_Fields):
    distance_nm = FloatField()
    condition = CharField(help_text=_CONDITIONS)
    raw = CharField()


class WatchBriefingSerializer(_Fields):
    """Of what was left of the flight. The figures are null if it could not be briefed."""

    verdict = CharField(help_text="As in `/api/v1/flight/`.")
    summary = CharField()
    worst = CharField(help_text=f"With reports and advisories. {_CONDITIONS}")
    concerns = ListField(child=CharField(), help_text="Each reason for an alert that holds now.")
    warnings = ListField(child=CharField())
    distance_nm = FloatField(allow_null=True, help_text="Of the whole flight.")
    minutes_in_ice = FloatField(allow_null=True)
    minutes_unknown = FloatField(allow_null=True)
    sources = ListField(child=CharField())
    strip = StripPieceSerializer(many=True)
    reports = StripReportSerializer(many=True, help_text="Of ice on the path.")
    inputs = CharField(allow_null=True, help_text="A digest of all that it rested on.")


class FlightChangeSerializer(_Fields):
    id = IntegerField()
    time = TimeField()
    status = CharField()
    words = CharField()


class RecordedBriefingSerializer(WatchBriefingSerializer):
    plan = CharField(help_text="The flight as it then was, as the address of its briefing.")
    limit = CharField()


class RecordedChangeSerializer(FlightChangeSerializer):
    briefing = RecordedBriefingSerializer(allow_null=True, help_text="Null where the plan was edited.")
    acknowledged_at = TimeField(allow_null=True)
    acknowledged_by = CharField(allow_blank=True)


class WatchRowSerializer(_Fields):
    """The columns of the CSV file too."""

    id = IntegerField()
    board = IntegerField(source="board_id")
    name = CharField()
    path = CharField()
    aircraft = CharField()
    altitude_ft = FloatField()
    speed_kt = FloatField(allow_null=True)
    departure = TimeField()
    arrival = TimeField()
    limit = CharField()
    status = serializers.SerializerMethodField(
        help_text="`over`, `within`, or `unknown` if any of it is unknown, stale or not yet briefed."
    )
    summary = serializers.SerializerMethodField()
    briefed_at = TimeField(allow_null=True)
    is_stale = serializers.SerializerMethodField(help_text="It is overdue for a briefing.")
    is_replay = BooleanField(help_text="It lies in the past, and flies on the archive's clock.")
    ended_at = TimeField(allow_null=True)
    removed_by = CharField(allow_blank=True, help_text="Empty unless it was taken off the board.")

    def get_is_stale(self, flight: WatchedFlight) -> bool:
        return (flight.ended_at or timezone.now()) - (flight.briefed_at or flight.created_at) > STALE_AFTER

    def get_status(self, flight: WatchedFlight) -> str:
        is_lapsed = flight.status == WatchStatus.WITHIN and self.get_is_stale(flight)
        return WatchStatus.UNKNOWN.value if is_lapsed else str(flight.status)

    def get_summary(self, flight: WatchedFlight) -> str:
        if flight.briefing is None:
            return "Not briefed yet."
        stale = f"Stale, from {flight.briefed_at:%H:%M}Z: " * self.get_is_stale(flight)
        return f"{stale}{flight.briefing['summary']}"


class WatchedFlightSerializer(WatchRowSerializer):
    briefing = WatchBriefingSerializer(allow_null=True)
    briefing_url = serializers.SerializerMethodField(help_text="On the map, with its better plan.")
    is_clearing = serializers.SerializerMethodField(
        help_text="Its ice has gone, but not yet for long enough."
    )
    changes = serializers.SerializerMethodField(help_text="Not yet acknowledged: the newest three.")
    change_count = serializers.SerializerMethodField(help_text="Of all that are not yet acknowledged.")
    undelivered = IntegerField(help_text="Deliveries of its alerts that have failed so far, or are overdue.")

    def get_briefing_url(self, flight: WatchedFlight) -> str:
        return briefing_link(flight)

    def get_is_clearing(self, flight: WatchedFlight) -> bool:
        return flight.status != WatchStatus.OVER and any(name in flight.latches for name in ICE_CONCERNS)

    @extend_schema_field(FlightChangeSerializer(many=True))
    def get_changes(self, flight: Any) -> Any:
        return FlightChangeSerializer(flight.open_changes[:CHANGES_SHOWN], many=True).data

    def get_change_count(self, flight: Any) -> int:
        return len(flight.open_changes)


class DeliverySerializer(_Fields):
    destination = CharField(source="destination_name")
    state = CharField(help_text=f"One of {', '.join(DeliveryState.values)}.")
    attempts = IntegerField()
    error = CharField(allow_blank=True)
    sent_at = TimeField(allow_null=True)


class AlertSerializer(_Fields):
    id = serializers.UUIDField(help_text="A message that is repeated carries the same one.")
    board = IntegerField(source="board_id")
    flight = IntegerField(source="flight_id", allow_null=True)
    time = TimeField()
    kind = CharField(help_text=f"One of {', '.join(AlertKind.values)}.")
    title = CharField()
    body = CharField()
    deliveries = DeliverySerializer(many=True)


class FlightRecordSerializer(WatchedFlightSerializer):
    record = RecordedChangeSerializer(many=True, help_text="What was known, the newest first.")
    alerts = AlertSerializer(many=True, help_text="What was sent, the newest first.")


class AcknowledgementSerializer(_Fields):
    through = IntegerField(min_value=0, max_value=MAX_ID, help_text="The id of the newest change seen.")


class LoadedScheduleSerializer(_Fields):
    added = IntegerField()
    updated = IntegerField()
    unchanged = IntegerField()
    landed = IntegerField(help_text="Left out, as they are over.")
    errors = ListField(child=CharField(), help_text="By line. These flights are not watched.")  # type: ignore[assignment]
    ignored_columns = ListField(child=CharField())


class DestinationSerializer(_Fields):
    id = IntegerField()
    name = CharField()
    last_sent_at = TimeField(allow_null=True)
    undelivered = IntegerField(
        help_text="Alerts of the last two days that have failed so far, or are overdue."
    )


class BoardSerializer(_Fields):
    id = IntegerField()
    name = CharField()
    is_shared = BooleanField()
    late_feeds = ListField(child=CharField())
    destinations = DestinationSerializer(many=True)


class AccountSerializer(_Fields):
    account = CharField()
    time = TimeField(help_text="The server's.")
    max_flights = IntegerField(help_text="On each board at a time.")
    boards = BoardSerializer(many=True, help_text="The first takes new flights by default.")


class BoardTokenSerializer(_Fields):
    id = IntegerField(read_only=True)
    name = OneLineField()
    created_at = TimeField(read_only=True)
    key = CharField(read_only=True, required=False, allow_null=True, help_text="Given only when it is made.")
