"""Rimecast's science as a library: satellite files in, cloud and icing layers out."""

from typing import TYPE_CHECKING

from processing.version import __version__

if TYPE_CHECKING:
    from processing.retrieval.api import retrieve

__all__ = ["__version__", "retrieve"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the web process never imports Numba or xarray by accident.
    if name == "retrieve":
        from processing.retrieval.api import retrieve

        return retrieve
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
