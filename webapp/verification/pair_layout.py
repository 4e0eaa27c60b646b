"""How a report's pairs are stored. Changing any of this needs a migration."""

from collections.abc import Iterable

import numpy as np

from processing.core.arrays import Floats, Integers
from processing.outlook.answers import SOURCE_NAMES, Status
from processing.outlook.thresholds import ICE_CHANCE
from processing.verification.chances import CERTAIN

LEADS_MIN = (0, 30, 60, 120, 180, 360, 720, 1080)
EVENTS = ("any", "moderate")
PAIR_SOURCES = ("outlook", *SOURCE_NAMES, "advisory")
# Random points around each report, which measure how much air is warned.
AIR_SAMPLES = 4
# Of `PairedReport.chances`. `air` has a last axis more, and `evidence` has places as [lead, 1 + samples].
CHANCES_SHAPE = (len(LEADS_MIN), len(EVENTS), len(PAIR_SOURCES))
PLACES_A_LEAD = 1 + AIR_SAMPLES
PLACES_A_REPORT = len(LEADS_MIN) * PLACES_A_LEAD
# A chance in thousandths, or `CERTAIN` plus the `Status` that says why there is none.
CODE = np.dtype("<u2")
NO_DATA_CODE = CERTAIN + Status.NO_DATA.value
WARNING_CODE = round(ICE_CHANCE * CERTAIN)

CLOUD_SITUATIONS = ("clear", "warm", "supercooled", "mixed", "ice", "multilayer", "no_image")
NO_IMAGE = CLOUD_SITUATIONS[-1]


def chance_codes(chance: Floats, status: Integers) -> Integers:
    """Rounding never turns no ice into a warning."""
    rounded = np.rint(np.nan_to_num(chance) * CERTAIN)
    rounded = np.where(chance < ICE_CHANCE, np.minimum(rounded, WARNING_CODE - 1), rounded)
    lacking = CERTAIN + np.maximum(status.astype(int), Status.UNKNOWN.value)
    return np.where(np.isnan(chance), lacking, rounded).astype(CODE)


def read_codes(stored: Iterable[bytes | memoryview], *shape: int) -> Integers:
    """[report, *shape]"""
    return np.frombuffer(b"".join(stored), CODE).reshape(-1, *shape)


def chance_of(code: int) -> float | None:
    return code / CERTAIN if code <= CERTAIN else None
