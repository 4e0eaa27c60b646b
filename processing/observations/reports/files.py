"""Tells by its content which form a file of reports has, and reads it."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

from processing.errors import InputError
from processing.navigation.gazetteer import Gazetteer
from processing.observations.clock import Dating
from processing.observations.metars.forms import holds_metars
from processing.observations.reports.bulletins import holds_report, is_bulletin, split_reports
from processing.observations.reports.decoder import RawReport, decode
from processing.observations.reports.measurements import (
    MARKER_COLUMNS,
    is_measurement_table,
    read_measurements,
)
from processing.observations.reports.records import json_entries, xml_entries
from processing.observations.reports.sheets import find_sheet, sheet_entries
from processing.observations.reports.types import Report
from processing.textfiles import has_columns, is_json, is_xml
from processing.textfiles.decoding import HEAD_BYTES
from processing.textfiles.times import YEARS

_Item = TypeVar("_Item")

_NO_RESULTS = "ERROR: no results found"
"""How the Iowa Mesonet answers, with status 200, for a period with no reports."""

_SERVICE_MARKS = ("<AircraftReport>", "aircraftreport", '"pirepType"')


class TooManyReportsError(InputError):
    """There are more reports than the caller allows."""


def is_report_file(head: str) -> bool:
    """Whether a file that starts with this text holds reports or measurements."""
    return (
        holds_report(head)
        or any(mark in head for mark in _SERVICE_MARKS)
        or head.startswith(_NO_RESULTS)
        or has_columns(head, ["valid", "report", "urgent"])
        or is_measurement_table(head)
    )


def parse_reports(
    text: str,
    name: str,
    dating: Dating,
    gazetteer: Gazetteer | None = None,
    limit: int | None = None,
    skipped: list[str] | None = None,
) -> Iterator[Report]:
    """Every report in a file's text, in order. `dating` serves those that the file does not date.

    A bad file is refused by the call itself. Reports are decoded as they are asked for, which cannot fail.
    With `skipped`, a bad record in a service's file is left out, and its cause is added to that list.
    """
    if dating.day and dating.day.year not in YEARS:
        raise InputError(f"{name}: its date, {dating.day}, is not in the years {YEARS[0]} to {YEARS[-1]}")
    head = text[:HEAD_BYTES].lstrip()
    if not text.strip() or head.startswith(_NO_RESULTS):
        return iter(())
    if holds_metars(head) and not holds_report(text):
        raise InputError(f"{name}: these are METARs, not pilot reports; `rimecast ingest` takes them")
    if not (is_json(head) or is_xml(head) or holds_report(head)) and is_measurement_table(head):
        return iter(_within_limit(read_measurements(text, name, dating.day, limit), name, limit))
    causes: list[str] | None = None if skipped is None else []
    entries = _within_limit(_entries(text, head, name, dating, limit, causes), name, limit)
    if skipped is not None and causes:
        if not entries:
            raise InputError(causes[0])
        skipped += causes
    return (decode(entry, gazetteer) for entry in entries)


def _entries(
    text: str, head: str, name: str, dating: Dating, limit: int | None, skipped: list[str] | None
) -> Iterable[RawReport]:
    if is_json(head):
        return json_entries(text, name, dating, skipped)
    if is_xml(head):
        return xml_entries(text, name, dating, skipped)
    table = None if is_bulletin(head) else find_sheet(text, name, limit, skipped)
    if table is not None and (is_report_file(head) or not table.rows):
        return sheet_entries(table, dating)
    if not holds_report(text):
        raise InputError(
            f"{name}: no pilot reports in it, nor a table with time, lat, lon and one of "
            f"{', '.join(MARKER_COLUMNS)}"
        )
    return split_reports(text, dating)


def _within_limit(items: Iterable[_Item], name: str, limit: int | None) -> list[_Item]:
    kept = list(islice(items, None if limit is None else limit + 1))
    if limit is not None and len(kept) > limit:
        raise TooManyReportsError(f"{name}: more than the limit of {limit} reports")
    return kept
