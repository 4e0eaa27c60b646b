"""What polls each kind of feed."""

from collections.abc import Callable
from datetime import datetime

from webapp.feeds import advisories, folder, forecasts, goes, guidance, nasr, observations

POLLERS: dict[str, Callable[..., datetime | None]] = {
    "model": forecasts.poll,
    "model-forecast": forecasts.poll_forecast,
    "goes": goes.poll,
    "pireps": observations.poll_reports,
    "metars": observations.poll_metars,
    "nasr": nasr.poll,
    "guidance": guidance.poll,
    "advisories": advisories.poll,
    "folder": folder.poll,
}
