"""The default: the bands at hand propose pixels, and the two-layer retrieval decides.

The published tests each miss much and each raise false alarms. Here they only find cirrus, and a proposal
stands if thin ice over a liquid layer explains every band. The limits are ours.
"""

import numpy as np

from processing.clouds.multilayer import cbm, com, vbm
from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.indeterminate import is_too_thick
from processing.clouds.multilayer.retrieval import PHASE_BAND_ERROR, TwoLayers, retrieve_two_layers
from processing.core.arrays import Booleans, Floats
from processing.core.bands import Role
from processing.products.layered_cloud import LowCloud

MIN_TOTAL_DEPTH = 2.0
# Cirrus makes 8.5 um warmer than 12 um, where vapour cools both alike. Under an ice top this much shows
# that the ice is transparent. Under a liquid top it must exceed what the liquid explains.
TRANSPARENT_ICE_K, CIRRUS_OVER_LIQUID_K = 3.0, 1.7
MIN_DIFFERENCE_WITH_CIRRUS_K = -0.5

MIN_UPPER_DEPTH, WARMEST_UPPER_K = 0.2, 253.0
MIN_SEPARATION_M = 2000.0
MAX_THERMAL_COST = 16.0

# Brightness that the infrared does not explain may be more of the same ice, so the lower layer must stand
# well clear of the error in the upper's depth. Less is asked where a deck covers the sky around, and the
# layer found is like it. Each pair is for elsewhere, then for such a deck.
DECK_COVER, MAX_DEPTH_OVER_DECKS = 0.6, 2.5
MAX_UPPER_DEPTH = (4.5, 6.0)
MIN_LOWER_DEPTH, LOWER_FOR_EACH_UPPER_DEPTH = (2.0, 1.2), (0.8, 0.0)
MAX_DARKER_THAN_LIQUID = (PHASE_BAND_ERROR, 2 * PHASE_BAND_ERROR)  # at 1.6 um, if ice fits better


def classify(evidence: Evidence, nearby: LowCloud) -> tuple[Floats, TwoLayers]:
    needed = [np.isfinite(evidence.pixels.band(role)) for role in (Role.BT_12, Role.BT_13_3, Role.REFL_1_38)]
    tested = evidence.is_sunlit_cloud & np.any(needed, axis=0)
    layers = retrieve_two_layers(evidence, nearby, propose(evidence, tested))
    found = confirm(layers, nearby)
    # Only 1.6 um can show that the bright cloud under an opaque-looking top is not more ice.
    shown_liquid = found & np.isfinite(layers.excess_over_liquid)
    return evidence.classes(tested, found, is_too_thick(evidence) & ~shown_liquid), layers


def propose(evidence: Evidence, among: Booleans) -> Booleans:
    pixels, is_ice = evidence.pixels, evidence.is_ice
    among = among & (evidence.clouds.optical_depth > MIN_TOTAL_DEPTH)
    difference_k = pixels.band(Role.BT_8_5) - pixels.band(Role.BT_12)
    liquid = among & ~is_ice & (difference_k > MIN_DIFFERENCE_WITH_CIRRUS_K)
    proposed = cbm.excess_difference_k(evidence, liquid, Role.BT_8_5) > CIRRUS_OVER_LIQUID_K
    proposed |= among & is_ice & (difference_k > TRANSPARENT_ICE_K)

    lacks_bands = among & np.isnan(difference_k)
    proposed |= vbm.detect(evidence, among & ~proposed & (is_ice | lacks_bands))
    if lacks_bands.any():
        proposed |= cbm.detect(evidence, lacks_bands & ~proposed)
        proposed |= com.detect(evidence, lacks_bands & ~proposed & np.isfinite(pixels.band(Role.BT_13_3)))
    return np.asarray(proposed)


def confirm(layers: TwoLayers, nearby: LowCloud) -> Booleans:
    index = np.flatnonzero(layers.thermal_cost < MAX_THERMAL_COST)
    fit = TwoLayers(*(values[index] for values in layers))
    upper_depth, lower_depth = fit.upper_optical_depth, fit.lower_optical_depth
    like_deck = (nearby.cover[index] > DECK_COVER) & (
        lower_depth < MAX_DEPTH_OVER_DECKS * nearby.optical_depth[index]
    )

    def limit(pair: tuple[float, float]) -> Floats:
        return np.where(like_deck, pair[1], pair[0])

    darkness = -fit.excess_over_liquid
    is_icy = (darkness > limit(MAX_DARKER_THAN_LIQUID)) & (darkness > fit.excess_over_ice)
    found = np.zeros(len(nearby.cover), np.bool_)
    found[index] = (
        (upper_depth > MIN_UPPER_DEPTH)
        & (upper_depth < limit(MAX_UPPER_DEPTH))
        & (fit.upper_temperature_k < WARMEST_UPPER_K)
        & (fit.upper_height_m - fit.lower_height_m > MIN_SEPARATION_M)
        & (lower_depth > limit(MIN_LOWER_DEPTH) + limit(LOWER_FOR_EACH_UPPER_DEPTH) * upper_depth)
        & ~is_icy
    )
    return found
