import shutil
from dataclasses import replace
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.serving.conftest import rgba, tile_path
from webapp import store
from webapp.ingest import files, tasks
from webapp.scenes.models import Job, Scene


def ingest(*arguments):
    printed = StringIO()
    call_command("ingest", *map(str, arguments), stdout=printed, stderr=StringIO())
    return printed.getvalue()


@pytest.fixture
def night(shared, tmp_path):
    """A folder with the fewest bands of a real scene that make a night retrieval."""
    folder = tmp_path / "night"
    folder.mkdir()
    for band in ("C07", "C14"):
        shutil.copy(next((shared / "abi" / "california-night").glob(f"*{band}_*")), folder)
    return folder


def test_a_real_scene_is_published_once_until_something_changes(night, client, settings):
    (night / "README.md").write_text("Files from NOAA.")
    assert "published, revision 1" in ingest(night)
    assert "already ingested" in ingest(*night.glob("*.nc"))
    scene = Scene.objects.get()
    assert (scene.platform, f"{scene.time:%Y-%m-%d %H:%M}") == ("GOES-17", "2019-12-01 10:27")
    assert set(scene.stored.provenance["inputs"]) == {path.name for path in night.glob("*.nc")}
    middle = {"lat": (scene.south + scene.north) / 2, "lon": (scene.west + scene.east) / 2}
    assert rgba(client.get(tile_path("latest", "rgb", **middle)))[..., 3].all()

    settings.RETRIEVAL_OPTIONS = replace(settings.RETRIEVAL_OPTIONS, icing_formula="2005")
    assert "revision 2" in ingest(night)
    assert Scene.objects.get().stored.provenance["options"]["icing_formula"] == "2005"


def test_ingesting_again_mends_a_damaged_scene(night, settings):
    ingest(night)
    (settings.HOME / "store" / Scene.objects.get().stored.key("top_height")).write_bytes(b"II*")
    assert "published, revision 2" in ingest(night)


def test_a_queued_scene_needs_no_shared_disk(night, monkeypatch):
    monkeypatch.setattr(files, "wake_worker", lambda: None)
    assert "queued" in ingest(night, "--queue")
    assert "already ingested" in ingest(night, "--queue")
    shutil.rmtree(night)
    tasks.process_scene()
    assert (Job.objects.get().state, Scene.objects.get().revision) == ("done", 1)


def test_queued_files_of_one_name_do_not_overwrite_each_other(night):
    for number, band in enumerate(list(night.iterdir())):
        (night / str(number)).mkdir()
        band.rename(night / str(number) / "band.nc")
    with pytest.raises(CommandError, match="two files of one scan"):
        ingest(night, "--queue")
    assert not Job.objects.exists()


def cut_short(night, shared):
    band = next(night.glob("*C07_*"))
    content = band.read_bytes()
    band.unlink()
    band.write_bytes(content[: len(content) // 2])
    return band.name


def no_window_band(night, shared):
    next(night.glob("*C14_*")).unlink()
    return "11 um"


def mixed_times(night, shared):
    next(night.glob("*C07_*")).unlink()
    shutil.copy(next((shared / "abi" / "california-day").glob("*C07_*")), night)
    return "different times"


@pytest.mark.parametrize("spoil", [cut_short, no_window_band, mixed_times])
def test_bad_imagery_gives_status_2_and_leaves_nothing(night, shared, spoil):
    cause = spoil(night, shared)
    with pytest.raises(CommandError, match=cause) as refusal:
        ingest(night)
    assert refusal.value.returncode == 2
    assert (Scene.objects.count(), Job.objects.count(), list(store.listing(""))) == (0, 0, [])


@pytest.mark.parametrize(
    ("name", "cause"), [("absent.nc", "no such file"), ("photo.jpg", "not imagery"), ("empty", "holds no")]
)
def test_what_is_no_input_is_named(tmp_path, name, cause):
    (tmp_path / "photo.jpg").write_bytes(bytes(range(256)))
    (tmp_path / "empty").mkdir()
    with pytest.raises(CommandError, match=f"{name}.*{cause}"):
        ingest(tmp_path / name)


def test_other_inputs_go_to_their_own_apps(shared, tmp_path, client):
    (tmp_path / "reports.txt").write_text("DEN UA /OV DEN/TM 1800/FL080/TP C172/IC LGT RIME\n")
    metars = sorted((shared / "metar").glob("*.csv*"))[0]
    lines = ingest(tmp_path / "reports.txt", metars, "--date", "2024-01-15").splitlines()
    assert "METAR" in lines[1]
    assert client.get("/api/v1/pireps/").json()["results"][0]["time"] == "2024-01-15T18:00:00Z"
