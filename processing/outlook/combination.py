"""The rules by which the sources' estimates become one answer. docs/outlook.md gives their reasons."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from processing.core.arrays import Array, Booleans, Floats
from processing.outlook import thresholds
from processing.outlook.answers import SOURCE_NAMES, UNGRADED, Answers, Basis, Status
from processing.outlook.contract import NO_WORD, Estimate, Points
from processing.outlook.fading import ramp
from processing.outlook.severity import moderate_share
from processing.outlook.thresholds import ICE_CHANCE, MIN_SPEAKING_WEIGHT, MIN_WEIGHT

# Each holds what the next knows, so the next speaks only where it does not.
FORECASTS = ("cip", "ifi", "model")
REPORTS = ("metar", "pirep")
# The chance at a report of ice, and the influence from which its severity counts in full.
REPORTED_CHANCE, FULL_SEVERITY_INFLUENCE = 0.9, 0.6
# Alone, a report of no ice answers only near itself.
NO_ICE_REPORT_WEIGHT = 0.4
# Ice that is seen or met keeps this chance in air that the model has a little too warm.
SEEN_ICE_CHANCE = 0.33
_TINY = np.float32(1e-12)


@dataclass(frozen=True)
class Blend:
    """The few weights of the combination. Each is one number, or one for each place."""

    # The satellite's share where it sees well and is fresh. The rest goes to the forecasts.
    satellite_trust: float | Floats = 0.96
    # The share of a forecast's chance that a report of no ice takes away.
    no_ice_report_trust: float | Floats = 0.7


class _Evidence:
    """Running sums over the sources. Each starts as one number, which broadcasts; flags are quicker whole."""

    def __init__(self, shape: tuple[int, int]) -> None:
        zero: Floats = np.zeros((1, 1), np.float32)
        self.weight = self.ice = self.grade_weight = self.grades = self.clear_weight = self.seen_ice = zero
        self.large_drops = zero + np.float32(np.nan)
        self.says_ice: Booleans = np.zeros(shape, bool)
        self.says_none = self.is_faint = self.says_ice
        self.spoke: dict[str, Booleans] = {}

    def hear(self, name: str, estimate: Estimate, share: Floats) -> None:
        is_sure, is_ice = estimate.weight >= MIN_WEIGHT, estimate.chance >= ICE_CHANCE
        if name == "model":
            is_faint = (estimate.chance < thresholds.FAINT_CHANCE) & (estimate.severity < 0.5)
            is_ice, self.is_faint = is_ice & ~is_faint, is_faint & (share > 0.5)
        self.says_ice, self.says_none = (
            self.says_ice | (is_sure & is_ice),
            self.says_none | (is_sure & ~is_ice),
        )
        self.spoke[name] = share >= MIN_SPEAKING_WEIGHT
        grade_weight = share * estimate.chance * estimate.severity_weight
        self.grade_weight = self.grade_weight + grade_weight
        self.grades = self.grades + grade_weight * estimate.severity

    def add_large_drops(self, name: str, large_drops: Floats) -> None:
        self.large_drops = np.fmax(self.large_drops, _only(self.spoke[name], large_drops))


@dataclass(frozen=True, eq=False)
class _Verdict:
    is_known: Booleans
    chance: Floats
    severity: Floats
    is_graded: Booleans
    large_drops: Floats


def combine(
    estimates: Mapping[str, Estimate],
    points: Points,
    temperature_c: Floats | None,
    blend: Blend,
    *,
    air_decides: bool,
    is_brief: bool = False,
) -> Answers:
    """With `air_decides`, air too warm or too cold for ice is an answer even where no source can see.

    `is_brief` leaves out the chance of moderate, which sources spoke, and so the basis.
    """
    evidence = _Evidence(points.shape)
    _add_forecasts(evidence, estimates)
    reports = {name: _influences(estimates, name) for name in REPORTS if name in estimates}
    for _, no_ice in reports.values():
        _add_no_ice_report(evidence, no_ice, blend)
    if "satellite" in estimates:
        _add_satellite(evidence, estimates["satellite"], blend)
    verdict = _verdict(evidence)
    for name, (ice, no_ice) in reports.items():
        evidence.spoke[name] = ice + no_ice >= MIN_SPEAKING_WEIGHT
        evidence.says_ice = evidence.says_ice | (ice * REPORTED_CHANCE >= ICE_CHANCE)
        verdict = _raised(verdict, evidence, estimates[name], ice)
    if "pirep" in reports:
        evidence.seen_ice = np.maximum(evidence.seen_ice, reports["pirep"][0] >= FULL_SEVERITY_INFLUENCE)
    if temperature_c is not None:
        verdict = _in_the_air(verdict, evidence, temperature_c, air_decides, points.asks_large_drops)
    if is_brief:
        evidence.spoke.clear()
    return _answers(points, estimates, evidence, verdict, temperature_c, is_brief)


def _add_forecasts(evidence: _Evidence, estimates: Mapping[str, Estimate]) -> None:
    shares = {}
    for name in FORECASTS:
        if estimate := estimates.get(name):
            shares[name] = share = estimate.weight * (1 - evidence.weight)
            evidence.hear(name, estimate, share)
            evidence.weight, evidence.ice = evidence.weight + share, evidence.ice + share * estimate.chance
    for name, share in shares.items():
        if _has_word(large_drops := estimates[name].large_drops):
            evidence.add_large_drops(name, large_drops * (share / (evidence.weight + _TINY)))


def _has_word(large_drops: Floats) -> bool:
    return large_drops.size != 1 or not np.isnan(large_drops).all()


def _only(is_kept: Booleans, values: Floats) -> Floats:
    """NaN elsewhere."""
    return values if is_kept.all() or not _has_word(values) else np.where(is_kept, values, np.float32(np.nan))


def _influences(estimates: Mapping[str, Estimate], name: str) -> tuple[Floats, Floats]:
    """Of reports of ice, and of no ice."""
    estimate = estimates[name]
    ice = estimate.weight * estimate.chance / np.float32(REPORTED_CHANCE)
    no_ice = estimate.weight - ice
    if name == "metar" and "cip" in estimates:
        # CIP has weighed the airports' cloud already. Their freezing precipitation may be newer.
        unweighed = 1 - estimates["cip"].weight
        return ice * np.maximum(unweighed, estimate.severity_weight), no_ice * unweighed
    return ice, no_ice


def _add_no_ice_report(evidence: _Evidence, influence: Floats, blend: Blend) -> None:
    """It lowers a forecast. What the satellite sees and what pilots met come after."""
    kept = 1 - np.float32(blend.no_ice_report_trust) * influence
    evidence.ice, evidence.large_drops = evidence.ice * kept, evidence.large_drops * kept
    alone = NO_ICE_REPORT_WEIGHT * influence
    evidence.says_none = evidence.says_none | (alone >= MIN_WEIGHT)
    evidence.weight = evidence.weight + alone * (1 - evidence.weight)


def _add_satellite(evidence: _Evidence, estimate: Estimate, blend: Blend) -> None:
    evidence.hear("satellite", estimate, estimate.weight)
    share = np.float32(blend.satellite_trust) * estimate.weight
    evidence.ice = share * estimate.chance + (1 - share) * evidence.ice
    evidence.weight = share + (1 - share) * evidence.weight
    evidence.clear_weight = share * ramp(estimate.chance, thresholds.LIKELY_CHANCE, 0)
    evidence.seen_ice = share * estimate.chance
    if _has_word(evidence.large_drops):
        evidence.large_drops = evidence.large_drops * (1 - evidence.clear_weight)
    if _has_word(estimate.large_drops):
        evidence.add_large_drops("satellite", estimate.large_drops * estimate.weight)


def _verdict(evidence: _Evidence) -> _Verdict:
    """Of all but the reports of ice."""
    chance = evidence.ice / (evidence.weight + _TINY)
    # Calm needs a source that says so by itself: several doubts do not add up to it.
    chance = np.maximum(chance, (evidence.says_ice & ~evidence.says_none) * np.float32(ICE_CHANCE))
    is_known = (
        evidence.says_none | evidence.says_ice | ((evidence.weight >= MIN_WEIGHT) & (chance >= ICE_CHANCE))
    )
    is_graded = evidence.grade_weight >= (thresholds.MIN_SEVERITY_SHARE * chance).clip(0, ICE_CHANCE)
    # A forecast that has hardly any ice must not make a mere trace of ice that the satellite sees.
    lowest = 1 + ramp(evidence.seen_ice - evidence.grade_weight, 0, thresholds.LIKELY_CHANCE)
    severity = np.maximum(evidence.grades / (evidence.grade_weight + _TINY), lowest)
    return _Verdict(is_known, chance * is_known, severity, is_graded, evidence.large_drops)


def _raised(verdict: _Verdict, evidence: _Evidence, estimate: Estimate, influence: Floats) -> _Verdict:
    """A report of ice only ever raises. Into air that the satellite sees to be clear, it reaches less far."""
    influence = influence * (1 - evidence.clear_weight * (1 - influence * influence))
    chance = verdict.chance + influence * np.maximum(REPORTED_CHANCE - verdict.chance, 0)
    had_ice, grades = verdict.chance >= ICE_CHANCE, estimate.severity_weight > 0
    start = np.where((had_ice & verdict.is_graded) | (influence == 0), verdict.severity, np.float32(1))
    rise = ramp(influence, 0, FULL_SEVERITY_INFLUENCE) * np.maximum(estimate.severity - start, 0)
    # A faint report does not grade ice that is there for another reason.
    is_strong = grades & (influence >= FULL_SEVERITY_INFLUENCE)
    severity = start + rise * grades
    # In air that is otherwise unknown, nothing says that the ice is lighter than was reported.
    is_founded = verdict.is_known | (np.floor(severity + 0.5) >= np.floor(estimate.severity + 0.5))
    large_drops = estimate.large_drops * influence
    return _Verdict(
        is_known=verdict.is_known | (chance >= ICE_CHANCE),
        chance=chance,
        severity=severity,
        is_graded=np.where(
            had_ice, verdict.is_graded | is_strong, (grades & is_founded) | (chance < ICE_CHANCE)
        ),
        large_drops=np.where(
            large_drops >= ICE_CHANCE, np.fmax(verdict.large_drops, large_drops), verdict.large_drops
        ),
    )


def _in_the_air(
    verdict: _Verdict, evidence: _Evidence, temperature_c: Floats, air_decides: bool, asks_large_drops: bool
) -> _Verdict:
    """Warm air has no ice. Where the satellite or a pilot finds some in it, one of the two is wrong."""
    if temperature_c.min() >= thresholds.GLACIATED_C and temperature_c.max() <= thresholds.WARM_FROM_C:
        return verdict
    cold = np.fmin(ramp(temperature_c, thresholds.WARM_C, thresholds.WARM_FROM_C), 1)
    is_warm, is_seen = cold == 0, evidence.seen_ice >= SEEN_ICE_CHANCE
    is_known, large_drops = verdict.is_known, verdict.large_drops
    large_drops = large_drops * cold if _has_word(large_drops) else large_drops
    if air_decides:
        cannot_ice = is_warm | ((temperature_c < thresholds.GLACIATED_C) & ~is_known)
        evidence.spoke["model"] = evidence.spoke.get("model", False) | cannot_ice
        is_known = is_known | cannot_ice
        if asks_large_drops:
            large_drops = np.where(cannot_ice, np.float32(0), large_drops)
    chance = verdict.chance * cold
    if (is_disputed := is_seen & (cold < 1)).any():
        chance = np.maximum(chance, np.minimum(verdict.chance, is_disputed * np.float32(SEEN_ICE_CHANCE)))
    return replace(verdict, is_known=is_known & ~(is_warm & is_seen), chance=chance, large_drops=large_drops)


def _answers(
    points: Points,
    estimates: Mapping[str, Estimate],
    evidence: _Evidence,
    verdict: _Verdict,
    temperature_c: Floats | None,
    is_brief: bool,
) -> Answers:
    def whole(values: Array) -> Array:
        return np.broadcast_to(values, points.shape)

    is_covered = np.zeros(len(points.lat), bool)
    for estimate in estimates.values():
        is_covered |= np.isfinite(estimate.input_time_s)
    nothing = np.float32(np.nan)
    # A source that breaks its contract must leave a gap, and not calm.
    verdict = replace(verdict, is_known=verdict.is_known & ~np.isnan(verdict.chance))
    chance = _only(verdict.is_known, verdict.chance.clip(0, 1))
    has_ice = chance >= ICE_CHANCE
    if evidence.is_faint.any():
        has_ice = has_ice & ~(evidence.is_faint & ~evidence.says_ice & (chance < thresholds.FAINT_CHANCE))
    is_ungraded = (has_ice & ~verdict.is_graded) | ~verdict.is_known
    grade = (verdict.severity + np.float32(0.5)).astype(np.int8) * has_ice
    moderate_chance = np.asarray(nothing)
    if not is_brief:
        moderate_chance = np.where(is_ungraded, nothing, chance * moderate_share(verdict.severity))
    sources = np.zeros(points.shape, np.uint8)
    for name, spoke in evidence.spoke.items():
        sources |= spoke.view(np.uint8) * np.uint8(1 << SOURCE_NAMES.index(name))
    return Answers(
        status=whole((np.uint8(Status.NO_DATA) - is_covered) * ~verdict.is_known),
        chance=whole(chance),
        moderate_chance=whole(moderate_chance),
        severity=whole(grade * ~is_ungraded + np.int8(UNGRADED) * is_ungraded),
        large_drops=whole(
            _only(verdict.is_known, verdict.large_drops) if points.asks_large_drops else NO_WORD
        ),
        temperature_c=whole(np.asarray(nothing) if temperature_c is None else temperature_c),
        basis=_basis(points, estimates, evidence),
        sources=sources * verdict.is_known,
    )


def _basis(points: Points, estimates: Mapping[str, Estimate], evidence: _Evidence) -> Array:
    """By the freshest observation that carries weight."""
    basis = np.full(points.shape, Basis.FORECAST, np.uint8)
    for name in ("satellite", "cip", *REPORTS):
        if name in evidence.spoke:
            estimate = estimates[name]
            fresh_s = thresholds.OBSERVED_IMAGE_S if name not in REPORTS else thresholds.OBSERVED_REPORT_S
            is_old = ~(points.time_s - estimate.input_time_s <= fresh_s)
            is_heard = evidence.spoke[name] & (estimate.weight >= MIN_WEIGHT / 2)
            np.minimum(basis, np.where(is_heard, is_old.view(np.uint8), np.uint8(Basis.FORECAST)), out=basis)
    return basis
