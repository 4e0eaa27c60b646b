"""What the satellite said at an observation, by the rule that each kind of truth has in its paper.

Pilot reports, TAMDAR and NIRSS follow Smith et al. (2011), section 4.2.1; research flights follow
Young et al. (1998). The verdict by altitude is this project's own.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from processing.core.arrays import Booleans, Floats
from processing.core.geodesy import KM_PER_DEGREE, METRES_PER_FOOT, distance_km
from processing.observations.reports.types import (
    INTENSITIES,
    IcingClass,
    IcingLayer,
    Report,
    ReportSource,
    SatelliteVerdict,
)
from processing.products.cloud_properties import Phase
from processing.products.icing_codes import Threat, is_icing

ALTITUDE_TOLERANCE_FT = 1000
TAMDAR_WINDOW = timedelta(minutes=15)
TAMDAR_PIXELS = 4
NIRSS_WINDOW = timedelta(minutes=10)
NIRSS_RADIUS_KM = 20.0
TRACK_PIXELS = 2
# Keeps the weight finite where an aircraft is right on a pixel's centre.
_MIN_DISTANCE_KM = 0.01

_Span = tuple[float, float]

LAYER_BOUNDS = {
    "icing_threat": ("icing_base", "icing_top"),
    "blended_threat": ("blended_base", "blended_top"),
}
"""The layers that are scored, each with the layers that hold its base and top."""

NEEDED_LAYERS = (
    *LAYER_BOUNDS,
    *(bound for bounds in LAYER_BOUNDS.values() for bound in bounds),
    *("parallax_north", "parallax_east", "top_height", "base_height", "freezing_level", "cloud_phase"),
    *("liquid_water_path", "optical_depth", "effective_radius", "ice_diameter"),
    *("cloud_temperature", "cloud_emissivity"),
)


@dataclass(frozen=True)
class Rules:
    radius_km: float = 20.0
    window: timedelta = timedelta(minutes=30)
    min_track_emissivity: float = 0.85

    def window_for(self, source: str) -> timedelta:
        return {ReportSource.TAMDAR: TAMDAR_WINDOW, ReportSource.NIRSS: NIRSS_WINDOW}.get(
            ReportSource(source), self.window
        )

    def radius_km_for(self, source: str) -> float:
        return NIRSS_RADIUS_KM if source == ReportSource.NIRSS else self.radius_km

    @property
    def widest_window(self) -> timedelta:
        return max(self.window_for(source) for source in ReportSource)


@dataclass(frozen=True)
class MatchedValues:
    """One layer's answer at one observation. Means are over the pixels that have a value."""

    verdict: SatelliteVerdict
    intensity: IcingClass | None
    verdict_at_altitude: SatelliteVerdict | None
    in_layer: bool | None
    base_ft: int | None
    top_ft: int | None
    is_scored: bool
    """Whether the observation says something to score, and passes its paper's conditions."""
    overcast_supercooled: bool
    pixels: int
    icing_pixels: int
    moderate_pixels: int
    unknown_pixels: int
    liquid_water_path: float | None
    optical_depth: float | None
    effective_radius: float | None
    cloud_temperature: float | None
    diameter_um: float | None


@dataclass(frozen=True)
class _Selection:
    """The valid pixels that an observation is compared with."""

    values: dict[str, Floats]
    weights: Floats
    is_whole: bool

    def share(self, chosen: Booleans) -> float:
        return float(self.weights[chosen].sum() / self.weights.sum())

    def mean(self, values: Floats) -> float | None:
        known = np.isfinite(values)
        return (
            round(float(np.average(values[known], weights=self.weights[known])), 2) if known.any() else None
        )


def compare(
    report: Report, lat: Floats, lon: Floats, values: Mapping[str, Floats], layer: str, rules: Rules
) -> MatchedValues | None:
    """Compare a placed report with the pixels near it, at their apparent positions. None if none is valid."""
    selection = _select(report, lat, lon, values, layer, rules)
    if selection is None:
        return None
    near = selection.values
    codes = near[layer]
    icing, unknown, moderate = is_icing(codes), codes == Threat.UNKNOWN, codes == Threat.MODERATE_OR_GREATER
    possible = codes == Threat.POSSIBLE
    # `max` keeps the first of equals, so ties go to the more cautious answer.
    votes = {
        SatelliteVerdict.ICING: icing,
        SatelliteVerdict.UNKNOWN: unknown,
        SatelliteVerdict.NO_ICING: codes == Threat.NO_ICING,
    }
    verdict = max(votes, key=lambda choice: selection.share(votes[choice]))
    grades = {
        IcingClass.MODERATE_OR_GREATER: moderate,
        IcingClass.LIGHT: icing & ~moderate & ~possible,
        None: possible,
    }
    intensity = max(grades, key=lambda choice: selection.share(grades[choice]))
    base_ft, top_ft = (
        _median_ft(near[name][icing]) if verdict is SatelliteVerdict.ICING else None
        for name in LAYER_BOUNDS[layer]
    )
    spans_ft = _reported_spans_ft(report)
    in_layer = None
    if spans_ft and base_ft is not None and top_ft is not None:
        in_layer = any(
            low <= top_ft + ALTITUDE_TOLERANCE_FT and high >= base_ft - ALTITUDE_TOLERANCE_FT
            for low, high in spans_ft
        )
    diameter_um = _diameter_um(selection, rules) if report.source is ReportSource.TRACK else None
    return MatchedValues(
        verdict=verdict,
        intensity=intensity if verdict is SatelliteVerdict.ICING else None,
        verdict_at_altitude=_verdict_at(spans_ft, verdict, in_layer, near) if spans_ft else None,
        in_layer=in_layer,
        base_ft=base_ft,
        top_ft=top_ft,
        is_scored=_is_scored(report, selection, diameter_um),
        overcast_supercooled=selection.is_whole and bool((near["cloud_phase"] == Phase.SUPERCOOLED).all()),
        pixels=len(codes),
        icing_pixels=int(icing.sum()),
        moderate_pixels=int(moderate.sum()),
        unknown_pixels=int(unknown.sum()),
        liquid_water_path=selection.mean(near["liquid_water_path"]),
        optical_depth=selection.mean(near["optical_depth"]),
        effective_radius=selection.mean(near["effective_radius"]),
        cloud_temperature=selection.mean(near["cloud_temperature"]),
        diameter_um=diameter_um,
    )


def _reported_spans_ft(report: Report) -> list[_Span]:
    """The heights that a report speaks of: its icing layers' own, else the aircraft's."""
    if report.source is ReportSource.NIRSS:
        return []
    spans: list[_Span] = []
    for layer in report.icing or [IcingLayer()]:
        if report.found_ice and layer.intensity == "NEG":
            continue
        if layer.base_ft is not None or layer.top_ft is not None:
            spans.append((layer.base_ft or 0, math.inf if layer.top_ft is None else layer.top_ft))
        elif report.altitude_ft is not None:
            spans.append((report.altitude_ft, report.altitude_ft))
    return spans


def median_intensity(profiles: list[list[IcingLayer]]) -> str | None:
    """NIRSS's answer over a window: NEG if most profiles hold no ice, else the median of the iced gates."""
    profiles = [profile for profile in profiles if any(gate.intensity for gate in profile)]
    iced = [
        [gate.intensity for gate in profile if gate.intensity and gate.intensity != "NEG"]
        for profile in profiles
    ]
    if not profiles:
        return None
    if 2 * sum(map(bool, iced)) < len(profiles):
        return "NEG"
    gates = sorted((intensity for profile in iced for intensity in profile), key=INTENSITIES.index)
    return gates[len(gates) // 2]


def _select(
    report: Report, lat: Floats, lon: Floats, values: Mapping[str, Floats], layer: str, rules: Rules
) -> _Selection | None:
    if report.lat is None or report.lon is None:
        return None
    # Icing under cirrus lies lower than the cloud top, and so is displaced less.
    icing_top_m = values[LAYER_BOUNDS[layer][1]]
    height_km = np.nan_to_num(np.where(np.isfinite(icing_top_m), icing_top_m, values["top_height"])) / 1000
    north_deg, east_deg = (
        np.nan_to_num(values[name]) * height_km / KM_PER_DEGREE
        for name in ("parallax_north", "parallax_east")
    )
    km = distance_km(report.lat, report.lon, lat + north_deg, lon + east_deg / np.cos(np.radians(lat)))
    within = np.flatnonzero(km <= rules.radius_km_for(report.source))
    if count := {ReportSource.TAMDAR: TAMDAR_PIXELS, ReportSource.TRACK: TRACK_PIXELS}.get(report.source):
        within = within[np.argsort(km[within], kind="stable")[:count]]
    valid = within[values[layer][within] >= Threat.NO_ICING]
    if not valid.size:
        return None
    weights = (
        1 / np.maximum(km[valid], _MIN_DISTANCE_KM)
        if report.source is ReportSource.TAMDAR
        else np.ones(valid.size)
    )
    return _Selection(
        {name: array[valid] for name, array in values.items()}, weights, valid.size == within.size
    )


def _verdict_at(
    spans_ft: list[_Span], verdict: SatelliteVerdict, in_layer: bool | None, near: Mapping[str, Floats]
) -> SatelliteVerdict:
    """Outside the icing layer there is no icing above the cloud or in warm air; the rest cannot be seen."""
    if verdict is SatelliteVerdict.NO_ICING or (verdict is SatelliteVerdict.ICING and in_layer is not False):
        return verdict
    cloud_top_ft, freezing_ft = _median_ft(near["top_height"]), _median_ft(near["freezing_level"])
    is_free = all(
        (cloud_top_ft is not None and low > cloud_top_ft + ALTITUDE_TOLERANCE_FT)
        or (freezing_ft is not None and high < freezing_ft - ALTITUDE_TOLERANCE_FT)
        for low, high in spans_ft
    )
    return SatelliteVerdict.NO_ICING if is_free else SatelliteVerdict.UNKNOWN


def _is_scored(report: Report, selection: _Selection, diameter_um: float | None) -> bool:
    if report.source is ReportSource.TRACK:
        return diameter_um is not None and report.effective_diameter_um is not None
    if report.source is ReportSource.TAMDAR and not _is_in_cloud(report, selection):
        return False
    return report.found_ice is not None


def _is_in_cloud(report: Report, selection: _Selection) -> bool:
    base_m, top_m = (selection.mean(selection.values[name]) for name in ("base_height", "top_height"))
    if report.altitude_ft is None or base_m is None or top_m is None:
        return False
    is_cloudy = selection.share(selection.values["cloud_phase"] > Phase.CLEAR) >= 0.5
    return is_cloudy and base_m <= report.altitude_ft * METRES_PER_FOOT <= top_m


def _diameter_um(selection: _Selection, rules: Rules) -> float | None:
    """Only nearly opaque pixels count: at a cloud's edge the retrieval overstates the size."""
    near = selection.values
    diameters = np.where(
        np.isfinite(near["ice_diameter"]), near["ice_diameter"], 2 * near["effective_radius"]
    )
    return selection.mean(np.where(near["cloud_emissivity"] > rules.min_track_emissivity, diameters, np.nan))


def _median_ft(heights_m: Floats) -> int | None:
    known = heights_m[np.isfinite(heights_m)]
    return round(float(np.median(known)) / METRES_PER_FOOT) if known.size else None
