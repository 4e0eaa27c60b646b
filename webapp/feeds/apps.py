from collections.abc import Sequence
from pathlib import Path

from django.apps import AppConfig

from processing.core.region import Region

# Marks the inputs of a job that lie in NOAA's buckets.
SCHEME = "noaa"


class FeedsConfig(AppConfig):
    name = "webapp.feeds"

    def ready(self) -> None:
        from webapp.scenes import inputs

        inputs.register_fetcher(SCHEME, _fetch)
        inputs.register_part_fetcher(SCHEME, _fetch_part)


def _fetch(address: str, folder: Path) -> Path:
    # Only workers pay for loading the network clients.
    from webapp.feeds import buckets

    return buckets.fetch_input(address, folder)


def _fetch_part(addresses: Sequence[str], folder: Path, region: Region) -> list[Path]:
    from webapp.feeds import partial_scans

    return partial_scans.fetch(addresses, folder, region)
