"""The satellite source's nowcast on a real run of images, beside pysteps and plain optical flow.

Each method sees the images up to a start, and is scored on the icing of the images after it. Truth and
peers use the outlook's own answer at each image's time, so that parallax favours nobody.

python -m benchmarks.nowcast
"""

import contextlib
import io
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import cv2
import numpy as np

from benchmarks.inputs import SHARED
from processing.core.arrays import Array, Floats
from processing.core.grid import Grid
from processing.options import Options
from processing.outlook.analysis.building import analyse
from processing.outlook.analysis.motion import TRACKED_LAYER, WANTED_AGES_MIN, EarlierImage
from processing.outlook.column import worst_of
from processing.outlook.contract import COLUMN_FT, Points
from processing.outlook.outlook import Outlook
from processing.outlook.sources.satellite import Image, Satellite
from processing.outlook.thresholds import LIKELY_CHANCE
from processing.products.layers import LAYERS
from processing.products.product import Product
from processing.raster.cube_reader import Cube
from processing.raster.extent import bounds_of
from processing.raster.projection import pixel_centres
from processing.retrieval.api import retrieve_product

STEP_MIN = 5
LEADS_MIN = (15, 30, 45)
# pysteps needs three images for its motion.
FIRST_START = 2
# Air comes in from beyond the edge, where no method can know it.
MARGIN_PX = 24
MAX_ERROR_RATIO = 0.5


def images_of(products: Sequence[Product]) -> list[Image]:
    """Each analysed with those before it, as the server does."""
    images: list[Image] = []
    readers = [product.rows for product in products]
    for number, product in enumerate(products):
        grid, time_s = product.grid, product.identity.start_time.timestamp()
        assert isinstance(grid, Grid)
        steps = dict.fromkeys(min(round(age / STEP_MIN), number) for age in WANTED_AGES_MIN if number)
        earlier = [EarlierImage(STEP_MIN * step, grid, readers[number - step]) for step in steps]
        analysis, motion = analyse(grid, time_s, readers[number], earlier)
        cubes = Cube.in_memory(analysis), Cube.in_memory(motion) if motion else None
        images.append(Image(time_s, time_s, grid, bounds_of(grid), partial(_same, cubes)))
    return images


def _same(cubes: tuple[Cube, Cube | None]) -> tuple[Cube, Cube | None]:
    return cubes


def column_chance(image: Image, lead_min: float) -> Floats:
    """At every pixel; 0 where there is no answer, which is a miss if ice comes."""
    lat, lon = (
        values.ravel() for values in pixel_centres(image.grid, *(slice(0, side) for side in image.grid.shape))
    )
    times = np.full(len(lat), image.time_s + 60 * lead_min)
    batches = Outlook({"satellite": Satellite([image])}).in_batches(
        Points(lat, lon, times, times, COLUMN_FT[::2, None])
    )
    return np.nan_to_num(np.hstack([worst_of(batch).chance for batch in batches])).reshape(image.grid.shape)


def peers(
    fluxes: Sequence[Array], icing: Array, leads_min: Sequence[int]
) -> Iterator[tuple[str, list[Array]]]:
    with contextlib.redirect_stdout(io.StringIO()):
        from pysteps import extrapolation, motion

        velocity = motion.get_method("lucaskanade")(np.stack(fluxes[-3:]).astype(float))
    steps = [lead / STEP_MIN for lead in leads_min]
    yield (
        "pysteps",
        list(extrapolation.get_method("semilagrangian")(icing.astype(float), velocity, steps, outval=0)),
    )

    now, before = cv2.normalize(
        np.vstack(fluxes[-1:-3:-1]), None, 0, 255, cv2.NORM_MINMAX, cv2.CV_8U
    ).reshape(2, *icing.shape)
    back = cv2.DISOpticalFlow.create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM).calc(now, before, None)  # type: ignore[call-overload]
    here = np.dstack(np.meshgrid(*map(np.arange, icing.shape[::-1]))).astype(np.float32)
    sources = (here + back * np.float32(step) for step in steps)
    yield (
        "optical flow",
        [cv2.remap(icing.astype(np.float32), at[..., 0], at[..., 1], cv2.INTER_LINEAR) for at in sources],
    )
    yield "nothing moves", [icing] * len(steps)


def _without_gaps(flux: Array) -> Array:
    """The peers would take the mark of a missing pixel for a value."""
    is_missing = flux == LAYERS[TRACKED_LAYER].fill
    return np.where(is_missing, np.median(flux[~is_missing]), flux).astype(flux.dtype)


def score(products: Sequence[Product]) -> dict[str, dict[int, tuple[float, float]]]:
    """CSI and mean squared error, by method and lead."""
    images = images_of(products)
    truths = [column_chance(image, 0) >= LIKELY_CHANCE for image in images]
    fluxes = [_without_gaps(product.layers[TRACKED_LAYER]) for product in products]
    inner = np.s_[MARGIN_PX:-MARGIN_PX, MARGIN_PX:-MARGIN_PX]
    sums: dict[str, dict[int, Array]] = defaultdict(lambda: defaultdict(lambda: np.zeros(4)))
    for start in range(FIRST_START, len(images) - LEADS_MIN[0] // STEP_MIN):
        leads = [lead for lead in LEADS_MIN if start + lead // STEP_MIN < len(images)]
        ours = [column_chance(images[start], lead) for lead in leads]
        for name, chances in [("outlook", ours), *peers(fluxes[: start + 1], truths[start], leads)]:
            for lead, chance in zip(leads, chances, strict=True):
                truth, said = truths[start + lead // STEP_MIN][inner], chance[inner] >= LIKELY_CHANCE
                error = np.square(chance[inner].astype(float) - truth).sum()
                sums[name][lead] += [(truth & said).sum(), (truth | said).sum(), error, truth.size]
    return {
        name: {lead: (n[0] / n[1], n[2] / n[3]) for lead, n in by_lead.items()}
        for name, by_lead in sums.items()
    }


def main() -> None:
    paths = sorted((SHARED / "data/sequences/seviri-2023-12-20").glob("*.nc"))
    scores = score([retrieve_product(path, None, None, None, None, Options()) for path in paths])
    for name, by_lead in scores.items():
        print(f"{name}: CSI {' / '.join(f'{by_lead[lead][0]:.3f}' for lead in LEADS_MIN)}")
    ratios = [scores["outlook"][lead][1] / scores["nothing moves"][lead][1] for lead in LEADS_MIN]
    print(f"Squared error, against the unmoved image: {' / '.join(f'{ratio:.2f}' for ratio in ratios)}")
    print(f"Targets, at {LEADS_MIN} minutes: a CSI above both peers', and {MAX_ERROR_RATIO} of the error.")
    is_ahead = all(
        scores["outlook"][lead][0] > scores[peer][lead][0]
        for lead in LEADS_MIN
        for peer in ("pysteps", "optical flow")
    )
    sys.exit(not is_ahead or max(ratios) > MAX_ERROR_RATIO)


if __name__ == "__main__":
    main()
