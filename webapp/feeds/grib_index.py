"""Choose the parts of a GRIB file to download, from its ``.idx`` inventory."""

import re
from itertools import pairwise

LEVELS_HPA = {*range(100, 1001, 50), 775, 825, 875, 925, 975}
WIND_LEVELS_HPA = {*range(100, 1001, 100), 150, 250, 850, 925}
CLOUD_LEVELS_HPA = {level for level in LEVELS_HPA if level >= 300}
# HRRR has its own names for cloud water and cloud ice.
CLOUD_FIELDS = ("VVEL", "CLWMR", "CLMR", "ICMR", "CIMIXR", "RWMR", "SNMR", "GRLE")
WANTED_FIELDS = {
    *((name, f"{level} mb") for name in ("TMP", "SPFH", "RH", "HGT") for level in LEVELS_HPA),
    *((name, f"{level} mb") for name in ("UGRD", "VGRD") for level in WIND_LEVELS_HPA),
    *((name, f"{level} mb") for name in CLOUD_FIELDS for level in CLOUD_LEVELS_HPA),
    *((name, "surface") for name in ("TMP", "HGT", "WEASD", "SNOD", "ICEC", "PRATE", "CPRAT", "CAPE", "CIN")),
    *((name, "2 m above ground") for name in ("TMP", "RH", "DPT")),
}
# Files run from the top down, so one that lists this has all its levels.
LOWEST_FIELD = ("TMP", "1000 mb")
LINE = re.compile(r"^[\d.]+:(\d+):d=\d+:([^:]*):([^:]*):([^:\r\n]*)", re.MULTILINE)

Ranges = list[tuple[int, int | None]]


def wanted_ranges(index: str, step_h: int) -> Ranges:
    """Start and stop of each run of wanted messages. A stop of None is the end of the file.

    The step is matched too, because a field's accumulation has the same name and level as the field.
    """
    step_name = f"{step_h} hour fcst" if step_h else "anl"
    lines = LINE.findall(index)
    # Older GFS gives precipitation only as a mean, which the instant's value replaces.
    found = {
        (name, level): int(at)
        for at, name, level, step in lines
        if name in ("PRATE", "CPRAT") and step.endswith(f"-{step_h} hour ave fcst")
    } | {(name, level): int(at) for at, name, level, step in lines if step == step_name}
    # Specific humidity means the same in every model and version, so relative humidity is only its stand-in.
    spare = {("RH", level) for name, level in found if name == "SPFH" and level.endswith(" mb")}
    wanted = {found[field] for field in found.keys() & WANTED_FIELDS - spare}
    # Sub-messages share their offset.
    offsets: list[int | None] = [*sorted({int(line[0]) for line in lines}), None]
    ranges: Ranges = []
    for start, stop in pairwise(offsets):
        if start is not None and start in wanted:
            joins_last = ranges and ranges[-1][1] == start
            ranges.append((ranges.pop()[0] if joins_last else start, stop))
    return ranges


def last_offset(index: str) -> int:
    return max(int(line[0]) for line in LINE.findall(index))


def reaches_the_ground(index: str) -> bool:
    return any((name, level) == LOWEST_FIELD for _, name, level, _ in LINE.findall(index))
