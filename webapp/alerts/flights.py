"""Putting flights on a board, changing them, and taking them off."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from processing.errors import InputError
from webapp.alerts.models import Board, FlightChange, WatchedFlight, WatchStatus
from webapp.api.errors import NotFoundError
from webapp.briefing.flight.asking import flight_of
from webapp.briefing.flight.briefing import Flight
from webapp.outlook.finding import present

MAX_AHEAD = timedelta(days=7)
PLAN_FIELDS = ("name", "path", "aircraft", "altitude_ft", "speed_kt", "departure", "limit")


class LandedError(InputError):
    """The flight is over, so there is nothing to watch."""


def clock_of(is_replay: bool) -> datetime:
    return present() if is_replay else timezone.now()


def briefable(flight: WatchedFlight) -> Flight:
    return flight_of(plan_of(flight))


def plan_of(flight: WatchedFlight) -> dict[str, Any]:
    return {name: getattr(flight, name) for name in PLAN_FIELDS}


def checked(plan: Mapping[str, Any]) -> dict[str, Any]:
    """A flight's columns, from a plan that `WatchPlanSerializer` has passed."""
    flight, now = flight_of(plan), timezone.now()
    when = f"{flight.departure:%d %b %Y %H:%M}Z"
    if flight.departure > now + MAX_AHEAD:
        raise InputError(f"departure: {when} is more than {MAX_AHEAD.days} days ahead.")
    is_replay = flight.latest_arrival <= now and not settings.LIVE
    if flight.latest_arrival <= clock_of(is_replay):
        raise LandedError(f"departure: a flight that left at {when} has landed.")
    return {
        **{name: plan[name] for name in ("name", "path", "limit")},
        "speed_kt": plan.get("speed_kt"),
        "aircraft": flight.aircraft.name,
        "altitude_ft": flight.altitude_ft,
        "departure": flight.departure,
        "arrival": flight.latest_arrival,
        "is_replay": is_replay,
    }


@transaction.atomic
def put(board: Board, columns: Mapping[str, Any], account: str) -> tuple[WatchedFlight, str]:
    """A flight is known by its name and departure. Says if it was `added`, `updated` or `unchanged`."""
    active = _locked(board)
    if known := active.filter(name=columns["name"], departure=columns["departure"]).first():
        return known, "updated" if change(known, columns, account) else "unchanged"
    landed = board.flights.filter(name=columns["name"], departure=columns["departure"], removed_by="")
    if landed.filter(path=columns["path"]).exists():
        raise LandedError(f"departure: the flight that left at {columns['departure']:%H:%M}Z has landed.")
    if active.count() >= settings.FLIGHTS_PER_BOARD:
        raise InputError(f"A board watches at most {settings.FLIGHTS_PER_BOARD} flights at a time.")
    return board.flights.create(created_at=timezone.now(), **columns), "added"


@transaction.atomic
def change(flight: WatchedFlight, columns: Mapping[str, Any], account: str) -> bool:
    """The old briefing is dropped, as it is of another flight. What has been told still holds."""
    changed = [name for name in PLAN_FIELDS if columns[name] != getattr(flight, name)]
    if not changed:
        return False
    active = _locked(flight.board)
    if active.filter(name=columns["name"], departure=columns["departure"]).exclude(pk=flight.pk).exists():
        raise InputError("The board already has a flight with that name and departure.")
    unbriefed = {"briefing": None, "briefed_at": None, "least_unknown_minutes": None}
    row = active.filter(pk=flight.pk)
    if not row.update(revision=F("revision") + 1, status=WatchStatus.UNKNOWN, **unbriefed, **columns):
        raise NotFoundError("That flight has left the board.")
    words = f"{account} changed its {', '.join(name.partition('_')[0] for name in changed)}."
    FlightChange.objects.create(
        flight=flight, time=timezone.now(), status=WatchStatus.UNKNOWN, words=words, is_open=False
    )
    flight.refresh_from_db()
    return True


def remove(flight: WatchedFlight, account: str) -> None:
    """Its record stays."""
    row = WatchedFlight.objects.filter(pk=flight.pk, ended_at=None)
    row.update(ended_at=timezone.now(), removed_by=account, revision=F("revision") + 1)


def acknowledge(flight: WatchedFlight, through: int, account: str) -> None:
    """Only up to the change that was seen, so that one which came meanwhile stays open."""
    seen = flight.changes.filter(is_open=True, pk__lte=through)
    seen.update(is_open=False, acknowledged_at=timezone.now(), acknowledged_by=account)


def _locked(board: Board) -> Any:
    """Its active flights, which no other writer can add to until the transaction ends."""
    Board.objects.select_for_update().get(pk=board.pk)
    return board.flights.filter(ended_at=None)
