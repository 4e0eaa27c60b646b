import io
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from django.core.management import call_command

from tests.outlook.conftest import CLEAR, DECK, NIGHT_DECK, THICK_ICE, at_minute, pirep, sky, text
from webapp.scenes import catalogue

# Wider than the image, and in two pieces at this resolution.
BOX = "-92,40,-85,42"
PERIOD = {"start": f"{at_minute(0):%FT%TZ}", "end": f"{at_minute(50):%FT%TZ}"}
ASKED = {**PERIOD, "bbox": BOX, "step_minutes": 40, "altitudes_ft": "500,7300,9500"}


@pytest.fixture(autouse=True)
def _database(db):
    """Nearly every test here stores something."""


@pytest.fixture
def weather(tmp_path):
    scene = sky(CLEAR, (np.s_[:40, :40], DECK), (np.s_[60:, :40], NIGHT_DECK), (np.s_[:, 70:], THICK_ICE))
    text(tmp_path, pirep("SEV CLR"))
    return scene


def mark_thinned(scene, *kept):
    manifest = replace(scene.stored.with_only(kept), is_thinned=True).to_manifest()
    type(scene).objects.update(manifest=manifest, is_thinned=True)
    catalogue.forget_pinned()


def flags(**changes):
    asked = {name: value for name, value in (ASKED | changes).items() if value is not None}
    return [word for name, value in asked.items() for word in (f"--{name.replace('_', '-')}", str(value))]


def export(out, **changes):
    """What it said. One thread, as others would not see the test's transaction."""
    said = io.StringIO()
    call_command("export", "--out", out, *flags(**{"threads": 1} | changes), stdout=said, stderr=said)
    return said.getvalue()


def opened(path, **options):
    return xr.load_dataset(path, engine="zarr" if path.is_dir() else "netcdf4", **options)
