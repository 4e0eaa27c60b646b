from datetime import UTC, datetime, timedelta

from django.conf import settings

HOUR = timedelta(hours=1)
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def floor(time: datetime, period: timedelta) -> datetime:
    return time - (time - EPOCH) % period


def starts(first: datetime, last: datetime, period: timedelta) -> list[datetime]:
    """The start of every whole period that the span touches, oldest first."""
    origin = floor(first, period)
    return [origin + index * period for index in range((last - origin) // period + 1)]


def between_images() -> timedelta | None:
    """None where every scan is taken."""
    return timedelta(minutes=settings.IMAGE_EVERY_MINUTES) or None
