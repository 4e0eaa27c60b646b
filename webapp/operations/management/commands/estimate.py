import textwrap
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.conf import settings

from webapp.archive.budget import SUPERSEDED_SHARE
from webapp.commands import RimecastCommand
from webapp.feeds.estimates import daily_loads
from webapp.scenes import sizing
from webapp.scenes.retention import BYTES_PER_GB

DAY_S = 86_400
CAVEAT = (
    "These are scaled from sample files, and icy weather can take twice the disk. The CPU is that of the "
    "workers on a small cloud server, without the web server's. docs/sizing.md gives the method."
)


class Command(RimecastCommand):
    help = (
        "Print what the live feeds would download, store and compute in a day with the present settings, "
        "and how long the disk budget lasts. It fetches nothing, and needs no database."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        work = sizing.Workload.from_settings()
        if not settings.NOAA_URL:
            work = replace(work, satellites=(), models=())
        if not settings.NOMADS_URL:
            work = replace(work, guidance=())
        whole, thinned = (sizing.stored_bytes_a_day(work, is_thinned) for is_thinned in (False, True))
        is_thinning = settings.THIN_AFTER_HOURS is not None
        parts = (
            _settings(work),
            _feeds(work),
            _disk([whole, thinned] if is_thinning else [whole]),
            _with_thinning(work, whole, thinned) if is_thinning else _without_thinning(work, whole, thinned),
            textwrap.wrap(CAVEAT, 100),
        )
        self.stdout.write("\n\n".join("\n".join(lines) for lines in parts))


def _settings(work: sizing.Workload) -> Iterator[str]:
    images = f"an image every {work.every_minutes} minutes" if work.every_minutes else "every scan"
    yield (
        f"Region: {work.region or 'none'}; {images}; {len(work.layers)} layers; forecasts "
        f"{work.forecast_hours:g} h ahead, every {work.forecast_every_hours} h."
    )
    views = [(satellite, sector) for satellite in work.satellites for sector in work.sectors]
    if views and not any(sizing.image_pixels(*view, work.region) for view in views):
        yield "Warning: no image reaches the region. See RIMECAST_SATELLITES and RIMECAST_SECTORS."
    if work.guidance and not sizing.guidance_share(work.region):
        yield "Warning: CIP and IFI do not reach the region. Set RIMECAST_GUIDANCE=none."
    for model in work.models:
        if not sizing.model_points(model, work.region):
            yield f"Warning: {model.upper()} does not reach the region. See RIMECAST_WEATHER_MODELS."


def _feeds(work: sizing.Workload) -> Iterator[str]:
    loads = daily_loads(work, settings.POLL_SECONDS, settings.CLOUD_SOURCE == "noaa", bool(settings.AWC_URL))
    total = sum(load.download_bytes for load in loads.values()), sum(load.cpu_s for load in loads.values())
    yield _row("A day", "Download", "CPU")
    for name, (size_bytes, cpu_s) in {**loads, "All": total}.items():
        yield _row(name, _gb(size_bytes), f"{cpu_s / 60:,.0f} min")
    yield f"That is {8 * total[0] / DAY_S / 1e6:.1f} Mbit/s, and {total[1] / DAY_S:.0%} of one core."


def _disk(columns: list[dict[str, float]]) -> Iterator[str]:
    yield _row("Disk, a day", *["Whole", "Thinned"][: len(columns)])
    for name in columns[0]:
        yield _row(name.capitalize(), *(_gb(column[name]) for column in columns))
    yield _row("All", *(_gb(sum(column.values())) for column in columns))


def _without_thinning(
    work: sizing.Workload, whole: dict[str, float], thinned: dict[str, float]
) -> Iterator[str]:
    """Only the layers count against the budget. What the outlook adds has as much again."""
    yield _forecasts(work)
    yield from _budget(0, whole["layers"], settings.RETENTION_DAYS * whole["layers"])
    yield "Analyses, guidance and models can take as much as the budget again."
    yield f"With RIMECAST_THIN_AFTER_HOURS set, a day would be thinned to {_gb(sum(thinned.values()))}."


def _with_thinning(
    work: sizing.Workload, whole: dict[str, float], thinned: dict[str, float]
) -> Iterator[str]:
    """A short budget sheds replaced forecasts and thins all but the last hour, before it deletes."""
    whole_bytes, thinned_bytes = (sum(day.values()) - day["database"] for day in (whole, thinned))
    forecast_bytes, extra_bytes = sizing.forecast_bytes(work), whole_bytes - thinned_bytes
    whole_days = min(settings.THIN_AFTER_HOURS or 0, 24 * settings.RETENTION_DAYS) / 24
    yield _forecasts(work)
    yield from _budget(
        min(forecast_bytes, SUPERSEDED_SHARE * settings.DISK_BUDGET_GB * BYTES_PER_GB) + extra_bytes / 24,
        thinned_bytes,
        forecast_bytes + whole_days * extra_bytes + settings.RETENTION_DAYS * thinned_bytes,
    )


def _forecasts(work: sizing.Workload) -> str:
    return f"Forecasts that await scoring take {_gb(sizing.forecast_bytes(work))} more, and do not grow."


def _budget(fixed_bytes: float, daily_bytes: float, wanted_bytes: float) -> Iterator[str]:
    if not daily_bytes:
        return
    days = max(settings.DISK_BUDGET_GB * BYTES_PER_GB - fixed_bytes, 0) / daily_bytes
    span = f"{24 * days:.0f} hours" if days < 2 else f"{days:,.0f} days"
    yield f"The disk budget of {settings.DISK_BUDGET_GB:g} GB holds {span}."
    yield (
        f"The {settings.RETENTION_DAYS:g} days of RIMECAST_RETENTION_DAYS need a budget of "
        f"{_gb(wanted_bytes)}. The database is outside it."
    )


def _row(name: str, *cells: str) -> str:
    return f"{name:<22}" + "".join(f"{cell:>12}" for cell in cells)


def _gb(size_bytes: float) -> str:
    return f"{size_bytes / BYTES_PER_GB:,.2f} GB"
