from datetime import timedelta

import numpy as np
import pytest

from processing.outlook.contract import COLUMN_FT
from tests.guidance.conftest import CYCLE, PLACE, SMALL, points
from tests.guidance.writer import LEVELS_FT, cell_centres, grid_around, storms, uniform
from webapp import store
from webapp.guidance.models import GuidanceCube
from webapp.guidance.sources import cip_source, ifi_source

pytestmark = pytest.mark.database
HOUR, MINUTE = timedelta(hours=1), timedelta(minutes=1)


def ask(find, time, *arguments, **options):
    return find(CYCLE - 24 * HOUR, CYCLE + 24 * HOUR, None).estimate(points(time, *arguments, **options))


def minutes(values):
    return CYCLE.timestamp() + 60.0 * np.asarray(values)


@pytest.mark.parametrize(
    ("grid", "step_h"),
    [
        (grid_around(*PLACE, 80), 0),
        (grid_around(*PLACE, 30, 13_545), 2),
        (grid_around(58, -179.9, 30, is_polar=True), 2),
    ],
)
def test_at_its_own_time_and_levels_the_values_are_the_files(add, grid, step_h):
    levels_ft = LEVELS_FT[::4]
    add(storms, step_h=step_h, grid=grid, levels_ft=levels_ft)
    time, inner = CYCLE + step_h * HOUR, np.s_[9:-9, 9:-9]
    lat, lon = cell_centres(grid)
    found = ask(ifi_source if step_h else cip_source, time, levels_ft, lat[inner], lon[inner])
    chance, severity, large_drops = (
        np.array([level[field][inner].ravel() for level in (storms(lat, lon, ft, time) for ft in levels_ft)])
        for field in range(3)
    )
    assert len(np.unique(severity)) > 2
    np.testing.assert_array_equal(found.weight, 1)
    np.testing.assert_allclose(found.chance, chance, atol=0.0035)
    np.testing.assert_allclose(found.severity, np.maximum(severity, 1), atol=0.002)
    np.testing.assert_allclose(found.severity_weight, severity > 0, atol=0.002)
    np.testing.assert_allclose(found.large_drops, np.where(large_drops < 0, np.nan, large_drops), atol=0.001)
    np.testing.assert_array_equal(found.input_time_s, CYCLE.timestamp())
    assert {values.dtype for values in list(vars(found).values())[:-1]} == {np.dtype(np.float32)}


@pytest.mark.parametrize("step_h", [0, 1])
def test_the_ground_is_no_value_and_the_lowest_level_serves_down_to_it(add, step_h):
    add(lambda lat, lon, ft, time: (ft / 4000, 3, 0), step_h=step_h, ground_ft=lambda lat, lon: 1200)
    altitudes_ft = [0, 1000, 1250, 1500, 1750, 2000, 2250, 2500]
    found = ask(ifi_source if step_h else cip_source, CYCLE + step_h * HOUR, altitudes_ft)
    np.testing.assert_allclose(found.weight[:, 0], [0, 0, 1, 1, 1, 1, 0.5, 0])
    np.testing.assert_allclose(found.chance[2:7, 0], [0.375, 0.375, 0.4375, 0.5, 0.5], atol=1e-6)
    np.testing.assert_allclose(found.severity[2:7], 3)
    assert np.isnan(found.large_drops[:2]).all()
    assert np.isfinite([found.chance, found.severity]).all()


def test_sea_level_is_served_but_not_the_air_far_below_a_cut_of_upper_levels(add):
    add(uniform(0), levels_ft=(500, 1000))
    add(uniform(0), step_h=1, levels_ft=(9000, 9500))
    assert COLUMN_FT[ask(cip_source, CYCLE, COLUMN_FT).weight[:, 0] > 0].tolist() == [0, 500, 1000]
    assert COLUMN_FT[ask(ifi_source, CYCLE + HOUR, COLUMN_FT).weight[:, 0] > 0].tolist() == [8500, 9000, 9500]


def test_cip_is_linear_between_known_analyses_and_else_held_and_faded(add):
    add(uniform(0.6, 3))
    add(uniform(0, 0, 0), CYCLE + HOUR)
    found = ask(cip_source, minutes([0, 15, 45, 60]))
    np.testing.assert_allclose(found.chance[0], [0.6, 0.45, 0.15, 0], atol=1e-6)
    np.testing.assert_allclose(found.severity[0, :3], 3, atol=1e-6)
    np.testing.assert_array_equal(found.large_drops[0], [np.nan, np.nan, 0, 0])

    held = ask(cip_source, minutes([-60, -5, 30, 75, 120]), known_at=CYCLE + 59 * MINUTE)
    np.testing.assert_allclose(held.weight[0], [0, 1, 1, 0.5, 0])
    np.testing.assert_allclose(held.chance[0, 1:4], 0.6, atol=1e-6)
    assert ask(cip_source, CYCLE, known_at=CYCLE - MINUTE) is None
    assert cip_source(CYCLE, CYCLE, CYCLE - MINUTE) is None


def test_ifi_takes_the_newest_known_cycle_and_older_ones_fill_its_gaps(add):
    for step_h in (1, 2, 3, 4):
        add(uniform(0.2), step_h=step_h)
    for step_h in (1, 3, 9):
        add(uniform(0.6), CYCLE + HOUR, step_h)
    found = ask(ifi_source, minutes([60, 120, 150, 180, 240, 120]), known_at=minutes([60] * 5 + [59]))
    np.testing.assert_allclose(found.chance[0], [0.2, 0.6, 0.4, 0.2, 0.6, 0.2], atol=1e-6)
    np.testing.assert_array_equal(found.input_time_s, minutes([0, 60, 60, 0, 60, 0]))

    times = np.arange(-10, 700)
    sweep = ask(ifi_source, minutes(times))
    assert np.abs(np.diff([sweep.weight, sweep.weight * sweep.chance])).max() < 0.051
    speaks = ((times > 0) & (times < 270)) | ((times > 540) & (times < 630))
    np.testing.assert_array_equal(sweep.weight[0] > 0, speaks)


def test_many_places_times_and_altitudes_give_what_each_gives_alone(add):
    for cycle_h, step_h in ((0, 1), (0, 2), (0, 3), (1, 1), (1, 2)):
        add(storms, CYCLE + cycle_h * HOUR, step_h, levels_ft=LEVELS_FT[::10], ground_ft=lambda lat, lon: 900)
    random = np.random.default_rng(0)
    lat, lon = PLACE[0] + random.uniform(-0.3, 0.3, 60), PLACE[1] + random.uniform(-0.4, 0.4, 60)
    time_s, known_at_s = minutes(random.uniform(0, 220, 60)), minutes(random.uniform(-10, 120, 60))
    many = points(time_s, random.uniform(0, 27_000, (2, 60)), lat, lon, known_at_s)
    source = ifi_source(CYCLE, CYCLE + 4 * HOUR, None)
    together = source.estimate(many)
    for place in range(60):
        alone = source.estimate(many.take([place]))
        if alone is None:
            assert not together.weight[:, place].any()
            continue
        for name, values in vars(alone).items():
            np.testing.assert_allclose(getattr(together, name)[..., [place]], values, atol=1e-5)


def test_the_edge_fades_and_a_coarser_grid_takes_over(add):
    add(uniform(0.6), grid=grid_around(*PLACE, 220))
    lon = np.linspace(PLACE[1], PLACE[1] + 5, 415)  # a kilometre apart
    weight = ask(cip_source, CYCLE, lon=lon).weight[0]
    assert (weight[0], weight[-1]) == (1, 0)
    assert 55 < ((weight > 0) & (weight < 1)).sum() < 65

    add(uniform(0.2), grid=grid_around(*PLACE, 100, 13_545))
    found = ask(cip_source, CYCLE, lon=lon)
    np.testing.assert_allclose(found.weight, 1, atol=1e-6)
    np.testing.assert_allclose(found.chance[0], 0.2 + 0.4 * weight, atol=1e-6)
    assert ask(cip_source, CYCLE, lat=[-90, 90, 0, np.nan]) is None


@pytest.mark.parametrize("kept_bytes", [None, 20, -40])
def test_a_damaged_cube_costs_only_itself(add, kept_bytes):
    add(uniform(0.2), step_h=2)
    add(uniform(0.6), CYCLE + HOUR, 1)
    key = GuidanceCube.objects.latest("cycle").key
    store.delete(key) if kept_bytes is None else store.put(key, store.get(key)[:kept_bytes])
    assert ask(ifi_source, CYCLE + 2 * HOUR).chance == pytest.approx(0.2)


def test_a_corrected_file_replaces_the_first_and_changes_the_version(add, django_assert_num_queries):
    versions = set()
    for chance in (0.2, 0.6):
        add(uniform(chance), grid=SMALL)
        with django_assert_num_queries(1):
            source = cip_source(CYCLE, CYCLE, None)
        assert source.estimate(points(CYCLE)).chance == pytest.approx(chance)
        versions.add(source.version)
    assert len(versions) == 2
