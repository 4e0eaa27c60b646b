"""A cache bounded in bytes, which threads may share."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar
from weakref import WeakSet

from cachetools import LRUCache

Value = TypeVar("Value")

# What the key, the Python objects and the cache's own tables take for each entry.
ENTRY_OVERHEAD_BYTES = 600


class ByteCache(Generic[Value]):
    """Drops the least recently used values. Two threads that miss at once both compute."""

    def __init__(self, limit_bytes: int, size_of: Callable[[Value], int]) -> None:
        self._values: LRUCache[Hashable, Value] = LRUCache(
            limit_bytes, lambda value: size_of(value) + ENTRY_OVERHEAD_BYTES
        )
        self._lock = threading.Lock()
        _caches.add(self)

    @property
    def size_bytes(self) -> int:
        return int(self._values.currsize)

    def clear(self) -> None:
        with self._lock:
            self._values.clear()

    def get_many(self, keys: list[Hashable]) -> list[Value | None]:
        with self._lock:
            return [self._values.get(key) for key in keys]

    def put(self, key: Hashable, value: Value) -> None:
        if self._values.getsizeof(value) <= self._values.maxsize:
            with self._lock:
                self._values[key] = value

    def get_or_make(self, key: Hashable, make: Callable[[], Value]) -> Value:
        (value,) = self.get_many([key])
        if value is None:
            value = make()
            self.put(key, value)
        return value


_caches: WeakSet[ByteCache[Any]] = WeakSet()


def make_room(kept_bytes: int) -> None:
    """Empty this process's caches, largest first, until they hold no more than this together."""
    caches = sorted(_caches, key=lambda cache: cache.size_bytes)
    while sum(cache.size_bytes for cache in caches) > kept_bytes:
        caches.pop().clear()
