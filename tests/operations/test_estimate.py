"""`rimecast estimate`. With no `db` mark, a query would fail these tests."""

import re
from datetime import UTC, datetime, timedelta
from unittest.mock import Mock

import pytest
from django.core.management import call_command
from django.utils import timezone

from processing.core.region import parse_region
from webapp.feeds import estimates, forecasts
from webapp.feeds.model_files import ModelFile
from webapp.rasters.kept_layers import chosen_layers
from webapp.scenes.sizing import Workload


@pytest.fixture
def estimate(settings, capsys):
    # Nothing is asked of them.
    settings.NOAA_URL = settings.NOMADS_URL = settings.AWC_URL = "http://127.0.0.1:1"

    def run(**changes):
        for name, value in changes.items():
            setattr(settings, name, value)
        call_command("estimate")
        return capsys.readouterr().out

    return run


def gb(text, row):
    return float(re.search(rf"^{row} +([\d.]+) GB", text, re.MULTILINE)[1])


def test_it_follows_each_setting(estimate):
    usual = estimate()
    assert gb(usual, "IFI") == pytest.approx(24 * 18 * 0.034, abs=0.01)
    assert "budget of 20 GB holds 10 hours" in usual
    assert gb(estimate(FORECAST_EVERY_HOURS=3), "IFI") == pytest.approx(gb(usual, "IFI") / 3, abs=0.01)
    assert gb(estimate(IMAGE_EVERY_MINUTES=15), "Layers") == pytest.approx(gb(usual, "Layers") / 3, abs=0.01)
    assert gb(estimate(KEPT_LAYERS=chosen_layers(["needed"])), "Layers") < 0.8 * gb(usual, "Layers") / 3
    small = estimate(REGION=parse_region("great-lakes"), IMAGE_EVERY_MINUTES=0, THIN_AFTER_HOURS=24)
    assert 0.1 < gb(small, "GOES-East conus") / gb(usual, "GOES-East conus") < 0.2
    assert re.search(r"Thinned(.|\n)*holds \d\d days", small)


def test_it_warns_of_feeds_that_miss_the_region_and_leaves_out_those_that_are_off(estimate):
    alps = estimate(REGION=parse_region("5,44,15,48"))
    assert all(words in alps for words in ("no image reaches", "CIP and IFI do not", "RAP does not"))
    assert gb(estimate(NOAA_URL="", NOMADS_URL="", AWC_URL=""), "All") == 0


@pytest.mark.parametrize(("model", "hours", "every"), [("rap", 18, 3), ("rap", 0, 1), ("gfs", 6, 1)])
def test_the_model_steps_are_those_that_the_feed_fetches(settings, monkeypatch, model, hours, every):
    settings.FORECAST_HOURS, settings.FORECAST_EVERY_HOURS = hours, every
    kept, fetched_at, start = set(), [], datetime(2026, 1, 1, 0, 1, tzinfo=UTC)

    def keep(file, for_scenes, is_live):
        kept.update({(file, False), (file, for_scenes)})
        fetched_at.append(timezone.now())

    monkeypatch.setattr(forecasts, "Receipt", Mock())
    monkeypatch.setattr(ModelFile, "ranges", [(0, 1)])
    monkeypatch.setattr(ModelFile, "keep", keep)
    monkeypatch.setattr(ModelFile, "is_kept", lambda file, for_scenes=False: (file, for_scenes) in kept)
    for minutes in range(-60, 1440, 5):
        monkeypatch.setattr(timezone, "now", lambda minutes=minutes: start + timedelta(minutes=minutes))
        forecasts.poll(model)
        if hours:
            forecasts.poll_forecast(model)
    estimated = estimates.model_steps_a_day(model, Workload.from_settings())
    assert estimated == pytest.approx(sum(time >= start for time in fetched_at), rel=0.1)
