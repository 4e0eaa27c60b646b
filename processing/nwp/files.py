"""Weather-model files and soundings: recognising them, reading them, and refusing those that do not fit."""

import logging
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from enum import Enum, auto
from pathlib import Path

import numpy as np

from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.core.imagery import Imagery
from processing.core.netcdf_files import is_netcdf, open_netcdf
from processing.errors import InputError
from processing.nwp import soundings
from processing.nwp.assembly import EmptyStepError, assemble
from processing.nwp.choice import time_weights
from processing.nwp.fields import MAX_TIME_OFFSET_S, ModelFields, Station, covers, sample_places
from processing.nwp.grouping import FieldGroup, group_fields, levels_shortfall
from processing.nwp.netcdf import holds_model, netcdf_fields
from processing.nwp.quantities import Field, Quantity
from processing.textfiles import read_head

logger = logging.getLogger(__name__)

_GRIB_SEARCH_BYTES = 256  # a bulletin's heading may come before the first message


class _Format(Enum):
    GRIB = auto()
    NETCDF = auto()
    ARM_SOUNDING = auto()
    TEXT_SOUNDING = auto()


def is_model_file(path: Path) -> bool:
    """By content. A file that is recognised may still be damaged, or hold too little."""
    try:
        return _format(path) is not None
    except InputError:
        return False


def read_model(path: Path) -> Iterator[ModelFields]:
    """Each valid time and run in a file, earliest first. Decoded in turn, so a long file fits in memory."""
    contents = _open(path)
    if isinstance(contents, ModelFields):
        return iter([contents])
    return _assembled(_complete(path, group_fields(contents)), for_outlook=True)


def _assembled(groups: list[FieldGroup], *, for_outlook: bool) -> Iterator[ModelFields]:
    """Blank steps are passed over, unless there are no others."""
    blanks = []
    for group in groups:
        try:
            yield assemble(group, for_outlook=for_outlook)
        except EmptyStepError as error:
            blanks.append((error, group.valid_time, group.run_time))
    if len(blanks) == len(groups):
        raise blanks[0][0]
    for blank in blanks:
        logger.warning("%s at %s in the run of %s", *blank)


def models_for_scene(paths: Sequence[Path], scene: Imagery) -> list[ModelFields]:
    """As `models_for_points`, for an image."""
    lat, lon = sample_places(scene)
    return models_for_points(paths, lat, lon, scene.identity.mid_time.timestamp())


def models_for_points(
    paths: Sequence[Path], lat: Floats, lon: Floats, time_s: Floats | float
) -> list[ModelFields]:
    """The fields in these files that bear on these places and times. Every file must bear on some of them.

    Files on one grid are joined, because ERA5 delivers its pressure levels and its surface apart.
    """
    times_s = np.broadcast_to(np.asarray(time_s, np.float64), lat.shape)
    ascents: list[ModelFields] = []
    fields: dict[Path, list[Field]] = {}
    for path in paths:
        contents = _open(path)
        if isinstance(contents, ModelFields):
            _check_sounding(path, contents, lat, lon, times_s)
            ascents.append(contents)
        else:
            fields[path] = contents

    groups = group_fields(field for contents in fields.values() for field in contents)
    # The runs of each model, grid and time, latest first.
    wanted: dict[tuple[str, Grid, datetime], list[FieldGroup]] = {}
    for path, contents in fields.items():
        # A field that is repeated in another file is in the same group, so go by grid and time, not by file.
        own = {(field.model, field.grid, field.valid_time) for field in contents}
        runs: dict[tuple[str, Grid, datetime], list[FieldGroup]] = {}
        for group in _complete(path, [g for g in groups if (g.model, g.grid, g.valid_time) in own]):
            runs.setdefault((group.model, group.grid, group.valid_time), []).insert(0, group)
        keys = list(runs)
        for index in _fitting(path, [key[1:] for key in keys], lat, lon, times_s):
            wanted[keys[index]] = runs[keys[index]]
    models = ascents + [next(_assembled(of_time, for_outlook=False)) for of_time in wanted.values()]
    for model in models:
        for note in model.notes:
            logger.warning("%s", note)
    return models


def _format(path: Path) -> _Format | None:
    if is_netcdf(path):
        with open_netcdf(path) as dataset:
            if soundings.holds_arm_sounding(dataset):
                return _Format.ARM_SOUNDING
            return _Format.NETCDF if holds_model(dataset) else None
    try:
        with path.open("rb") as file:
            head = file.read(_GRIB_SEARCH_BYTES)
    except OSError as error:
        raise InputError(f"{path}: {str(error.strerror).lower()}") from error
    start = head.find(b"GRIB")
    if start >= 0 and head[start + 7 : start + 8] in (b"\x01", b"\x02"):  # the edition
        return _Format.GRIB
    return _Format.TEXT_SOUNDING if soundings.is_text_sounding(read_head(path)) else None


def _open(path: Path) -> ModelFields | list[Field]:
    match _format(path):
        case _Format.GRIB:
            from processing.nwp.grib import grib_fields  # ecCodes is slow to load

            return grib_fields(path)
        case _Format.NETCDF:
            return netcdf_fields(path)
        case _Format.ARM_SOUNDING:
            return soundings.read_arm_sounding(path)
        case _Format.TEXT_SOUNDING:
            return soundings.read_text_sounding(path)
        case None:
            raise InputError(f"{path}: not a weather-model file (GRIB, ERA5 or THREDDS netCDF) or a sounding")


def _complete(path: Path, groups: list[FieldGroup]) -> list[FieldGroup]:
    complete = [group for group in groups if group.shortfall is None]
    if not complete:
        fullest = max(groups, key=lambda group: len(group.fields), default=None)
        raise InputError(f"{path}: {fullest.shortfall if fullest else levels_shortfall([], 'temperature')}")
    for group in groups:
        if group.shortfall and group.levels(Quantity.TEMPERATURE):
            logger.warning("%s: %s is left out: %s", path, group.valid_time, group.shortfall)
    return complete


def _check_sounding(path: Path, sounding: ModelFields, lat: Floats, lon: Floats, time_s: Floats) -> None:
    if sounding.valid_time is None:
        logger.warning(
            "%s: the sounding has no date, so it is taken on trust to be of the image's time", path
        )
    if sounding.grid == Station(None, None):
        logger.warning("%s: the sounding has no position, so it is used for the whole image", path)
    _fitting(path, [(sounding.grid, sounding.valid_time)], lat, lon, time_s)


def _fitting(
    path: Path,
    offers: Sequence[tuple[Grid | Station, datetime | None]],
    lat: Floats,
    lon: Floats,
    time_s: Floats,
) -> list[int]:
    """Which of a file's grids and times (in rising order) count at some place. There must be one."""
    fitting: list[int] = []
    in_time = False
    for grid in dict.fromkeys(grid for grid, _ in offers):
        indices = [index for index, offer in enumerate(offers) if offer[0] == grid]
        valid_s = [time.timestamp() for other, time in offers if other == grid and time]
        counts = time_weights(valid_s, time_s) > 0 if valid_s else np.ones((1, len(time_s)), np.bool_)
        in_time |= bool(counts.any())
        fitting += [indices[step] for step in np.flatnonzero((counts & covers(grid, lat, lon)).any(axis=1))]
    if fitting or not np.isfinite(lat + lon + time_s).any():
        return fitting
    if in_time:
        raise InputError(
            f"{path}: it does not cover the image, which lies at "
            f"{np.nanmin(lat):.1f} to {np.nanmax(lat):.1f} N, "
            f"{np.nanmin(lon):.1f} to {np.nanmax(lon):.1f} E"
        )
    raise InputError(f"{path}: {_time_mismatch([time for _, time in offers if time], time_s)}")


def _time_mismatch(valid_times: list[datetime], time_s: Floats) -> str:
    wanted_s = float(np.nanmedian(time_s))
    nearest = min(valid_times, key=lambda time: abs(time.timestamp() - wanted_s))
    hours = abs(nearest.timestamp() - wanted_s) / 3600
    return (
        f"it is valid at {nearest:%Y-%m-%d %H:%M} UTC, {hours:,.1f} hours from "
        f"the image at {datetime.fromtimestamp(wanted_s, UTC):%Y-%m-%d %H:%M}; "
        f"model data must be within {MAX_TIME_OFFSET_S / 3600:g} hours"
    )
