"""Fits ice cloud over water cloud to the thermal bands, by optimal estimation.

The bands fix the upper layer well once the lower is known, and say a little about the lower when the
upper is thin. So each unknown has a prior, and the fit reports how sure it is of the lower temperature.
"""

from dataclasses import dataclass, fields

import numpy as np

from processing.arrays import Booleans, Floats, Integers, float32
from processing.atmosphere.planck import slopes, temperatures_k
from processing.atmosphere.profiles import STANDARD_LAPSE_K_PER_M
from processing.bands import Role
from processing.clouds.heights import LOWEST_CLOUD_M
from processing.clouds.multilayer.infrared import WINDOW, Emitter, Infrared, Opacity, through_cloud
from processing.clouds.multilayer.lower_prior import LowerPrior
from processing.optics.tables import DEPTHS, ICE, ICE_RADIUS_RANGE_UM, WATER

# A state is [unknown, pixel].
UPPER_M, LOG_DEPTH, LOG_RADIUS, LOWER_K = UNKNOWNS = range(4)

# Error of measurement and cloud model together. The CO2 bands have the last.
ERROR_K, CO2_ERROR_K = {Role.BT_11: 0.3, Role.BT_12: 0.4, Role.BT_8_5: 0.7}, 1.0
# The prior on cirrus, and its standard deviations. Depth and radius vary by factors.
CIRRUS_K, HEIGHT_SPREAD_M, BELOW_TROPOPAUSE_M = 226.0, 1500.0, 1000.0
CIRRUS_DEPTH, DEPTH_FACTOR = 1.0, 5.0
CIRRUS_RADIUS_UM, RADIUS_FACTOR = 26.0, 1.6

LEAST_SEPARATION_M = 1000.0
COLDEST_WATER_K = 238.0
# Steps are cut to this many standard deviations of the prior, within which the model is nearly linear.
LONGEST_STEP = 0.8
_SLOPE_STEP = 0.12  # of the logarithms
_SOUNDED_M = 8000.0  # the air here says how high cirrus temperatures are
_MOST_FIRST_EMISSIVITY = 0.95


@dataclass(frozen=True, eq=False)
class ThermalFit:
    """What stays the same while the unknowns of some pixels are sought."""

    infrared: Infrared
    lower: LowerPrior
    prior: Floats
    spread: Floats
    tropopause_m: Floats
    weight: Floats  # [band, pixel]: the reciprocal of each radiance's error; 0 where it is missing

    @classmethod
    def of(cls, infrared: Infrared, lower: LowerPrior) -> "ThermalFit":
        air, each = infrared.air, np.ones_like(lower.height_m)
        tropopause_m = air.blend(air.columns.tropopause_m)
        cirrus_m = _SOUNDED_M + (air.temperature_k(_SOUNDED_M * each) - CIRRUS_K) / STANDARD_LAPSE_K_PER_M
        cirrus_m = np.minimum(cirrus_m, tropopause_m - BELOW_TROPOPAUSE_M)
        prior = [cirrus_m, np.log(CIRRUS_DEPTH * each), np.log(CIRRUS_RADIUS_UM * each), lower.temperature_k]
        spread = [
            HEIGHT_SPREAD_M * each,
            np.log(DEPTH_FACTOR * each),
            np.log(RADIUS_FACTOR * each),
            lower.spread_k,
        ]

        per_kelvin = slopes(infrared.planck, temperatures_k(infrared.planck, infrared.measured))
        error_k = float32([[ERROR_K.get(role, CO2_ERROR_K)] for role in infrared.roles])
        # Only as much of the error in the lower layer's radiance counts as comes through the cirrus.
        seen_through = 1 - _window_emissivity(infrared, lower, cirrus_m)
        error = np.hypot(error_k * per_kelvin, lower.radiance_error * seen_through)
        return cls(infrared, lower, float32(prior), float32(spread), tropopause_m, np.nan_to_num(1 / error))

    def take(self, index: Integers | Booleans) -> "ThermalFit":
        arrays = (getattr(self, field.name)[..., index] for field in fields(self)[2:])
        return ThermalFit(self.infrared.take(index), self.lower.take(index), *arrays)

    def first_state(self) -> Floats:
        """The prior, with the optical depth that the window band asks for."""
        emissivity = _window_emissivity(self.infrared, self.lower, self.prior[UPPER_M])
        # Ice absorbs half of what it intercepts.
        depth = -2 * np.cos(np.radians(self.infrared.view_zenith)) * np.log1p(-emissivity)
        state = self.prior.copy()
        state[LOG_DEPTH] = np.log(np.maximum(depth, DEPTHS[0], dtype=np.float32))
        return self._possible(state)

    def lower_height_m(self, temperature_k: Floats) -> Floats:
        """Moves from the prior by a lapse rate: the profile misplaces cloud that lies under an inversion."""
        height_m = self.lower.height_m + (self.lower.temperature_k - temperature_k) / STANDARD_LAPSE_K_PER_M
        return float32(np.maximum(height_m, self.infrared.air.surface_height_m + LOWEST_CLOUD_M))

    def lower_opacity(self, depth: Floats) -> Opacity:
        return self.infrared.opacity(WATER, self.lower.radius_um, depth)

    def improved(self, state: Floats, lower_opacity: Opacity) -> tuple[Floats, Floats, Floats]:
        """One Gauss-Newton step.

        Returns the new state, the cost expected there, and the standard deviation of the lower temperature.
        """
        modelled, change = self._radiance_and_change(state, lower_opacity)
        # The normal equations, with each unknown in units of its prior's spread and each band of its error.
        misfit = np.where(self.weight > 0, (self.infrared.measured - modelled) * self.weight, np.float32(0))
        change *= self.weight * self.spread[:, None]
        pull = (self.prior - state) / self.spread
        curvature = (
            np.einsum("ibp,jbp->ijp", change, change) + np.eye(len(state), dtype=np.float32)[..., None]
        )
        gradient = np.einsum("ibp,bp->ip", change, misfit) + pull

        step, last_variance = _solve(curvature, gradient)
        share = LONGEST_STEP / np.maximum(np.abs(step).max(axis=0), LONGEST_STEP)
        stepped = self._possible(state + share * step * self.spread)
        taken = (stepped - state) / self.spread
        left = misfit - np.einsum("ibp,ip->bp", change, taken)
        cost = (left**2).sum(axis=0) + ((pull - taken) ** 2).sum(axis=0)
        return stepped, cost, self.spread[LOWER_K] * np.sqrt(last_variance)

    def _radiance_and_change(self, state: Floats, lower_opacity: Opacity) -> tuple[Floats, Floats]:
        """The radiance at the satellite, and [unknown, band, pixel] its change with each unknown."""
        infrared = self.infrared
        water = infrared.emitter(self.lower_height_m(state[LOWER_K]), state[LOWER_K])
        background = through_cloud(water, lower_opacity, infrared.clear) + self.lower.radiance_offset

        upper_k = infrared.air.temperature_k(state[UPPER_M])
        ice = infrared.emitter(state[UPPER_M], upper_k)
        radius_um, depth = np.exp(state[LOG_RADIUS]), np.exp(state[LOG_DEPTH])
        opacity = infrared.opacity(ICE, radius_um, depth)
        seen = through_cloud(ice, opacity, background)

        # Each difference is taken towards the prior, so that it exists at the ends of the tables.
        depth_step, radius_step = (
            np.copysign(np.float32(_SLOPE_STEP), self.prior[unknown] - state[unknown])
            for unknown in (LOG_DEPTH, LOG_RADIUS)
        )
        thicker = infrared.opacity(ICE, radius_um, depth * np.exp(depth_step))
        larger = infrared.opacity(ICE, radius_um * np.exp(radius_step), depth)
        change = [
            -STANDARD_LAPSE_K_PER_M * self._per_kelvin(ice, upper_k) * opacity.emissivity,
            (through_cloud(ice, thicker, background) - seen) / depth_step,
            (through_cloud(ice, larger, background) - seen) / radius_step,
            self._per_kelvin(water, state[LOWER_K]) * lower_opacity.emissivity * opacity.transmittance,
        ]
        return seen, float32(change)

    def _per_kelvin(self, cloud: Emitter, temperature_k: Floats) -> Floats:
        """Wien's form is close enough for a slope."""
        return np.asarray(cloud.own * self.infrared.planck[1] / temperature_k**2)

    def _possible(self, state: Floats) -> Floats:
        """The nearest state with liquid below, and ice above it and under the tropopause."""
        lower_k = np.maximum(state[LOWER_K], COLDEST_WATER_K)
        lowest_m = self.lower_height_m(lower_k) + LEAST_SEPARATION_M
        return float32(
            [
                np.maximum(np.minimum(state[UPPER_M], self.tropopause_m), lowest_m),
                np.clip(state[LOG_DEPTH], *np.log(DEPTHS[[0, -1]])),
                np.clip(state[LOG_RADIUS], *np.log(ICE_RADIUS_RANGE_UM)),
                lower_k,
            ]
        )


def _window_emissivity(infrared: Infrared, lower: LowerPrior, upper_m: Floats) -> Floats:
    """Of cirrus at a given height, if the lower layer were as expected."""
    black = sum(infrared.emitter(upper_m, infrared.air.temperature_k(upper_m)))
    contrast = np.maximum((lower.radiance - black)[WINDOW], 1)
    return np.asarray(
        np.clip((lower.radiance - infrared.measured)[WINDOW] / contrast, 0, _MOST_FIRST_EMISSIVITY)
    )


def _solve(matrix: Floats, right: Floats) -> tuple[Floats, Floats]:
    """Each pixel's positive-definite system, overwritten; and the variance of the last unknown.

    Elimination along the pixels is several times quicker than LAPACK on each small system.
    """
    for i in UNKNOWNS[:-1]:
        factors = matrix[i + 1 :, i] / matrix[i, i]
        matrix[i + 1 :, i:] -= factors[:, None] * matrix[i, i:]
        right[i + 1 :] -= factors * right[i]
    for i in reversed(UNKNOWNS):
        right[i] = (right[i] - (matrix[i, i + 1 :] * right[i + 1 :]).sum(axis=0)) / matrix[i, i]
    return right, 1 / matrix[-1, -1]
