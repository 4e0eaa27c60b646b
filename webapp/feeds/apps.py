from pathlib import Path

from django.apps import AppConfig

# Marks the inputs of a job that lie in NOAA's buckets.
SCHEME = "noaa"


class FeedsConfig(AppConfig):
    name = "webapp.feeds"

    def ready(self) -> None:
        from webapp.scenes import inputs

        inputs.register_fetcher(SCHEME, _fetch)


def _fetch(address: str, folder: Path) -> Path:
    # Only workers pay for loading the network clients.
    from webapp.feeds import buckets

    return buckets.fetch_input(address, folder)
