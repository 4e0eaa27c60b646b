"""Times as they are written in addresses and queries. Commands read them without loading the API."""

from datetime import UTC, datetime

from processing.errors import InputError

EARLIEST_YEAR = 1900
LATEST_YEAR = 2200


def parse_time(text: str) -> datetime:
    """Read ISO 8601, with or without colons. A time with no zone is UTC."""
    spelled = text.strip().upper()
    if "T" in spelled:
        spelled = spelled.replace(" ", "+")  # an unescaped plus sign arrives as a space
    try:
        time = datetime.fromisoformat(spelled)
    except ValueError:
        raise InputError(f"{text[:40]!r} is not a time such as 2019-10-27T2000Z.") from None
    if not EARLIEST_YEAR <= time.year <= LATEST_YEAR:
        raise InputError(f"The year must be from {EARLIEST_YEAR} to {LATEST_YEAR}.")
    return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
