"""The nearest altitudes at which a stretch of ice could be flown without any."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from processing.core.arrays import Booleans, Integers
from processing.outlook.flight.curtain import Curtain
from processing.outlook.flight.exposure import Condition, is_ice


@dataclass(frozen=True)
class Escape:
    # Free of ice along the whole stretch: `warm` is above 0 C too. `unknown` where a way may be hidden.
    air: Literal["warm", "clear", "unknown", "none"]
    altitude_ft: int | None = None
    through_unknown: bool = False


@dataclass(frozen=True)
class WayOut:
    above: Escape
    below: Escape
    # The highest air below that would melt the ice, which may lie under `below`.
    warm_below_ft: int | None
    lowest_clear_ft: int

    @property
    def words(self) -> str:
        if self.above.air == self.below.air == "none":
            return (
                "No way out: there is ice from the lowest altitude that clears the terrain to your ceiling."
            )
        up = _words(self.above, "Climb to", "No ice-free altitude above, within your ceiling", "above")
        down = _words(self.below, "Descend to", "No ice-free air below that clears the terrain", "below")
        if self.below.air == "clear" and self.warm_below_ft is not None:
            down += f", or to {self.warm_below_ft:,} ft for warm air"
        return f"{up}. {down}."


def way_out(curtain: Curtain, stretch: slice) -> WayOut:
    """`stretch` is of the profile's segments."""
    profile, feet = curtain.profile, curtain.altitudes_ft
    cell, flown_ft = profile.segments.cell[stretch], profile.segments.altitude_ft[stretch]
    cells = slice(cell[0], cell[-1] + 1)
    lowest_ft = float(profile.ground.lowest_clear_ft[cells].max())
    worst = curtain.condition[:, cells].max(axis=1)
    is_usable = (feet >= lowest_ft) & (feet <= profile.aircraft.ceiling_ft)
    is_free = is_usable & (worst == Condition.NONE.value)
    is_warm = is_free & (curtain.temperature_c[:, cells] > 0).all(axis=1)
    is_unknown = is_usable & ~is_ice(worst) & ~is_free
    upward, downward = np.flatnonzero(feet > flown_ft.max()), np.flatnonzero(feet < flown_ft.min())[::-1]

    def nearest(levels: Integers, wanted: Booleans) -> Escape:
        if not wanted[levels].any():
            return Escape("unknown" if is_unknown[levels].any() else "none")
        step = int(wanted[levels].argmax())
        air: Literal["warm", "clear"] = "warm" if is_warm[levels[step]] else "clear"
        return Escape(air, int(feet[levels[step]]), bool(is_unknown[levels[:step]].any()))

    warm_ft = nearest(downward, is_warm).altitude_ft
    return WayOut(
        nearest(upward, is_free), nearest(downward, is_free), warm_ft, int(np.ceil(lowest_ft / 100)) * 100
    )


def _words(escape: Escape, go: str, no_way: str, side: str) -> str:
    if escape.altitude_ft is None:
        return no_way if escape.air == "none" else f"The air {side} is unknown"
    air = "warm air" if escape.air == "warm" else "ice-free air"
    return f"{go} {escape.altitude_ft:,} ft for {air}{', through unknown air' * escape.through_unknown}"
