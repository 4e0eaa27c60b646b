"""Fits the blend's weights and a rising curve at one lead, by least squares on reports of yes and no."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression, minimize

from processing.core.arrays import Booleans, Floats
from processing.outlook.calibration import (
    KNOTS,
    NO_ICE_REPORT_TRUST_RANGE,
    RAISED_FROM,
    SATELLITE_TRUST_RANGE,
    within_safe_limits,
)
from processing.outlook.combination import Blend, combine
from processing.outlook.contract import Points
from processing.outlook.evidence import KeptEvidence

# The shipped weights and curve count as this many reports, so that a few cannot move them far.
PRIOR_REPORTS = 10.0
# This share of the uncalibrated chance is kept, so that the curve is never flat and layers keep their peaks.
KEPT_SHARE = 0.1


@dataclass(frozen=True)
class LeadFit:
    satellite_trust: float
    no_ice_report_trust: float
    curve: list[float]


def unfitted() -> LeadFit:
    shipped = Blend()
    return LeadFit(float(shipped.satellite_trust), float(shipped.no_ice_report_trust), KNOTS.tolist())


def fit_lead(evidence: KeptEvidence, points: Points, observed: Booleans) -> LeadFit:
    """Minimises the Brier score of the final chance: after the curve, and within the safe limits."""
    estimates, temperature_c = evidence.estimates(points), evidence.temperature_c(points)

    def chance_with(blend: Blend) -> Floats:
        return np.asarray(combine(estimates, points, temperature_c, blend, air_decides=True).chance[0])

    own, start = chance_with(Blend()), unfitted()
    # No fit changes the other chances.
    is_free = own > RAISED_FROM
    own, observed = own[is_free], observed[is_free]
    shipped = np.array([start.satellite_trust, start.no_ice_report_trust])

    def fitted(weights: Floats) -> tuple[float, Floats]:
        blended = chance_with(Blend(*weights))[is_free]
        blended = np.where(np.isnan(blended), own, blended)
        curve = _rising_curve(blended, observed)
        errors = within_safe_limits(np.interp(blended, KNOTS, curve), own) - observed
        doubt = PRIOR_REPORTS / 4 * np.square(weights - shipped).sum()
        return float(np.square(errors, dtype=float).sum() + doubt), curve

    best = minimize(
        lambda weights: fitted(weights)[0],
        shipped,
        method="Powell",
        bounds=[SATELLITE_TRUST_RANGE, NO_ICE_REPORT_TRUST_RANGE],
        options={"xtol": 0.01, "ftol": 1e-3},
    )
    weights = np.round(best.x if best.fun < fitted(shipped)[0] else shipped, 3)
    return LeadFit(float(weights[0]), float(weights[1]), np.round(fitted(weights)[1], 4).tolist())


def _rising_curve(chance: Floats, observed: Booleans) -> Floats:
    """Isotonic regression at `KNOTS`. A report counts towards the two knots beside it."""
    steps = len(KNOTS) - 1
    lower = np.minimum((chance * steps).astype(int), steps - 1)
    share = chance * steps - lower
    knot, weight = np.r_[lower, lower + 1], np.r_[1 - share, share]
    prior = PRIOR_REPORTS / len(KNOTS)
    count = np.bincount(knot, weight, len(KNOTS)) + prior
    yes = np.bincount(knot, weight * np.tile(observed, 2), len(KNOTS)) + prior * KNOTS
    return np.asarray(
        (1 - KEPT_SHARE) * isotonic_regression(yes / count, weights=count).x + KEPT_SHARE * KNOTS
    )
