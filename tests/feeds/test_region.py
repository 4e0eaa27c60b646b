"""What the feeds fetch and keep with a region or a cadence set."""

import gzip
from datetime import UTC, datetime, timedelta

import netCDF4
import numpy as np
import pytest
from django.core.management import call_command

from processing.core.region import parse_region
from processing.errors import InputError
from processing.readers.imagery import read_scene
from tests.feeds.conftest import NOW, poll
from tests.feeds.providers import CUT, Fault, serving
from tests.feeds.redating import abi_address, abi_scan, gfs_run
from tests.guidance.nomads import Nomads
from tests.guidance.writer import grid_around, guidance_messages, uniform
from webapp.ancillary import model_store
from webapp.feeds import folder, forecasts, goes, partial_scans, polling
from webapp.feeds.partial_files import PartialFile
from webapp.feeds.periods import HOUR, floor
from webapp.feeds.registry import enabled_feeds
from webapp.guidance.models import GuidanceCube
from webapp.ingest import jobs
from webapp.ingest.files import ingest
from webapp.ingest.production import run_job
from webapp.metars.models import Metar
from webapp.reports.models import Observation
from webapp.scenes.models import Job, Scene

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("no_workers")]

GREAT_LAKES = parse_region("great-lakes")
# Within the middle of the California night scene.
ONE, OTHER = parse_region("-119.9,39.1,-119.4,39.6"), parse_region("-120.4,38.6,-119.9,39.1")
SCAN = NOW - timedelta(minutes=2)


def uploaded(noaa, paths):
    files = {f"noaa-goes16/{path.name}": path.read_bytes() for path in paths}
    noaa.put_all(files)
    noaa.sent_bytes = 0
    return list(files)


def assert_same_images(copies, originals, region):
    part, whole = (read_scene(paths, region=region) for paths in (copies, originals))
    assert part.images.keys() == whole.images.keys()
    for role, image in whole.images.items():
        np.testing.assert_array_equal(part.images[role], image)
    for name, layer in whole.cloud_products.items():
        np.testing.assert_array_equal(part.cloud_products[name], layer)
    np.testing.assert_array_equal(part.flagged, whole.flagged)


def test_a_region_of_a_real_full_disk_takes_a_twentieth_of_its_bytes(shared, noaa, tmp_path):
    paths = list((shared / "abi/full-disk-night").glob("*C13*"))
    copies = partial_scans.fetch(uploaded(noaa, paths), tmp_path, GREAT_LAKES)
    assert noaa.sent_bytes < paths[0].stat().st_size / 20
    assert len(noaa.asked_for("OR_ABI")) < 40
    assert_same_images(copies, paths, GREAT_LAKES)
    # What was not fetched cannot pass for weather.
    with pytest.raises(InputError, match="damaged"):
        read_scene(copies, region=parse_region("southeast"))


@pytest.mark.parametrize(
    ("pattern", "box", "most_share"),
    [
        ("east-coast-dawn/*L1b*", "-77,39,-76.5,39.5", 0.6),
        ("california-night/*C[01][24]_*", "-121,37,-120,38", 0.25),
    ],
)
def test_finer_bands_are_cut_alike_and_not_fetched_by_night(shared, noaa, tmp_path, pattern, box, most_share):
    paths, region = sorted((shared / "abi").glob(pattern)), parse_region(box)
    copies = partial_scans.fetch(uploaded(noaa, paths), tmp_path, region)
    assert noaa.sent_bytes < most_share * sum(path.stat().st_size for path in paths)
    assert_same_images(copies, paths, region)


def test_a_cloud_product_is_read_only_under_the_region(shared, noaa, tmp_path):
    paths, region = list((shared / "abi/cloud-mask-only").glob("*.nc")), parse_region("hawaii")
    copies = partial_scans.fetch(uploaded(noaa, paths), tmp_path, region)
    assert noaa.sent_bytes < paths[0].stat().st_size / 10
    part = read_scene(copies, region=region)
    whole = read_scene(paths).cloud_products["cloud_mask"]
    np.testing.assert_array_equal(part.cloud_products["cloud_mask"], whole[part.cutout.window])


def test_a_cut_answer_is_tried_later_and_a_short_file_is_refused(shared, noaa, tmp_path):
    (path,) = (shared / "abi/california-night").glob("*C14*")
    addresses = uploaded(noaa, [path])
    noaa.faults.append(Fault("C14", CUT, times=99, spares=2))
    with pytest.raises(jobs.TemporaryError):
        partial_scans.fetch(addresses, tmp_path, ONE)
    noaa.faults.clear()
    for content in (path.read_bytes()[:-5000], b"x", b""):
        noaa.put(addresses[0], content)
        with pytest.raises(InputError, match=r"truncated or damaged|not a netCDF"):
            partial_scans.fetch(addresses, tmp_path, ONE)


def test_what_is_not_compressed_is_fetched_whole(noaa, tmp_path):
    """There, a hole in the copy would read as zeros."""
    path, values = tmp_path / "plain.nc", np.arange(360_000, dtype="i4").reshape(600, 600)
    with netCDF4.Dataset(path, "w") as dataset:
        dataset.createDimension("x", 600)
        dataset.createVariable("Rad", "i4", ("x", "x"), chunksizes=(100, 100))[:] = values
    (tmp_path / "copy").mkdir()
    copy = PartialFile(uploaded(noaa, [path])[0], tmp_path / "copy")
    assert copy.path.read_bytes() == path.read_bytes()


def test_a_scan_of_another_place_is_skipped_once_and_health_says_so(shared, noaa, settings, clock, client):
    settings.REGION, settings.SATELLITES, settings.WEATHER_MODELS = GREAT_LAKES, ["west"], []
    noaa.put_all(abi_scan(shared, SCAN, (7, 14)))
    poll("goes-west")
    assert run_job() is None
    assert not noaa.asked_for("C07")
    clock.advance(minutes=1)
    poll("goes-west")
    job = Job.objects.get()
    assert (job.state, job.attempts) == (Job.State.SKIPPED, 1)
    assert "outside the region" in job.error
    health = client.get("/healthz").json()
    assert (health["status"], health["jobs"]["set_aside"], health["jobs"]["waiting"]) == ("stale", 0, 0)
    assert any("none reaches the region" in notice for notice in health["notices"])


def test_a_new_region_gets_its_own_cuts_and_the_old_can_be_made_again(shared, noaa, settings, clock):
    for minutes in (0, 5):
        noaa.put_all(abi_scan(shared, SCAN - timedelta(minutes=minutes), (7, 14)))
    settings.REGION = ONE
    goes.poll("west")
    first = [run_job(key) for key in Job.objects.order_by("time").values_list("key", flat=True)][-1]
    settings.REGION = OTHER
    goes.poll("west")
    second = run_job()
    assert second.id != first.id
    assert second.stored.provenance["region"] == OTHER.box_text
    assert Scene.objects.get(pk=second.id).analysis["earlier"]

    call_command("reprocess", first.id)
    again = Scene.objects.get(pk=first.id)
    assert (again.revision, again.stored.provenance["region"]) == (2, ONE.box_text)


def test_ingest_says_what_the_region_did_to_a_file(shared, settings):
    paths = sorted((shared / "abi/california-night").glob("*C[01][74]_*"))
    settings.REGION = GREAT_LAKES
    for queue in (False, True):
        (line,) = ingest(paths, queue=queue)
        assert line.endswith("skipped, as it lies outside the region great-lakes")
    assert not Job.objects.exists()
    settings.REGION = ONE
    assert next(ingest(paths)).endswith(f"cut to the region {ONE}")
    assert "already ingested" in next(ingest(paths))
    assert max(Scene.objects.get().stored.grid.shape) < 300


def test_one_scan_is_taken_in_each_period_however_the_polls_fall(noaa, settings, clock):
    settings.IMAGE_EVERY_MINUTES, settings.CATCH_UP_MINUTES = 15, 30
    first = NOW.replace(hour=9, minute=31)
    for number in range(8):
        noaa.put(abi_address(first + timedelta(minutes=5 * number), 14), b"x")
    for _ in range(4):
        goes.poll("west")
        clock.advance(minutes=4)
    assert [job.time.minute for job in Job.objects.order_by("time")] == [31, 46, 1]
    Job.objects.filter(time__minute=1).update(state=Job.State.FAILED)
    goes.poll("west")
    assert Job.objects.latest("time").time.minute == 6


def test_the_folder_and_backfill_keep_to_the_cadence(shared, noaa, settings, tmp_path, capsys):
    settings.WATCH_FOLDER, settings.BAND_WAIT_SECONDS, settings.IMAGE_EVERY_MINUTES = tmp_path, 0, 10
    first = datetime(2024, 1, 14, 9, 51, tzinfo=UTC)
    for minutes in (0, 5, 10):
        scan = abi_scan(shared, first + timedelta(minutes=minutes), (7, 14))
        noaa.put_all(scan)
        for address, content in scan.items():
            (tmp_path / address.rpartition("/")[2]).write_bytes(content)
        folder.poll()
    assert [job.time.minute for job in Job.objects.order_by("time")] == [51, 1]

    settings.REGION, settings.WEATHER_MODELS, settings.IEM_URL = GREAT_LAKES, [], ""
    call_command("backfill", "--start", "2024-01-14T09:50Z", "--end", "2024-01-14T10:05Z")
    assert capsys.readouterr().err.count("skipped, as it lies outside the region great-lakes") == 2


def test_a_look_between_polls_finds_a_scan_and_costs_little(noaa, settings):
    feed = enabled_feeds()["goes-west"]
    poll(feed.name)
    noaa.requests.clear()
    polling.poll_if_news(feed)
    assert noaa.requests
    assert all("start-after" in request.url for request in noaa.requests)

    noaa.put_all({abi_address(datetime.now(UTC) - timedelta(minutes=3), band): b"x" for band in range(1, 17)})
    polling.FeedState.objects.filter(name="goes-west-news").delete()
    polling.poll_if_news(feed)
    assert Job.objects.count() == 1
    assert not goes.is_arriving("west")


def test_a_model_is_cut_and_fetched_again_for_a_new_region(shared, noaa, settings, clock):
    cycle = floor(NOW - 4 * HOUR, 6 * HOUR)
    noaa.put_all(gfs_run(shared, cycle, 0))
    for region in (GREAT_LAKES, parse_region("-5,48,5,55")):
        settings.REGION = region
        assert forecasts.fetch("gfs", cycle) == cycle
        assert forecasts.fetch("gfs", cycle) is None
    assert [model.temperature_k[0].size < 200 for model in model_store.around(cycle)] == [True, True]


def test_guidance_is_cut_and_a_grid_of_another_place_is_not_asked_for_again(settings, clock):
    ten = floor(NOW, HOUR)
    messages = guidance_messages(ten, 0, uniform(0.4), grid_around(42, -88, 150), (500, 1000))
    with serving(Nomads(b"".join(messages))) as server:
        settings.LIVE, settings.NOMADS_URL = True, server.url
        server.publish(ten, [0])
        for box in ("none", "-88.2,41.8,-87.8,42.2", "hawaii"):
            settings.REGION = None if box == "none" else parse_region(box)
            clock.advance(minutes=3)
            state = poll("cip")
    whole, cut = GuidanceCube.objects.order_by("pk")
    assert '"rows": 150' in whole.grid
    assert '"rows": 6' in cut.grid
    assert "outside the region hawaii" in state.error
    assert state.due_at - clock.now >= 6 * HOUR


def test_only_reports_near_the_region_are_kept_and_a_quiet_region_is_no_outage(
    shared, reports_service, settings, clock
):
    for name, path in (
        ("aircraftreports", "reports/awc/cache_2026-04-28a_aircraftreports.xml"),
        ("metars", "metar/cache_2026-04-28_metars.xml"),
    ):
        content = gzip.compress((shared / path).read_bytes(), 1)
        reports_service.files[f"/data/cache/{name}.cache.xml.gz"] = content
    settings.REGION = GREAT_LAKES
    poll("pireps"), poll("metars")
    for kind in (Observation, Metar):
        lat, lon = np.transpose(kind.objects.exclude(lat=None).values_list("lat", "lon"))
        assert 38.6 < lat.min() < 40.5 < lat.max() < 51.4
        assert -96 < lon.min() < -93 < lon.max() < -72

    polling.FeedState.objects.all().delete()
    settings.REGION = parse_region("0,-60,1,-59")
    assert {poll(name).newest_data_at.date().isoformat() for name in ("pireps", "metars")} == {"2026-04-28"}
