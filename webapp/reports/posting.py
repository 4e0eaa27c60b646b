"""Reads the reports in a request's body."""

import json
from urllib.parse import parse_qs

from rest_framework.request import Request

from processing.errors import InputError
from processing.observations.clock import Dating
from processing.observations.reports.decoder import MAX_REPORT_CHARS
from processing.observations.reports.files import TooManyReportsError, parse_reports
from processing.observations.reports.records import with_date
from processing.observations.reports.types import Report
from processing.textfiles import decode_text
from processing.textfiles.decoding import TextTooLargeError
from processing.textfiles.tables import TooManyRowsError
from webapp.api.errors import TooLargeError
from webapp.api.views import declared_bytes, read_body
from webapp.navigation.places import gazetteer

MAX_POST_BYTES = 5 * 2**20
MAX_REPORTS_PER_POST = 10_000

_NAME = "The body"


def refuse_if_oversized(request: Request) -> None:
    """By the declared length, before any of the body is read."""
    if declared_bytes(request) > MAX_POST_BYTES:
        raise TooLargeError(f"A post holds at most {MAX_POST_BYTES // 2**20} MB. Send it in parts.")


def posted_reports(request: Request, date: str | None) -> list[Report]:
    """The body may be anything that `ingest` reads as reports, or a form with `raw` and `date`."""
    if (request.content_type or "").startswith("multipart/"):
        raise InputError("Send the file itself as the body, as curl's --data-binary does.")
    try:
        text = decode_text(read_body(request, MAX_POST_BYTES), _NAME, MAX_POST_BYTES)
        if text.startswith(("raw=", "date=")) and "raw" in (form := parse_qs(text)):
            text = json.dumps({"reports": form["raw"], "date": form.get("date", [None])[0]})
        dating = with_date(Dating(), date, "The query")
        reports = list(parse_reports(text, _NAME, dating, gazetteer(), MAX_REPORTS_PER_POST))
    except (TextTooLargeError, TooManyReportsError, TooManyRowsError) as error:
        raise TooLargeError(str(error)) from error
    if not reports:
        raise InputError("The body holds no reports.")
    if any(len(report.raw) > MAX_REPORT_CHARS for report in reports):
        raise TooLargeError(f"A report holds at most {MAX_REPORT_CHARS} characters.")
    return reports
