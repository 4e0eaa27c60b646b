from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage

from processing.core.bilinear import bilinear
from processing.core.grid import Grid
from processing.raster.cube_reader import Cells, Cube, CubeError
from processing.raster.cubes import CubeField, encode_cube

GRID = Grid("+proj=longlat +datum=WGS84", 0, 50, 2.4, -1, 100, 150)
FIELD = CubeField(0.5, -20, tuple(range(0, 10_000, 500)))
PACKED = np.random.default_rng(0).integers(0, 255, (20, *GRID.shape), np.uint8)
CONTENT = encode_cube(GRID, [("a", CubeField(), PACKED[:1]), ("b", FIELD, PACKED)], circles_earth=True)


@pytest.mark.parametrize("count", [1, 50, 40_000])
@pytest.mark.parametrize("is_shared", [True, False])
@pytest.mark.parametrize(("locate", "order"), [(Cells.nearest, 0), (Cells.bilinear, 1)])
def test_values_are_those_that_scipy_interpolates(count, is_shared, locate, order):
    random = np.random.default_rng(1)
    row, column = random.uniform(0, 99, count), random.uniform(0, 149 + order, count)
    altitude_ft = random.uniform(0, 9500, (3, 1 if is_shared else count)).astype(np.float32)
    found = Cube.in_memory(CONTENT).sample(
        "b", locate(GRID, row, column), altitude_ft, nearest_level=not order
    )
    places = np.broadcast_arrays(altitude_ft / 500, row, column)
    expected = ndimage.map_coordinates(PACKED * 0.5 - 20, places, order=order, mode="grid-wrap")
    np.testing.assert_allclose(found, expected, atol=1e-3)


def test_a_field_comes_back_whole_and_no_value_stays_none():
    np.testing.assert_array_equal(Cube.in_memory(CONTENT).whole("b"), PACKED)
    np.testing.assert_array_equal(
        FIELD.values[FIELD.pack(np.array([np.nan, 1e9, -1e9, 3]))], [np.nan, 107, -20, 3]
    )


@pytest.mark.parametrize("kept_bytes", [0, 5, 100, 700, len(CONTENT) - 5])
def test_a_cut_file_is_an_error_and_never_a_value(kept_bytes):
    with pytest.raises(CubeError):
        Cube.in_memory(CONTENT[:kept_bytes]).whole("b")


def test_maps_that_share_their_chunks_come_back_each_with_its_own_values():
    shared = [(f"map{level}", CubeField(level + 1, group="maps"), PACKED[level][None]) for level in range(3)]
    cube = Cube.in_memory(encode_cube(GRID, [*shared, ("b", replace(FIELD, chunk_levels=3), PACKED)]))
    row, column = np.mgrid[30:100, 60:140].reshape(2, -1)
    cells = Cells.nearest(GRID, row, column)
    for level in range(3):
        np.testing.assert_array_equal(
            cube.map(f"map{level}", cells), PACKED[level, row, column] * (level + 1.0)
        )
        np.testing.assert_array_equal(cube.whole(f"map{level}")[0], PACKED[level])
    np.testing.assert_array_equal(cube.whole("b"), PACKED)


@pytest.mark.parametrize("is_crossed", [True, False])
def test_a_table_is_interpolated_as_scipy_does(is_crossed):
    row, column = np.random.default_rng(2).uniform(0, 99, (2, 40)).astype(np.float32)
    places = (row[:, None], column[None]) if is_crossed else (row, column)
    expected = ndimage.map_coordinates(PACKED[1] * 1.0, np.broadcast_arrays(*places), order=1)
    np.testing.assert_allclose(bilinear(PACKED, *places)[1], expected, atol=1e-3)
