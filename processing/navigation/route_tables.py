"""The FAA's tables of airways, departures and arrivals."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Literal, NamedTuple

from processing.errors import InputError
from processing.navigation.place_tables import effective_date
from processing.textfiles import Table, has_columns, parse_table

RouteKind = Literal["airway", "departure", "arrival", "departure name"]


class Strand(NamedTuple):
    """An unbroken run of an airway, or one branch of a procedure, which runs outward from its airport."""

    name: str
    points: list[str]
    is_transition: bool
    airports: list[str]


@dataclass(frozen=True)
class RouteTable:
    kind: RouteKind
    effective: date | None
    strands: list[Strand]


def is_route_table(text: str) -> bool:
    return any(has_columns(text, columns) for _, columns, _ in _LAYOUTS)


def parse_route_table(text: str, name: str) -> RouteTable:
    """AWY_SEG_ALT, AWY_BASE, DP_RTE, DP_BASE or STAR_RTE."""
    for kind, columns, read in _LAYOUTS:
        if has_columns(text, columns):
            table = parse_table(text, name, columns)
            if not (strands := list(read(table))):
                raise InputError(f"{name}: the table has no rows")
            return RouteTable(kind, effective_date(table), strands)
    raise InputError(f"{name}: lacks the columns of the FAA's NASR table of that name")


def _codes(table: Table, column: str) -> list[str]:
    """As the FAA writes them. A cell that was retyped must not split its route in two."""
    return [unicodedata.normalize("NFKC", text).upper().rstrip(".") for text in table.texts(column)]


def _in_sequence(table: Table, *keys: str) -> list[list[int]]:
    """The rows of each route, by POINT_SEQ."""
    sequence = table.numbers("POINT_SEQ").tolist()
    routes = defaultdict(list)
    for row, key in enumerate(zip(*map(partial(_codes, table), keys), strict=True)):
        routes[key].append(row)
    return [sorted(rows, key=sequence.__getitem__) for rows in routes.values()]


def _airway_segments(table: Table) -> Iterator[Strand]:
    names, points, gaps = map(partial(_codes, table), ("AWY_ID", "FROM_POINT", "AWY_SEG_GAP_FLAG"))
    for rows in _in_sequence(table, "AWY_ID", "AWY_LOCATION"):
        run = []
        for row in rows:
            if "BORDER" not in points[row]:  # where it crosses one, which has no position
                run.append(points[row])
            if gaps[row] == "Y" or row == rows[-1]:
                yield Strand(names[row], run, False, [])
                run = []


def _airway_strings(table: Table) -> Iterator[Strand]:
    for name, points in zip(_codes(table, "AWY_ID"), _codes(table, "AIRWAY_STRING"), strict=True):
        yield Strand(name, points.split(), False, [])


def _branches(table: Table) -> Iterator[Strand]:
    """Both tables list points against the direction of flight. Codes are SCRAM6.SCRAM and KAYOH.KAYOH8."""
    is_departure = table.has("DP_COMPUTER_CODE")
    code = "DP_COMPUTER_CODE" if is_departure else "STAR_COMPUTER_CODE"
    codes, portions, points, runways = map(
        partial(_codes, table), (code, "ROUTE_PORTION_TYPE", "POINT", "ARPT_RWY_ASSOC")
    )
    for rows in _in_sequence(table, code, "ARTCC", "ROUTE_PORTION_TYPE", "ROUTE_NAME", "BODY_SEQ"):
        first = rows[0]
        if "." in codes[first]:  # the others cannot be filed
            yield Strand(
                codes[first].split(".")[0 if is_departure else 1],
                [points[row] for row in (reversed(rows) if is_departure else rows)],
                portions[first] == "TRANSITION",
                sorted({runway.partition("/")[0] for runway in runways[first].replace(",", " ").split()}),
            )


def _departure_names(table: Table) -> Iterator[Strand]:
    """A departure that is all radar vectors is in this table alone."""
    for code, airports in zip(_codes(table, "DP_COMPUTER_CODE"), _codes(table, "SERVED_ARPT"), strict=True):
        if "." in code:
            yield Strand(code.partition(".")[0], [], False, airports.split())


_BRANCH_COLUMNS = ("ROUTE_PORTION_TYPE", "ROUTE_NAME", "POINT_SEQ", "POINT")
_LAYOUTS: tuple[tuple[RouteKind, tuple[str, ...], Callable[[Table], Iterator[Strand]]], ...] = (
    ("airway", ("AWY_ID", "POINT_SEQ", "FROM_POINT"), _airway_segments),
    ("airway", ("AWY_ID", "AIRWAY_STRING"), _airway_strings),
    ("departure", ("DP_COMPUTER_CODE", *_BRANCH_COLUMNS), _branches),
    ("arrival", ("STAR_COMPUTER_CODE", *_BRANCH_COLUMNS), _branches),
    ("departure name", ("DP_COMPUTER_CODE", "SERVED_ARPT"), _departure_names),
)
