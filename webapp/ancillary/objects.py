"""Naming and reading the stored objects of this app."""

import hashlib
import logging
from collections.abc import Callable
from typing import TypeVar

from processing.core.archives import ArchiveError
from processing.core.grid import Grid
from processing.nwp.fields import Station
from webapp import store

logger = logging.getLogger(__name__)

Decoded = TypeVar("Decoded")


def place_name(grid: Grid | Station) -> str:
    """A short name that is the same for the same grid on every machine."""
    parts = [f"{value:.6g}" if isinstance(value, float) else str(value) for value in vars(grid).values()]
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:12]


def read_or_skip(key: str, decode: Callable[[bytes], Decoded]) -> Decoded | None:
    """None if the object was pruned meanwhile or is unreadable: one bad object must not stop every scene."""
    try:
        return decode(store.get(key))
    except FileNotFoundError:
        return None
    except ArchiveError as error:
        logger.warning("%s is ignored: %s", key, error)
        return None
