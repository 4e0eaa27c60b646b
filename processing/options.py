"""The choices that change a product. Each stored scene records them."""

from dataclasses import dataclass, fields
from typing import Literal, get_args

from processing.errors import InputError

IcingFormula = Literal["2011", "2005"]
MaskMethod = Literal["combined", "clear-sky", "ghcc"]
MultilayerMethod = Literal["combined", "vbm", "com", "cbm", "mvi"]


@dataclass(frozen=True)
class Options:
    icing_formula: IcingFormula = "2011"
    # Water path above which icing is moderate or greater. None takes the formula's published value.
    heavy_water_path_g_m2: float | None = None
    cloud_mask: MaskMethod = "combined"
    multilayer: MultilayerMethod = "combined"

    def __post_init__(self) -> None:
        for option in fields(self):
            value, choices = getattr(self, option.name), get_args(option.type)
            if isinstance(choices[0], str) and value not in choices:
                raise InputError(f"{option.name} is {value!r}; it must be one of {', '.join(choices)}")
        if self.heavy_water_path_g_m2 is not None and not self.heavy_water_path_g_m2 > 0:
            raise InputError(f"heavy_water_path_g_m2 is {self.heavy_water_path_g_m2}; it must be above 0")
