"""Damage to the store or the database is noticed, reported and, where it can be, mended."""

import io
import json
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from django.core.management import CommandError, call_command

from tests.factories import NOON, geostationary_grid
from tests.promises.conftest import KEPT, Site
from tests.serving.conftest import noise, product_of, published
from webapp import store
from webapp.ancillary import intake
from webapp.ancillary.models import ModelCube
from webapp.ingest import jobs, production
from webapp.operations import health, tasks
from webapp.scenes import inputs
from webapp.scenes.models import Job, Leftover, Scene
from webapp.scenes.publishing import publish

GRID = geostationary_grid(rows=150, columns=200)
DAMAGES = {
    "missing": Path.unlink,
    "empty": lambda path: os.truncate(path, 0),
    "half": lambda path: os.truncate(path, path.stat().st_size // 2),
    "last byte": lambda path: os.truncate(path, path.stat().st_size - 1),
    "zeroed": lambda path: path.write_bytes(path.read_bytes()[:-9000] + bytes(9000)),
}


@pytest.fixture
def scene(db, monkeypatch, tmp_path):
    """Made by a job, from a file for which the retrieval is left out."""
    (tmp_path / "scan.nc").touch()
    monkeypatch.setattr(health, "_tables", health.TableWatch())
    monkeypatch.setattr(production, "read_scene", lambda paths, reader, region: None)
    monkeypatch.setattr(
        production,
        "produce",
        lambda imagery, report, before_commit, is_sample, replace: publish(
            product_of(grid=GRID, top_height=noise(GRID)), is_sample, replace, before_commit
        ),
    )
    jobs.submit("scan", NOON, inputs.in_place([tmp_path / "scan.nc"]))
    tasks.call_roll()
    return production.run_job()


def file_of(settings, scene, name="top_height"):
    return settings.HOME / "store" / scene.stored.key(name)


def damage_seen(client):
    response = client.get("/healthz?strict")
    damage = {kind: found for kind, found in response.json()["damage"].items() if found}
    assert response.status_code == (503 if damage else 200)
    return damage


def run(*arguments):
    call_command(*arguments, stdout=(printed := io.StringIO()))
    return printed.getvalue()


@pytest.mark.parametrize("harm", DAMAGES.values(), ids=DAMAGES)
def test_a_damaged_cog_is_reported_refused_and_made_again(client, settings, scene, harm):
    address = f"/api/v1/scenes/{scene.id}/top_height.tif"
    assert (damage_seen(client), client.get(address).status_code) == ({}, 200)
    harm(file_of(settings, scene))
    assert "top_height.tif" in damage_seen(client)["scenes"][scene.id]
    for response in (client.get(address), client.get(address, headers={"Range": "bytes=0-99"})):
        assert response.status_code == 503
        assert "top_height.tif" in response.json()["detail"]

    tasks.check_newest_scenes()
    assert (Scene.objects.get().revision, damage_seen(client)) == (2, {})
    assert client.get(address).status_code == 200


@pytest.mark.parametrize("harm", ["missing", "empty", "half", "last byte"])
def test_the_outlooks_damaged_cubes_are_reported_and_made_again(client, settings, scene, shared, harm):
    intake.ingest(shared / "faults/models/base.grib2")
    keys = {Scene.objects.get().analysis["key"], ModelCube.objects.get().key}
    assert damage_seen(client) == {}
    for key in keys:
        DAMAGES[harm](settings.HOME / "store" / key)
    assert damage_seen(client)["cubes"].keys() == keys
    tasks.check_newest_scenes()
    assert (damage_seen(client), ModelCube.objects.count()) == ({}, 1)


def test_thorough_repair_finds_an_overwritten_cube_and_drops_one_with_no_inputs(settings, scene, shared):
    intake.ingest(shared / "faults/models/base.grib2")
    shutil.rmtree(settings.HOME / "store/models")
    path = settings.HOME / "store" / ModelCube.objects.get().key
    path.write_bytes(path.read_bytes()[:-20] + bytes(20))
    assert "damaged; dropped" in run("repair", "--thorough")
    assert not ModelCube.objects.exists()


def test_an_older_scene_whose_inputs_are_gone_is_set_aside_once(client, settings, scene, tmp_path):
    published(NOON.replace(hour=23))
    file_of(settings, scene).unlink()
    (tmp_path / "scan.nc").unlink()
    assert client.get("/api/v1/series.csv?lat=41&lon=-88&layers=top_height").status_code == 503
    tasks.check_all_scenes()
    failed = Job.objects.get()
    assert (failed.state, "ingest it again" in failed.error) == ("failed", True)
    tasks.check_all_scenes()
    assert Job.objects.get().finished_at == failed.finished_at
    assert damage_seen(client) == {"scenes": {scene.id: "top_height.tif is missing"}}
    with pytest.raises(CommandError, match="1 of 2 scenes are still damaged"):
        run("repair")
    (tmp_path / "scan.nc").touch()
    assert "published again, revision 2" in run("repair")
    assert damage_seen(client) == {}


def test_a_job_that_was_set_aside_is_tried_again_from_its_own_page(admin_client, scene):
    page = "/admin/scenes/job/scan/change/"
    assert b'name="try_again"' not in admin_client.get(page).content
    Job.objects.update(state=Job.State.FAILED)
    assert b'value="Try again"' in admin_client.get(page).content
    assert admin_client.post(page, {"try_again": "1"}).status_code == 302
    admin_client.post(page, {"try_again": "1"})
    assert (Job.objects.get().state, Scene.objects.get().revision) == ("done", 2)


def test_an_emptied_database_is_refused_until_the_catalogue_is_rebuilt(client, scene, tmp_path):
    standing = published(grid=GRID, replace=True)
    inputs.keep(scene.id, [tmp_path / "scan.nc"])
    store.put("scenes/goes-16-conus-20240116T000000Z/1-0123abcd/rgb.tif", b"its writer was killed")
    for table in (Scene, Job, Leftover):
        table.objects.all().delete()
    assert "rimecast repair" in damage_seen(client)["store"]
    with pytest.raises(CommandError, match="rimecast repair") as refusal:
        run("ingest", "--sample")
    assert refusal.value.returncode == 2

    assert run("repair").count("left out") == 2
    rebuilt = Scene.objects.get()
    assert (rebuilt.address, rebuilt.manifest) == (
        standing.address,
        json.loads(json.dumps(standing.manifest)),
    )
    assert Job.objects.get(scene_id=scene.id).inputs == [f"store:inputs/{scene.id}/scan.nc"]
    assert (run("repair"), damage_seen(client)) == ("Scenes checked: 1.\n", {})


def test_a_first_scene_that_is_still_being_written_is_no_lost_catalogue(db):
    Leftover.note("scenes/goes-16-conus-20240116T000000Z/1-0123abcd", NOON)
    store.put("scenes/goes-16-conus-20240116T000000Z/1-0123abcd/rgb.tif", b"")
    assert run("token", "someone")


def test_the_catalogue_of_the_first_version_is_rebuilt_from_its_cogs(db, client, settings):
    shutil.copytree(KEPT[0] / "store/scenes", settings.HOME / "store/scenes")
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript((KEPT[0] / "database.sql").read_text())
        kept = json.loads(database.execute("SELECT manifest FROM scenes_scene").fetchone()[0])
    (height,) = settings.HOME.glob("store/scenes/*/*/top_height.tif")
    DAMAGES["last byte"](height)
    with pytest.raises(CommandError, match="still damaged"):
        run("repair")
    rebuilt = Scene.objects.get()
    assert damage_seen(client)["scenes"] == {rebuilt.id: "top_height.tif is cut short"}
    for name in ("id", "revision", "token", "packing"):
        assert rebuilt.manifest[name] == kept[name]
    assert rebuilt.manifest["identity"] == kept["identity"] | {"end_time": kept["identity"]["start_time"]}
    np.testing.assert_allclose(rebuilt.manifest["bounds"], kept["bounds"], atol=1e-3)
    assert "+sweep=x" in rebuilt.stored.grid.crs
    assert rebuilt.stored.has_model_data


def test_a_damaged_table_gives_a_json_503_and_shows_in_health(tmp_path):
    with Site(KEPT[-1], tmp_path).served() as site:
        assert site.client.get("/healthz?strict").json()["damage"]["tables"] == []
        with site.database() as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            (page_bytes,) = database.execute("PRAGMA page_size").fetchone()
            (page,) = database.execute(
                "SELECT rootpage FROM sqlite_master WHERE name = 'reports_match'"
            ).fetchone()
        with (tmp_path / "rimecast.sqlite3").open("r+b") as file:
            file.seek((page - 1) * page_bytes)
            file.write(b"\xff" * page_bytes)
        for address in ("/api/v1/pireps/", "/api/v1/matches/?format=csv", "/api/v1/verification/"):
            response = site.client.get(address)
            assert (response.status_code, "damaged" in response.json()["detail"]) == (503, True)
        report = site.client.get("/healthz")
        assert (report.status_code, report.json()["damage"]["tables"]) == (200, ["reports_match"])
        assert site.client.get("/api/v1/point/?lat=47&lon=-76").status_code == 200
