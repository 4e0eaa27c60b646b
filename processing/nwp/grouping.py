"""Sorts a file's loose fields into model states, so that their order in the file never matters."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

import numpy as np

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.errors import InputError
from processing.nwp.fields import ICING_TOP_HPA
from processing.nwp.quantities import ENSEMBLE_MEAN, Field, Quantity

LEVEL_RANGE_HPA = (50.0, 1100.0)
# A usable profile has this many levels, from the first pressure or lower down up to the second or higher.
MIN_LEVELS, MIN_BOTTOM_HPA, GREATEST_TOP_HPA = 4, 700.0, 500.0
WIDEST_STEP_HPA = 350.0  # from 850 to 500 hPa


@dataclass(frozen=True, eq=False)
class FieldGroup:
    """The fields of one model, grid, valid time and run."""

    model: str
    grid: Grid
    valid_time: datetime
    run_time: datetime
    fields: dict[tuple[Quantity, float | None], list[Field]]

    def levels(self, *quantities: Quantity) -> list[float]:
        """The pressures that have all the quantities, from the ground up."""
        sets = [{hpa for other, hpa in self.fields if other is quantity and hpa} for quantity in quantities]
        return sorted(set.intersection(*sets), reverse=True)

    @property
    def shortfall(self) -> str | None:
        """Why these fields do not make a profile, if they do not."""
        if reason := levels_shortfall(self.levels(Quantity.TEMPERATURE), "temperature"):
            return reason
        return levels_shortfall(self.levels(Quantity.TEMPERATURE, Quantity.HEIGHT), "geopotential height")

    def load(self, quantity: Quantity, pressure_hpa: float | None) -> Floats:
        """A field that is given twice must say the same both times."""
        offers = self.fields[quantity, pressure_hpa]
        form = min(field.form for field in offers)
        first, *repeats = (field for field in offers if field.form == form)
        values = first.load()
        for repeat in repeats:
            if not np.allclose(values, repeat.load(), rtol=1e-5, atol=0, equal_nan=True):
                where = f" at {pressure_hpa:g} hPa" if pressure_hpa else ""
                raise InputError(
                    f"{repeat.path}: {quantity.words}{where} is given twice for "
                    f"{self.valid_time:%Y-%m-%d %H:%M} UTC, with different values"
                )
        return values


def group_fields(fields: Iterable[Field]) -> list[FieldGroup]:
    """Earliest first, and of one time the earliest run first."""
    by_time: dict[tuple[datetime, str, Grid], list[Field]] = defaultdict(list)
    for field in fields:
        if field.pressure_hpa is None or LEVEL_RANGE_HPA[0] <= field.pressure_hpa <= LEVEL_RANGE_HPA[1]:
            by_time[field.valid_time, field.model, field.grid].append(field)
    groups = []
    for valid_time, model, grid in sorted(by_time, key=lambda key: (*key[:2], repr(key[2]))):
        of_time = by_time[valid_time, model, grid]
        runs = {
            run: _one_member([field for field in of_time if field.run_time == run])
            for run in sorted({field.run_time for field in of_time})
        }
        for run, own in runs.items():
            # A quantity that a run wholly lacks, such as terrain, comes from the latest that has it.
            chosen = list(own)
            for other in reversed(runs.values()):
                held = {field.quantity for field in chosen}
                chosen += [field for field in other if field.quantity not in held]
            offers = defaultdict(list)
            for field in chosen:
                offers[field.quantity, field.pressure_hpa].append(field)
            groups.append(FieldGroup(model, grid, valid_time, run, dict(offers)))
    return groups


def _one_member(fields: list[Field]) -> list[Field]:
    """The plain forecast, else an ensemble's control, else its mean, else the only member there is."""
    profiles = [field for field in fields if field.quantity is Quantity.TEMPERATURE] or fields
    members = {field.member for field in profiles}
    preferred = [member for member in (None, 0, ENSEMBLE_MEAN) if member in members]
    if not preferred and len(members) > 1:
        raise InputError(
            f"{profiles[0].path}: it holds {len(members)} members of an ensemble, with no control (number 0) "
            "and no mean; save one member alone"
        )
    member = preferred[0] if preferred else members.pop()
    chosen = [field for field in fields if field.member == member]
    held = {field.quantity for field in chosen}
    return chosen + [field for field in fields if field.quantity not in held and field.member in (None, 0)]


def widest_step_hpa(levels_hpa: list[float]) -> tuple[float, float, float]:
    """The most icing air that lies between two neighbouring levels, and those levels."""
    return max((lower - max(upper, ICING_TOP_HPA), lower, upper) for lower, upper in pairwise(levels_hpa))


def levels_shortfall(levels_hpa: list[float], name: str) -> str | None:
    """`levels_hpa` runs upwards."""
    if (
        len(levels_hpa) >= MIN_LEVELS
        and levels_hpa[0] >= MIN_BOTTOM_HPA
        and levels_hpa[-1] <= GREATEST_TOP_HPA
    ):
        step_hpa, lower, upper = widest_step_hpa(levels_hpa)
        if step_hpa <= WIDEST_STEP_HPA:
            return None
        found = f"on no level between {lower:g} and {upper:g} hPa"
    elif len(levels_hpa) > 1:
        found = f"on {len(levels_hpa)} levels, from {levels_hpa[0]:g} to {levels_hpa[-1]:g} hPa"
    else:
        found = f"only at {levels_hpa[0]:g} hPa" if levels_hpa else "on no pressure level"
    return (
        f"not enough for a profile: it has {name} {found}. Temperature and geopotential height are needed on "
        f"at least {MIN_LEVELS} pressure levels that span {MIN_BOTTOM_HPA:g} to {GREATEST_TOP_HPA:g} hPa, "
        f"at most {WIDEST_STEP_HPA:g} hPa apart"
    )
