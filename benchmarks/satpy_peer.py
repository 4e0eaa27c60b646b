"""The peer of `scenes`: satpy loads a scene's bands at 2 km, computes its angles and writes GeoTIFFs.

python -m benchmarks.satpy_peer SCENE_FOLDER OUT_FOLDER
"""

import sys
import warnings
from pathlib import Path

import numpy as np
from satpy.modifiers.angles import get_angles
from satpy.scene import Scene

ANGLES = ("view_azimuth", "view_zenith", "solar_azimuth", "solar_zenith")


def main() -> None:
    warnings.simplefilter("ignore")
    files = sorted(map(str, Path(sys.argv[1]).glob("*.nc")))
    scene = Scene(files, reader="abi_l1b" if "L1b" in files[0] else "abi_l2_nc")
    bands = [name for name in scene.available_dataset_names() if name[0] == "C" and name[1:].isdigit()]
    scene.load(bands)
    scene = scene.resample(scene.coarsest_area(), resampler="native")
    band = scene[bands[-1]]
    for name, angle in zip(ANGLES, get_angles(band), strict=True):
        scene[name] = angle.assign_attrs(
            name=name, area=band.attrs["area"], start_time=band.attrs["start_time"]
        )
    scene.save_datasets(writer="geotiff", base_dir=sys.argv[2], enhance=False, dtype=np.float32)


if __name__ == "__main__":
    main()
