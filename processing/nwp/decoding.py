"""Decodes one group's fields onto the grid that is kept, and notes what had to be left out."""

from collections.abc import Sequence

import numpy as np

from processing.core.arrays import Floats, float32, missing
from processing.nwp.grids import thinned_grid
from processing.nwp.grouping import FieldGroup
from processing.nwp.quantities import Quantity

# With more of its values out of range than this, a field is in other units than it says, or is broken.
MAX_OUT_OF_RANGE_SHARE = 0.1
# Humidity that is nowhere higher is zeroed, or a fraction that calls itself percent.
MIN_PEAK_HUMIDITY_PERCENT = 1.5


class Decoder:
    def __init__(self, group: FieldGroup) -> None:
        self.group = group
        self.grid, self._stride = thinned_grid(group.grid)
        self.gaps: list[str] = []

    def raw(self, quantity: Quantity, levels_hpa: Sequence[float | None]) -> Floats:
        """[level, row, column], NaN on a level that the file lacks."""
        values = missing((len(levels_hpa), *self.grid.shape))
        for index, hpa in enumerate(levels_hpa):
            if (quantity, hpa) in self.group.fields:
                values[index] = self.group.load(quantity, hpa)[:: self._stride, :: self._stride]
        return float32(values)

    def checked(self, quantity: Quantity, levels_hpa: Sequence[float | None] = (None,)) -> Floats | None:
        """As `raw`, with NaN for what is out of range. None if the file lacks it, or it is of no use."""
        if not any((quantity, hpa) in self.group.fields for hpa in levels_hpa):
            return None
        values = self.raw(quantity, levels_hpa)
        is_wrong = (values < quantity.minimum) | (values > quantity.maximum)
        if is_wrong.sum() > MAX_OUT_OF_RANGE_SHARE * np.isfinite(values).sum():
            self.gaps.append(
                f"{quantity.words} of {np.nanmin(values):.4g} to {np.nanmax(values):.4g} {quantity.unit} "
                "is out of range and was left out"
            )
            return None
        values[is_wrong] = np.nan
        if np.isnan(values).all():
            return None
        if quantity.unit == "%" and np.nanmax(values) <= MIN_PEAK_HUMIDITY_PERCENT:
            self.gaps.append(f"{quantity.words} is nowhere over {np.nanmax(values):.2g}% and was left out")
            return None
        return values

    def surface(self, quantity: Quantity) -> Floats:
        values = self.checked(quantity)
        return missing(self.grid.shape) if values is None else values[0]
