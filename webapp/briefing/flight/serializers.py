"""What a briefing takes and gives. Heights are feet above sea level; distances run from the start."""

from collections.abc import Iterable
from typing import Any

from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, FloatField, IntegerField, ListField

from processing.outlook.answers import SOURCE_NAMES
from processing.outlook.flight.aircraft import PRESETS
from webapp.advisories.serializers import AdvisorySerializer
from webapp.api.fields import AltitudeField, FiniteFloatField, TimeField
from webapp.briefing.serializers import TableAgeSerializer, WaypointSerializer, corridor_field, path_field
from webapp.outlook.serializers import TIME_HELP, OutlookTimeField
from webapp.reports.serializers import IcingLayerSerializer

LIMITS = {
    "speed_kt": (30, 700),
    "climb_fpm": (50, 10_000),
    "descent_fpm": (50, 10_000),
    "ceiling_ft": (1000, 60_000),
}

_GRADES = ("trace", "light", "ungraded", "moderate", "severe")
_UNGRADED = "From least to most; ungraded is ice of unknown severity."
_Fields = serializers.Serializer[Any]


def _one_of(words: Iterable[str], about: str = "", **options: Any) -> CharField:
    return CharField(help_text=f"One of {', '.join(words)}. {about}".strip(), **options)


def _setting(name: str, about: str) -> FiniteFloatField:
    low, high = LIMITS[name]
    help_text = f"{about} By default, the aircraft's."
    return FiniteFloatField(
        required=False, allow_null=True, min_value=low, max_value=high, help_text=help_text
    )


class FlightQuery(_Fields):
    path = path_field()
    altitude_ft = AltitudeField(
        required=False,
        allow_null=True,
        help_text="The cruise. Needed unless the path has a speed and level group.",
    )
    departure = OutlookTimeField(required=False, allow_null=True, help_text=TIME_HELP)
    aircraft = serializers.ChoiceField(
        list(PRESETS), required=False, help_text="By default, the slowest preset that flies so high and fast."
    )
    speed_kt = _setting("speed_kt", "True airspeed.")
    climb_fpm = _setting("climb_fpm", "Feet a minute.")
    descent_fpm = _setting("descent_fpm", "Feet a minute.")
    ceiling_ft = _setting("ceiling_ft", "No higher altitude is suggested.")
    corridor_nm = corridor_field()
    section = BooleanField(default=True, help_text="Whether to give the cross-section and the ways out.")
    plans = BooleanField(
        default=False, help_text="Whether to give the grid of other altitudes and departures."
    )
    known_at = TimeField(required=False, allow_null=True, help_text="Use only what was known by then.")
    inputs = CharField(
        required=False, max_length=64, help_text="From `pin`, to learn if its inputs are gone."
    )


class AircraftSerializer(_Fields):
    name = CharField(help_text="The value for `aircraft`.")
    label = CharField()  # type: ignore[assignment]
    speed_kt = FloatField()
    climb_fpm = FloatField()
    descent_fpm = FloatField()
    ceiling_ft = FloatField()


class FlightWaypointSerializer(WaypointSerializer):
    time = TimeField()
    altitude_ft = IntegerField(help_text="The aircraft's, there.")


class PhaseMinutesSerializer(_Fields):
    climb = FloatField()
    cruise = FloatField()
    descent = FloatField()


class WorstIceSerializer(_Fields):
    severity = _one_of(_GRADES, _UNGRADED)
    chance = FloatField()
    where = CharField(help_text="Such as: 12 NM past SAC.")
    distance_nm = FloatField()
    lat = FloatField()
    lon = FloatField()
    altitude_ft = IntegerField()
    time = TimeField()


class RouteSpanSerializer(_Fields):
    start_nm = FloatField()
    end_nm = FloatField()


class _Piece(RouteSpanSerializer):
    start_ft = IntegerField()
    end_ft = IntegerField()
    start = TimeField()
    end = TimeField()


class ProfileLegSerializer(_Piece):
    phase = _one_of(("climb", "cruise", "descent"))
    condition = _one_of(("none", "unknown", *_GRADES), _UNGRADED)


class EscapeSerializer(_Fields):
    air = _one_of(
        ("warm", "clear", "unknown", "none"),
        "Warm and clear are free of ice along the whole stretch, and warm is above 0 C too.",
    )
    altitude_ft = IntegerField(allow_null=True, help_text="Null unless the air is warm or clear.")
    through_unknown = BooleanField(help_text="Whether the way there leads through unknown air.")


class WayOutSerializer(_Fields):
    above = EscapeSerializer(help_text="The nearest, within the ceiling.")
    below = EscapeSerializer(help_text="The nearest that clears the terrain.")
    warm_below_ft = IntegerField(
        allow_null=True, help_text="The highest warm air below that clears the terrain."
    )
    lowest_clear_ft = IntegerField()
    words = CharField()


class IceStretchSerializer(_Piece):
    where = CharField(help_text="Where it begins.")
    minutes_in_ice = FloatField(
        help_text="Gaps of up to 3 minutes lie within a stretch, and are not counted."
    )
    severity = _one_of(_GRADES, _UNGRADED)
    has_ungraded = BooleanField(help_text="Whether any of its ice is of unknown severity.")
    has_large_drops = BooleanField(help_text="False does not rule them out.")
    way_out = WayOutSerializer(allow_null=True, help_text="Null without `section`.")


class EndMetarSerializer(_Fields):
    station = CharField()
    time = TimeField()
    raw = CharField()


class FlightEndSerializer(_Fields):
    name = CharField()
    time = TimeField()
    freezing_precipitation = _one_of(
        ("reported", "possible", "not_reported", "unknown"),
        "Reported by a station within 25 NM, or possible by the outlook's large drops near the ground.",
    )
    metar = EndMetarSerializer(allow_null=True, help_text="The one that reports it, else the airport's own.")


class ReportedLayerSerializer(IcingLayerSerializer):
    severity = _one_of(("none", *_GRADES), _UNGRADED)


class FlightReportSerializer(_Fields):
    id = IntegerField()
    raw = CharField()
    time = TimeField()
    lat = FloatField()
    lon = FloatField()
    altitude_ft = IntegerField(allow_null=True)
    urgent = BooleanField()
    aircraft = CharField(allow_null=True)
    intensity = CharField(allow_null=True)
    found_ice = BooleanField()
    icing = IcingLayerSerializer(many=True, help_text="As reported.")
    layers = ReportedLayerSerializer(
        many=True,
        help_text="The same, with the heights to draw. They are null if the report has no altitude.",
    )
    distance_nm = FloatField(help_text="Along the route.")
    offset_nm = FloatField(help_text="From the route.")
    age_minutes = IntegerField(help_text="Now, or at a past departure; negative if it was made after that.")
    age_when_passed_minutes = IntegerField()
    severity_on_path = _one_of(
        _GRADES, "Null unless it has ice near the flight's own altitude and time.", allow_null=True
    )


class FlightAdvisorySerializer(AdvisorySerializer):
    spans = RouteSpanSerializer(
        many=True, help_text="Where the flight is over, under or in it while it is in force."
    )
    minutes_inside = FloatField()


class _Layer(_Fields):
    base_ft = IntegerField()
    top_ft = IntegerField()


class SectionCloudSerializer(_Layer):
    source = _one_of(("satellite", "model"), "The satellite's is as it was at `image_time`.")  # type: ignore[assignment]


class SectionBandSerializer(_Layer):
    condition = _one_of(("unknown", *_GRADES), _UNGRADED)
    large_drops = BooleanField()


class SectionColumnSerializer(RouteSpanSerializer):
    lat = FloatField()
    lon = FloatField()
    time = TimeField(help_text="When the aircraft passes.")
    terrain_ft = IntegerField(help_text="The highest of the corridor, smoothed: not for terrain clearance.")
    lowest_clear_ft = IntegerField()
    temperature_c = ListField(child=FloatField(allow_null=True), help_text="At `temperature_altitudes_ft`.")
    freezing_levels_ft = ListField(child=IntegerField(), help_text="Every crossing of 0 C, from the lowest.")
    clouds = SectionCloudSerializer(many=True)
    bands = SectionBandSerializer(
        many=True, help_text="The worst across the corridor. Air in none has no icing."
    )


class FlightSectionSerializer(_Fields):
    top_ft = IntegerField()
    temperature_altitudes_ft = ListField(child=IntegerField())
    image_time = TimeField(allow_null=True)
    columns = SectionColumnSerializer(many=True)


class PlanCellSerializer(_Fields):
    altitude_ft = IntegerField()
    departure = TimeField()
    minutes = FloatField()
    minutes_in_ice = FloatField(help_text="With those of the climb and descent.")
    minutes_unknown = FloatField(help_text="With some of the corridor unknown, also beside ice.")
    condition = _one_of(("none", "unknown", *_GRADES), "The worst that it meets.")
    has_large_drops = BooleanField()
    in_advisory = BooleanField()
    is_filed = BooleanField(help_text="Whether this is the flight that was asked for.")


class PlanGridSerializer(_Fields):
    altitudes_ft = ListField(
        child=IntegerField(), help_text="Rising. Only those that clear the terrain, within the ceiling."
    )
    departures = ListField(child=TimeField())
    cells = ListField(
        child=PlanCellSerializer(many=True), help_text="A row for each altitude, a cell for each departure."
    )
    best = PlanCellSerializer(allow_null=True, help_text="Null if no plan is known all the way.")
    words = CharField()


class FlightSerializer(_Fields):
    verdict = _one_of(
        ("icing", "no_icing_expected", "incomplete"),
        "Icing includes a report of ice or advisory on the path, or freezing precipitation at an end.",
    )
    summary = CharField(help_text="The verdict in one sentence.")
    warnings = ListField(child=CharField())
    understood = CharField(help_text="The route as it was read.")
    tables = TableAgeSerializer()
    aircraft = AircraftSerializer(help_text="The preset, with whatever was given in place of its figures.")
    altitude_ft = FloatField()
    speed_kt = FloatField()
    corridor_nm = FloatField()
    departure = TimeField()
    arrival = TimeField()
    distance_nm = FloatField()
    minutes = FloatField()
    tailwind_kt = IntegerField(
        allow_null=True, help_text="Mean ground speed less airspeed; null with no model."
    )
    lowest_clear_ft = IntegerField(help_text="The highest ground of the corridor, with a margin.")
    terrain_note = CharField(help_text="To be shown with any terrain.")
    waypoints = FlightWaypointSerializer(many=True)
    minutes_in_ice = FloatField()
    minutes_in_ice_by_phase = PhaseMinutesSerializer()
    minutes_unknown = FloatField(help_text="With no ice, and some of the corridor unknown.")
    minutes_unknown_beside_ice = FloatField(help_text="Of those in ice, with some of the corridor unknown.")
    minutes_ungraded = FloatField(help_text="With ice of unknown severity anywhere across the corridor.")
    minutes_in_large_drops = FloatField()
    large_drops = FloatField(allow_null=True, help_text="Their highest chance in the ice; null if not known.")
    worst = WorstIceSerializer(allow_null=True, help_text="Of the outlook's ice.")
    sources = ListField(child=_one_of(SOURCE_NAMES))
    stretches = IceStretchSerializer(many=True)
    profile = ProfileLegSerializer(
        many=True, help_text="The whole flight, in legs of one phase and condition."
    )
    ends = FlightEndSerializer(many=True, help_text="The departure, then the arrival.")
    reports = FlightReportSerializer(many=True, help_text="Of ice or of none, within 25 NM or the corridor.")
    advisories = FlightAdvisorySerializer(many=True)
    section = FlightSectionSerializer(allow_null=True)
    plans = PlanGridSerializer(allow_null=True)
    known_at = TimeField(allow_null=True, help_text="Null unless it was asked for.")
    inputs = CharField(help_text="A digest of all that this briefing rests on.")
    inputs_are_gone = BooleanField(help_text="Whether the digest that was sent differs from it.")
    pin = serializers.DictField(help_text="The parameters that give this same briefing later.")


class ExampleFlightSerializer(_Fields):
    path = CharField()
    altitude_ft = IntegerField()
    departure = TimeField()
    aircraft = CharField()


class FlightOptionsSerializer(_Fields):
    aircraft = AircraftSerializer(many=True)
    departure = TimeField(help_text="The default.")
    tables = TableAgeSerializer()
    example = ExampleFlightSerializer(
        allow_null=True, help_text="Through the sample's ice; null with no sample."
    )


class PlanPathSerializer(_Fields):
    path = CharField(help_text="For `path`. A point that the tables lack is written NAME@lat,lon.")
