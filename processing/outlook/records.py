"""Answers under their public names, one for each place."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from processing.core.arrays import Array, Floats
from processing.outlook.answers import UNGRADED, Answers, Basis, Status, source_names
from processing.outlook.column import likely_layer, worst_level, worst_of
from processing.outlook.contract import COLUMN_FT, Points, Severity
from processing.outlook.outlook import BATCH_CELLS, Outlook

ANSWER_NAMES = (
    *("status", "chance", "moderate_chance", "large_drops", "severity", "temperature_c"),
    *("base_ft", "top_ft", "basis", "sources"),
)
Record = dict[str, Any]


def answer_records(outlook: Outlook, points: Points) -> Iterator[Record]:
    """For points at one level each. An altitude of NaN asks for the worst of the column."""
    step = BATCH_CELLS // 8
    for first in range(0, len(points.lat), step):
        yield from _batch(outlook, points.take(slice(first, first + step)))


def _batch(outlook: Outlook, points: Points) -> Iterator[Record]:
    altitude_ft = np.broadcast_to(points.altitude_ft, points.shape)[0].astype(np.float32)
    is_column = np.isnan(altitude_ft)
    answers = outlook.at(replace(points, altitude_ft=np.nan_to_num(altitude_ft)[None])).each(np.array)
    base_ft, top_ft = np.full((2, len(altitude_ft)), np.nan)
    # Only these need their whole column.
    wanted = np.flatnonzero(is_column | answers.has_ice[0])
    done = 0
    for column in outlook.in_batches(replace(points.take(wanted), altitude_ft=COLUMN_FT[:, None])):
        index = wanted[done : done + column.status.shape[1]]
        done += len(index)
        if (whole := is_column[index]).any():
            level = worst_level(column)
            altitude_ft[index[whole]] = COLUMN_FT[level[whole]]
            for name, values in vars(worst_of(column, level)).items():
                getattr(answers, name)[:, index[whole]] = values[:, whole]
        ground_ft = outlook.ground_ft(points.lat[index], points.lon[index])
        base_ft[index], top_ft[index] = likely_layer(column.chance, altitude_ft[index], ground_ft)
    return as_records(answers, base_ft, top_ft)


def as_records(answers: Answers, base_ft: Floats, top_ft: Floats) -> Iterator[Record]:
    """A record for each value of the arrays, in their flat order."""
    flat = answers.each(np.ravel)
    no_layer = np.where(flat.has_ice, 0, np.nan)
    columns = (
        [Status(code).name.lower() for code in flat.status.tolist()],
        *(_or_none(rounded_chance(part)) for part in (flat.chance, flat.moderate_chance, flat.large_drops)),
        [None if code == UNGRADED else Severity(code).name.lower() for code in flat.severity.tolist()],
        _or_none(np.round(flat.temperature_c.astype(float), 1) + 0.0),
        *(
            [feet if feet is None else int(feet) for feet in _or_none(np.round(values + no_layer, -2))]
            for values in (base_ft, top_ft)
        ),
        [
            Basis(code).name.lower() if bits else None
            for code, bits in zip(flat.basis.tolist(), flat.sources, strict=True)
        ],
        [source_names(bits) for bits in flat.sources.tolist()],
    )
    return (dict(zip(ANSWER_NAMES, row, strict=True)) for row in zip(*columns, strict=True))


def rounded_chance(values: Floats) -> Floats:
    """Rounded down, so that no figure lies across a threshold from its class."""
    return np.asarray(np.floor(values.astype(float) * 1000 + 1e-4) / 1000)


def _or_none(values: Array) -> list[float | None]:
    return [None if value != value else value for value in values.tolist()]
