"""One step of one cycle in NOAA's buckets: whether it is whole, and taking in the fields that we need."""

import logging
import tempfile
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path

from django.conf import settings

from processing.core.region import OutsideRegionError
from processing.errors import InputError
from processing.nwp.cutting import cut_model
from processing.nwp.fields import ModelFields
from processing.nwp.files import read_model
from webapp.ancillary import cube_store, model_store
from webapp.feeds import buckets, grib_index
from webapp.feeds.models import Receipt, in_region
from webapp.feeds.periods import HOUR

logger = logging.getLogger(__name__)

# Of the fields that are fetched from one file. HRRR's whole file is near 400 MB.
MAX_STEP_BYTES = 2**30


@dataclass(frozen=True)
class ModelFile:
    model: str
    cycle: datetime
    valid_time: datetime

    @property
    def step_h(self) -> int:
        return (self.valid_time - self.cycle) // HOUR

    @property
    def address(self) -> str:
        pattern = buckets.in_force(settings.MODEL_KEYS[self.model], self.cycle)
        return pattern.format(cycle=self.cycle, step=self.step_h)

    @cached_property
    def ranges(self) -> list[tuple[int, int]]:
        """FileNotFoundError if it is not there yet, and InputError if it is not whole."""
        index = buckets.read(f"{self.address}.idx").decode(errors="replace")
        ranges = grib_index.wanted_ranges(index, self.step_h)
        if not ranges or not grib_index.reaches_the_ground(index):
            raise InputError(f"{self.address}.idx: it does not list all the levels that are needed")
        if (size := buckets.size(self.address)) <= grib_index.last_offset(index):
            raise InputError(f"{self.address}: at {size:,} bytes, it is shorter than its index says")
        closed = [(start, stop or size) for start, stop in ranges]
        if sum(stop - start for start, stop in closed) > MAX_STEP_BYTES:
            raise InputError(f"{self.address}: its fields are over the limit of {MAX_STEP_BYTES:,} bytes")
        return closed

    def is_kept(self, *, for_scenes: bool = False) -> bool:
        return Receipt.objects.filter(source=self.model, key=self._receipt(for_scenes)).exists()

    def keep(self, *, for_scenes: bool, is_live: bool) -> None:
        """Store it for the outlook, and perhaps for the retrieval."""
        try:
            self._store(cut_model(self._download(), settings.REGION), for_scenes, is_live)
        except OutsideRegionError as error:
            logger.warning("%s: skipped, as %s; see RIMECAST_WEATHER_MODELS", self.address, error)
        for key in {self._receipt(False), self._receipt(for_scenes)}:
            Receipt.objects.get_or_create(source=self.model, key=key)

    def _store(self, fields: ModelFields, for_scenes: bool, is_live: bool) -> None:
        if for_scenes:
            model_store.keep(fields, self.valid_time)
        if not self.is_kept():
            cube_store.keep(fields, self.valid_time, is_live=is_live)
        logger.info("%s: kept %s", self.address, fields.label)
        for gap in fields.gaps:
            logger.warning("%s: %s", self.address, gap)

    def forget(self) -> None:
        """Its stored form is being deleted, so a backfill must fetch it again."""
        keys = [self._receipt(False), self._receipt(True), in_region(self.valid_time.isoformat())]
        Receipt.objects.filter(source=self.model, key__in=keys).delete()

    def _receipt(self, for_scenes: bool) -> str:
        return in_region(f"{'scenes' if for_scenes else 'outlook'} {self.cycle.isoformat()} +{self.step_h} h")

    def _download(self) -> ModelFields:
        ranges = self.ranges
        with tempfile.TemporaryDirectory(prefix="rimecast-") as folder:
            path = Path(folder) / self.address.rpartition("/")[2]
            with path.open("wb") as file:
                file.writelines(buckets.read(self.address, start, stop) for start, stop in ranges)
            try:
                fields = next(read_model(path))
            except InputError as error:
                raise InputError(str(error).replace(str(path), self.address)) from error
        if fields.valid_time != self.valid_time:
            raise InputError(f"{self.address}: it holds {fields.label}, which is not the time in its name")
        return fields
