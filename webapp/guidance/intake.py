"""CIP and IFI files, for `rimecast ingest`. The reader is imported late, as ecCodes is slow to load."""

from datetime import date
from pathlib import Path

from django.conf import settings

_HEAD_BYTES = 256  # a bulletin's heading may come before the first message


def recognises(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            if b"GRIB" not in file.read(_HEAD_BYTES):
                return False
    except OSError:
        return False
    from processing.nwp.guidance import holds_guidance

    return holds_guidance(path)


def ingest(path: Path, day: date | None = None) -> str:
    from processing.nwp.guidance import read_guidance
    from processing.raster.guidance_cubes import encode_guidance
    from webapp.guidance.storing import keep

    labels = []
    for step in (whole.cut_to(settings.REGION) for whole in read_guidance(path)):
        keep(step, encode_guidance(step))
        origin = "" if step.product == "cip" else f" from the {step.cycle:%H:%M} cycle"
        labels.append(f"{step.product.upper()} for {step.valid_time:%Y-%m-%d %H:%M} UTC{origin}")
    cut = f", cut to the region {settings.REGION}" if settings.REGION else ""
    if len(labels) == 1:
        return f"{path}: kept {labels[0]}{cut}"
    return f"{path}: kept {len(labels)} times, from {labels[0]} to {labels[-1]}{cut}"
