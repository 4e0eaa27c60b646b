"""The real night scene that ships with Rimecast, so that a new map opens on weather."""

from collections.abc import Callable
from pathlib import Path

from webapp.ingest.files import ingest

SAMPLE_FOLDER = Path(__file__).parent / "sample"


def ingest_sample(progress: Callable[[str], None] = lambda message: None) -> list[str]:
    """Publish the sample, unless this version has done so already."""
    return list(ingest(sorted(SAMPLE_FOLDER.glob("*.nc")), is_sample=True, progress=progress))
