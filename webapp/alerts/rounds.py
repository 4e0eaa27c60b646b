"""The watch's round, which a worker starts every few seconds."""

from collections.abc import Collection
from datetime import timedelta

from django.db.models import Q, QuerySet
from django.utils import timezone

from webapp.alerts import board_news
from webapp.alerts.duties import on_duty
from webapp.alerts.models import Board, WatchedFlight
from webapp.rasters.changes import last_change
from webapp.scenes.models import Scene

# With no new input a flight still moves on, and its data still age.
REBRIEF_AFTER = timedelta(minutes=1)
# Briefing on an image that its own worker is still analysing would take that work from it.
ANALYSIS_WAIT = timedelta(seconds=15)


def is_needed() -> bool:
    """A board with no flights may still be owed word that a late feed is back."""
    return WatchedFlight.objects.filter(ended_at=None).exists() or Board.objects.exclude(latches={}).exists()


def due() -> QuerySet[WatchedFlight]:
    is_current = Q(change_token=last_change(), briefed_at__gt=timezone.now() - REBRIEF_AFTER)
    return WatchedFlight.objects.filter(ended_at=None).exclude(is_current).select_related("board")


def make_round(late_feeds: Collection[str] = ()) -> None:
    from webapp.alerts.watching import rebrief  # a worker with no flights need not load the briefing

    with on_duty("briefing") as is_mine:
        if not is_mine:
            return
        board_news.tell_of_gaps()
        fresh = Scene.objects.filter(published_at__gt=timezone.now() - ANALYSIS_WAIT, analysis__isnull=True)
        is_overdue = Q(briefed_at__lt=timezone.now() - 2 * REBRIEF_AFTER)
        rebrief(due().filter(is_overdue) if fresh.exists() else due())
        board_news.tell_of_state(late_feeds)
