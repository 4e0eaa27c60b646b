"""Briefing and sending each take one worker at most, so that the rest are left to fetch images."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import Q
from django.utils import timezone

from webapp.alerts.models import Duty
from webapp.leases import lease_end, renewing


@contextmanager
def on_duty(name: str) -> Iterator[bool]:
    """False if another worker has it."""
    Duty.objects.get_or_create(name=name)
    claim = secrets.token_hex(16)
    free = Duty.objects.filter(Q(claim="") | Q(free_at__lte=timezone.now()), name=name)
    if not free.update(claim=claim, free_at=lease_end()):
        yield False
        return
    held = Duty.objects.filter(name=name, claim=claim)
    try:
        with renewing(name, lambda: held.update(free_at=lease_end())):
            yield True
    finally:
        held.update(claim="")
