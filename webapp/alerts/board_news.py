"""Messages about a whole board, so that silence never means both "fine" and "broken"."""

import uuid
from collections import Counter
from collections.abc import Collection
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Max, Min, Q
from django.utils import timezone

from webapp.alerts import latches
from webapp.alerts.latches import Concern
from webapp.alerts.messages import HELD, queue_alert
from webapp.alerts.models import Alert, AlertKind, Board, WatchedFlight

# A briefing older than this is stale.
STALE_AFTER = timedelta(minutes=5)
# A board whose flights all leave later than this gets no routine message.
SOON = timedelta(hours=6)


def tell_of_gaps() -> None:
    """Call before briefing: it says for how long nobody was watching."""
    now = timezone.now()
    boards = WatchedFlight.objects.filter(ended_at=None).values_list("board").annotate(last=Min("briefed_at"))
    for board_id, last in boards.filter(last__lt=now - STALE_AFTER):
        alert_id = uuid.uuid5(uuid.NAMESPACE_URL, f"{settings.PUBLIC_URL} gap {board_id} {last}")
        if not Alert.objects.filter(pk=alert_id).exists():
            board = Board.objects.get(pk=board_id)
            body = (
                f"Flights went unbriefed from {last:%d %b %H:%M}Z to {now:%d %b %H:%M}Z. The watch is back."
            )
            queue_alert(board, AlertKind.DATA, f"{board.name}: the watch was interrupted", body, id=alert_id)


def tell_of_state(late_feeds: Collection[str]) -> None:
    soon = WatchedFlight.objects.filter(ended_at=None, departure__lte=timezone.now() + SOON)
    watching = Board.objects.filter(Q(pk__in=soon.values("board")) | ~Q(latches={}))
    for board_id in list(watching.values_list("pk", flat=True)):
        with transaction.atomic():
            board = Board.objects.select_for_update().get(pk=board_id)
            _tell_of_feeds(board, late_feeds)
            if since := soon.filter(board=board).aggregate(first=Min("created_at"))["first"]:
                last = board.alerts.exclude(kind=AlertKind.TEST).aggregate(last=Max("time"))["last"]
                quiet = timedelta(minutes=settings.ALERT_QUIET_MINUTES)
                if quiet and timezone.now() - max(since, last or since) >= quiet:
                    _tell_of_flights(board)


def _tell_of_feeds(board: Board, late_feeds: Collection[str]) -> None:
    late = {name: Concern("late", name) for name in late_feeds}
    after, raised, cleared = latches.step(board.latches, late, timezone.now())
    if raised:
        body = f"These feeds are late: {', '.join(raised)}. Briefings lack what they would have brought."
        queue_alert(board, AlertKind.DATA, f"{board.name}: data are not arriving", body)
    if cleared:
        body = f"These feeds have been on time {HELD}: {', '.join(cleared)}."
        queue_alert(board, AlertKind.STATUS, f"{board.name}: data are arriving again", body)
    if after != board.latches:
        board.latches = after
        board.save(update_fields=["latches"])


def _tell_of_flights(board: Board) -> None:
    count = Counter(board.flights.filter(ended_at=None).values_list("status", flat=True))
    body = (
        f"Over their limit: {count['over']}. Unknown: {count['unknown']}. Within: {count['within']}.\n"
        + f"Late feeds: {', '.join(board.latches)}.\n" * bool(board.latches)
        + f"While flights are due, a message comes at least every {settings.ALERT_QUIET_MINUTES:g} min. "
        "If none does, the watch is broken."
    )
    queue_alert(board, AlertKind.STATUS, f"{board.name}: still watching", body)
