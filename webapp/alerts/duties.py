"""Briefing and sending each take one worker at most, so that the rest are left to fetch images."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager

from django.utils import timezone

from webapp.alerts.models import Duty
from webapp.leases import lease_end, renewing


@contextmanager
def on_duty(name: str) -> Iterator[bool]:
    """False if another worker has it."""
    Duty.objects.get_or_create(name=name)
    claim = secrets.token_hex(16)
    if not Duty.objects.filter(name=name, free_at__lte=timezone.now()).update(
        claim=claim, free_at=lease_end()
    ):
        yield False
        return
    held = Duty.objects.filter(name=name, claim=claim)
    try:
        with renewing(name, lambda: held.update(free_at=lease_end())):
            yield True
    finally:
        held.update(claim="", free_at=timezone.now())
