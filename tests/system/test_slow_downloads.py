import pytest
from django.utils import timezone

from tests.feeds.redating import abi_scan
from tests.feeds.stand_ins import MINUTE, StandIns
from tests.system.stacks import Embedded

pytestmark = pytest.mark.system


def test_an_image_is_published_while_nomads_hangs(shared, tmp_path):
    with StandIns(shared, b"", timezone.now) as providers:
        providers.stalled = {"cip", "ifi"}
        environment = {f"RIMECAST_{name}": address for name, address in providers.addresses.items()}
        environment |= {"RIMECAST_SATELLITES": "west", "RIMECAST_WEATHER_MODELS": "none"}
        with Embedded(tmp_path, **environment) as stack:
            stack.start("--live")
            stack.wait_until(lambda: providers.nomads.requests, "the download to begin")
            providers.noaa.put_all(abi_scan(shared, timezone.now().replace(microsecond=0) - 5 * MINUTE))
            stack.wait_until(stack.scenes, "the scan to be published")
            # A request that hangs is given up after a minute, and then the other feed has its turn.
            waited = timezone.now() - next(time for time, feed in providers.log if feed in providers.stalled)
            assert len(providers.nomads.requests) <= 1 + waited // MINUTE
            providers.stalled = set()
