"""Recent weather with known answers, for what the real scenes of 2019 cannot show."""

from datetime import UTC, datetime, timedelta

import numpy as np

from tests.factories import geostationary_grid, make_product

SIZE = 128
# Over open sea, where no outline or label covers the colours.
GRID = geostationary_grid(35.0, -69.0, SIZE, SIZE)
# One place well inside each quarter of the image, and one beyond it, as (lat, lon).
ICING, CLEAR, UNKNOWN, BAD_DATA = (35.8, -69.7), (35.8, -68.2), (34.2, -69.8), (34.2, -68.3)
OUTSIDE = (35.0, -66.6)
BASE_M, TOP_M = 1220, 2430  # just within 4,000 and 8,000 ft


def quarters(icing, clear=np.nan, unknown=np.nan, bad_data=np.nan):
    return np.kron([[icing, clear], [unknown, bad_data]], np.ones((SIZE // 2, SIZE // 2)))


def publish_weather(*minutes_ago, is_sample=False):
    """Runs inside the server's own environment."""
    from webapp.scenes.publishing import publish

    for minutes in minutes_ago:
        time = datetime.now(UTC).replace(microsecond=0) - timedelta(minutes=minutes)
        threat = quarters(5, 0, 1, -7)
        product = make_product(
            time,
            GRID,
            rgb=120,
            blended_threat=threat,
            icing_threat=threat,
            blended_source=0,
            blended_base=quarters(BASE_M),
            blended_top=quarters(TOP_M),
            icing_base=quarters(BASE_M),
            icing_top=quarters(TOP_M),
            liquid_water_path=quarters(600),
            unseen_top=quarters(np.nan, unknown=9000),
            freezing_level=900,
            terrain_height=200,
            parallax_east=0,
            parallax_north=0,
            quality=0,
        )
        publish(product, is_sample)
