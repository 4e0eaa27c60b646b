"""What an installation has learnt from its own reports, and the limits that no fit can pass."""

from dataclasses import dataclass, replace

import numpy as np

from processing.core.arrays import Floats, float32
from processing.outlook.answers import Answers
from processing.outlook.combination import Blend
from processing.outlook.contract import Points
from processing.outlook.fading import ramp

SATELLITE_TRUST_RANGE, NO_ICE_REPORT_TRUST_RANGE = (0.1, 0.99), (0.0, 0.9)
# A fit raises no chance that is under the first, which a clear sky's is, and is free from the second.
RAISED_FROM, FREELY_RAISED_FROM = 0.1, 0.2
# It lowers no chance to under this, which seen supercooled cloud and a report of ice are over.
LOWERED_TO = 0.3
# The chances at which a calibration's curve is given.
KNOTS = np.linspace(0, 1, 21)


@dataclass(frozen=True)
class Calibration:
    """Weights and a rising curve for each of some leads. Between those, both are interpolated."""

    leads_min: list[float]
    satellite_trust: list[float]
    no_ice_report_trust: list[float]
    curves: list[list[float]]  # [lead][knot]
    number: int | None = None  # of the stored fit
    # Leads count from this time, or from a place's `known_at_s` if that is earlier.
    present_s: float = np.inf

    def lead_min(self, points: Points) -> Floats:
        return (points.time_s - np.minimum(points.known_at_s, self.present_s)) / 60

    def blend(self, lead_min: Floats) -> Blend:
        def at_lead(weights: list[float], limits: tuple[float, float]) -> Floats:
            return float32(np.interp(lead_min, self.leads_min, np.clip(weights, *limits)))

        return Blend(
            at_lead(self.satellite_trust, SATELLITE_TRUST_RANGE),
            at_lead(self.no_ice_report_trust, NO_ICE_REPORT_TRUST_RANGE),
        )

    def applied(self, unfitted: Answers, reweighted: Floats, lead_min: Floats) -> Answers:
        """`reweighted` is the chance with `blend`'s weights. Status and severity never change."""
        own = unfitted.chance
        blended = np.where(np.isnan(reweighted), own, reweighted)
        fitted = np.zeros(own.shape, np.float32)
        for curve, hat in zip(self.curves, np.eye(len(self.curves)), strict=True):
            if (share := np.interp(lead_min, self.leads_min, hat)).any():
                fitted += share * np.interp(blended, KNOTS, np.maximum.accumulate(curve))
        chance = within_safe_limits(fitted, own)
        scale = chance / np.maximum(own, np.float32(1e-12))
        return replace(unfitted, chance=chance, moderate_chance=unfitted.moderate_chance * scale)


def within_safe_limits(fitted: Floats, unfitted: Floats) -> Floats:
    """Both limits rise with the unfitted chance and have no step, so the map gains no seam."""
    highest = unfitted + (1 - unfitted) * ramp(unfitted, RAISED_FROM, FREELY_RAISED_FROM)
    return float32(np.clip(fitted, np.minimum(unfitted, np.float32(LOWERED_TO)), highest))
