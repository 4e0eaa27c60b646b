"""The words of alerts, and their rows."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from processing.textfiles import format_time
from webapp.alerts import concerns
from webapp.alerts.latches import HOLD, Concern
from webapp.alerts.models import (
    Alert,
    AlertKind,
    Board,
    Delivery,
    Destination,
    IcingLimit,
    WatchedFlight,
    WatchStatus,
)

HELD = f"for {HOLD.seconds // 60} min"
_CLEARED = {
    concerns.LIMIT: f"No ice over its limit has been found on what is left of it {HELD}",
    concerns.LARGE_DROPS: f"No large drops have been found on what is left of it {HELD}",
    concerns.UNKNOWN: f"What is left of it has been known all the way {HELD}",
    concerns.STALE_IMAGE: f"It has rested on no stale image {HELD}",
    concerns.FAILED: f"It has been briefed again {HELD}",
}
STANDING = {
    WatchStatus.OVER: "It is over its limit.",
    WatchStatus.UNKNOWN: "It is not known to be within its limit.",
    WatchStatus.WITHIN: "It is within its limit.",
}


def board_link() -> str:
    return f"{settings.PUBLIC_URL}/dispatch/"


def briefing_link(flight: WatchedFlight) -> str:
    """The map's address for it, from the site's root."""
    query = {
        "route": flight.path,
        "altitude_ft": round(flight.altitude_ft),
        "time": format_time(flight.departure),
        "aircraft": flight.aircraft,
        "speed_kt": flight.speed_kt and round(flight.speed_kt),
    }
    return "/?" + urlencode({name: value for name, value in query.items() if value is not None}, safe=",:")


def news_of(
    raised: Mapping[str, Concern], cleared: Sequence[str], status: WatchStatus, is_holding: bool
) -> tuple[AlertKind, str, str] | None:
    """The kind, headline and words of one briefing's alert. `is_holding` if other ice has yet to clear."""
    eased = [_CLEARED[name] for name in cleared if name in _CLEARED]
    lines = dict.fromkeys([*(concern.words for concern in raised.values()), *eased])
    words = "\n".join(f"{line}." for line in lines)
    if raised:
        is_data = all(name in concerns.DATA_CONCERNS for name in raised)
        headline = ", ".join(dict.fromkeys(concern.headline for concern in raised.values()))
        return AlertKind.DATA if is_data else AlertKind.WARNING, headline, words
    if not eased:
        return None
    if status == WatchStatus.WITHIN and not is_holding:
        return AlertKind.CLEAR, "all clear, within its limit", words
    return AlertKind.STATUS, "changed, but not clear", words


def alert_about(flight: WatchedFlight, kind: AlertKind, headline: str, words: str) -> None:
    body = [
        words,
        "",
        f"{flight.name}: {flight.path[:200]} at {flight.altitude_ft:,.0f} ft, "
        f"leaving {flight.departure:%d %b %Y %H:%M}Z. Limit: {IcingLimit(flight.limit).label}.",
        f"{STANDING[WatchStatus(flight.status)]} {flight.briefing['summary']}",
        f"Briefing: {settings.PUBLIC_URL}{briefing_link(flight)}",
    ]
    queue_alert(flight.board, kind, f"{flight.name}: {headline}", "\n".join(body), flight=flight)


@transaction.atomic
def queue_alert(
    board: Board,
    kind: AlertKind,
    title: str,
    body: str,
    to: Iterable[Destination] | None = None,
    **fields: Any,
) -> Alert:
    """Call inside the transaction that notes the change, so that both happen or neither."""
    now = timezone.now()
    body = f"{body}\nBoard: {board_link()}"
    alert = Alert.objects.create(board=board, time=now, kind=kind, title=title, body=body, **fields)
    Delivery.objects.bulk_create(
        Delivery(alert=alert, destination=each, destination_name=each.name, due_at=now)
        for each in (board.destinations.all() if to is None else to)
    )
    return alert
