"""The outlook's answers, as arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np

from processing.core.arrays import Array, Booleans, Floats
from processing.outlook.contract import Severity

SOURCE_NAMES = ("satellite", "cip", "ifi", "model", "metar", "pirep")
# The severity of ice that no source can grade, and of a point with no answer.
UNGRADED = -1
# From least to most. Ungraded ice may be moderate, so it outranks light. The last entry is for -1.
_RANKS = np.array([0, 1, 2, 4, 5, 3], np.int8)
_BY_RANK = np.array([0, 1, 2, UNGRADED, 3, 4], np.int8)


class Status(IntEnum):
    OK = 0
    UNKNOWN = 1  # a source covers the place, and cannot tell
    NO_DATA = 2
    BELOW_GROUND = 3


class Basis(IntEnum):
    OBSERVED = 0
    NOWCAST = 1
    FORECAST = 2


@dataclass(frozen=True, eq=False)
class Answers:
    """[level, place]. Only `Status.OK` has a chance; what is not known is NaN."""

    status: Array
    chance: Floats
    moderate_chance: Floats
    severity: Array  # a `Severity`, or UNGRADED
    large_drops: Floats
    temperature_c: Floats
    basis: Array  # it means nothing where no source spoke
    sources: Array  # a bit for each of `SOURCE_NAMES` that spoke

    @property
    def has_ice(self) -> Booleans:
        return np.asarray((self.status == Status.OK.value) & (self.severity != Severity.NONE.value))

    def each(self, change: Callable[[Array], Array]) -> "Answers":
        return Answers(**{field.name: change(getattr(self, field.name)) for field in fields(self)})

    @classmethod
    def joined(cls, parts: Sequence["Answers"]) -> "Answers":
        """Along the places."""
        if len(parts) == 1:
            return parts[0]
        return cls(
            **{field.name: np.hstack([getattr(part, field.name) for part in parts]) for field in fields(cls)}
        )


def severity_rank(severity: Array) -> Array:
    return np.asarray(_RANKS.take(severity))


def severity_of_rank(rank: Array) -> Array:
    return np.asarray(_BY_RANK.take(rank))


def source_names(bits: int) -> list[str]:
    return [name for place, name in enumerate(SOURCE_NAMES) if bits >> place & 1]
