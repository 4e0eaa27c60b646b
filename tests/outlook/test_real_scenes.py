"""The outlook on the two California scenes."""

from datetime import UTC, datetime

import numpy as np
import pytest
from scipy import ndimage

from processing.outlook.answers import Status
from processing.outlook.contract import Points
from processing.raster.projection import pixel_centres
from tests.weather.made_up import redated
from webapp.ingest.files import ingest
from webapp.outlook.answering import Limits, answers_for
from webapp.outlook.finding import outlook_for
from webapp.rasters import sampling
from webapp.scenes.models import Scene

# Within the fade at the image's edge.
INNER = np.s_[15:485, 15:485]


class Stored:
    def __init__(self, *paths):
        list(ingest(paths))
        self.scene = Scene.objects.get()

    def layer(self, name, window=INNER):
        return sampling.unpack(name, sampling.window(self.scene.stored, name, *window))

    def cloud_places(self, where, height_m, window=INNER):
        """Where the line of sight of some pixels passes a height."""
        lat, lon = pixel_centres(self.scene.stored.grid, *window)
        north, east = (
            self.layer(name, window) * height_m / 111_200 for name in ("parallax_north", "parallax_east")
        )
        return (lat + north)[where], (lon + east / np.cos(np.radians(lat)))[where]

    def columns(self, lat, lon, sources=None):
        limits, time_s = Limits(None, sources), np.full(len(lat), self.scene.time.timestamp())
        records = answers_for(limits.points(time_s, lat, lon, np.full(len(lat), np.nan)), limits)
        names = ("chance", "large_drops", "base_ft", "top_ft")
        return {name: np.array([record[name] for record in records], float) for name in names}

    def at(self, lat, lon, altitude_ft, sources=None):
        time_s = np.full(len(lat), self.scene.time.timestamp())
        outlook = outlook_for(self.scene.time, self.scene.time, None, sources)
        return outlook.at(Points(lat, lon, time_s, time_s, np.atleast_2d(altitude_ft)))

    def check_depths(self):
        tops = self.columns(
            *self.cloud_places(self.layer("icing_mask") == 1, self.layer("icing_top")), ["satellite"]
        )
        assert 1500 <= np.nanmedian(tops["top_ft"] - tops["base_ft"]) <= 4000


def test_the_winter_storm(shared, tmp_path):
    time = datetime(2019, 12, 1, 10, tzinfo=UTC)
    model = redated(shared / "nwp/gfs.t12z.pgrbf120.2p5deg.grib2", tmp_path / "gfs.grib2", time)
    night = Stored(model, shared / "abi/california-night")
    night.check_depths()
    lat, lon = (axis[::5, ::5].ravel() for axis in pixel_centres(night.scene.stored.grid, *INNER))
    levels_ft = np.arange(0, 18_001, 1000)[:, None]
    answers = night.at(lat, lon, levels_ft)
    assert (answers.status[answers.status != Status.BELOW_GROUND] != Status.OK).mean() < 0.01
    assert len(set(answers.severity[answers.has_ice]) - {-1}) > 1

    # At a cloud's edge, whether the air is hidden depends on its height.
    is_hidden = ndimage.binary_erosion(
        (night.layer("icing_threat") == 1) & (night.layer("multilayer") != 1), iterations=3
    )
    hidden = night.at(*night.cloud_places(is_hidden, 3000), 11_000, ["satellite"])
    assert ((hidden.status == Status.OK) & ~hidden.has_ice).mean() < 0.003
    seen = night.columns(*night.cloud_places(night.layer("icing_mask") == 1, night.layer("icing_top")))
    # This model is of another day. Where it is far too warm for the cloud that is seen, nothing is known.
    assert np.isnan(seen["chance"]).mean() < 0.3
    assert (seen["chance"] < 0.3).mean() < 0.05


def test_the_day_scene(shared):
    day = Stored(shared / "abi/california-day")
    day.check_depths()
    deck = np.s_[25:110, 360:430]
    depth, top_m, is_icing = (day.layer(name, deck) for name in ("optical_depth", "icing_top", "icing_mask"))
    thin, thick = (
        np.nanmedian(day.columns(*day.cloud_places((is_icing == 1) & part, np.nanmax(top_m), deck))["top_ft"])
        for part in (depth < 4, depth > 16)
    )
    assert np.nanmedian(top_m[depth > 16]) - np.nanmedian(top_m[depth < 4]) > 1400
    assert thick == pytest.approx(thin, abs=1500)
    is_thin_hint = (day.layer("large_drops") == 1) & (day.layer("optical_depth") < 5)
    assert is_thin_hint.sum() > 100
    assert (
        day.columns(*day.cloud_places(is_thin_hint, day.layer("icing_top")))["large_drops"] > 0
    ).mean() < 0.01
