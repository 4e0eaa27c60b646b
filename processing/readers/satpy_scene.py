"""Scenes from every imager but ABI, read by satpy and described by `instruments`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
from pyresample.geometry import SwathDefinition

from processing.core.arrays import Floats
from processing.core.bands import Channel, Role
from processing.core.geometry import FULL_DISK_HALF_ANGLE_RAD, GEOSTATIONARY_HEIGHT_M, sun_distance_au
from processing.core.grid import Swath, Window
from processing.core.imagery import Imagery, SceneIdentity, extent_of
from processing.core.region import Bbox, OutsideRegionError, Region
from processing.errors import InputError
from processing.readers import satpy_bands
from processing.readers.counts import CALIBRATION_YEAR, COUNT_CALIBRATIONS
from processing.readers.cutouts import cut_identity, cutout_of
from processing.readers.instruments import INSTRUMENTS, Band, Instrument, instrument_of_sensor
from processing.readers.platforms import platform_name
from processing.readers.plausible import blank_implausible
from processing.readers.satpy_files import MAX_PIXELS, open_files, require_band_size
from processing.readers.satpy_formats import FORMATS, UNLISTED_FORMAT, Format
from processing.readers.satpy_geometry import ANGLE_NAMES, Layout, grid_of, positions_of
from processing.readers.window import find_window


@dataclass(frozen=True, eq=False)
class _Image:
    """An opened image, known by its window band."""

    files: Any  # a satpy.Scene
    source: Path
    form: Format
    instrument: Instrument
    layout: Layout

    def load(self, names: tuple[str, ...], calibration: str | None = None) -> Any:
        band = satpy_bands.load(self.files, names, calibration, self.layout.attributes.get("resolution"))
        if band is not None:
            require_band_size(band.shape, names[0], self.source)
        return band

    def preload(self) -> None:
        """satpy reads a swath's positions again for each call, so everything is asked for in one."""
        resolution_m = self.layout.attributes.get("resolution")
        wanted = [(band.names, _calibration(band, self.form)) for band in self.instrument.bands]
        wanted += [] if self.layout.is_geostationary else [(names, None) for names in ANGLE_NAMES.values()]
        offers = (satpy_bands.offered(self.files, *request, resolution_m) for request in wanted)
        self.files.load([keys[0] for keys in offers if keys])


def identify_with_satpy(paths: Sequence[Path], reader: str) -> SceneIdentity:
    with open_files(paths, reader) as files:
        return _describe(files, paths, reader).layout.identity


def read_with_satpy(
    paths: Sequence[Path], reader: str, bbox: Bbox | None = None, region: Region | None = None
) -> Imagery:
    with open_files(paths, reader) as files:
        image = _describe(files, paths, reader)
        image.preload()
        _require_undamaged(files, image.instrument.bands, image.form, paths)
        layout = image.layout
        cutout = cutout_of(layout.locate, layout.area.shape, region) if region else None
        if region and cutout is None:
            raise OutsideRegionError(region)
        window = (
            cutout.window if cutout else find_window(layout.locate, layout.area.shape, bbox, image.source)
        )
        grid, geometry = layout.cut(window, _read_angles(image, window), image.source)
        channels: dict[Role, Channel] = {}
        images: dict[Role, Floats] = {}
        for band in image.instrument.bands:
            if band.role in images:
                continue
            if band.role.is_reflectance:
                values, is_divided = _read_reflectance(image, band, window)
                if values is not None and is_divided:
                    values *= np.maximum(
                        np.cos(np.radians(geometry(slice(None), slice(None)).solar_zenith)), 0
                    )
            else:
                values = _read_temperature(image, band, window)
            if values is None:
                continue
            blank_implausible(values, band.role)
            if band.role is Role.BT_11 or np.isfinite(values).any():
                channels[band.role], images[band.role] = band.channel, values
    # Where the window band has nothing, the other bands hold fill values that can pass for data.
    blank = np.isnan(images[Role.BT_11])
    for values in images.values():
        values[blank] = np.nan
    names = tuple(sorted(path.name for path in paths))
    identity = cut_identity(layout.identity, region)
    return Imagery(
        identity, grid, channels, images, geometry, unscanned=blank, input_names=names, cutout=cutout
    )


def _describe(files: Any, paths: Sequence[Path], reader: str) -> _Image:
    form, source = FORMATS.get(reader, UNLISTED_FORMAT), paths[0]
    sensors = sorted(files.sensor_names)
    instrument = next(filter(None, map(instrument_of_sensor, sensors)), None)
    if instrument is None:
        known = ", ".join(entry.name for entry in INSTRUMENTS)
        raise InputError(f"{source}: the imager {', '.join(sensors)} is not one of {known}")
    window_bands = [band for band in instrument.bands if band.role is Role.BT_11]
    _require_undamaged(files, window_bands, form, paths)
    names = tuple(name for band in window_bands for name in band.names)
    window = satpy_bands.load(files, names, "brightness_temperature", None)
    if window is None:
        raise InputError(f"{source}: the scene has no 11 um band ({' or '.join(names)}) as a temperature")
    if window.ndim != 2 or window.size > MAX_PIXELS:
        raise InputError(f"{source}: the 11 um band is not one image of at most {MAX_PIXELS:,} pixels")
    area = window.attrs.get("area") or _swath(files, source)
    time_s = _recorded_times_s(files, window, form)
    identity = _identity(window.attrs, area, instrument, time_s)
    layout = Layout(area, identity, window.attrs, time_s, instrument.scans_northward)
    return _Image(files, source, form, instrument, layout)


def _calibration(band: Band, form: Format) -> str | None:
    if band.role.is_reflectance:
        return "reflectance"
    return None if band.names[0] in form.kelvin_labelled_counts else "brightness_temperature"


def _require_undamaged(files: Any, bands: Sequence[Band], form: Format, paths: Sequence[Path]) -> None:
    """satpy only logs a band that it cannot decode, and the scene would go on as if it had none."""
    for band in bands if form.file_for_each_band else ():
        request = files, band.names, _calibration(band, form), None
        if satpy_bands.offered(*request) and satpy_bands.load(*request) is None:
            path = next((path for path in paths if band.names[0] in path.name), paths[0].parent)
            raise InputError(f"{path}: the file of band {band.names[0]} is truncated or damaged")


def _swath(files: Any, source: Path) -> Any:
    lon, lat = (satpy_bands.load(files, (name,), None, None) for name in ("longitude", "latitude"))
    if lon is None or lat is None:
        raise InputError(f"{source}: the pixels have no positions; give the geolocation file too")
    return SwathDefinition(lon, lat)


def _recorded_times_s(files: Any, window: Any, form: Format) -> Floats | None:
    times = satpy_bands.load(files, (form.row_times,), None, None) if form.row_times else None
    times = window.coords.get("acq_time") if times is None else times
    if times is None or times.shape != window.shape[:1] or times.dtype.kind != "M":
        return None
    seconds = (times.values - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    # A line with a corrupt stamp would put the sun anywhere.
    seconds[np.abs(seconds - window.attrs["start_time"].replace(tzinfo=UTC).timestamp()) > 86400] = np.nan
    return seconds if np.isfinite(seconds).any() else None


def _identity(
    attributes: dict[str, Any], area: Any, instrument: Instrument, time_s: Floats | None
) -> SceneIdentity:
    start = attributes["start_time"].replace(tzinfo=UTC, microsecond=0)
    end = (attributes.get("end_time") or start).replace(tzinfo=UTC, microsecond=0)
    grid = grid_of(area)
    if grid is None and time_s is not None:  # a piece of an orbit still bears the whole orbit's times
        start, end = (datetime.fromtimestamp(int(s), UTC) for s in (np.nanmin(time_s), np.nanmax(time_s)))
    disk_m = 1.9 * FULL_DISK_HALF_ANGLE_RAD * GEOSTATIONARY_HEIGHT_M
    if grid is None:
        sector = str(attributes.get("sector", "swath")).replace("Disc", "disk")
    elif (
        grid.is_geostationary and min(abs(grid.rows * grid.y_step), abs(grid.columns * grid.x_step)) > disk_m
    ):
        sector = "full-disk"
    else:
        sector = area.area_id
    platform = platform_name(str(attributes.get("platform_name") or attributes.get("platform") or "unknown"))
    sector = re.sub(r"[^a-z0-9]+", "-", sector.lower()).strip("-")[:32] or "region"
    extent = extent_of(grid or Swath(*positions_of(area)))
    return SceneIdentity(platform, instrument.name, sector, start, end, extent)


def _read_angles(image: _Image, window: Window) -> dict[str, Floats]:
    if image.layout.is_geostationary:
        return {}
    found = {angle: image.load(names) for angle, names in ANGLE_NAMES.items()}
    shape = image.layout.area.shape
    return {
        angle: np.array(values[window].values, np.float32)
        for angle, values in found.items()
        if values is not None and values.shape == shape
    }


def _read_temperature(image: _Image, band: Band, window: Window) -> Floats | None:
    data = image.load(band.names, _calibration(band, image.form))
    if data is None:
        return None
    _require_as_measured(data, image.source)
    return satpy_bands.on_layout(data, image.layout, window)


def _read_reflectance(image: _Image, band: Band, window: Window) -> tuple[Floats | None, bool]:
    """The reflectance corrected for the sun's distance, and whether it is divided by the sun's cosine."""
    identity = image.layout.identity
    to_distance = np.float32(sun_distance_au(identity.start_time.timestamp()) ** 2)
    calibration = COUNT_CALIBRATIONS.get(identity.platform)
    if calibration and band.role is Role.REFL_0_64 and identity.start_time.year == CALIBRATION_YEAR:
        counts = image.load(band.names, "counts")
        if counts is not None:
            at_1_au = calibration.reflectance_at_1_au(satpy_bands.on_layout(counts, image.layout, window))
            return at_1_au * to_distance, False
    data = image.load(band.names, "reflectance")
    if data is None:
        return None, False
    _require_as_measured(data, image.source)
    values = satpy_bands.on_layout(data, image.layout, window)
    values = satpy_bands.as_fraction(values, data.attrs.get("units"), image.source)
    if not _is_distance_corrected(data.attrs, image):
        values *= to_distance
    return values, image.form.divided_by_solar_cosine or bool(len(data.attrs.get("modifiers") or ()))


def _is_distance_corrected(attributes: dict[str, Any], image: _Image) -> bool:
    stated = attributes.get("sun_earth_distance_correction_applied", image.form.distance_corrected)
    if stated is None:
        return image.instrument.distance_corrected or "sun_earth_distance_correction_factor" in attributes
    return str(stated).lower() in ("true", "1")


def _require_as_measured(data: Any, source: Path) -> None:
    """Division by the sun's cosine can be undone. Rayleigh, CO2 and other corrections cannot."""
    modifiers = [str(name) for name in np.atleast_1d(data.attrs.get("modifiers") or [])]
    if others := [name for name in modifiers if not name.startswith("sunz_corrected")]:
        raise InputError(f"{source}: {data.attrs['name']} is {', '.join(others)}; save it without modifiers")
