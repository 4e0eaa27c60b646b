"""Which advisories replace which, by their own times and never by the order of their arrival.

Where it is unclear what an amendment replaces, both stand.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

import shapely

from processing.observations.advisories.records import Advisory, AdvisoryKind, IssueStatus

# G-AIRMETs are issued whole at 02:45 UTC and every six hours, and convective SIGMETs at 55 past each hour.
GAIRMET_FIRST_ISSUE = timedelta(hours=2, minutes=45)
GAIRMET_PERIOD = timedelta(hours=6)
GAIRMET_ISSUE_TOLERANCE = timedelta(minutes=15)
CONVECTIVE_ISSUE_MINUTE = 55
# Of the smaller area, for two to be versions of one.
MIN_SHARED_AREA = 0.5

_CHANGES = (IssueStatus.AMENDED, IssueStatus.CORRECTED, IssueStatus.CANCELLED)
_UNCHANGED = (IssueStatus.ROUTINE, IssueStatus.UNSTATED)
_NUMBERED = re.compile(r"(\D*)(\d+)(\D*)")


def standing(advisories: Iterable[Advisory]) -> list[Advisory]:
    """Each with its end brought forward to when it was replaced or cancelled. Some never came into force."""
    groups: dict[object, list[Advisory]] = defaultdict(list)
    for advisory in advisories:
        groups[advisory.snapshot or (advisory.kind, _series(advisory)[0])].append(advisory)
    kept = []
    for group in groups.values():
        for old in group:
            ends = [
                new.issued if old.snapshot else max(new.issued, new.start)
                for new in group
                if new is not old and new.issued >= old.issued and _replaces(new, old, group)
            ]
            end = min([old.end, *ends])
            if old.status is not IssueStatus.CANCELLED and old.start < end:
                kept.append(replace(old, end=end))
    return kept


def _replaces(new: Advisory, old: Advisory, group: Sequence[Advisory]) -> bool:
    return _replaces_snapshot(new, old, group) if old.snapshot else _replaces_sigmet(new, old)


def _replaces_snapshot(new: Advisory, old: Advisory, group: Sequence[Advisory]) -> bool:
    is_later = new.issued > old.issued
    if is_later and new.status in _UNCHANGED and _is_scheduled(new.issued):
        return True
    if new.kind is not old.kind:
        return False
    # An amended issue repeats the areas that did not change, so what it leaves out is gone.
    if is_later and new.status is IssueStatus.ROUTINE:
        return True
    if _tag(new) != _tag(old) or new.status is IssueStatus.NEW:
        return False
    if not is_later:
        return _rank(new) > _rank(old) and (new.geometry.is_empty or _is_same_area(new, old))
    # Tags are not unique, so among namesakes the place decides.
    namesakes = sum(other.issued == old.issued and _tag(other) == _tag(old) for other in group)
    return namesakes == 1 or new.geometry.is_empty or _is_same_area(new, old)


def _replaces_sigmet(new: Advisory, old: Advisory) -> bool:
    new_number, old_number = _series(new)[1], _series(old)[1]
    if new_number is None or old_number is None:
        return False
    if new_number == old_number:
        return (new.issued, _rank(new)) > (old.issued, _rank(old))
    if old.kind is AdvisoryKind.SIGMET_CONVECTIVE:
        is_hourly = new.start.minute == CONVECTIVE_ISSUE_MINUTE and new.status in _UNCHANGED
        return is_hourly and new.start > old.start
    return new_number > old_number


def _series(sigmet: Advisory) -> tuple[str, int | None]:
    """`NOVEMBER 2` is of the series NOVEMBER, and `8C` of the central region's."""
    parts = _NUMBERED.fullmatch(sigmet.name)
    series = (parts[1] + parts[3]).strip() if parts else ""
    return (series, int(parts[2])) if parts and series else (sigmet.name, None)


def _tag(advisory: Advisory) -> object:
    """All contours of the freezing level share one tag."""
    level_ft = advisory.base_ft if advisory.kind is AdvisoryKind.FREEZING_LEVEL else None
    return advisory.kind, advisory.name, level_ft


def _rank(advisory: Advisory) -> int:
    return _CHANGES.index(advisory.status) if advisory.status in _CHANGES else -1


def _is_scheduled(issued: datetime) -> bool:
    since = timedelta(hours=issued.hour, minutes=issued.minute) - GAIRMET_FIRST_ISSUE
    return (since + GAIRMET_ISSUE_TOLERANCE) % GAIRMET_PERIOD < 2 * GAIRMET_ISSUE_TOLERANCE


def _is_same_area(first: Advisory, second: Advisory) -> bool:
    """A contour stands for the area that it bounds."""
    one, other = (
        shapely.make_valid(item.geometry) if item.geometry.area else item.geometry.convex_hull
        for item in (first, second)
    )
    return bool(one.intersects(other)) and (
        one.intersection(other).area >= MIN_SHARED_AREA * min(one.area, other.area)
    )
