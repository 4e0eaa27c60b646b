"""`rimecast ingest` for model files, soundings and microwave liquid water."""

import datetime as dt
from pathlib import Path

from django.conf import settings

from processing.errors import InputError
from processing.nwp.cutting import cut_model
from processing.nwp.fields import Station
from processing.nwp.files import is_model_file, read_model
from processing.readers.microwave import is_microwave_file, read_microwave
from webapp.ancillary import cube_store, microwave_store, model_store


def recognises(path: Path) -> bool:
    return is_model_file(path) or is_microwave_file(path)


def ingest(path: Path, date: dt.date | None = None) -> str:
    """Keep every valid time in a file. `date` plays no part: a profile needs its hour as well."""
    if is_microwave_file(path):
        microwave = read_microwave(path)
        microwave_store.keep(microwave)
        return f"{path}: kept {len(microwave.lat):,} microwave footprints"
    labels: list[str] = []
    gaps: list[str] = []
    for whole in read_model(path):
        model = cut_model(whole, settings.REGION)
        if model.valid_time is None or model.grid == Station(None, None):
            raise InputError(
                f"{path}: the sounding does not say when and where it was made, so no scene can choose it; "
                "pass it to `rimecast retrieve --nwp`"
            )
        model_store.keep(model, model.valid_time)
        cube_store.keep(model, model.valid_time)
        labels.append(model.label)
        gaps += model.gaps
    kept = labels[0] if len(labels) == 1 else f"{len(labels)} model times, from {labels[0]} to {labels[-1]}"
    kept += f", cut to the region {settings.REGION}" if model is not whole else ""
    return f"{path}: kept {kept}" + "".join(f"; warning: {gap}" for gap in dict.fromkeys(gaps))
