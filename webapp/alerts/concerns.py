"""What in a briefing a dispatcher must hear of, and whether the flight is within its limit."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from typing import Any

from processing.outlook.flight.exposure import Condition
from webapp.alerts.latches import Concern
from webapp.alerts.models import IcingLimit, WatchedFlight, WatchStatus

Briefing = Mapping[str, Any]

LIMIT, LARGE_DROPS, UNKNOWN, STALE_IMAGE, FAILED = "limit", "large_drops", "unknown", "stale_image", "failed"
ICE_CONCERNS, DATA_CONCERNS = (LIMIT, LARGE_DROPS), (UNKNOWN, STALE_IMAGE, FAILED)

_WORST_ALLOWED = {
    IcingLimit.NONE: Condition.UNKNOWN,
    IcingLimit.LIGHT: Condition.LIGHT,
    IcingLimit.MODERATE: Condition.MODERATE,
}
# A gap that a flight has always had may yet be filled, so it is told only this near the departure.
GAP_TOLD_BEFORE = timedelta(hours=1)
GAP_GROWTH_MINUTES = 5.0
# A gap is told again as it passes each such share of the flight.
GAP_STEP = 1 / 3


def concerns_of(
    flight: WatchedFlight, briefing: Briefing, stale_image: datetime | None, now: datetime
) -> dict[str, Concern]:
    """From the most to the least urgent."""
    found = {
        LIMIT: _over_limit(IcingLimit(flight.limit), briefing),
        LARGE_DROPS: _large_drops(briefing),
        **dict(_reports(briefing)),
        **dict(_advisories(briefing)),
        STALE_IMAGE: _stale(stale_image, now) if stale_image else None,
        UNKNOWN: _gap(flight, briefing, now),
    }
    return {name: concern for name, concern in found.items() if concern}


def status_of(concerns: Mapping[str, Concern], briefing: Briefing | None) -> WatchStatus:
    if any(name in concerns for name in ICE_CONCERNS):
        return WatchStatus.OVER
    if briefing is None or unknown_minutes(briefing) or STALE_IMAGE in concerns:
        return WatchStatus.UNKNOWN
    return WatchStatus.WITHIN


def unknown_minutes(briefing: Briefing) -> float:
    """Light ice on one side of the corridor says nothing of a gap on the other."""
    return round(float(briefing["minutes_unknown"] + briefing["minutes_unknown_beside_ice"]), 1)


def worst_of(briefing: Briefing) -> Condition:
    gap = Condition.UNKNOWN if unknown_minutes(briefing) else Condition.NONE
    return max((condition for condition, _ in _ice(briefing)), default=gap)


def _ice(briefing: Briefing) -> Iterator[tuple[Condition, str]]:
    """All the ice on the path, whoever says so, with where and when."""
    for stretch in briefing["stretches"]:
        condition = _condition(stretch["severity"])
        yield condition, f"{_grade(condition)} {_where_and_when(stretch, briefing)}"
    # A stretch is named for its worst part, and ungraded ice ranks below moderate.
    if minutes := briefing["minutes_ungraded"]:
        where = _where_and_when(briefing["stretches"][0], briefing)
        words = f"{_grade(Condition.UNGRADED)} for {max(minutes, 1):.0f} min, in the ice {where}"
        yield Condition.UNGRADED, words
    for report in briefing["reports"]:
        if report["severity_on_path"]:
            yield _condition(report["severity_on_path"]), _report_words(report)
    for advisory in briefing["advisories"]:
        if advisory["minutes_inside"]:
            yield _condition(advisory["severity"]), _advisory_words(advisory)


def _over_limit(limit: IcingLimit, briefing: Briefing) -> Concern | None:
    """Ice that nobody could grade may be severe, so it is over every limit."""
    over = [ice for ice in _ice(briefing) if ice[0] > _WORST_ALLOWED[limit] or ice[0] == Condition.UNGRADED]
    if not over:
        return None
    condition, words = max(over, key=lambda ice: ice[0])
    return Concern("over its limit", words, int(condition))


def _large_drops(briefing: Briefing) -> Concern | None:
    """No limit allows them: few aircraft are certified for freezing drizzle or rain."""
    places = [
        f"Large drops are possible {_where_and_when(stretch, briefing)}"
        for stretch in briefing["stretches"]
        if stretch["has_large_drops"]
    ][:1] + [
        f"Freezing precipitation is {end['freezing_precipitation']} at {end['name']}, "
        f"for {_zulu(end['time'])}"
        for end in briefing["ends"]
        if end["freezing_precipitation"] in ("reported", "possible")
    ]
    return Concern("large drops", ". ".join(places)) if places else None


def _reports(briefing: Briefing) -> Iterator[tuple[str, Concern]]:
    for report in briefing["reports"]:
        if report["severity_on_path"] in ("moderate", "severe"):
            headline = f"{report['severity_on_path']} ice reported"
            yield f"report {report['id']}", Concern(headline, _report_words(report))


def _advisories(briefing: Briefing) -> Iterator[tuple[str, Concern]]:
    for advisory in briefing["advisories"]:
        if advisory["minutes_inside"]:
            # The snapshots of one G-AIRMET share these.
            name = f"advisory {advisory['kind']} {advisory['name']} {advisory['issued']}"
            yield name, Concern("new advisory", _advisory_words(advisory))


def _stale(image_time: datetime, now: datetime) -> Concern:
    age_minutes = (now - image_time) / timedelta(minutes=1)
    words = f"The satellite image of its route is stale: from {image_time:%H:%M}Z, {age_minutes:.0f} min old"
    return Concern("satellite image is stale", words)


def _gap(flight: WatchedFlight, briefing: Briefing, now: datetime) -> Concern | None:
    minutes, least = unknown_minutes(briefing), flight.least_unknown_minutes
    has_grown = least is not None and (not least or minutes >= least + GAP_GROWTH_MINUTES)
    if not minutes or not (
        has_grown or UNKNOWN in flight.latches or flight.departure - now <= GAP_TOLD_BEFORE
    ):
        return None
    first = min(
        briefing["profile"], key=lambda leg: (leg["condition"] != "unknown", leg["condition"] == "none")
    )
    words = (
        f"Icing is unknown for {max(minutes, 1):.0f} min, "
        f"from {first['start_nm']:.0f} NM along the route at {_zulu(first['start'])}"
    )
    level = 1 + int(minutes / max(briefing["minutes"], minutes) / GAP_STEP)
    return Concern("data lost" if has_grown else "icing unknown", words, level)


def _where_and_when(stretch: Briefing, briefing: Briefing) -> str:
    legs = [leg for leg in briefing["profile"] if stretch["start_nm"] <= leg["start_nm"] < stretch["end_nm"]]
    feet = [round(part[end], -2) for part in (stretch, *legs) for end in ("start_ft", "end_ft")]
    heights = f"{min(feet):,}" + f" to {max(feet):,}" * (max(feet) > min(feet))
    where = stretch["where"] if stretch["where"].startswith("near") else f"from {stretch['where']}"
    return f"{where}, at {heights} ft, {_zulu(stretch['start'])} to {_zulu(stretch['end'])}"


def _report_words(report: Briefing) -> str:
    grade = _grade(_condition(report["severity_on_path"])).lower()
    return (
        f"A pilot reported {grade} at {_zulu(report['time'])}, "
        f"{report['distance_nm']:.0f} NM along the route: {report['raw'][:200]}"
    )


def _advisory_words(advisory: Briefing) -> str:
    where = f"from {advisory['spans'][0]['start_nm']:.0f} NM along the route"
    return (
        f"It is in an advisory for {max(advisory['minutes_inside'], 1):.0f} min, {where}: "
        f"{advisory['text'].rstrip('.')}"
    )


def _condition(severity: str | None) -> Condition:
    return Condition[(severity or "ungraded").upper()]


def _grade(condition: Condition) -> str:
    return (
        "Icing of unknown severity" if condition == Condition.UNGRADED else f"{condition.name.title()} icing"
    )


def _zulu(time: str) -> str:
    return f"{time[11:16]}Z"
