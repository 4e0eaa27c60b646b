"""Reports are matched and paired before the inputs that they are scored on go."""

import logging
from datetime import datetime, timedelta

from django.db import DatabaseError

from processing.outlook.sources.satellite import MAX_LEAD_S
from webapp.reports.models import Observation
from webapp.verification.matching import current_rules, match_owed
from webapp.verification.models import PairedReport
from webapp.verification.pairing import pair_owed

logger = logging.getLogger(__name__)

# A worker's share, so that a large import does not let the disk fill.
MAX_BATCHES, MAX_PAIRING_S = 40, 120


def score_owed() -> None:
    match_owed()
    pair_owed()


def score_some() -> None:
    """A full disk may be why it fails, so pruning must go on."""
    try:
        match_owed(MAX_BATCHES)
        pair_owed(MAX_PAIRING_S)
    except (DatabaseError, OSError) as error:
        logger.error("Reports could not be scored before pruning: %s", error)


def is_owed(start: datetime, end: datetime) -> bool:
    """Whether a report that inputs of this period may serve has yet to be matched or paired."""
    window = current_rules().widest_window
    period = start - window, end + max(window, timedelta(seconds=MAX_LEAD_S))
    return (
        Observation.objects.filter(match_ticket__isnull=False, listed_time__range=period).exists()
        or PairedReport.objects.filter(ticket__isnull=False, time__range=period).exists()
    )
