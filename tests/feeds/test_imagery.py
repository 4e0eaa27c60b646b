"""Which scans become jobs, when, and with which files."""

from datetime import UTC, datetime, timedelta

import pytest

from tests.feeds.conftest import NOW, poll
from tests.feeds.providers import CUT, S3_KEYS, Fault, Provider, serving
from tests.feeds.redating import abi_address
from webapp.feeds import buckets, goes, polling
from webapp.feeds.models import FeedState
from webapp.ingest.jobs import TemporaryError
from webapp.scenes.models import Job

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("no_workers", "clock")]

SCAN = NOW - timedelta(minutes=2)
ALL_BANDS = range(1, 17)


def upload(noaa, time=SCAN, bands=ALL_BANDS, **naming):
    noaa.put_all({abi_address(time, band, **naming): b"x" for band in bands})


def inputs():
    return [address.removeprefix("noaa:") for address in Job.objects.get().inputs]


def test_a_complete_scan_is_entered_once_with_only_the_bands_needed(noaa, clock):
    upload(noaa)
    assert poll("goes-west").newest_data_at == SCAN
    clock.advance(minutes=1)
    poll("goes-west")
    assert inputs() == [abi_address(SCAN, band) for band in (2, 4, 5, 6, 7, 9, 11, 13, 14, 15, 16)]
    assert not any("Authorization" in request.headers for request in noaa.asked_for("list-type"))


def test_other_bands_stand_in_for_a_lost_visible_band(noaa):
    upload(noaa, bands=[1, 3, 14])
    poll("goes-west")
    assert inputs() == [abi_address(SCAN, band) for band in (1, 3, 14)]


@pytest.mark.parametrize(
    ("bands", "quiet_s", "is_ready"),
    [(ALL_BANDS, 0, True), ([7, 13], 119, False), ([7, 13], 120, True), ([2, 7, 15], 9999, False)],
)
def test_a_scan_waits_for_its_bands_and_cannot_do_without_11_um(noaa, bands, quiet_s, is_ready):
    upload(noaa, bands=bands)
    (scan,) = goes.find_scans("west", SCAN, NOW)
    last_came = max(file.modified for file in scan.files.values())
    assert scan.is_ready(last_came + timedelta(seconds=quiet_s)) == is_ready


def test_catching_up_goes_newest_first_across_the_hour_and_no_further_back(noaa):
    for minutes in (7, 62, 2, 12):
        upload(noaa, NOW - timedelta(minutes=minutes), [13])
    order = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(goes.jobs, "submit", lambda key, time, *_, **__: order.append(NOW - time))
        poll("goes-west")
    assert order == [timedelta(minutes=minutes) for minutes in (2, 7, 12)]


def test_listings_are_followed_over_pages(noaa, monkeypatch):
    monkeypatch.setenv("MOTO_S3_DEFAULT_MAX_KEYS", "5")
    upload(noaa)
    assert not goes.find_scans("west", SCAN, NOW)[0].missing
    assert len(noaa.asked_for("continuation-token")) == 3


def test_a_file_made_twice_is_taken_once(noaa):
    upload(noaa, bands=[13], created="5")
    upload(noaa, bands=[13], created="1")
    poll("goes-west")
    assert inputs() == [abi_address(SCAN, 13, created="5")]


def test_other_sectors_come_by_setting(noaa, settings, clock):
    for sector in ("F", "M1", "M2"):
        upload(noaa, bands=[13], sector=sector, satellite=19)
    poll("goes-east")
    assert not Job.objects.exists()
    settings.SECTORS = ["conus", "full-disk", "mesoscale"]
    clock.advance(minutes=1)
    poll("goes-east")
    assert Job.objects.count() == 3


def test_full_disks_stand_in_while_the_satellite_scans_nothing_else(noaa):
    for minutes, sector, mode in [
        (32, "C", 6),
        (28, "F", 6),
        (27, "C", 6),
        (18, "F", 4),
        (13, "F", 4),
        (2, "C", 6),
    ]:
        upload(noaa, NOW - timedelta(minutes=minutes), [13], sector=sector, mode=mode)
    poll("goes-west")
    assert [key.split("-")[1] for key in Job.objects.order_by("time").values_list("key", flat=True)] == list(
        "CCFFC"
    )

    noaa.requests.clear()
    assert len(goes.find_scans("west", NOW - timedelta(minutes=35), NOW - timedelta(minutes=25))) == 2
    assert not noaa.asked_for("RadF")


@pytest.mark.parametrize("variable", ["AWS_ENDPOINT", "AWS_ENDPOINT_URL", "AWS_ENDPOINT_URL_S3"])
def test_the_product_store_s_address_and_keys_are_not_used_for_noaa(noaa, monkeypatch, variable):
    upload(noaa, bands=[13])
    with serving(Provider()) as product_store:
        for name, value in {**S3_KEYS, variable: product_store.url}.items():
            monkeypatch.setenv(name, value)
        assert goes.find_scans("west", SCAN, NOW)
    assert not product_store.requests
    assert not any("Authorization" in request.headers for request in noaa.asked_for("list-type"))


def test_noaa_s_cloud_products_come_by_setting(noaa, settings):
    settings.CLOUD_SOURCE = "noaa"
    upload(noaa)
    for product in ("ACM", "ACTP", "COD", "CPS", "ACHA", "CTP"):
        assert product in goes.find_scans("west", SCAN, NOW)[0].missing
        upload(noaa, bands=[None], product=f"L2-{product}")
    assert not goes.find_scans("west", SCAN, NOW)[0].missing


def upload_products(noaa, products, time=SCAN, **naming):
    for product in products.split():
        upload(noaa, time, bands=[None], product=f"L2-{product}", **naming)


def test_the_2_km_products_are_waited_for_and_replace_the_coarse_ones(noaa, settings):
    settings.CLOUD_SOURCE = "noaa"
    upload_products(noaa, "ACHA2KM ACHP2KM", SCAN - timedelta(minutes=5))
    upload(noaa)
    upload_products(noaa, "ACM ACTP COD CPS ACHA CTP")
    assert goes.find_scans("west", SCAN, NOW)[0].missing == ["ACHA2KM", "ACHP2KM"]
    upload_products(noaa, "ACHA2KM ACHP2KM")
    poll("goes-west")
    products = {address.split("/")[1] for address in inputs() if "-L2-" in address}
    assert products == {f"ABI-L2-{name}C" for name in ("ACM", "ACTP", "COD", "CPS", "ACHA2KM", "ACHP2KM")}


@pytest.mark.parametrize(
    ("sector", "quiet_s", "is_ready"),
    [("F", 300, False), ("F", 480, True), ("C", 120, True), ("M1", 0, True)],
)
def test_each_sector_waits_as_long_as_its_cloud_products_take(noaa, settings, sector, quiet_s, is_ready):
    settings.CLOUD_SOURCE, settings.SECTORS = "noaa", ["conus", "full-disk", "mesoscale"]
    upload(noaa, sector=sector)
    (scan,) = goes.find_scans("west", SCAN, NOW)
    last_came = max(file.modified for file in scan.files.values())
    assert scan.is_ready(last_came + timedelta(seconds=quiet_s)) == is_ready


@pytest.mark.parametrize(
    ("position", "day", "satellite"),
    [
        ("east", "2025-04-06", 16),
        ("east", "2025-04-07", 19),
        ("west", "2023-01-03", 17),
        ("west", "2023-01-04", 18),
    ],
)
def test_the_bucket_follows_the_date(noaa, position, day, satellite):
    time = datetime.fromisoformat(day).replace(hour=20, tzinfo=UTC)
    for number in range(16, 20):
        upload(noaa, time, [13], satellite=number)
    assert [scan.platform for scan in goes.find_scans(position, time, time)] == [f"G{satellite}"]


@pytest.mark.parametrize("answer", [CUT, 429, 503])
def test_a_failed_download_is_temporary_and_the_next_is_whole(noaa, tmp_path, answer):
    address, content = abi_address(SCAN, 13), bytes(range(256)) * 400
    noaa.put(address, content)
    noaa.faults.append(Fault("C13", answer, times=99))
    with pytest.raises(TemporaryError, match="C13"):
        buckets.fetch_input(address, tmp_path)
    noaa.faults.clear()
    assert buckets.fetch_input(address, tmp_path).read_bytes() == content


def test_after_a_gap_scans_wait_a_little_for_model_data(noaa, clock, settings):
    settings.FORECAST_HOURS = 0
    assert polling.due_feeds() == ["rap", "gfs"]
    poll("rap")
    FeedState.objects.filter(name="gfs").update(started_at=NOW, due_at=NOW + timedelta(minutes=5))
    assert polling.due_feeds() == []
    clock.advance(minutes=2)
    assert polling.due_feeds() == ["goes-east", "goes-west"]
