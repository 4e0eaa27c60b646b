"""What an export holds, and the pieces in which it is made. A cluster's worker reads it without Django."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from processing.core.arrays import Floats
from processing.errors import InputError
from processing.icing.altitude import MAX_ALTITUDE_FT
from processing.outlook.records import ANSWER_NAMES
from processing.products.layers import LAYERS
from processing.raster.extent import Box
from processing.textfiles import format_time

STEP_MINUTES, RESOLUTION_DEG = 60, 0.05
ALTITUDES_FT = tuple(range(1000, 30_001, 1000))
MAX_STEP_MINUTES, MAX_LEAD_MINUTES = 366 * 1440, 1440
MIN_RESOLUTION_DEG, MAX_RESOLUTION_DEG = 0.01, 10
MAX_ALTITUDES, MAX_TIMES, MAX_PIECES = 128, 500_000, 10_000_000
# A piece is one time of so many rows and columns, at every altitude. It is also a chunk of the file.
PIECE_SIDE = 128
_HAS_ALTITUDE = "blended_threat"


class Piece(NamedTuple):
    number: int
    step: int
    rows: slice
    columns: slice


@dataclass(frozen=True)
class ExportRequest:
    start: datetime
    end: datetime
    box: Box
    step_minutes: int = STEP_MINUTES
    resolution_deg: float = RESOLUTION_DEG
    layers: tuple[str, ...] = ANSWER_NAMES
    altitudes_ft: tuple[int, ...] = ()
    sources: tuple[str, ...] = ()
    known_at: datetime | None = None
    lead_minutes: int | None = None

    def __post_init__(self) -> None:
        self._check_layers()
        self._check_grid()
        # Two ways of writing one request are equal, so that either resumes the other.
        if self.is_outlook:
            names = tuple(name for name in ANSWER_NAMES if name in ("status", *self.layers))
            object.__setattr__(self, "altitudes_ft", self.altitudes_ft or ALTITUDES_FT)
        else:
            names = tuple(name for name in LAYERS if name in self.layers)
        object.__setattr__(self, "layers", names)
        object.__setattr__(self, "sources", tuple(sorted(set(self.sources))))

    def _check_layers(self) -> None:
        names = set(self.layers)
        images = {name for name, layer in LAYERS.items() if layer.kind != "image"}
        if unknown := sorted(names - images - set(ANSWER_NAMES)):
            raise InputError(f"{unknown[0][:80]!r} is not a layer that can be exported.")
        if names <= images and names <= set(ANSWER_NAMES):
            raise InputError(
                "Both the outlook and the images have large_drops. Add status for the outlook's, "
                "or icing_threat for the images'."
            )
        if not (names <= images or self.is_outlook):
            raise InputError("An export holds the outlook's answers or the images' layers, not both.")
        if self.known_at and self.lead_minutes is not None:
            raise InputError("Give a time by which inputs were known, or a lead, not both.")
        if not self.is_outlook and (self.sources or self.known_at or self.lead_minutes is not None):
            raise InputError("Sources, a known time and a lead apply to the outlook, not to images' layers.")
        if not self.is_outlook and self.altitudes_ft and _HAS_ALTITUDE not in names:
            raise InputError(f"Of the images' layers, only {_HAS_ALTITUDE} has altitudes.")

    def _check_grid(self) -> None:
        if self.start > self.end:
            raise InputError("The start is after the end.")
        if not 1 <= self.step_minutes <= MAX_STEP_MINUTES:
            raise InputError(f"The step is from 1 to {MAX_STEP_MINUTES:,} minutes.")
        if not 0 <= (self.lead_minutes or 0) <= MAX_LEAD_MINUTES:
            raise InputError(f"The lead is from 0 to {MAX_LEAD_MINUTES:,} minutes.")
        if not MIN_RESOLUTION_DEG <= self.resolution_deg <= MAX_RESOLUTION_DEG:
            raise InputError(f"The resolution is from {MIN_RESOLUTION_DEG} to {MAX_RESOLUTION_DEG} degrees.")
        if min(self.box.width, self.box.north - self.box.south) < self.resolution_deg * 0.999:
            raise InputError(f"The box is smaller than one cell of {self.resolution_deg:g} degrees.")
        if self.shape[0] > MAX_TIMES or self.piece_count > MAX_PIECES:
            raise InputError(
                f"This export has {self.shape[0]:,} times, in {self.piece_count:,} pieces. "
                f"The limit is {MAX_TIMES:,} times and {MAX_PIECES:,} pieces."
            )

    @property
    def is_outlook(self) -> bool:
        return set(self.layers) <= set(ANSWER_NAMES)

    @property
    def shape(self) -> tuple[int, int, int]:
        """Times, rows and columns."""
        spans_deg = self.box.north - self.box.south, self.box.width
        rows, columns = (math.floor(span / self.resolution_deg + 0.499) for span in spans_deg)
        return (self.end - self.start) // timedelta(minutes=self.step_minutes) + 1, rows, columns

    @property
    def lat(self) -> Floats:
        return self._middles(self.box.south, self.shape[1])

    @property
    def lon(self) -> Floats:
        """It always rises, so it runs past 180 in a box that crosses there."""
        return self._middles(self.box.west, self.shape[2])

    def _middles(self, edge: float, count: int) -> Floats:
        return np.round(edge + (np.arange(count) + 0.5) * self.resolution_deg, 6)

    def time_of(self, step: int) -> datetime:
        return self.start + timedelta(minutes=step * self.step_minutes)

    def known_at_of(self, step: int) -> datetime | None:
        if self.lead_minutes is None:
            return self.known_at
        return self.time_of(step) - timedelta(minutes=self.lead_minutes)

    @property
    def _pieces(self) -> tuple[int, int, int]:
        times, rows, columns = self.shape
        return times, math.ceil(rows / PIECE_SIDE), math.ceil(columns / PIECE_SIDE)

    @property
    def piece_count(self) -> int:
        return math.prod(self._pieces)

    def piece(self, number: int) -> Piece:
        step, *corner = map(int, np.unravel_index(number, self._pieces))
        rows, columns = (slice(place * PIECE_SIDE, (place + 1) * PIECE_SIDE) for place in corner)
        return Piece(number, step, rows, columns)

    def to_json(self) -> str:
        return json.dumps(asdict(self), default=format_time)


def parse_names(text: str) -> tuple[str, ...]:
    return tuple(name.strip().lower() for name in text.split(","))


def parse_altitudes(text: str) -> tuple[int, ...]:
    """Whole feet with commas, each of which may be a range, as LOWEST:HIGHEST:STEP."""
    ranges: list[Sequence[int]] = []
    for part in text.split(","):
        try:
            numbers = [int(number) for number in part.split(":")]
            lowest, highest, step = numbers if len(numbers) > 1 else (*numbers, *numbers, 1)
        except ValueError:
            raise InputError("Altitudes are whole feet, as 3000,9000 or as 3000:18000:3000.") from None
        if not (0 <= lowest <= highest <= MAX_ALTITUDE_FT and step > 0):
            raise InputError(f"Altitudes rise, and lie from 0 to {MAX_ALTITUDE_FT:,} ft.")
        ranges.append(range(lowest, highest + 1, step))
    if sum(map(len, ranges)) > MAX_ALTITUDES:
        raise InputError(f"An export has at most {MAX_ALTITUDES} altitudes.")
    return tuple(sorted({feet for part in ranges for feet in part}))
