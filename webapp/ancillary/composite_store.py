"""Snapshots in the store, as `composites/<grid>/<hour>/<day>_<seconds from the hour>.npz`.

Each hour of each day keeps the image nearest to the hour. That rule does not depend on the order of
arrival, so repeats, late scenes and workers that race all end in the same state.
"""

import json
import re
from collections import defaultdict
from dataclasses import asdict
from datetime import date, datetime, timedelta
from functools import lru_cache
from pathlib import PurePosixPath
from typing import NamedTuple

from processing.clouds.composites import WINDOW_DAYS, Composites, Snapshot, compose
from processing.core.grid import Grid
from webapp import store
from webapp.ancillary.objects import place_name, read_or_skip

PREFIX = "composites"
KEPT_DAYS = WINDOW_DAYS + 1  # the window, and the day that looks back over it
_GRIDS = f"{PREFIX}/grids-v1"  # a small file for each, so that finding them lists no snapshots
_KEY = re.compile(r".*/(\d{4}-\d\d-\d\d)_(\d{4})\.npz")


class Slot(NamedTuple):
    """The whole hour nearest to an image's time."""

    day: date
    hour: int
    offset_s: int

    @classmethod
    def of(cls, time: datetime) -> "Slot":
        hour = (time + timedelta(minutes=30)).replace(minute=0, second=0, microsecond=0)
        return cls(hour.date(), hour.hour, round(abs((time - hour).total_seconds())))


class _Stored(NamedTuple):
    day: date
    offset_s: int
    entry: store.Entry


def wants(grid: Grid, slot: Slot) -> bool:
    """Whether no image nearer to the hour is kept. One as near is replaced: it may have lacked a band."""
    return not any(
        item.day == slot.day and item.offset_s < slot.offset_s for item in _listing(grid, slot.hour)
    )


def keep(snapshot: Snapshot, slot: Slot) -> None:
    grid = snapshot.grid
    store.put(f"{_GRIDS}/{place_name(grid)}.json", json.dumps(asdict(grid)).encode())
    store.put(f"{_folder(grid, slot.hour)}/{slot.day}_{slot.offset_s:04d}.npz", snapshot.to_bytes())
    stored = _listing(grid, slot.hour)
    best = _best_of_each_day(stored)
    # The latest days serve live work, and the last written serve a past period that is being filled in.
    kept = {*best[-KEPT_DAYS:], *sorted(best, key=lambda item: item.entry.modified)[-KEPT_DAYS:]}
    for item in set(stored) - kept:
        store.delete(item.entry.key)


def grids() -> list[Grid]:
    """Every grid that has snapshots."""
    found = [read_or_skip(entry.key, _parse_grid) for entry in sorted(store.listing(_GRIDS))]
    return [grid for grid in found if grid]


def objects_by_grid() -> list[list[store.Entry]]:
    """Everything that is stored for each grid, the most recently fed grid first."""
    by_name = defaultdict(list)
    for entry in store.listing(PREFIX):
        key = PurePosixPath(entry.key)
        by_name[key.stem if entry.key.startswith(_GRIDS) else key.parts[1]].append(entry)
    return sorted(by_name.values(), key=lambda entries: max(e.modified for e in entries), reverse=True)


def window(grid: Grid, slot: Slot) -> tuple[store.Entry, ...]:
    """That hour's snapshots in the days before. An image is never judged against itself or its future."""
    best = _best_of_each_day(_listing(grid, slot.hour))
    return tuple(item.entry for item in best if 1 <= (slot.day - item.day).days <= WINDOW_DAYS)


@lru_cache(maxsize=3)  # East, West and one more; each is at most 34 MB, and serves for an hour
def load(entries: tuple[store.Entry, ...]) -> Composites | None:
    return compose(filter(None, (read_or_skip(entry.key, Snapshot.from_bytes) for entry in entries)))


def _parse_grid(content: bytes) -> Grid | None:
    try:
        return Grid(**json.loads(content))
    except (ValueError, TypeError):
        return None  # the grid's next snapshot writes it anew


def _folder(grid: Grid, hour: int) -> str:
    return f"{PREFIX}/{place_name(grid)}/{hour:02d}"


def _listing(grid: Grid, hour: int) -> list[_Stored]:
    return [
        _Stored(date.fromisoformat(parts[1]), int(parts[2]), entry)
        for entry in store.listing(_folder(grid, hour))
        if (parts := _KEY.fullmatch(entry.key))
    ]


def _best_of_each_day(stored: list[_Stored]) -> list[_Stored]:
    return sorted({item.day: item for item in sorted(stored, reverse=True)}.values())
