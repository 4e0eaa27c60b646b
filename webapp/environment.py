"""Read settings from environment variables, and refuse a bad value by name."""

import math
import os
import re
import secrets
import tempfile
from collections.abc import Collection
from datetime import UTC, datetime
from pathlib import Path
from typing import TypeVar
from urllib.parse import quote

from django.core.exceptions import ImproperlyConfigured

from processing.core.region import NAMED_REGIONS, Region, parse_region
from processing.errors import InputError

Word = TypeVar("Word", bound=str)

TRUE_WORDS = ("1", "true", "yes", "on")
FALSE_WORDS = ("0", "false", "no", "off")


def refusal(name: str, expected: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(f"{name} is {os.environ.get(name, '')!r}, but must be {expected}")


def text(name: str, default: str = "") -> str:
    """The variable's value. An empty one counts as unset, as compose files leave them."""
    return os.environ.get(name, "").strip() or default


def flag(name: str, default: bool = False) -> bool:
    word = text(name, str(default)).lower()
    if word not in TRUE_WORDS + FALSE_WORDS:
        raise refusal(name, "true or false")
    return word in TRUE_WORDS


def number(name: str, default: float, minimum: float = 0, maximum: float = math.inf) -> float:
    try:
        value = float(text(name, str(default)))
    except ValueError:
        value = math.nan
    if not (math.isfinite(value) and minimum <= value <= maximum):
        limits = f"of at least {minimum:g}" if math.isinf(maximum) else f"from {minimum:g} to {maximum:.10g}"
        raise refusal(name, f"a number {limits}")
    return value


def number_or_off(name: str, minimum: float, maximum: float) -> float | None:
    """None when the variable is unset, or says ``off``."""
    if text(name, "off").lower() == "off":
        return None
    try:
        return number(name, minimum, minimum, maximum)
    except ImproperlyConfigured:
        raise refusal(name, f"off, or a number from {minimum:g} to {maximum:.10g}") from None


def count(name: str, default: int, minimum: int = 1) -> int:
    value = number(name, default, minimum)
    if not value.is_integer():
        raise refusal(name, "a whole number")
    return int(value)


def choice(name: str, default: Word, allowed: Collection[Word]) -> Word:
    for word in allowed:
        if word.lower() == text(name, default).lower():
            return word
    raise refusal(name, f"one of {', '.join(allowed)}")


def words(name: str, default: str = "") -> list[str]:
    return text(name, default).replace(",", " ").split()


def choices(name: str, default: str, allowed: Collection[str]) -> list[str]:
    """A list separated by commas. ``none`` is the empty list."""
    chosen = [word.lower() for word in words(name, default)]
    if chosen == ["none"]:
        return []
    if not set(chosen) <= set(allowed):
        raise refusal(name, f"none, or a list drawn from {', '.join(allowed)}")
    return list(dict.fromkeys(chosen))


def matching(name: str, default: str, pattern: str, expected: str) -> str:
    value = text(name, default)
    if not re.fullmatch(pattern, value):
        raise refusal(name, expected)
    return value


def region(name: str) -> Region | None:
    if text(name, "none").lower() == "none":
        return None
    try:
        return parse_region(text(name))
    except InputError as error:
        cause = f": {error}" if "," in text(name) else ""
        names = ", ".join(NAMED_REGIONS)
        raise refusal(name, f"a box such as -93,40.5,-75,49.5, or one of {names}{cause}") from None


def feed_address(name: str, default: str) -> str:
    """A web address with no closing slash, or "" when the variable says ``off``."""
    address = matching(name, default, r"off|https?://\S+", "an http(s) address, or off")
    return "" if address == "off" else address.rstrip("/")


def host_names(name: str) -> list[str]:
    """Django would take a web address here, and then refuse every request."""
    hosts = words(name)
    if not all(re.fullmatch(r"\*|[\w.-]+|\[[\da-fA-F:.]+\]", host) for host in hosts):
        raise refusal(name, "host names with no scheme or port, such as icing.example.org")
    return hosts


def broker_address(name: str, default: str) -> str:
    """Celery would take any other word for the name of a RabbitMQ host, and wait for it for ever."""
    address = text(name, default)
    if not re.match(r"(filesystem|memory|rediss?|redis\+socket|amqps?)://", address):
        # The value is not repeated, as it may hold a password.
        raise ImproperlyConfigured(f"{name} must be an address such as redis://host/0, or be left unset")
    return address


def key_pattern(name: str, default: str) -> str:
    """A model's bucket and key, with places for its cycle and forecast step."""
    expected = f"a bucket and key such as {default}"
    pattern = matching(name, default, r"[\w.-]+/.*\{cycle.*", expected)
    try:
        pattern.format(cycle=datetime.now(UTC), step=0)
    except (LookupError, ValueError, AttributeError):
        raise refusal(name, expected) from None
    return pattern


def folder(name: str, default: Path) -> Path:
    """An absolute path to a folder, which is created if it is missing."""
    path = Path(text(name, str(default))).expanduser().absolute()
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"{name}: {path} cannot be used as a folder: {error.strerror}") from None
    return path


def store_address(name: str, default: Path) -> str:
    """A file:// or s3:// address. The variable may also hold a plain path."""
    address = text(name, str(default))
    if "://" not in address:
        return Path(address).expanduser().absolute().as_uri()
    return matching(name, "", r"(s3://|file:///).+", "a folder, a file:/// address or an s3:// address")


def sqlite_url(path: Path) -> str:
    return f"sqlite:///{quote(str(path.absolute()))}"


def kept_secret(path: Path) -> str:
    """The secret in a file that only its owner can read, generated on first use."""
    try:
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                # A link fails if another process came first, so that all agree on one secret.
                os.link(draft.name, path)
    except FileExistsError:
        pass
    except OSError as error:
        raise ImproperlyConfigured(f"RIMECAST_HOME: cannot write {path}: {error.strerror}") from None
    return path.read_text().strip()
