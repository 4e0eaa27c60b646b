from datetime import timedelta

import numpy as np
import pytest
from django.utils import timezone

from processing.errors import InputError
from processing.nwp.guidance import read_guidance
from processing.raster.guidance_cubes import encode_guidance
from tests.guidance.conftest import CYCLE, FEW_LEVELS_FT, SMALL
from tests.guidance.writer import guidance_messages, redated, storms, uniform
from webapp import store
from webapp.guidance import intake, retention, storing
from webapp.guidance.models import GuidanceCube
from webapp.ingest.files import ingest

pytestmark = pytest.mark.database
HOUR = timedelta(hours=1)


def messages(weather=storms, step_h=0):
    return list(guidance_messages(CYCLE, step_h, weather, SMALL, FEW_LEVELS_FT))


def test_step_0_is_cip_and_any_other_ifi_and_a_file_may_hold_several(db, tmp_path):
    (path := tmp_path / "all.bin").write_bytes(
        b"YAWB00 KKCI\r\r\n" + b"".join(messages() + messages(step_h=3))
    )
    for _ in range(2):
        (line,) = ingest([path])
    assert "CIP for 2026-12-01 12:00 UTC to IFI for 2026-12-01 15:00 UTC from the 12:00 cycle" in line
    rows = GuidanceCube.objects.order_by("valid_time").values_list("product", "valid_time", "known_at")
    assert list(rows) == [("cip", CYCLE, CYCLE), ("ifi", CYCLE + 3 * HOUR, CYCLE)]


def test_weather_models_are_not_taken_for_guidance(shared):
    assert not any(map(intake.recognises, (shared / "nwp").iterdir()))


@pytest.mark.parametrize(("scale", "metres"), [(0, int), (0, round), (2, float), (5, float)])
def test_levels_read_the_same_however_they_are_scaled(tmp_path, scale, metres):
    def keys(level_ft):
        value = round(metres(level_ft * 0.3048) * 10**scale)
        return {"scaleFactorOfFirstFixedSurface": scale, "scaledValueOfFirstFixedSurface": value}

    content = b"".join(guidance_messages(CYCLE, 0, storms, SMALL, (6000, 500, 30_000), keys=keys))
    (path := tmp_path / "cip").write_bytes(content)
    assert read_guidance(path)[0].levels_ft == (500, 6000, 30_000)


@pytest.mark.parametrize(
    ("weather", "options", "cause"),
    [
        (uniform(45), {}, "probability .* runs from 45 to 45"),
        (uniform(0.4, 5), {}, "severity .* must be 0 to 4"),
        (uniform(0.4, 0.37), {}, "holds fractions"),
        (uniform(0.4, 2, -9), {}, "large drops .* must be -0.1 to 1"),
        (storms, {"keys": lambda _: {"typeOfFirstFixedSurface": 100}}, "levels of type 100"),
        (storms, {"keys": lambda _: {"productDefinitionTemplateNumber": 1}}, "template 4.1"),
        (storms, {"levels_ft": (500, 500)}, "twice"),
        (storms, {"levels_ft": (90_000,)}, "over the limit"),
        (storms, {"ground_ft": lambda lat, lon: 9000}, "no value anywhere"),
    ],
)
def test_what_is_not_known_is_refused(add, weather, options, cause):
    with pytest.raises(InputError, match=f"download: .*{cause}"):
        add(weather, **options)
    assert not GuidanceCube.objects.exists()


@pytest.mark.parametrize(("last_bytes", "cause"), [(0, "severity .* missing at 1 of 4"), (60, "truncated")])
def test_a_cut_file_is_refused(db, tmp_path, last_bytes, cause):
    *whole, last = messages()
    (path := tmp_path / "cip.grib2").write_bytes(b"".join(whole) + last[:last_bytes])
    with pytest.raises(InputError, match=cause):
        list(ingest([path]))


def test_every_cycle_is_kept_until_it_can_have_been_scored_and_then_only_the_newest(db, tmp_path, settings):
    content, path = b"".join(messages(step_h=1)), tmp_path / "ifi"
    valid = timezone.now().replace(minute=0, second=0, microsecond=0)
    for lead_h in (1, 6, 18):
        path.write_bytes(redated(content, valid - lead_h * HOUR, lead_h))
        (step,) = read_guidance(path)
        storing.keep(step, encode_guidance(step), is_live=True)
    store.put("guidance/ifi/left-by-a-crash.cube", b"")

    def leads_after(hours):
        retention.prune(valid + hours * HOUR)
        rows = GuidanceCube.objects.order_by("-cycle")
        assert {entry.key for entry in store.listing("guidance")} == {row.key for row in rows}
        return [(row.valid_time - row.cycle) // HOUR for row in rows]

    assert leads_after(11) == [1, 6, 18]
    assert leads_after(13) == [1]
    assert leads_after(settings.RETENTION_DAYS * 24 + 2) == []


def test_files_of_a_past_case_are_all_kept(add):
    for lead_h in (1, 2):
        add(uniform(np.float32(0.3)), CYCLE - lead_h * HOUR, lead_h)
    assert retention.prune(timezone.now() + 24 * HOUR) == 0
