"""Cuts of one scan, stray bands, wrong dates, and folders with a bad file in them."""

import shutil
from datetime import timedelta
from io import StringIO

import netCDF4
import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from tests.factories import NOON
from tests.serving.conftest import published
from tests.serving.test_ingest import ingest
from webapp.ingest import files, production
from webapp.scenes import catalogue, retention
from webapp.scenes.models import Scene

PLAIN_ID = "goes-17-meso1-20191201T102727Z"


@pytest.fixture
def faults(shared, monkeypatch):
    monkeypatch.setattr(files, "wake_worker", lambda: None)
    return shared / "faults/abi"


def copied(source, folder, pattern="*", start=None):
    folder.mkdir(exist_ok=True)
    for path in source.glob(pattern):
        shutil.copyfile(path, folder / path.name)
        if start:
            with netCDF4.Dataset(folder / path.name, "a") as file:
                file.time_coverage_start = file.time_coverage_end = start
    return folder


def work():
    while production.run_job():
        pass


@pytest.mark.parametrize(
    ("ingests", "flags"),
    [(["west", "east"], []), (["east", "west"], []), (["east west"], []), (["west east"], ["--queue"])],
)
def test_both_cuts_of_a_scan_are_kept_and_shown(faults, ingests, flags):
    for names in ingests:
        ingest(*(faults / name for name in names.split()), *flags)
    work()
    west, east = sorted(catalogue.latest().scenes, key=lambda scene: scene.grid.x_edge)
    assert west.grid.x_edge + 75 * west.grid.x_step == pytest.approx(east.grid.x_edge, abs=10)
    assert PLAIN_ID in (west.id, east.id)
    assert {west.sector, east.sector} == {"meso1"}
    assert ingest(faults / "west", faults / "east").count("already ingested") == 2


def test_a_cut_that_was_stored_without_its_extent_is_recognised(faults):
    ingest(faults / "west")
    scene = Scene.objects.get()
    del scene.manifest["identity"]["extent"]
    scene.save()
    assert "already ingested" in ingest(faults / "west")
    assert "revision 1" in ingest(faults / "east")
    assert Scene.objects.get(pk=PLAIN_ID).address == scene.address


def test_the_same_cut_in_metres_is_the_same_scene(faults):
    ingest(faults / "base")
    assert f"{PLAIN_ID}: already ingested" in ingest(faults / "metres")


@pytest.mark.parametrize("together", [True, False])
def test_a_stray_band_is_refused_by_name(faults, tmp_path, together):
    stray = copied(faults / "base", tmp_path / "stray", "*C14*", "2019-12-01T10:28:27.5Z")
    if not together:
        ingest(faults / "base")
    with pytest.raises(CommandError, match=r"C14.*lone"):
        ingest(stray, *[faults / "base"] * together)
    assert Scene.objects.get().id == PLAIN_ID


def test_a_lone_band_that_came_first_is_noted_and_gives_way(faults, tmp_path):
    ingest(copied(faults / "base", tmp_path / "stray", "*C14*", "2019-12-01T10:28:27.5Z"))
    assert "Only the 11 um band" in " ".join(catalogue.latest().scenes[0].notes)
    ingest(faults / "base")
    assert [scene.id for scene in catalogue.latest().scenes] == [PLAIN_ID]


def test_a_date_in_the_future_is_warned_of(faults, tmp_path):
    start = f"{timezone.now().year + 5}-12-01T10:27:27.5Z"
    assert "in the future" in ingest(copied(faults / "west", tmp_path / "later", start=start))
    assert not catalogue.latest().scenes


def test_pruning_never_gives_up_the_newest_scene_for_one_from_the_future(settings):
    real = published(NOON)
    published(timezone.now() + timedelta(days=2000))
    settings.DISK_BUDGET_GB = 1e-9
    retention.prune(timezone.now())
    assert Scene.objects.get() == real


def test_a_folder_gives_all_but_its_unusable_files_and_names_those(faults, shared, tmp_path, client):
    folder = copied(faults / "west", tmp_path / "mixed")
    band = next(folder.glob("*C16*"))
    band.write_bytes(band.read_bytes()[:40_000])
    (folder / "a.grib2").write_bytes((shared / "faults/models/base.grib2").read_bytes()[:100])
    (folder / "page.nc").write_text("<html>Not found</html>")
    (folder / "reports.txt").write_text("DEN UA /OV DEN/TM 1800/FL080/TP C172/IC LGT RIME\n")
    printed = StringIO()
    with pytest.raises(CommandError) as refusal:
        call_command("ingest", folder, "--date", "2024-01-15", stdout=printed, stderr=StringIO())
    assert refusal.value.returncode == 2
    assert all(name in str(refusal.value) for name in (band.name, "a.grib2", "page.nc"))
    assert f"{PLAIN_ID}: published" in printed.getvalue()
    assert len(client.get("/api/v1/pireps/").json()["results"]) == 1
