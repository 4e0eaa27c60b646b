"""Scores the stored matches. The database counts them, and `processing.reports` does the arithmetic."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from typing import Any

from django.conf import settings
from django.db.models import Avg, Case, Count, DateField, F, Q, QuerySet, StdDev, Value, When
from django.db.models.functions import Ceil, TruncMonth, TruncWeek

from processing.observations.reports.types import (
    INTENSITIES,
    PILOT_SOURCES,
    IcingClass,
    ReportSource,
    SatelliteVerdict,
    icing_class,
)
from processing.verification import water_path
from processing.verification.matching import LAYER_BOUNDS
from processing.verification.scores import CONFIDENCE, Tally
from webapp.reports.models import Match
from webapp.reports.queries import within_box

_GROUP_KEYS: dict[str, Any] = {
    "week": TruncWeek("time", DateField(), UTC),
    "month": TruncMonth("time", DateField(), UTC),
    "daylight": Case(When(is_day=True, then=Value("day")), default=Value("night")),
    "region": F("region"),
    "source": F("source"),
}
SCOPES = ("column", "altitude")
GROUPINGS = (*_GROUP_KEYS, "layer")


@dataclass(frozen=True)
class Selection:
    """Which matches are wanted. The paper's two filters are off unless asked for."""

    start: datetime | None = None
    end: datetime | None = None
    bbox: tuple[float, float, float, float] | None = None
    source: Sequence[str] = ()
    layer: str | None = None
    daylight: str | None = None
    region: Sequence[str] = ()
    overcast_supercooled: bool = False
    lwp_screening: bool = False
    scope: str = SCOPES[0]

    def matches(self) -> QuerySet[Match]:
        wanted = {
            "time__gte": self.start,
            "time__lte": self.end,
            "source__in": self.source or None,
            "layer": self.layer,
            "is_day": None if self.daylight is None else self.daylight == "day",
            "region__in": self.region or None,
            "overcast_supercooled": self.overcast_supercooled or None,
        }
        rows = Match.objects.filter(
            is_scored=True, **{key: value for key, value in wanted.items() if value is not None}
        )
        if self.scope == "altitude":
            rows = rows.exclude(verdict_at_altitude=None)
        if self.lwp_screening:
            rows = rows.exclude(contradicted_by_water_path())
        return within_box(rows, self.bbox) if self.bbox else rows


def verify(selection: Selection, group_by: Sequence[str] = ()) -> dict[str, Any]:
    matches = selection.matches()
    icing = matches.filter(found_ice__isnull=False)
    # Probes report far more often than pilots, and would swamp them in one table.
    if not selection.source and "source" not in group_by:
        icing = icing.filter(source__in=PILOT_SOURCES)
    layers = [selection.layer] if selection.layer else list(LAYER_BOUNDS)
    results = _skill(icing, layers, [name for name in dict.fromkeys(group_by) if name != "layer"])
    return {
        "matches": max(
            sum(each["matches"] for each in results if each["layer"] == layer) for layer in layers
        ),
        "confidence": CONFIDENCE,
        "results": results,
        "water_path": _against_water_path(icing.filter(layer=layers[0])),
        "particle_size": _particle_size(matches.filter(source=ReportSource.TRACK)),
    }


def _class_of(intensity: str | None) -> IcingClass | None:
    return icing_class(intensity, settings.MODERATE_FROM)


def _skill(matches: QuerySet[Match], layers: list[str], group_by: list[str]) -> list[dict[str, Any]]:
    tallies: defaultdict[tuple[Any, ...], tuple[Tally, Tally]] = defaultdict(lambda: (Tally(), Tally()))
    if not group_by:
        tallies.update({(layer,): (Tally(), Tally()) for layer in layers})
    keys = {f"group_{name}": _GROUP_KEYS[name] for name in group_by}
    cases = ("found_ice", "reported_intensity", "verdict", "verdict_at_altitude", "intensity")
    for *group, found_ice, reported, verdict, at_altitude, diagnosed, count in (
        matches.annotate(**keys).values_list(*keys, "layer", *cases).annotate(count=Count("*"))
    ):
        column, altitude = tallies[tuple(group)]
        column.add(found_ice, _class_of(reported), verdict, diagnosed, count)
        if at_altitude is not None:
            altitude.add(found_ice, _class_of(reported), at_altitude, diagnosed, count)
    return [
        {
            "layer": layer,
            "group": dict(zip(group_by, map(str, group), strict=True)),
            "matches": column.detection.total,
            "column": column.as_json(),
            "altitude": altitude.as_json(),
        }
        for (*group, layer), (column, altitude) in sorted(
            tallies.items(), key=lambda item: (item[0][:-1], layers.index(item[0][-1]))
        )
    ]


def _against_water_path(matches: QuerySet[Match]) -> dict[str, Any]:
    """The threshold grades only what the satellite calls icing, so it is fitted to that alone."""
    everything: Counter[tuple[int, IcingClass]] = Counter()
    graded: Counter[tuple[int, IcingClass]] = Counter()
    steps = matches.filter(liquid_water_path__isnull=False).annotate(
        step=Ceil(F("liquid_water_path") / water_path.STEP_G_M2)
    )
    for step, intensity, verdict, count in steps.values_list(
        "step", "reported_intensity", "verdict"
    ).annotate(count=Count("*")):
        if (reported := _class_of(intensity)) is not None:
            everything[int(step), reported] += count
            if verdict == SatelliteVerdict.ICING:
                graded[int(step), reported] += count
    best = water_path.best_threshold(graded)
    return {
        "bins": water_path.frequency_bins(everything),
        "best_threshold": best and asdict(best),
        "threshold_splits": bool(best and water_path.clearly_splits(best, graded)),
    }


def _particle_size(matches: QuerySet[Match]) -> list[dict[str, Any]]:
    """Mean and standard deviation of both diameters, by instrument, as in Young et al. (1998)."""
    in_situ = "observation__effective_diameter_um"
    rows = matches.values_list("observation__aircraft").annotate(
        Count("pk"), Avg(in_situ), StdDev(in_situ), Avg("diameter_um"), StdDev("diameter_um")
    )
    return [
        {
            "instrument": instrument,
            "count": count,
            "in_situ_um": {"mean": in_situ_mean, "sd": in_situ_sd},
            "satellite_um": {"mean": satellite_mean, "sd": satellite_sd},
            "bias_um": satellite_mean - in_situ_mean,
        }
        for instrument, count, in_situ_mean, in_situ_sd, satellite_mean, satellite_sd in rows.order_by(
            "observation__aircraft"
        )
    ]


def contradicted_by_water_path() -> Q:
    light, moderate = (
        [intensity for intensity in INTENSITIES if _class_of(intensity) is wanted]
        for wanted in (IcingClass.LIGHT, IcingClass.MODERATE_OR_GREATER)
    )
    less_than_light = INTENSITIES[: INTENSITIES.index("LGT")]
    return (
        Q(found_ice=True, liquid_water_path__lt=water_path.MIN_FOR_ICING_G_M2)
        | Q(reported_intensity__in=moderate, liquid_water_path__lt=water_path.MIN_FOR_MODERATE_G_M2)
        | Q(
            reported_intensity__in=less_than_light,
            liquid_water_path__gt=water_path.MAX_FOR_LESS_THAN_LIGHT_G_M2,
        )
        | Q(reported_intensity__in=light, liquid_water_path__gt=water_path.MAX_FOR_LIGHT_G_M2)
    )
