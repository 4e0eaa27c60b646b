"""Answers for points at any times, however far apart."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np

from processing.core.arrays import Floats
from processing.outlook.contract import Points
from processing.outlook.records import ANSWER_NAMES, Record, answer_records
from webapp.outlook.finding import outlook_for

# The sources of this long a period are found together.
PERIOD_S = 3 * 3600
NO_ANSWER: Record = {**dict.fromkeys(ANSWER_NAMES), "status": "no_data", "sources": []}


@dataclass(frozen=True)
class Limits:
    """What a request lets the outlook use."""

    known_at: datetime | None = None
    sources: Collection[str] | None = None

    def points(self, time_s: Floats, lat: Floats, lon: Floats, altitude_ft: Floats) -> Points:
        """At one altitude each."""
        known_at_s = np.full(len(lat), self.known_at.timestamp() if self.known_at else np.inf)
        return Points(lat, lon, time_s, known_at_s, altitude_ft.astype(np.float32)[None])


def period_count(time_s: Floats) -> int:
    return len(np.unique(time_s // PERIOD_S))


def answers_for(
    points: Points, limits: Limits, progress: Callable[[int], None] = lambda done: None
) -> list[Record]:
    """In the points' order. An altitude of NaN is the whole column. No time or place is no data."""
    records, done = [NO_ANSWER] * len(points.lat), 0
    usable = np.flatnonzero(np.isfinite(points.time_s + points.lat + points.lon))
    by_time = usable[np.argsort(points.time_s[usable], kind="stable")]
    for index in np.split(by_time, np.flatnonzero(np.diff(points.time_s[by_time] // PERIOD_S)) + 1):
        if index.size:
            start, end = (datetime.fromtimestamp(points.time_s[place], UTC) for place in index[[0, -1]])
            outlook = outlook_for(start, end, limits.known_at, limits.sources)
            for place, record in zip(
                index.tolist(), answer_records(outlook, points.take(index)), strict=True
            ):
                records[place] = record
            progress(done := done + index.size)
    return records
