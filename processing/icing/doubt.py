"""Takes back a "no icing" that rests on too little."""

from collections.abc import Mapping

import numpy as np

from processing.core.arrays import Array, Booleans
from processing.products.icing_codes import IcingMask, Intensity, Probability, Threat
from processing.products.quality import Quality

# What goes with an unknown threat, for each of the two threats. With no `unseen_top`, the whole column
# above the freezing level is unknown.
_UNKNOWN: dict[str, dict[str, float]] = {
    "icing_threat": {
        "icing_threat": Threat.UNKNOWN,
        "icing_mask": IcingMask.UNKNOWN,
        "icing_probability": np.nan,
        "icing_probability_index": Probability.NO_RETRIEVAL,
        "icing_intensity": Intensity.UNKNOWN,
    },
    "blended_threat": {
        "blended_threat": Threat.UNKNOWN,
        "supercooled_water_path": np.nan,
        "large_drops": np.nan,
        "unseen_top": np.nan,
    },
}


def says_no_icing(layers: Mapping[str, Array]) -> Booleans:
    """In either threat."""
    return np.asarray(np.logical_or(*(layers[threat] == Threat.NO_ICING.value for threat in _UNKNOWN)))


def with_unknown(layers: Mapping[str, Array], doubted: Booleans) -> dict[str, Array]:
    """The layers with unknown in place of no icing at these pixels. Icing that was found stays."""
    changed = dict(layers)
    for threat, codes in _UNKNOWN.items():
        where = np.flatnonzero(doubted & (layers[threat] == Threat.NO_ICING.value))
        if not len(where):
            continue
        for name, code in codes.items():
            changed[name] = layers[name].copy()
            changed[name][where] = code
        changed["quality"] = changed["quality"].copy()
        changed["quality"][where] |= Quality.ICING_NOT_RULED_OUT.value
    return changed
