"""Fits ice cloud over water cloud to the thermal bands, by optimal estimation.

The bands fix the upper layer well once the lower is known, and say a little about the lower when the
upper is thin. So each unknown has a prior, and the fit reports how sure it is of the lower temperature.
"""

from dataclasses import dataclass

import numpy as np

from processing.atmosphere.planck import slopes, temperatures_k
from processing.atmosphere.profiles import STANDARD_LAPSE_K_PER_M
from processing.clouds.heights import LOWEST_CLOUD_M
from processing.clouds.multilayer.emission_steps import LOG_DEPTH, OUTCOMES, UPPER_M, Problem, improve_all
from processing.clouds.multilayer.infrared import ROLES, WINDOW, Infrared
from processing.clouds.multilayer.lower_prior import LowerPrior
from processing.core.arrays import Floats, Integers, float32, in_quadrature
from processing.core.bands import Role
from processing.optics.tables import DEPTHS, load_tables

# Error of measurement and cloud model together. The CO2 bands have the last.
ERROR_K, CO2_ERROR_K = {Role.BT_11: 0.3, Role.BT_12: 0.4, Role.BT_8_5: 0.7}, 1.0
# The prior on cirrus, and its standard deviations. Depth and radius vary by factors.
CIRRUS_K, HEIGHT_SPREAD_M, BELOW_TROPOPAUSE_M = 226.0, 1500.0, 1000.0
CIRRUS_DEPTH, DEPTH_FACTOR = 1.0, 5.0
CIRRUS_RADIUS_UM, RADIUS_FACTOR = 26.0, 1.6

_SOUNDED_M = 8000.0  # the air here says how high cirrus temperatures are
_MAX_FIRST_EMISSIVITY = 0.95


@dataclass(frozen=True, eq=False)
class ThermalFit:
    """What stays the same while the unknowns of some pixels are sought."""

    infrared: Infrared
    lower: LowerPrior
    problem: Problem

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
        transmittance = 1 - _window_emissivity(infrared, lower, cirrus_m)
        error = in_quadrature(error_k * per_kelvin, lower.radiance_error * transmittance)
        # Repeats make every tuple as long, so that the kernel is compiled once.
        gases = [air.columns.thermal[role] for role in (infrared.roles * len(ROLES))[: len(ROLES)]]
        problem = Problem(
            table_bands=infrared.table_bands,
            planck=float32(infrared.planck[..., 0].T),
            transmittance=tuple(float32(band.transmittance) for band in gases),
            upwelling=tuple(float32(band.upwelling) for band in gases),
            air_k=float32(air.columns.profiles.temperature_k),
            corners=air.corners,
            weights=air.weights,
            measured=infrared.measured,
            weight=float32(np.where(error > 0, 1 / error, 0)),
            clear=infrared.clear,
            lower_offset=float32(lower.radiance_offset),
            prior=float32(prior),
            spread=float32(spread),
            view_zenith=infrared.view_zenith,
            lower_m=lower.height_m,
            lowest_m=float32(air.surface_height_m + LOWEST_CLOUD_M),
            lower_radius_um=lower.radius_um,
            tropopause_m=tropopause_m,
        )
        return cls(infrared, lower, problem)

    def first_state(self) -> Floats:
        """The prior, with the optical depth that the window band asks for."""
        state = self.problem.prior.copy()
        emissivity = _window_emissivity(self.infrared, self.lower, state[UPPER_M])
        # Ice absorbs half of what it intercepts.
        depth = -2 * np.cos(np.radians(self.infrared.view_zenith)) * np.log1p(-emissivity)
        state[LOG_DEPTH] = np.log(np.maximum(depth, DEPTHS[0], dtype=np.float32))
        return state

    def improve(self, states: Floats, lower_depth: Floats, chosen: Integers, steps: int) -> Floats:
        """Gauss-Newton steps on the chosen pixels' states, in place. Returns [outcome, chosen pixel]."""
        outcomes = np.empty((OUTCOMES, len(chosen)), np.float32)
        improve_all(states, outcomes, load_tables(), self.problem, lower_depth, chosen, steps)
        return outcomes


def _window_emissivity(infrared: Infrared, lower: LowerPrior, upper_m: Floats) -> Floats:
    """Of cirrus at a given height, if the lower layer were as expected."""
    black = sum(infrared.emitter(upper_m, infrared.air.temperature_k(upper_m)))
    contrast = np.maximum((lower.radiance - black)[WINDOW], 1)
    return np.asarray(
        np.clip((lower.radiance - infrared.measured)[WINDOW] / contrast, 0, _MAX_FIRST_EMISSIVITY)
    )
