"""What the cloud steps hand to each other. Arrays are flat, one value a pixel, NaN where missing."""

from dataclasses import dataclass
from typing import Protocol

from processing.core.arrays import Booleans, Floats


@dataclass(frozen=True, eq=False)
class HistoryEvidence:
    """What earlier images of the same place and hour say about each pixel."""

    ghcc_cloudy: Floats  # the whole GHCC mask: 0 clear, 1 cloudy, NaN with no 3.9 um value
    composite_cloudy: Booleans  # its two composite tests alone, without edge and fill-in
    days: Floats  # how many days stand behind the composites
    warmest_window_k: Floats
    clear_reflectance: Floats  # at 0.64 um, as seen from space


class History(Protocol):
    def evidence(self, rows: slice, columns: slice) -> HistoryEvidence:
        """The evidence for image[rows, columns], as 2-D arrays. Slices may have steps. Thread-safe."""
        ...
