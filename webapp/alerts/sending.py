"""Delivering alerts. A worker claims a row by one update, and holds it on a lease while it sends.

A row is marked only after its destination has taken it. So a worker that dies in between causes a
repeat, with the same id, and never a loss.
"""

import logging
import secrets
import time
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from datetime import timedelta

from django.conf import settings
from django.db import connection
from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils import timezone

from webapp.alerts.duties import on_duty
from webapp.alerts.models import Delivery, DeliveryState
from webapp.leases import lease_end, renewing

logger = logging.getLogger(__name__)

LONGEST_BACK_OFF_S = 120
GIVE_UP_AFTER = timedelta(hours=24)
DESTINATIONS_AT_ONCE = 16
LOOK_EVERY_S, LONGEST_DUTY_S = 1, 600
# The library's own words may name the address, which is the operator's secret.
NOT_TAKEN = "The destination did not answer, or refused the message. The server's log has the cause."


def due() -> QuerySet[Delivery]:
    """A flight's alerts go in order, so that an old all-clear never follows a newer warning."""
    waiting = Delivery.objects.filter(state=DeliveryState.WAITING, destination__isnull=False)
    earlier = waiting.filter(
        destination=OuterRef("destination"), alert__flight=OuterRef("alert__flight"), pk__lt=OuterRef("pk")
    )
    return waiting.filter(due_at__lte=timezone.now()).exclude(Exists(earlier)).order_by("pk")


def send_due() -> None:
    """Each destination in a thread of its own, so that one which hangs holds up no other."""
    if not due().exists():
        return
    with on_duty("sending") as is_mine, ThreadPoolExecutor(DESTINATIONS_AT_ONCE) as pool:
        busy: dict[int, Future[None]] = {}
        until = time.monotonic() + LONGEST_DUTY_S
        while is_mine and time.monotonic() < until:
            for owed in set(due().values_list("destination", flat=True)) - busy.keys():
                busy[owed] = pool.submit(_send_in_thread, owed)
            if not busy:
                return
            done, _ = wait(busy.values(), LOOK_EVERY_S, FIRST_COMPLETED)
            for each in done:
                each.result()
            busy = {owed: each for owed, each in busy.items() if each not in done}


def _send_in_thread(destination_id: int) -> None:
    try:
        send_to(destination_id)
    finally:
        connection.close()


def send_to(destination_id: int) -> None:
    """Until all is sent, or one fails."""
    while (delivery := claim(destination_id)) and _deliver(delivery):
        pass


def claim(destination_id: int) -> Delivery | None:
    while candidate := due().filter(destination=destination_id).values_list("pk", flat=True).first():
        token = secrets.token_hex(16)
        free = Delivery.objects.filter(pk=candidate, state=DeliveryState.WAITING, due_at__lte=timezone.now())
        if free.update(claim=token, due_at=lease_end(), attempts=F("attempts") + 1):
            return Delivery.objects.select_related("alert", "destination").get(pk=candidate)
    return None


def _deliver(delivery: Delivery) -> bool:
    from webapp.alerts.transport import notify  # Apprise takes a second to load

    held = Delivery.objects.filter(pk=delivery.pk, claim=delivery.claim)
    with renewing(str(delivery.alert_id), lambda: held.update(due_at=lease_end())):
        try:
            is_sent = delivery.destination is not None and notify(delivery.destination.url, delivery.alert)
        except Exception:
            logger.exception("Alert %s: sending failed", delivery.alert_id)
            is_sent = False
    now = timezone.now()
    if is_sent:
        held.update(state=DeliveryState.SENT, claim="", error="", sent_at=now)
        return True
    logger.warning("Alert %s did not reach %s", delivery.alert_id, delivery.destination_name)
    wait_s = min(settings.JOB_RETRY_SECONDS * 2 ** min(delivery.attempts - 1, 20), LONGEST_BACK_OFF_S)
    state = DeliveryState.FAILED if now - delivery.alert.time > GIVE_UP_AFTER else DeliveryState.WAITING
    held.update(state=state, claim="", error=NOT_TAKEN, due_at=now + timedelta(seconds=wait_s))
    return False
