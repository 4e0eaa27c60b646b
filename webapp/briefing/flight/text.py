"""A briefing as text, for a terminal."""

from collections.abc import Iterator
from textwrap import fill
from typing import Any

WIDTH = 100
_FREEZING = {
    "reported": "FREEZING PRECIPITATION REPORTED",
    "possible": "freezing precipitation possible",
    "not_reported": "no freezing precipitation reported",
    "unknown": "freezing precipitation unknown (no recent report)",
}


def as_text(briefing: dict[str, Any]) -> str:
    parts = {
        "": _heading(briefing),
        "Warnings": briefing["warnings"],
        "Ice, and the way out": map(_stretch, briefing["stretches"]),
        "At each end": map(_end, briefing["ends"]),
        "Pilot reports": map(_report, briefing["reports"]),
        "Advisories": map(_advisory, briefing["advisories"]),
    }
    blocks = []
    for title, items in parts.items():
        indent = "  " * bool(title)
        if lines := [
            fill(_printable(item), WIDTH, initial_indent=indent, subsequent_indent=indent + "  ")
            for item in items
        ]:
            blocks.append("\n".join([title, *lines]).lstrip("\n"))
    if briefing["plans"]:
        blocks.append("\n".join(_grid(briefing["plans"])))
    closing = (
        f"{briefing['tables']['words']} {briefing['terrain_note']} This supplements an official briefing."
    )
    return "\n\n".join([*blocks, fill(closing, WIDTH)])


def _printable(text: str) -> str:
    """A report's text must not steer the terminal."""
    return "".join(each if each.isprintable() else " " for each in text)


def _clock(time: str) -> str:
    return f"{time[11:16]}Z"


def _heading(briefing: dict[str, Any]) -> Iterator[str]:
    tailwind_kt, phases = briefing["tailwind_kt"], briefing["minutes_in_ice_by_phase"]
    wind = (
        "" if tailwind_kt is None else f", {abs(tailwind_kt)} kt {'head' if tailwind_kt < 0 else 'tail'}wind"
    )
    yield briefing["understood"]
    yield (
        f"{briefing['distance_nm']:,.0f} NM at {briefing['altitude_ft']:,.0f} ft "
        f"and {briefing['speed_kt']:.0f} kt{wind}: "
        f"{briefing['departure'][:10]} {_clock(briefing['departure'])} "
        f"to {_clock(briefing['arrival'])}, {briefing['minutes']:.0f} min"
    )
    yield briefing["summary"]
    by_phase = ", ".join(f"{phase} {minutes:g}" for phase, minutes in phases.items())
    yield (
        f"Minutes in ice: {by_phase}. "
        f"Minutes unknown: {briefing['minutes_unknown'] + briefing['minutes_unknown_beside_ice']:g}. "
        f"Sources: {', '.join(briefing['sources']) or 'none'}."
    )


def _stretch(stretch: dict[str, Any]) -> str:
    way_out = stretch["way_out"]["words"] if stretch["way_out"] else ""
    ungraded = " and ungraded" * (stretch["has_ungraded"] and stretch["severity"] != "ungraded")
    return (
        f"{stretch['start_nm']:.0f}-{stretch['end_nm']:.0f} NM, "
        f"from {_clock(stretch['start'])} {stretch['where']}: "
        f"{stretch['severity']}{ungraded}{', large drops' * stretch['has_large_drops']}, "
        f"{stretch['minutes_in_ice']:g} min. {way_out}"
    )


def _end(end: dict[str, Any]) -> str:
    metar = f" {end['metar']['raw']}" if end["metar"] else ""
    return f"{end['name']} {_clock(end['time'])}: {_FREEZING[end['freezing_precipitation']]}.{metar}"


def _report(report: dict[str, Any]) -> str:
    age = f"{report['age_minutes']} min old" if report["age_minutes"] >= 0 else "made after the departure"
    return f"At {report['distance_nm']:.0f} NM, {report['offset_nm']:.0f} NM off, {age}: {report['raw']}"


def _advisory(advisory: dict[str, Any]) -> str:
    spans = ", ".join(f"{span['start_nm']:.0f}-{span['end_nm']:.0f}" for span in advisory["spans"])
    return f"{spans} NM, {advisory['minutes_inside']:g} min inside: {advisory['text']}"


def _grid(plans: dict[str, Any]) -> Iterator[str]:
    yield "Minutes in ice, by altitude and departure (? partly unknown, ! severe or large drops, * best)"
    if plans["cells"]:
        yield " " * 11 + "".join(f"{_clock(time):>8}" for time in plans["departures"])
    for altitude_ft, row in reversed(list(zip(plans["altitudes_ft"], plans["cells"], strict=True))):
        yield f"{altitude_ft:8,} ft" + "".join(f"{_cell(cell, plans['best']):>8}" for cell in row)
    yield fill(plans["words"], WIDTH, initial_indent="  ", subsequent_indent="  ")


def _cell(cell: dict[str, Any], best: dict[str, Any] | None) -> str:
    minutes, is_unknown = cell["minutes_in_ice"], bool(cell["minutes_unknown"])
    figure = f"{max(minutes, 1):.0f}" if minutes else "" if is_unknown else "0"
    is_dangerous = cell["condition"] == "severe" or cell["has_large_drops"]
    return f"{'*' * (cell == best)}{figure}{'!' * is_dangerous}{'?' * is_unknown}"
