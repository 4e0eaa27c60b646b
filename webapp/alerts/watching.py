"""Briefing the watched flights again, and noting what has changed."""

import logging
from collections.abc import Iterable, Mapping
from datetime import datetime
from itertools import groupby
from typing import Any

from django.db import transaction
from django.utils import timezone

from processing.errors import InputError
from webapp.alerts import latches, messages
from webapp.alerts.concerns import (
    FAILED,
    ICE_CONCERNS,
    STALE_IMAGE,
    Briefing,
    concerns_of,
    status_of,
    unknown_minutes,
    worst_of,
)
from webapp.alerts.flights import briefable, clock_of
from webapp.alerts.image_age import stale_image
from webapp.alerts.latches import Concern
from webapp.alerts.models import FlightChange, WatchedFlight
from webapp.briefing.flight.briefing import brief_flight
from webapp.briefing.flight.weather import FlightWeather
from webapp.rasters.changes import last_change

logger = logging.getLogger(__name__)

# Flights that leave within one such period share their weather.
PERIOD_S = 3 * 3600
_KEPT = ("verdict", "warnings", "distance_nm", "minutes_in_ice", "sources")
_WRITTEN = ("status", "briefing", "briefed_at", "change_token", "least_unknown_minutes", "latches", "arrival")


def rebrief(flights: Iterable[WatchedFlight]) -> None:
    """The soonest first. One that fails is reported, and holds up no other."""
    token = last_change()  # first, so that whatever comes meanwhile is briefed in the next round
    soonest = sorted(flights, key=lambda flight: flight.departure)
    for _, period in groupby(soonest, lambda flight: flight.departure.timestamp() // PERIOD_S):
        group = list(period)
        weather = FlightWeather(group[0].departure, max(flight.arrival for flight in group))
        for flight in group:
            flight.change_token = token
            _watch(flight, weather)


def _watch(flight: WatchedFlight, weather: FlightWeather) -> None:
    now = clock_of(flight.is_replay)
    try:
        briefing = brief_flight(briefable(flight), weather, after=now)
        concerns = concerns_of(flight, briefing, stale_image(briefing, weather.outlook, now), now)
        flight.arrival = datetime.fromisoformat(briefing["arrival"])
    except Exception as error:
        is_foreseen = isinstance(error, InputError)
        logger.error("Flight %s cannot be briefed: %s", flight.pk, error, exc_info=not is_foreseen)
        cause = str(error).rstrip(".") if is_foreseen else "the server failed, and its log has the cause"
        briefing, concerns = None, {FAILED: Concern("cannot be briefed", f"It cannot be briefed: {cause}")}
    if now >= flight.arrival:
        _unchanged(flight).update(ended_at=timezone.now(), revision=flight.revision + 1)
    else:
        _note(flight, briefing, concerns)


def _note(flight: WatchedFlight, briefing: Briefing | None, concerns: Mapping[str, Concern]) -> None:
    now, status = timezone.now(), status_of(concerns, briefing)
    is_first, has_turned = flight.briefing is None, status != flight.status
    # A briefing that failed says nothing of what has gone.
    told = {} if briefing else {name: Concern("", "", 0) for name in flight.latches}
    flight.latches, raised, cleared = latches.step(flight.latches, {**told, **concerns}, now)
    flight.status, flight.briefed_at = status, now
    flight.briefing = _kept(briefing, concerns) if briefing else _failure(concerns[FAILED])
    if briefing:
        least, minutes = flight.least_unknown_minutes, unknown_minutes(briefing)
        flight.least_unknown_minutes = minutes if least is None else min(least, minutes)
    is_holding = any(name in flight.latches for name in ICE_CONCERNS)
    news = messages.news_of({name: concerns[name] for name in raised}, cleared, status, is_holding)

    with transaction.atomic():
        written = {name: getattr(flight, name) for name in _WRITTEN}
        if not _unchanged(flight).update(revision=flight.revision + 1, **written):
            return  # another worker came first, or the flight was edited
        if news:
            messages.alert_about(flight, *news)
        if news or has_turned or is_first:
            FlightChange.objects.create(
                flight=flight,
                time=now,
                status=status,
                words=news[2] if news else f"{messages.STANDING[status]} {flight.briefing['summary']}",
                briefing=flight.briefing | {"plan": messages.briefing_link(flight), "limit": flight.limit},
                is_open=bool(news) or not is_first,
            )


def _unchanged(flight: WatchedFlight) -> Any:
    return WatchedFlight.objects.filter(pk=flight.pk, revision=flight.revision, ended_at=None)


def _kept(briefing: Briefing, concerns: Mapping[str, Concern]) -> dict[str, Any]:
    """`WatchBriefingSerializer` describes it."""
    strip = []
    for condition, same in groupby(briefing["profile"], lambda leg: leg["condition"]):
        legs = list(same)
        strip.append({"start_nm": legs[0]["start_nm"], "end_nm": legs[-1]["end_nm"], "condition": condition})
    return {name: briefing[name] for name in _KEPT} | {
        "summary": _summary(briefing, concerns),
        "minutes_unknown": unknown_minutes(briefing),
        "worst": worst_of(briefing).name.lower(),
        "concerns": list(dict.fromkeys(f"{concern.words}." for concern in concerns.values())),
        "strip": strip,
        "reports": [
            {"distance_nm": each["distance_nm"], "condition": each["severity_on_path"], "raw": each["raw"]}
            for each in briefing["reports"]
            if each["severity_on_path"]
        ],
        "inputs": briefing["inputs"],
    }


def _summary(briefing: Briefing, concerns: Mapping[str, Concern]) -> str:
    """With the doubt that the briefing's own sentence leaves out."""
    sentences = [briefing["summary"]]
    if STALE_IMAGE in concerns:
        sentences.insert(0, f"{concerns[STALE_IMAGE].words}.")
    return " ".join(sentences)


def _failure(concern: Concern) -> dict[str, Any]:
    return {
        **dict.fromkeys(("distance_nm", "minutes_in_ice", "minutes_unknown", "inputs")),
        **{name: [] for name in ("warnings", "sources", "strip", "reports")},
        "verdict": "incomplete",
        "summary": f"Icing is unknown. {concern.words}.",
        "worst": "unknown",
        "concerns": [f"{concern.words}."],
    }
