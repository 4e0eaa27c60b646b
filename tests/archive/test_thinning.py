"""What thinning keeps, and what it does first."""

import numpy as np
import pytest
from django.core.management import CommandError, call_command

from processing.icing.altitude import ALTITUDE_LAYERS
from processing.outlook.analysis.motion import TRACKED_LAYER
from processing.outlook.analysis.pixels import PIXEL_LAYERS
from processing.verification import matching
from tests.archive.conftest import minutes, stored_bytes, thin
from tests.factories import geostationary_grid
from tests.outlook.conftest import CLEAR, DECK, DECK_FT, ask, at_minute, drifting, pirep, place_of, sky, text
from tests.serving.conftest import published
from webapp import store
from webapp.briefing.cloud_layers import CLOUD_LAYERS
from webapp.ingest import jobs, repair
from webapp.outlook import analyses, inputs
from webapp.rasters.kept_layers import NEEDED_LAYERS, THINNED_LAYERS, chosen_layers
from webapp.reports.models import Match, Observation
from webapp.scenes.models import Scene
from webapp.verification import tasks
from webapp.verification.models import PairedReport
from webapp.verification.pairing import pair_owed


def outlook_from_minute_30():
    """At the image's time and as a nowcast, by what was known then."""
    lat, lon = place_of(*np.mgrid[8:90:4, 8:90:4])
    altitude_ft, lead_min = (
        np.array([6000, DECK_FT])[:, None, None],
        np.array([30, 45, 90])[:, None, None, None],
    )
    answers = ask(altitude_ft, lead_min, lat, lon, known_at=at_minute(31).timestamp())
    return np.stack([answers.status, answers.chance, answers.moderate_chance, answers.large_drops])


@pytest.mark.parametrize("is_from_0_1_0", [False, True])
def test_a_thinned_scene_gives_the_same_outlook_and_nowcast(is_from_0_1_0, monkeypatch):
    for minute in (0, 20, 25, 30, 35):
        drifting(minute, 0.3, 0.5)
    before = outlook_from_minute_30()
    assert Scene.objects.get(time=at_minute(30)).analysis["motion_key"]
    assert not np.allclose(*np.nan_to_num(before[1]).reshape(3, -1)[:2], atol=0.3), "the decks must move"
    if is_from_0_1_0:
        Scene.objects.update(analysis=None, analysis_bytes=0)
        for key in stored_bytes():
            if not key.endswith(".tif"):
                store.delete(key)

    thin()
    assert minutes() == minutes(is_thinned=True) == [0, 30]
    np.testing.assert_array_equal(outlook_from_minute_30(), before)

    # Neither a late image nor a new method may have it analysed from the layers that are left.
    drifting(26, -1, -1)
    for module in (analyses, inputs):
        monkeypatch.setattr(module, "METHOD_VERSION", 2)
    analyses.analyse_published(Scene.objects.get(time=at_minute(30)))
    np.testing.assert_array_equal(outlook_from_minute_30(), before)


def test_each_sector_keeps_its_first_undamaged_image_and_a_dry_run_says_so():
    first = [published(at_minute(minute), optical_depth=5) for minute in (1, 6, 11, 31)]
    published(at_minute(7), platform="GOES-18")
    published(at_minute(8), grid=geostationary_grid(35, -100))
    published(at_minute(9), is_sample=True, optical_depth=5)
    store.delete(first[0].stored.key("icing_threat"))
    files = stored_bytes()

    foreseen = thin("--dry-run")
    assert (stored_bytes(), len(minutes())) == (files, 7)
    assert thin() == foreseen.replace("Would free", "Freed")
    assert (minutes(is_thinned=True), minutes(is_thinned=False)) == ([6, 7, 8, 31], [9])
    assert not any(first[0].id in key or first[2].id in key for key in stored_bytes())
    assert [key for key in stored_bytes() if "optical_depth" in key and "sample" not in key] == []
    assert not any(repair.damage(scene, is_thorough=True) for scene in Scene.objects.all())
    assert "Images thinned: 0" in thin()

    published(at_minute(2))
    thin()
    assert minutes(is_sample=False) == [6, 7, 8, 31]


def test_a_region_s_cut_does_not_replace_a_whole_image_of_the_same_bounds():
    cut, _ = published(at_minute(1)), published(at_minute(6))
    cut.manifest["provenance"]["region"] = "-89,40,-87,42"
    cut.save(update_fields=["manifest"])
    thin()
    assert minutes(is_thinned=True) == [1, 6]


def test_a_half_hour_waits_for_queued_images_and_for_its_age():
    published(at_minute(30))
    assert "Images thinned: 0" in thin("--after-hours=1")
    jobs.submit("earlier", at_minute(25), [])
    assert "still queued" in thin()
    assert minutes(is_thinned=False) == [30]


@pytest.mark.parametrize("arguments", [[], ["--after-hours=-1"], ["--after-hours=nan"]])
def test_the_command_needs_an_age(arguments):
    with pytest.raises(CommandError, match="after-hours") as refusal:
        call_command("thin", *arguments)
    assert refusal.value.returncode == 2


def test_a_lost_analysis_is_damage_once_it_cannot_be_made_again():
    published()
    thin()
    store.delete((scene := Scene.objects.get()).analysis["key"])
    assert repair.damage(scene) == "its analysis is missing"
    assert np.isnan(ask().chance).all()


def test_reports_are_scored_on_their_own_image_first_and_keep_their_scores(tmp_path, monkeypatch):
    sky(CLEAR, time=at_minute(0))
    icy = sky(DECK, time=at_minute(10))
    with monkeypatch.context() as patch:
        patch.setattr(tasks, "match_soon", lambda: None)
        text(tmp_path, pirep("MOD RIME", clock="1812"))
    assert not Match.objects.exists()

    thin()
    assert minutes() == [0]

    def scores():
        pairs = PairedReport.objects.get()
        return set(Match.objects.values_list("scene", "verdict")), bytes(pairs.chances), pairs.cloud

    scored = scores()
    assert scored[0] == {(icy.id, "icing")}
    assert "supercooled" in scored[2]
    Observation.objects.update(match_ticket=1)
    PairedReport.objects.update(ticket=1)
    tasks.match_pending(), pair_owed()
    assert scores() == scored


def test_a_late_report_gets_the_same_verdicts(tmp_path):
    sky(DECK, blended_top=3300, blended_base=2000, parallax_north=-1, parallax_east=0.3, liquid_water_path=90)
    reports = [pirep("MOD RIME", clock="1802"), pirep("NEG", level="200", clock="1803")]

    def matches():
        Observation.objects.all().delete()
        text(tmp_path, *reports)
        names = "layer", "verdict", "intensity", "verdict_at_altitude", "base_ft", "pixels", "is_scored"
        return list(Match.objects.order_by("time", "layer").values_list(*names))

    before = matches()
    thin()
    assert matches() == before
    assert [match[3] for match in before] == ["icing", "icing", "no_icing", "no_icing"]
    assert set(Match.objects.values_list("liquid_water_path", flat=True)) == {None}


def test_the_lists_hold_what_their_users_read():
    assert {*ALTITUDE_LAYERS, *matching.LAYER_BOUNDS} <= THINNED_LAYERS
    used = {*THINNED_LAYERS, *PIXEL_LAYERS, TRACKED_LAYER, *matching.NEEDED_LAYERS, *CLOUD_LAYERS}
    assert used == NEEDED_LAYERS


def test_the_choice_of_layers():
    assert set(chosen_layers(["Needed", "RGB"])) == {*NEEDED_LAYERS, "rgb"}
    assert set(chosen_layers(["all"])) - set(chosen_layers(["-rgb"])) == {"rgb"}
    for words, cause in (
        (["all", "-top_height"], "needs top_height"),
        (["rgb"], "the word needed"),
        (["needed", "rbg"], "no layer 'rbg'"),
    ):
        with pytest.raises(ValueError, match=cause):
            chosen_layers(words)


def test_the_needed_layers_alone_give_the_same_outlook(settings):
    def outlook():
        Scene.objects.all().delete()
        drifting(25, 0.3, 0.5), drifting(30, 0.3, 0.5)
        return outlook_from_minute_30()

    before = outlook()
    settings.KEPT_LAYERS = chosen_layers(["needed"])
    np.testing.assert_array_equal(outlook(), before)
    assert set(Scene.objects.first().stored.layers) == NEEDED_LAYERS
