"""Choose the parts of a GRIB file to download, from its ``.idx`` inventory."""

import re
from itertools import pairwise

LEVELS_HPA = {*range(100, 1001, 50), 775, 825, 875, 925, 975}
WANTED_FIELDS = {
    *((name, f"{level} mb") for name in ("TMP", "RH", "HGT") for level in LEVELS_HPA),
    *((name, "surface") for name in ("TMP", "PRES", "HGT", "WEASD", "SNOD", "ICEC")),
    *((name, "2 m above ground") for name in ("TMP", "RH", "DPT")),
}
LINE = re.compile(r"^[\d.]+:(\d+):d=\d+:([^:]*):([^:]*):([^:\r\n]*)", re.MULTILINE)


def wanted_ranges(index: str, step_h: int) -> list[tuple[int, int | None]]:
    """Start and stop of each run of wanted messages. A stop of None is the end of the file.

    The step is matched too, because a field's accumulation has the same name and level as the field.
    """
    step_name = f"{step_h} hour fcst" if step_h else "anl"
    lines = LINE.findall(index)
    wanted = {
        int(at) for at, name, level, step in lines if (name, level) in WANTED_FIELDS and step == step_name
    }
    # Sub-messages share their offset.
    offsets: list[int | None] = [*sorted({int(line[0]) for line in lines}), None]
    ranges: list[tuple[int, int | None]] = []
    for start, stop in pairwise(offsets):
        if start is not None and start in wanted:
            joins_last = ranges and ranges[-1][1] == start
            ranges.append((ranges.pop()[0] if joins_last else start, stop))
    return ranges
