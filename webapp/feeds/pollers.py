"""What polls each kind of feed."""

from collections.abc import Callable
from datetime import datetime

from webapp.feeds import folder, forecasts, goes, nasr, observations

POLLERS: dict[str, Callable[..., datetime | None]] = {
    "model": forecasts.poll,
    "goes": goes.poll,
    "pireps": observations.poll_reports,
    "metars": observations.poll_metars,
    "nasr": nasr.poll,
    "folder": folder.poll,
}
