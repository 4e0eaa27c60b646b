"""Every kind of input but imagery: how it is recognised, and which app takes it."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from processing.navigation.nasr import is_nasr
from webapp.advisories import intake as advisories
from webapp.ancillary import intake as ancillary
from webapp.guidance import intake as guidance
from webapp.ingest import navigation
from webapp.metars import intake as metars
from webapp.reports import intake as reports


def intake_for(path: Path) -> Callable[[Path, date | None], str] | None:
    """The function that stores this file, and says in a line what came of it."""
    return next((intake for recognises, intake in _KINDS if recognises(path)), None)


def _ingest_metars(path: Path, day: date | None) -> str:
    """A FIS-B capture or a saved briefing holds pilot reports as well."""
    return "; ".join(filter(None, [metars.ingest(path, day), reports.ingest_among_others(path, day)]))


# Guidance comes first, as any GRIB file passes for a weather model.
# Reports come last, as they take free text.
_KINDS = (
    (guidance.recognises, guidance.ingest),
    (ancillary.recognises, ancillary.ingest),
    (advisories.recognises, advisories.ingest),
    (metars.recognises, _ingest_metars),
    (is_nasr, navigation.ingest),
    (reports.recognises, reports.ingest),
)
