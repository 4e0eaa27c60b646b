"""How an aircraft flies. The presets are round figures for a class, not those of any one type."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Aircraft:
    name: str
    label: str
    speed_kt: float  # true airspeed, taken to hold in the climb and descent too
    climb_fpm: float
    descent_fpm: float
    ceiling_ft: float


# From the slowest.
PRESETS = {
    preset.name: preset
    for preset in (
        Aircraft("piston_single", "Piston single", 120, 600, 500, 14_000),
        Aircraft("fast_single", "Fast piston single", 170, 900, 700, 18_000),
        Aircraft("piston_twin", "Turbocharged single or twin", 190, 1000, 800, 25_000),
        Aircraft("turboprop", "Turboprop", 270, 1500, 1500, 30_000),
        Aircraft("light_jet", "Light jet", 380, 2000, 2000, 41_000),
        Aircraft("jet", "Jet", 450, 2200, 2200, 45_000),
    )
}
_SPEED_SLACK = 1.2


def preset_for(altitude_ft: float, speed_kt: float | None) -> Aircraft:
    """The slowest class that flies so high and about so fast."""
    able = (
        preset
        for preset in PRESETS.values()
        if altitude_ft <= preset.ceiling_ft and (speed_kt or 0) <= _SPEED_SLACK * preset.speed_kt
    )
    return next(able, PRESETS["jet"])
