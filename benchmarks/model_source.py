"""Deriving the cube of one global model step, and answering from it: `python -m benchmarks.model_source`.

The step is a real 2.5 degree GFS forecast, interpolated to the 0.5 degrees at which GFS is kept. It is
smoother than a real one, whose cube will be larger.
"""

import argparse
import resource
import statistics
import time
from dataclasses import replace

import numpy as np
from scipy.ndimage import zoom

from benchmarks.inputs import SHARED
from processing.core.arrays import Floats
from processing.core.grid import Grid
from processing.nwp.fields import LAT_LON_CRS, ModelFields
from processing.nwp.files import read_model
from processing.outlook.contract import COLUMN_FT, Points
from processing.outlook.model_cubes import model_cube
from processing.outlook.model_steps import ModelStep
from processing.outlook.sources.model import ModelSource
from processing.raster.cube_reader import Cube

GRID = Grid(LAT_LON_CRS, -0.25, 90.25, 0.5, -0.5, 361, 720)
TILE_SIDE = 256
REPEATS = 9


def global_step() -> ModelFields:
    def finer(values: Floats) -> Floats:
        planes = values.reshape(-1, *values.shape[-2:])
        factors = np.divide(GRID.shape, planes.shape[1:])
        return np.stack([zoom(plane, factors, order=1) for plane in planes]).reshape(
            *values.shape[:-2], *GRID.shape
        )

    model = next(read_model(SHARED / "data/nwp/gfs.t12z.pgrbf120.2p5deg.grib2"))
    return replace(
        model,
        grid=GRID,
        temperature_k=finer(model.temperature_k),
        height_m=finer(model.height_m),
        humidity_percent=finer(model.humidity_percent),
        surface={name: finer(values) for name, values in model.surface.items()},
        outlook={name: finer(values) for name, values in model.outlook.items()},
    )


def _step(content: bytes, valid_s: float) -> ModelStep:
    cube = Cube.in_memory(content)
    return ModelStep(str(valid_s), "GFS", valid_s, 0, 0, np.inf, lambda: cube)


def _tile_ms(source: ModelSource, span_deg: float, altitude_ft: Floats) -> float:
    offsets = np.linspace(-0.5, 0.5, TILE_SIDE, dtype=np.float32) * span_deg
    lon, lat = (axis.ravel() for axis in np.meshgrid(offsets - 30, 50 - 0.7 * offsets))
    points = Points(lat, lon, np.full(lat.size, 1800.0), np.full(lat.size, np.inf), altitude_ft[:, None])
    spent_s = []
    for _ in range(REPEATS):
        started_s = time.process_time()
        source.estimate(points)
        spent_s.append(time.process_time() - started_s)
    return 1000 * statistics.median(spent_s)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    model, started_s = global_step(), time.process_time()
    content = model_cube(model, GRID)
    seconds, peak_gb = (
        time.process_time() - started_s,
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9,
    )
    print(f"A cube of {len(content) / 1e6:.0f} MB in {seconds:.1f} s of processor and {peak_gb:.2f} GB")
    source = ModelSource([_step(content, 0), _step(content, 10_800)])
    for span_deg in (6, 45):
        level_ms, column_ms = (_tile_ms(source, span_deg, feet) for feet in (COLUMN_FT[18:19], COLUMN_FT))
        print(f"A tile {span_deg} degrees wide: {level_ms:.1f} ms a level, {column_ms:.0f} ms for all")


if __name__ == "__main__":
    main()
