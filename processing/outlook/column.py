"""What follows from the answers at every level of a column: its worst, its layers, its freezing levels."""

from dataclasses import replace

import numpy as np

from processing.core.arrays import Array, Floats, Integers
from processing.outlook.answers import UNGRADED, Answers, Status, severity_rank
from processing.outlook.contract import COLUMN_FT
from processing.outlook.thresholds import ICE_CHANCE, LAYER_SHARE_OF_PEAK

_STEP_FT = float(COLUMN_FT[1] - COLUMN_FT[0])


def worst_level(column: Answers) -> Integers:
    """[place]: that of the worst ice; with none, a level that is unknown; else that of the highest chance."""
    is_gap = (column.status == Status.UNKNOWN.value) | (column.status == Status.NO_DATA.value)
    score = np.fmax(column.chance, -1) + column.has_ice * (4 + 2 * severity_rank(column.severity))
    score += is_gap * np.float32(2) + (column.status == Status.UNKNOWN.value) * np.float32(0.5)
    return np.asarray(score.argmax(axis=0))


def worst_of(column: Answers, level: Integers | None = None) -> Answers:
    """[1, place]. A column with no ice has an answer only if all its air has one."""
    level = worst_level(column) if level is None else level
    place = np.arange(len(level))
    worst = column.each(lambda values: values[level, place][None])
    gap = np.where(worst.status == Status.OK.value, np.float32(0), np.float32(np.nan))
    is_air = column.status != Status.BELOW_GROUND.value
    large_drops = np.fmax.reduce(column.large_drops)
    may_hide_drops = (np.isnan(column.large_drops) & is_air).any(axis=0) & (large_drops < ICE_CHANCE)
    # Where some ice is ungraded, the chance of moderate is unknown unless other ice is moderate anyway.
    moderate_chance = np.where(worst.severity == UNGRADED, np.nan, np.fmax.reduce(column.moderate_chance))
    is_open = (is_air & (column.status != Status.OK.value)).any(axis=0) & ~worst.has_ice
    has_answers = (column.status == Status.OK.value).any(axis=0)
    return replace(
        worst,
        status=np.where(is_open & has_answers, np.uint8(Status.UNKNOWN), worst.status),
        chance=np.fmax.reduce(column.chance) + gap,
        moderate_chance=moderate_chance.astype(np.float32) + gap,
        large_drops=np.where(may_hide_drops, np.float32(np.nan), large_drops) + gap,
        temperature_c=np.where(worst.has_ice, worst.temperature_c, np.float32(np.nan)),
    )


def likely_layer(chance: Floats, altitude_ft: Floats, ground_ft: Floats) -> tuple[Floats, Floats]:
    """[place] base and top of the layer to which the ice at an altitude belongs, from `COLUMN_FT`'s chances.

    It is the run of levels around the nearest peak that keep `LAYER_SHARE_OF_PEAK` of its chance.
    """
    count = len(COLUMN_FT)
    padded = np.pad(np.nan_to_num(chance), ((1, 1), (0, 0)))
    place = np.arange(chance.shape[1])
    level = np.clip(np.rint(altitude_ft / _STEP_FT), 0, count - 1).astype(np.intp) + 1
    for _ in range(count):
        step = padded[[level, level + 1, level - 1], place].argmax(axis=0)
        if not step.any():
            break
        level += np.array([0, 1, -1])[step]
    peak = padded[level, place]
    is_out = padded < LAYER_SHARE_OF_PEAK * np.maximum(peak, ICE_CHANCE)
    levels = np.arange(count + 2)[:, None]
    above = (is_out & (levels > level)).argmax(axis=0)
    below = count + 1 - (is_out & (levels < level))[::-1].argmax(axis=0)

    def edge_ft(outside: Array, inside: Array) -> Floats:
        out, within = padded[outside, place], padded[inside, place]
        share = np.clip((within - LAYER_SHARE_OF_PEAK * peak) / np.maximum(within - out, 1e-6), 0, 1)
        return np.asarray((inside - 1 + share * (outside - inside)) * _STEP_FT)

    base_ft, top_ft = np.maximum(edge_ft(below, below + 1), ground_ft), edge_ft(above, above - 1)
    has_layer = (peak >= ICE_CHANCE) & (altitude_ft <= COLUMN_FT[-1] + _STEP_FT)
    return np.where(has_layer, base_ft, np.nan), np.where(has_layer, np.maximum(top_ft, base_ft), np.nan)


def freezing_levels_ft(temperature_c: Floats, altitude_ft: Floats) -> list[float]:
    """Every crossing of 0 C in one column, from the lowest. Levels with no temperature are passed over."""
    is_known = np.isfinite(temperature_c)
    celsius, feet = temperature_c[is_known], altitude_ft[is_known]
    lower = np.flatnonzero((celsius[:-1] > 0) != (celsius[1:] > 0))
    share = celsius[lower] / (celsius[lower] - celsius[lower + 1])
    return [float(level) for level in feet[lower] + share * (feet[lower + 1] - feet[lower])]
