"""Simulated scenes through the whole pipeline.

Accuracy is tested on radiances from PythonicDISORT. `strip_of_sea` uses our own tables, so it shows only
that the pipeline agrees with itself.
"""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from processing.atmosphere.standard import sea_temperature_k
from processing.core.geometry import sun_angles, view_angles
from processing.core.grid import Swath
from processing.core.imagery import Geometry, Imagery, SceneIdentity
from processing.products.quality import Quality
from processing.readers.instruments import ABI
from processing.retrieval import blocks
from processing.retrieval.pipeline import process
from tests.multilayer import simulation as ordinates
from tests.readers.simulation import STRATUS, simulate

ROWS, SATELLITE_LON = 8, -137.0
NIGHT, DUSK = datetime(2020, 1, 20, 10, tzinfo=UTC), datetime(2020, 1, 21, 1, 45, tzinfo=UTC)


def strip_of_sea(time, cloud, west=-142.0, east=-140.0, count=24):
    """Cloud in the upper rows and clear sea in the lower, along 42 N."""
    lat, lon = np.full(count, 42, np.float32), np.linspace(west, east, count, dtype=np.float32)
    view = view_angles(lat, lon, SATELLITE_LON)
    images = {
        role: np.float32(image)
        for role, image in simulate(ABI.channels, lat, lon, *view, time, ROWS, cloud).items()
    }
    fields = [np.tile(line, (ROWS, 1)) for line in (lat, lon, *sun_angles(lat, lon, time.timestamp()), *view)]
    identity = SceneIdentity("GOES-17", "abi", "swath", time, time)
    return Imagery(
        identity,
        Swath(*fields[:2]),
        ABI.channels,
        images,
        lambda *cut: Geometry(*(field[cut] for field in fields)),
    )


@pytest.mark.parametrize("place", ordinates.PLACES[:3], ids=lambda place: f"sun {place.sun_deg}")
def test_by_day_clouds_from_discrete_ordinates_come_back(place):
    """The retrieval has no model, so its sea, its air and its cloud heights are not the simulation's."""
    column, depths, radii_um = ordinates.Column(place), np.array([7, 14, 40, 20]), [9.5, 7.0, 13.0, 30.0]
    clouds = [ordinates.Cloud(False, place.deck_m, *size) for size in zip(depths[:3], radii_um, strict=False)]
    clouds.append(ordinates.Cloud(True, place.cirrus_m[0] + 1000, depths[3], radii_um[3]))
    product = process(
        ordinates.scene_of(column, [column.observe([cloud]) for cloud in clouds], open_deck=False)
    )

    def found(name):
        return ordinates.at_patch_centres(product.values(name), len(clouds) + 1)

    deck_k = column.temperature_k(place.deck_m)
    assert found("cloud_phase").tolist() == [2 if deck_k < 273 else 1] * 3 + [4, 0]
    assert found("icing_mask").tolist() == [deck_k < 273] * 3 + [2, 0]
    errors = np.abs(found("optical_depth")[:4] - depths)
    assert np.median(errors / depths) < 0.15
    assert (errors < 2 * found("optical_depth_uncertainty")[:4]).all()
    assert found("effective_radius")[:3] == pytest.approx(radii_um[:3], abs=1.5)
    assert found("cloud_temperature")[:3] == pytest.approx(deck_k, abs=1.5)
    assert np.median(np.abs(found("liquid_water_path")[:3] / (2 / 3 * depths * radii_um)[:3] - 1)) < 0.2
    assert found("ice_diameter")[3] == pytest.approx(60, rel=0.25)


@pytest.mark.parametrize("place", ordinates.PLACES[:3], ids=lambda place: f"{place.lat} N")
def test_by_night_clouds_from_discrete_ordinates_come_back(place):
    """The sea has the temperature of its climate, which is all that the retrieval can know of it."""
    place = replace(place, time=place.time.replace(hour=10), sun_deg=130.0)
    column, cirrus_m = ordinates.Column(place), place.cirrus_m[0] + 1000
    sea_k = sea_temperature_k(*np.float32([[place.lat], [place.lon]]), place.time.timestamp())
    column.profiles = replace(column.profiles, skin_temperature_k=sea_k)
    clouds = [
        ordinates.Cloud(False, place.deck_m, 16.0, 9.5),
        ordinates.Cloud(False, place.deck_m, 30.0, 13.0),
        ordinates.Cloud(True, cirrus_m, 30.0, 30.0),
        ordinates.Cloud(True, cirrus_m, 1.0, 20.0),
    ]
    product = process(
        ordinates.scene_of(column, [column.observe([cloud]) for cloud in clouds], open_deck=False)
    )

    def found(name):
        return ordinates.at_patch_centres(product.values(name), len(clouds) + 1)

    true_k = [column.temperature_k(cloud.height_m) for cloud in clouds]
    assert found("cloud_phase").tolist() == [2 if true_k[0] < 273 else 1] * 2 + [4, 4, 0]
    assert found("icing_threat").tolist() == [6 if true_k[0] < 273 else 0] * 2 + [1, 0, 0]
    # The infrared cannot tell how deep an opaque cloud is.
    assert (found("optical_depth")[:3] > 6).all()
    assert (found("quality")[:3].astype(int) & Quality.OPTICAL_DEPTH_IS_LOWER_BOUND).all()
    assert 0.6 < found("optical_depth")[3] < 1.6
    assert (np.abs(found("cloud_temperature")[:4] - true_k) < [1.5, 1.5, 4, 7]).all()


def test_one_deck_has_no_seam_from_day_through_twilight_into_night():
    scene = strip_of_sea(DUSK, STRATUS, west=-165.0, east=-126.0, count=400)
    product, sun = process(scene), scene.geometry(slice(0, 1), slice(None)).solar_zenith[0]
    assert sun.min() < 75
    assert sun.max() > 93
    assert (product.layers["icing_mask"][0] == 1).all()
    assert (product.layers["icing_mask"][-1] == 0).all()
    handover = sun[1:] < 86
    for name, most_step in (("optical_depth", 1.0), ("effective_radius", 0.7), ("cloud_temperature", 0.3)):
        assert np.abs(np.diff(product.values(name)[0]))[handover].max() < most_step, name
    twilight = product.layers["quality"][0] & Quality.TWILIGHT > 0
    assert (twilight == ((sun >= 82) & (sun < 90))).all()


def test_the_size_of_the_blocks_changes_nothing(monkeypatch):
    scene = strip_of_sea(DUSK, STRATUS, west=-165.0, east=-126.0, count=300)
    assert len(blocks._parts(*scene.grid.shape)) > 1
    in_blocks = process(scene)
    monkeypatch.setattr(blocks, "_parts", lambda height, width: [np.s_[0:height, 0:width]])
    for name, values in process(scene).layers.items():
        assert np.abs(values.astype(int) - in_blocks.layers[name]).max() <= 1, name


def test_bad_and_unscanned_pixels_never_read_as_no_icing():
    scene = strip_of_sea(NIGHT, STRATUS)
    unscanned = np.zeros(scene.grid.shape, bool)
    unscanned[:, 0] = True
    for image in scene.images.values():
        image[:, :2] = np.nan
    product = process(replace(scene, unscanned=unscanned))
    for name in ("icing_threat", "blended_threat", "icing_intensity", "icing_probability_index"):
        assert (product.layers[name][:, :2] == [-9, -7]).all(), name
    assert np.isnan(product.values("icing_mask")[:, :2]).all()
    assert (product.layers["icing_threat"][0, 2:] == 6).all()
