"""Makes the pairs that are owed, each from what was known before its report was made, less the lead."""

import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np
from django.db import transaction
from django.utils import timezone

from processing.core.arrays import Integers
from processing.outlook.answers import SOURCE_NAMES, Answers
from processing.outlook.contract import Atmosphere, Points
from processing.outlook.evidence import KeptEvidence
from processing.outlook.sources import pirep
from processing.verification.chances import CERTAIN
from processing.verification.repeats import CORRECTION_S, ReportFamilies
from processing.version import __version__
from webapp.outlook.finding import outlook_for
from webapp.outlook.models import FitChange
from webapp.reports.models import Observation
from webapp.store import StoreError
from webapp.verification import pair_layout as layout
from webapp.verification.models import PairedReport
from webapp.verification.pair_advisories import advisory_codes
from webapp.verification.pair_clouds import note_clouds
from webapp.verification.pair_layout import PLACES_A_REPORT
from webapp.verification.pair_points import points_of
from webapp.verification.pair_queue import USABLE, request_for_late_inputs

logger = logging.getLogger(__name__)

REPORTS_A_BATCH, BATCH_SPAN = 400, timedelta(hours=6)
PROGRESS_EVERY_S = 5
# Reports are never pruned.
_PRUNED_SOURCES = [name for name in SOURCE_NAMES if name != "pirep"]
_MADE = ("version", "is_scored", "cloud", "fits", "chances", "air", "evidence", "near_post")


def pair_owed(max_s: float = np.inf, progress: Callable[[int], None] = lambda done: None) -> int:
    """Newest first, until none is owed or `max_s` have passed. Returns how many reports were paired."""
    request_for_late_inputs()
    owed, done, began_s = PairedReport.objects.exclude(ticket=None).order_by("-time"), 0, time.monotonic()
    while time.monotonic() - began_s < max_s and (newest := owed.values_list("time", flat=True).first()):
        batch = owed.filter(time__range=(newest - BATCH_SPAN, newest))[:REPORTS_A_BATCH]
        # First, so that an input stored from now on is seen to have come after these pairs.
        ids = list(batch.values_list("pk", flat=True))
        PairedReport.objects.filter(pk__in=ids).update(made_at=timezone.now())
        if rows := list(owed.filter(pk__in=ids)):
            _make(rows)
            _save(rows)
        progress(done := done + len(rows))
    return done


def pair_all(tell: Callable[[str], None]) -> None:
    """For a command, which may have no worker: all that is owed, with a line now and then."""
    told_s = time.monotonic()

    def progress(done: int) -> None:
        nonlocal told_s
        if time.monotonic() - told_s >= PROGRESS_EVERY_S:
            tell(f"{done:,} reports scored, {PairedReport.objects.exclude(ticket=None).count():,} to go")
            told_s = time.monotonic()

    pair_owed(progress=progress)


def _make(rows: Sequence[PairedReport]) -> None:
    """`rows` are newest first."""
    points = points_of(rows)
    outlook = outlook_for(rows[-1].time, rows[0].time, sources=_PRUNED_SOURCES)
    estimates = {}
    for name, source in outlook.sources.items():
        try:
            if estimate := source.estimate(points):
                estimates[name] = estimate
        except StoreError:
            raise
        except Exception:
            # A store that is down is tried again, but one damaged input must not hold up every report.
            logger.exception("Reports up to %s get no answer from %s", rows[0].time, name)
    atmosphere = outlook.atmosphere
    evidence = KeptEvidence.of(estimates, points, atmosphere.temperature_c(points) if atmosphere else None)
    _add_other_reports(evidence, rows, points, atmosphere)
    advisories = advisory_codes(points)
    for number, row in enumerate(rows):
        if row.evidence:
            _restore_pruned(row, evidence, advisories, _places(number))
    note_clouds(rows)

    codes, fit_numbers = _answer_codes(evidence, points)
    codes = np.concatenate([codes, advisories[:, None]], axis=1)
    # [report, lead, event, source, 1 + samples]
    codes = codes.reshape(*codes.shape[:2], len(rows), -1, layout.PLACES_A_LEAD).transpose(2, 3, 0, 1, 4)
    for number, row in enumerate(rows):
        places = _places(number)
        row.chances, row.air = codes[number, ..., 0].tobytes(), codes[number, ..., 1:].tobytes()
        row.evidence, row.version = evidence.packed(places), __version__
        used = fit_numbers[places][:: layout.PLACES_A_LEAD].tolist()
        row.fits = [fit or None for fit in used] if any(used) else None


def _places(number: int) -> slice:
    return slice(number * PLACES_A_REPORT, (number + 1) * PLACES_A_REPORT)


def _add_other_reports(
    evidence: KeptEvidence, rows: Sequence[PairedReport], points: Points, atmosphere: Atmosphere | None
) -> None:
    """The `pirep` source, which for each report leaves out that report's own kin. Marks the repeats."""
    period = (
        rows[-1].time - timedelta(seconds=max(pirep.MAX_AGE_S, CORRECTION_S)),
        rows[0].time + timedelta(seconds=CORRECTION_S),
    )
    stored = list(Observation.objects.filter(USABLE, listed_time__range=period).order_by("pk"))
    known = [pirep.KnownReport(each.to_report(), each.known_at.timestamp()) for each in stored]
    families = ReportFamilies([each.report for each in known], [each.posted for each in stored])
    position = {each.pk: number for number, each in enumerate(stored)}
    evidence.put("pirep", pirep.PilotReports(known, atmosphere).estimate(points), points, slice(None))
    for number, row in enumerate(rows):
        if row.pk not in position:  # it has changed, and will be enrolled again
            row.is_scored = False
            continue
        relatives = families.of(position[row.pk])
        row.is_scored = not relatives.is_repeat
        near = families.within(position[row.pk], pirep.MAX_AGE_S, pirep.REACH_KM + 5)
        others = [
            other for other in np.setdiff1d(near, relatives.kin) if known[other].known_at_s < row.time_s
        ]
        row.near_post = any(stored[other].posted for other in others)
        if any(known[kin].known_at_s < row.time_s for kin in relatives.kin):
            places = slice(_places(number).start, _places(number).stop, layout.PLACES_A_LEAD)
            own, source = points.take(places), pirep.PilotReports([known[one] for one in others], atmosphere)
            evidence.put("pirep", source.estimate(own), own, places)


def _restore_pruned(row: PairedReport, evidence: KeptEvidence, advisories: Integers, places: slice) -> None:
    """Pairs that are made again keep the word of inputs that are gone."""
    KeptEvidence(evidence.values[:, places]).restore(KeptEvidence.unpacked(row.evidence), _PRUNED_SOURCES)
    own, air = (layout.read_codes([codes], *layout.CHANCES_SHAPE, size)[0] for codes, size in (
        (row.chances, 1), (row.air, layout.AIR_SAMPLES)
    ))  # fmt: skip
    earlier = np.concatenate([own, air], axis=-1)[:, :, -1].transpose(1, 0, 2).reshape(len(layout.EVENTS), -1)
    advisories[:, places] = np.where(advisories[:, places] > CERTAIN, earlier, advisories[:, places])


def _answer_codes(evidence: KeptEvidence, points: Points) -> tuple[Integers, Integers]:
    """[event, source, place] for the outlook and each source alone; and each place's fit, or 0."""

    def codes_of(answers: Answers) -> Integers:
        return layout.chance_codes(np.vstack([answers.chance, answers.moderate_chance]), answers.status)

    outlook, estimates = evidence.outlook(points), evidence.estimates(points)
    together, fit_numbers = codes_of(outlook.combined(estimates, points)), np.zeros(len(points.lat), int)
    changes = list(FitChange.objects.select_related("fit").order_by("time", "pk"))
    seen = np.searchsorted([change.time.timestamp() for change in changes], points.known_at_s, side="right")
    for count in np.unique(seen[seen > 0]):
        if fit := changes[count - 1].fit:
            fitted = replace(outlook, calibration=fit.calibration()).combined(estimates, points)
            together, fit_numbers[seen == count] = np.where(seen == count, codes_of(fitted), together), fit.pk
    alone = (
        outlook.combined({name: estimates[name]} if name in estimates else {}, points, alone=True)
        for name in SOURCE_NAMES
    )
    return np.stack([together, *map(codes_of, alone)], axis=1), fit_numbers


@transaction.atomic
def _save(rows: Sequence[PairedReport]) -> None:
    """A report that has a newer ticket is left for the next round."""
    for row in sorted(rows, key=lambda row: row.pk):
        made = {name: getattr(row, name) for name in _MADE}
        PairedReport.objects.filter(pk=row.pk, ticket=row.ticket).update(**made, ticket=None)
