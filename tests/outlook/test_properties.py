"""What holds whatever the sources say."""

import numpy as np
import pytest

from processing.outlook.answers import SOURCE_NAMES, Basis, Status, severity_rank
from processing.outlook.column import worst_of
from processing.outlook.combination import REPORTED_CHANCE, REPORTS, Blend, combine
from processing.outlook.contract import Estimate, Points
from tests.factories import NOON
from tests.outlook.conftest import (
    BAD,
    CLEAR,
    DECK,
    GRID,
    NIGHT_DECK,
    THICK_ICE,
    ask,
    at_minute,
    drifting,
    guidance,
    model,
    pirep,
    place_of,
    sky,
    text,
)
from webapp.metars.models import Metar
from webapp.outlook.answering import Limits, answers_for
from webapp.rasters.changes import note_change
from webapp.reports.models import Observation
from webapp.scenes.models import Scene

SHAPE = 3, 20_000
POINTS = Points(*np.zeros((4, SHAPE[1])), np.zeros((SHAPE[0], 1)))


def any_estimates(random):
    def shares():
        """Often at an end, or just beside a threshold."""
        return np.float32(
            np.choose(random.integers(4, size=SHAPE), [0, 1, random.random(SHAPE), random.random(SHAPE) ** 4])
        )

    def estimate(name):
        large_drops = np.where(random.random(SHAPE) < 0.5, np.nan, shares())
        chance = shares() * np.float32(REPORTED_CHANCE if name in REPORTS else 1)
        return Estimate(shares(), chance, 1 + 3 * shares(), shares(), large_drops, np.zeros(SHAPE[1]))

    return {name: estimate(name) for name in SOURCE_NAMES if random.random() < 0.8}


def combined(estimates, temperature_c=None):
    return combine(estimates, POINTS, temperature_c, Blend(), air_decides=True)


def says_none(answers):
    return (answers.status == Status.OK) & ~answers.has_ice


@pytest.mark.parametrize("seed", range(6))
def test_any_answer_is_well_formed(seed):
    random = np.random.default_rng(seed)
    temperature_c = np.float32(np.where(random.random(SHAPE) < 0.2, np.nan, random.uniform(-60, 20, SHAPE)))
    levels = combined(any_estimates(random), temperature_c)
    assert not levels.has_ice[temperature_c >= 5].any()
    column = worst_of(levels)
    for answers in (levels, column):
        is_ok = answers.status == Status.OK
        assert 0.01 < is_ok.mean() <= 1
        np.testing.assert_array_equal(np.isfinite(answers.chance), is_ok)
        assert np.isnan([answers.moderate_chance[~is_ok], answers.large_drops[~is_ok]]).all()
        assert not (answers.moderate_chance > answers.chance).any()
        assert not any(
            ((values < 0) | (values > 1)).any() for values in (answers.chance, answers.large_drops)
        )
    np.testing.assert_array_equal(column.has_ice[0], levels.has_ice.any(axis=0))
    np.testing.assert_array_equal(says_none(column)[0], says_none(levels).all(axis=0))
    assert (severity_rank(column.severity) >= severity_rank(levels.severity) * levels.has_ice).all()


@pytest.mark.parametrize("seed", range(6))
def test_however_many_sources_are_lost_or_weak_none_needs_a_source_that_says_none(seed):
    estimates = any_estimates(np.random.default_rng(seed))
    by_itself = [says_none(combined({name: estimate})) for name, estimate in estimates.items()]
    is_calm = says_none(combined(estimates))
    assert is_calm.any()
    assert not (is_calm & ~np.any(by_itself, axis=0)).any()


@pytest.mark.parametrize("seed", range(3))
def test_a_report_of_ice_never_lowers_the_chance(seed):
    estimates = any_estimates(np.random.default_rng(seed))
    report = next(iter(any_estimates(np.random.default_rng(100)).values()))
    estimates.pop("pirep", None)
    ice = Estimate(**vars(report) | {"chance": np.full(SHAPE, REPORTED_CHANCE, np.float32)})
    before, after = combined(estimates), combined(estimates | {"pirep": ice})
    assert not (after.chance < before.chance - 1e-5).any()
    assert after.has_ice[before.has_ice].all()


@pytest.mark.filterwarnings("ignore:invalid value")
def test_a_source_whose_chance_is_missing_leaves_a_gap():
    ones = np.ones(SHAPE, np.float32)
    assert (
        combined({"cip": Estimate(ones, ones * np.nan, ones, ones, ones, ones[0])}).status == Status.UNKNOWN
    ).all()


def patchwork(**more):
    kind = np.random.default_rng(0).integers(5, size=(32, 32)).repeat(3, axis=0).repeat(3, axis=1)
    kinds = (CLEAR, DECK, NIGHT_DECK, THICK_ICE, BAD)
    return sky(CLEAR, *((kind == number, layers) for number, layers in enumerate(kinds)), **more)


def anywhere(count=3000):
    random = np.random.default_rng(1)
    lat, lon = place_of(*random.uniform(-5, GRID.rows + 5, (2, count)))
    return {"altitude_ft": random.uniform(1000, 16_000, count), "lat": lat, "lon": lon}


def test_an_ageing_image_turns_neither_ice_nor_unknown_into_none():
    patchwork()
    was_not_calm = ~says_none(ask(**anywhere()))
    assert 0.3 < was_not_calm.mean() < 0.9
    for minutes in (2, 10, 30, 60, 100, 150, 179):
        assert not says_none(ask(minutes=minutes, **anywhere()))[was_not_calm].any()
    assert not (ask(minutes=140, **anywhere()).status == Status.OK).any()
    assert (ask(minutes=181, **anywhere()).status == Status.NO_DATA).all()


def test_a_damaged_cube_turns_nothing_into_none(settings, tmp_path):
    patchwork()
    guidance(tmp_path, 0.5)
    for path in (settings.HOME / "store").rglob("*.cube"):
        content = path.read_bytes()
        path.write_bytes(content[: len(content) // 2].ljust(len(content), b"\0"))
    for path in (settings.HOME / "store").rglob("*.tif"):
        path.unlink()
    assert not says_none(ask(**anywhere())).any()


def test_with_known_at_no_later_input_changes_an_answer(tmp_path):
    random = np.random.default_rng(2)
    places = anywhere(600) | {"minutes": random.uniform(0, 200, 600)}
    known_at = at_minute(7)
    metar = "METAR KC09 {}Z {} 09010KT 2SM {} OVC010 M01/M02 A2990".format

    def answers():
        """The limit is given for each point, and for the whole request."""
        each = ask(known_at=known_at.timestamp(), **places)
        limits = Limits(known_at)
        time_s = NOON.timestamp() + 60 * places["minutes"]
        points = limits.points(time_s, places["lat"], places["lon"], places["altitude_ft"])
        return vars(each), answers_for(points, limits)

    def arrive_late(rows):
        rows.update(known_at=at_minute(8))
        note_change()

    drifting(-5, 0.2, 0.3)
    drifting(5, 0.2, 0.3)
    model(90)
    guidance(tmp_path, 0.3)
    guidance(tmp_path, 0.2, step_h=2)
    text(tmp_path, pirep("LGT RIME"), metar("151755", "", "BR"))
    before, unlimited = answers(), ask(**places).chance
    later_inputs = {
        "image": lambda: drifting(10, -0.5, 0),
        "model": lambda: model(100, time=at_minute(60), warmer_k=-5),
        "cip": lambda: guidance(tmp_path, 0.7, cycle=at_minute(60)),
        "ifi": lambda: guidance(tmp_path, 0.6, cycle=at_minute(60), step_h=1),
        "pirep": lambda: text(tmp_path, pirep("SEV CLR", clock="1810")),
        "metar": lambda: text(tmp_path, metar("151830", "", "FZRA")),
        "late pirep": lambda: (
            text(tmp_path, pirep("MOD CLR", "140", "1800")),
            arrive_late(Observation.objects.filter(altitude_ft=14_000)),
        ),
        "correction": lambda: (
            text(tmp_path, metar("151755", "COR", "FZDZ")),
            arrive_late(Metar.objects.filter(correction=1)),
        ),
    }
    for name, arrive in later_inputs.items():
        arrive()
        np.testing.assert_equal(answers(), before, name)
        previous, unlimited = unlimited, ask(**places).chance
        assert not np.array_equal(previous, unlimited, equal_nan=True), name


def test_an_earlier_image_that_arrives_late_is_not_used_for_motion(monkeypatch):
    from webapp.outlook import analyses

    first = drifting(5, 0.2, 0.3)
    with monkeypatch.context() as patch:
        patch.setattr(analyses, "analyse_published", lambda *_: None)
        late = drifting(0, 0.2, 0.3)
    Scene.objects.filter(pk=late.pk).update(known_at=at_minute(9))
    assert analyses.analysis_of(first.address)["earlier"] == []
    Scene.objects.filter(pk=late.pk).update(known_at=None)
    assert analyses.analysis_of(first.address)["earlier"] == [late.address]


def test_from_now_to_18_hours_there_is_no_jump_and_the_basis_follows(tmp_path):
    sky(DECK)
    guidance(tmp_path, 0.1)
    for step_h in (1, 2, 3, 4):
        guidance(tmp_path, 0.5, step_h=step_h)
    for hours in range(0, 19, 3):
        model(85, time=at_minute(60 * hours), run_time=NOON)
    answers = ask(minutes=np.arange(0, 18 * 60 + 1, 5))
    assert (answers.status == Status.OK).all()
    assert np.abs(np.diff(answers.chance)).max() < 0.1
    assert np.ptp(answers.chance) > 0.5
    assert answers.basis[[0, 6, 48]].tolist() == [Basis.OBSERVED, Basis.NOWCAST, Basis.FORECAST]
    assert (np.diff(answers.basis.astype(int)) >= 0).all()
    assert ask(minutes=21 * 60).status == Status.NO_DATA
