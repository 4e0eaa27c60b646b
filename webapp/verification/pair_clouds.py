"""The cloud that the satellite saw over each report, by which scores are split. It predicts nothing."""

import logging
from collections.abc import Sequence
from datetime import timedelta

import numpy as np

from processing.products.layered_cloud import MULTILAYER
from webapp.rasters import sampling
from webapp.rasters.mosaic import Mosaic
from webapp.scenes.catalogue import scenes_between
from webapp.verification.models import PairedReport
from webapp.verification.pair_layout import CLOUD_SITUATIONS, NO_IMAGE

logger = logging.getLogger(__name__)

MAX_IMAGE_AGE = timedelta(minutes=30)


def note_clouds(rows: Sequence[PairedReport]) -> None:
    """From the newest image of the place. One whose image may be pruned or thinned out keeps what it had."""
    times = [row.time for row in rows]
    waiting = list(rows)
    for scene in scenes_between(min(times) - MAX_IMAGE_AGE, max(times)):
        served: list[PairedReport] = []
        others: list[PairedReport] = []
        for row in waiting:
            if not timedelta(0) <= row.time - scene.time <= MAX_IMAGE_AGE:
                others.append(row)
            elif not scene.is_thinned or row.cloud == NO_IMAGE:
                served.append(row)
        if not served:
            waiting = others
            continue
        lat, lon = np.array([(row.lat, row.lon) for row in served]).T
        try:
            values = sampling.sample(Mosaic.of(scene.stored), ["cloud_phase", "multilayer"], lat, lon).values
        except OSError as error:
            logger.error("The cloud of %s cannot be read: %s", scene.id, error)
            continue
        for row, phase, layers in zip(served, values["cloud_phase"], values["multilayer"], strict=True):
            if np.isnan(phase):
                others.append(row)
            else:
                row.cloud = "multilayer" if layers == MULTILAYER else CLOUD_SITUATIONS[int(phase)]
        waiting = others
