"""Keeps Numba's cache from running old science.

Numba sees only a kernel's own file change, not those that it calls or takes constants from.
"""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from numba.core.caching import UserProvidedCacheLocator

# The packages whose code or constants can end up in a kernel.
KERNEL_PACKAGES = ("atmosphere", "clouds", "core", "icing", "kernels", "optics", "products", "retrieval")


def drop_stale_kernels(package: Path, cache_dir: str = "") -> None:
    """Forget kernels that are older than any source that may feed them. `cache_dir` is NUMBA_CACHE_DIR."""
    sources = [path for name in KERNEL_PACKAGES for path in (package / name).rglob("*.py")]
    newest_s = max((path.stat().st_mtime for path in sources), default=0.0)
    for index in _indexes(package, sources, cache_dir):
        with suppress(OSError):
            if index.stat().st_mtime < newest_s:
                index.unlink()


def _indexes(package: Path, sources: list[Path], cache_dir: str) -> Iterator[Path]:
    yield from package.rglob("*.nbi")
    if cache_dir:
        # Other programs' kernels may share that folder.
        for folder in {UserProvidedCacheLocator.get_suitable_cache_subpath(str(path)) for path in sources}:
            yield from Path(cache_dir, folder).glob("*.nbi")
