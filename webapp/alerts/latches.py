"""One alert for one change: what has been told is held until it has stayed away."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import TypedDict

HOLD = timedelta(minutes=15)


@dataclass(frozen=True)
class Concern:
    """It is told again only at a higher level."""

    headline: str
    words: str
    level: int = 1


class Latch(TypedDict):
    level: int
    gone_since_s: float | None


def step(
    latches: Mapping[str, Latch], concerns: Mapping[str, Concern], now: datetime
) -> tuple[dict[str, Latch], list[str], list[str]]:
    """The latches now, the names of the concerns to tell, and of those that have cleared."""
    after: dict[str, Latch] = {}
    raised, cleared = [], []
    for name, concern in concerns.items():
        told = latches[name]["level"] if name in latches else 0
        after[name] = {"level": max(told, concern.level), "gone_since_s": None}
        if concern.level > told:
            raised.append(name)
    for name, latch in latches.items():
        if name not in concerns:
            since_s = latch["gone_since_s"] or now.timestamp()
            if now.timestamp() - since_s >= HOLD.total_seconds():
                cleared.append(name)
            else:
                after[name] = {"level": latch["level"], "gone_since_s": since_s}
    return after, raised, cleared
