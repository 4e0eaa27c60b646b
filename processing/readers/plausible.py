"""Values that nothing on Earth shows. Some archives leave their fill values unmasked."""

import numpy as np

from processing.core.arrays import Floats
from processing.core.bands import Role

PLAUSIBLE_KELVIN = (150.0, 450.0)
PLAUSIBLE_REFLECTANCE = (-0.1, 2.0)


def blank_implausible(values: Floats, role: Role) -> None:
    low, high = PLAUSIBLE_REFLECTANCE if role.is_reflectance else PLAUSIBLE_KELVIN
    values[(values < low) | (values > high)] = np.nan
