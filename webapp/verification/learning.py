"""Fits the outlook to this installation's own pairs, and adopts the fit if later days bear it out."""

import logging
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
from django.conf import settings
from django.db.models import Max, QuerySet
from django.utils import timezone

from processing.core.arrays import Booleans, Floats, Integers
from processing.outlook.calibration import Calibration
from processing.outlook.contract import Points
from processing.outlook.evidence import EVIDENCE_ROWS, KeptEvidence
from processing.outlook.fitting import LeadFit, fit_lead, unfitted
from processing.outlook.outlook import on_lattice
from processing.verification.adoption import judge
from processing.verification.chances import CERTAIN
from processing.verification.resampling import DAY_S
from processing.version import __version__
from webapp.outlook import fits
from webapp.outlook.models import Fit
from webapp.verification import pair_layout as layout
from webapp.verification.models import PairedReport
from webapp.verification.pair_points import CUTOFFS_S

logger = logging.getLogger(__name__)

LEARN_EVERY, LONGEST_HISTORY, MAX_REPORTS = timedelta(days=1), timedelta(days=180), 60_000
# The latest days are held out: this share of them, and no fewer than the least.
TEST_SHARE, MIN_TEST_DAYS, MIN_TRAIN_DAYS = 0.3, 7, 14
# Answered reports with ice, and as many without: to fit a lead, and to test a fit.
MIN_TO_TRAIN, MIN_TO_TEST = 100, 40


class TooFewReportsError(Exception):
    """Nothing can be learnt yet. The message says what is lacking."""


@dataclass(frozen=True, eq=False)
class _History:
    time_s: Floats
    places: Floats  # [latitude, longitude, altitude][report]
    observed: Booleans
    evidence: Floats  # [lead, row, report]

    def take(self, wanted: Booleans) -> "_History":
        return _History(
            self.time_s[wanted], self.places[:, wanted], self.observed[wanted], self.evidence[..., wanted]
        )

    def at(self, lead: int) -> tuple[KeptEvidence, Points]:
        lat, lon, altitude_ft = self.places
        points = Points(lat, lon, self.time_s, self.time_s - CUTOFFS_S[lead], altitude_ft[None])
        return KeptEvidence(self.evidence[lead]), on_lattice(points)

    def chances(self, calibration: Calibration | None) -> Integers:
        """[lead, report]"""
        codes = []
        for evidence, points in map(self.at, range(len(layout.LEADS_MIN))):
            answers = evidence.outlook(points, calibration).combined(evidence.estimates(points), points)
            codes.append(layout.chance_codes(answers.chance, answers.status))
        return np.vstack(codes)

    def has_enough(self, is_answered: Booleans, least: int) -> bool:
        return bool(min((is_answered & self.observed).sum(), (is_answered & ~self.observed).sum()) >= least)

    def period(self) -> list[datetime]:
        return [datetime.fromtimestamp(time_s, UTC) for time_s in (self.time_s.min(), self.time_s.max())]


def _trainable() -> QuerySet[PairedReport]:
    rows = PairedReport.objects.filter(is_scored=True)
    return rows if settings.LEARN_FROM_POSTED else rows.filter(observation__posted=False, near_post=False)


def learn_if_due() -> None:
    """Once a day, if there are new pairs."""
    last = Fit.objects.aggregate(time=Max("made_at"))["time"]
    if last and (timezone.now() - last < LEARN_EVERY or not _trainable().filter(made_at__gt=last).exists()):
        return
    try:
        fit = learn()
    except TooFewReportsError as error:
        logger.debug("%s", error)
    else:
        logger.info("%s: %s. %s", fit, "adopted" if fit.is_adopted else "not adopted", fit.reason)


def learn() -> Fit:
    current = fits.in_use()
    train, test = _split(_history(), current)
    is_answered = train.chances(None) <= CERTAIN
    has_enough = [train.has_enough(answered, MIN_TO_TRAIN) for answered in is_answered]
    before = test.chances(current.calibration() if current else None)
    is_tested = before <= CERTAIN
    if not any(has_enough) or not test.has_enough(np.asarray(is_tested.any(axis=0)), MIN_TO_TEST):
        raise TooFewReportsError(
            f"Too few reports to learn from. That takes {MIN_TO_TRAIN} answered reports of ice and as many "
            f"of none, and {MIN_TO_TEST} of each on later days."
        )
    leads: list[LeadFit] = [
        fit_lead(*train.take(answered).at(lead), train.observed[answered]) if enough else unfitted()
        for lead, (answered, enough) in enumerate(zip(is_answered, has_enough, strict=True))
    ]
    parameters = {
        "leads_min": list(layout.LEADS_MIN),
        "satellite_trust": [lead.satellite_trust for lead in leads],
        "no_ice_report_trust": [lead.no_ice_report_trust for lead in leads],
        "curves": [lead.curve for lead in leads],
    }
    fit = Fit(version=__version__, parameters=parameters)
    after, report = test.chances(fit.calibration()), np.nonzero(is_tested)[1]
    judgement = judge(test.time_s[report], test.observed[report], after[is_tested], before[is_tested])
    (fit.train_start, fit.train_end), (fit.test_start, fit.test_end) = train.period(), test.period()
    fit.train_reports, fit.test_reports = int(is_answered.any(axis=0).sum()), int(is_tested.any(axis=0).sum())
    fit.scores, fit.reason, fit.is_adopted = judgement.scores, judgement.reason, judgement.is_better
    if fit.is_adopted and fits.is_pinned():
        fit.is_adopted, fit.reason = False, f"{fit.reason} But the operator's choice is pinned."
    fit.save()
    if fit.is_adopted:
        fits.use(fit)
    return fit


def _history() -> _History:
    rows = _trainable().order_by("-time", "pk")
    if newest := rows.values_list("time", flat=True).first():
        rows = rows.filter(time__gte=newest - LONGEST_HISTORY)
    columns = ("time_s", "lat", "lon", "altitude_ft", "found_ice", "evidence")
    plain, evidence = [], []
    for *values, packed in rows.values_list(*columns)[:MAX_REPORTS].iterator():
        plain.append(values)
        evidence.append(KeptEvidence.unpacked(packed).values[:, :: layout.PLACES_A_LEAD].copy())
    table = np.array(plain, float).reshape(-1, len(columns) - 1).T
    by_report = np.array(evidence, np.float32).reshape(-1, EVIDENCE_ROWS, len(layout.LEADS_MIN))
    return _History(table[0], table[1:4], table[4] > 0, np.ascontiguousarray(by_report.T))


def _split(history: _History, current: Fit | None) -> tuple[_History, _History]:
    """Earlier days to train on, and later ones that the fit in use was not trained on either."""
    day = history.time_s // DAY_S
    days = np.unique(day)
    held_out = days[-max(round(TEST_SHARE * len(days)), MIN_TEST_DAYS) :]
    if current:
        seen = current.train_start.timestamp() // DAY_S, current.train_end.timestamp() // DAY_S
        held_out = held_out[(held_out < seen[0]) | (held_out > seen[1])]
    if len(held_out) < MIN_TEST_DAYS or (days < held_out[0]).sum() < MIN_TRAIN_DAYS:
        raise TooFewReportsError(
            f"Too few days to learn from: {len(days)}. That takes {MIN_TRAIN_DAYS} to train on, "
            f"and {MIN_TEST_DAYS} later ones to test on."
        )
    return history.take(day < held_out[0]), history.take(np.isin(day, held_out))
