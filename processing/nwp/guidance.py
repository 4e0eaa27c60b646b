"""NOAA's icing guidance in GRIB2: CIP, the analysis, and IFI, the forecast."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from enum import Enum
from pathlib import Path

import eccodes
import numpy as np

from processing.core.arrays import Floats
from processing.core.geodesy import METRES_PER_FOOT
from processing.core.grid import Grid
from processing.core.region import GUIDANCE_MARGIN_KM, Region
from processing.errors import InputError
from processing.nwp.cutting import GridCut, grid_cut
from processing.nwp.grib_messages import Handle, message_grid, message_time, next_message, read_values

MAX_CELLS = 300_000_000  # in all levels of one field; the 3 km files have 114 million
MAX_LEVELS = 200
ALTITUDE_RANGE_FT = (0, 60_000)
# How far packing may move a value.
PACKING_TOLERANCE = 0.02
UNDEFINED_LARGE_DROPS = -0.1

# GRIB2 code table 4.5.
_ISOBARIC, _ABOVE_SEA_LEVEL = 100, 102
# Levels are round numbers of feet, which a file may give in whole metres.
_ROUND_FT = 100


class GuidanceField(Enum):
    """By discipline, category and number, since ecCodes has no name for two of them."""

    PROBABILITY = (0, 19, 233)
    SEVERITY = (0, 19, 37)
    LARGE_DROPS = (0, 19, 217)

    def __str__(self) -> str:
        return f"{self.name.lower().replace('_', ' ')} ({'/'.join(map(str, self.value))})"


_BY_NUMBER = {field.value: field for field in GuidanceField}
_RANGES = {
    GuidanceField.PROBABILITY: (0, 1),
    GuidanceField.SEVERITY: (0, 4),
    GuidanceField.LARGE_DROPS: (UNDEFINED_LARGE_DROPS, 1),
}
_Offsets = dict[GuidanceField, dict[float, int]]  # of each field's message at each altitude


@dataclass(frozen=True)
class GuidanceStep:
    """The three fields at one time, with none decoded yet."""

    path: Path
    grid: Grid
    cycle: datetime
    valid_time: datetime
    levels_ft: tuple[float, ...]  # rising
    offsets: Mapping[GuidanceField, Mapping[float, int]]
    cut: GridCut | None = None  # of the file's grid, where `grid` is only a part of it

    def cut_to(self, region: Region | None) -> "GuidanceStep":
        if region is None:
            return self
        cut = grid_cut(self.grid, region, GUIDANCE_MARGIN_KM)
        return replace(self, grid=cut.grid, cut=cut)

    @property
    def product(self) -> str:
        """The forecast has no step 0, and the analysis no other."""
        return "cip" if self.valid_time == self.cycle else "ifi"

    def read(self, field: GuidanceField, level_ft: float) -> Floats:
        """[row, column], NaN where masked or undefined. In the ground, IFI's severity is 0 instead."""
        values = read_values(self.path, self.offsets[field][level_ft])
        values = (self.cut.of(values) if self.cut else values).astype(np.float32)
        low, high = _RANGES[field]
        minimum, maximum = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
        where = f"{self.path}: the {field} at {level_ft:,.0f} ft"
        if minimum < low - PACKING_TOLERANCE or maximum > high + PACKING_TOLERANCE:
            raise InputError(f"{where} runs from {minimum:g} to {maximum:g}, but must be {low:g} to {high:g}")
        if field is GuidanceField.SEVERITY and (np.abs(values - np.rint(values)) > PACKING_TOLERANCE).any():
            raise InputError(f"{where} holds fractions, but must be the classes {low} to {high}")
        if field is GuidanceField.LARGE_DROPS:
            values[values < UNDEFINED_LARGE_DROPS / 2] = np.nan
        return values


def holds_guidance(path: Path) -> bool:
    """Whether one of the fields comes before any on a pressure level, which marks a weather model."""
    try:
        with path.open("rb") as file:
            while True:
                with next_message(file, path) as message:
                    if message is None or eccodes.codes_get_long(message, "edition") != 2:
                        return False
                    if _field(message):
                        return True
                    if eccodes.codes_get_long(message, "typeOfFirstFixedSurface") == _ISOBARIC:
                        return False
    except (InputError, OSError):
        return False


def read_guidance(path: Path) -> list[GuidanceStep]:
    """Each time in a file, earliest first. Other fields are passed over."""
    found: dict[tuple[datetime, datetime, Grid], _Offsets] = defaultdict(lambda: defaultdict(dict))
    grids: dict[str, Grid] = {}
    with path.open("rb") as file:
        while True:
            with next_message(file, path) as message:
                if message is None:
                    break
                if not (field := _field(message)):
                    continue
                level_ft = _level_ft(message, f"{path}: the {field}")
                section = eccodes.codes_get(message, "md5GridSection")
                if section not in grids:
                    grids[section] = message_grid(message, path)
                times = message_time(message, "data"), message_time(message, "validity")
                offsets = found[*times, grids[section]][field]
                if level_ft in offsets:
                    raise InputError(f"{path}: it holds the {field} at {level_ft:,.0f} ft twice")
                offsets[level_ft] = eccodes.codes_get_long(message, "offset")
    if not found:
        raise InputError(f"{path}: it holds none of the fields of NOAA's icing guidance")
    steps = [_checked_step(path, *key, offsets) for key, offsets in found.items()]
    return sorted(steps, key=lambda step: (step.valid_time, step.cycle))


def _field(message: Handle) -> GuidanceField | None:
    if eccodes.codes_get_long(message, "edition") != 2:
        return None
    discipline, category, number = (
        eccodes.codes_get_long(message, key) for key in ("discipline", "parameterCategory", "parameterNumber")
    )
    return _BY_NUMBER.get((discipline, category, number))


def _level_ft(message: Handle, subject: str) -> float:
    if template := eccodes.codes_get_long(message, "productDefinitionTemplateNumber"):
        raise InputError(
            f"{subject} has product template 4.{template}; only 4.0, one value at one time, is read"
        )
    kind, scale, value = (
        eccodes.codes_get_long(message, f"{key}OfFirstFixedSurface")
        for key in ("type", "scaleFactor", "scaledValue")
    )
    if kind != _ABOVE_SEA_LEVEL:
        raise InputError(
            f"{subject} is on levels of type {kind}, not metres above sea level ({_ABOVE_SEA_LEVEL})"
        )
    scale = 0 if scale == eccodes.CODES_MISSING_LONG else scale
    level_ft = float(value * 10.0**-scale / METRES_PER_FOOT)
    if not ALTITUDE_RANGE_FT[0] <= level_ft <= ALTITUDE_RANGE_FT[1]:
        raise InputError(f"{subject} is at {level_ft:,.0f} ft, over the limit of {ALTITUDE_RANGE_FT[1]:,}")
    round_ft = round(level_ft / _ROUND_FT) * _ROUND_FT
    return float(round_ft if abs(level_ft - round_ft) * METRES_PER_FOOT < 1 else round(level_ft))


def _checked_step(
    path: Path, cycle: datetime, valid_time: datetime, grid: Grid, offsets: _Offsets
) -> GuidanceStep:
    levels_ft = sorted({level for levels in offsets.values() for level in levels})
    for field in GuidanceField:
        if lacking := [level for level in levels_ft if level not in offsets[field]]:
            raise InputError(
                f"{path}: the {field} is missing at {len(lacking)} of {len(levels_ft)} levels, "
                f"from {lacking[0]:,.0f} ft; the file is cut short, or is not CIP or IFI in their known form"
            )
    if len(levels_ft) > MAX_LEVELS or len(levels_ft) * grid.rows * grid.columns > MAX_CELLS:
        raise InputError(
            f"{path}: {len(levels_ft)} levels of {grid.columns} x {grid.rows} points are over "
            f"the limit of {MAX_LEVELS} levels and {MAX_CELLS:,} cells"
        )
    if valid_time < cycle:
        raise InputError(f"{path}: it is valid at {valid_time:%Y-%m-%d %H:%M} UTC, before its own cycle")
    return GuidanceStep(path, grid, cycle, valid_time, tuple(levels_ft), offsets)
