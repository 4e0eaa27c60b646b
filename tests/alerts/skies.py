"""Images of a clear sky, or of supercooled cloud from about 4,500 to 11,500 ft, over the sea."""

from datetime import UTC, datetime, timedelta

from tests.briefing.conftest import CLEAR, DECK, EVERYWHERE
from tests.factories import geostationary_grid, make_product

GRID = geostationary_grid(35.0, -69.0, 96, 96)
PATH = "34.6,-69 35.4,-69"


def publish_image(has_ice, time=None, minutes_ago=0, replace=False):
    from webapp.scenes.publishing import publish

    time = time or datetime.now(UTC).replace(microsecond=0) - timedelta(minutes=minutes_ago)
    layers = (DECK if has_ice else CLEAR) | EVERYWHERE | {"terrain_height": 0}
    return publish(make_product(time, GRID, **layers), replace=replace)
