"""Whether a flight rests on an image that has gone stale. The outlook itself does not follow the clock."""

from datetime import UTC, datetime, timedelta

import numpy as np
from django.conf import settings

from processing.core.geodesy import bearing_deg, destination, distance_km
from processing.outlook.contract import Points
from processing.outlook.outlook import Outlook
from webapp.alerts.concerns import Briefing

STEP_NM = 20.0


def stale_image(briefing: Briefing, outlook: Outlook, now: datetime) -> datetime | None:
    """The time of the oldest image that is still the newest over some of what is left, if that is stale."""
    if "satellite" not in briefing["sources"]:
        return None
    estimate = outlook.sources["satellite"].estimate(_points_along(briefing))
    if estimate is None or np.isnan(estimate.input_time_s).all():
        return None
    oldest = datetime.fromtimestamp(float(np.nanmin(estimate.input_time_s)), UTC)
    return oldest if now - oldest > timedelta(minutes=settings.STALE_AFTER_MINUTES) else None


def _points_along(briefing: Briefing) -> Points:
    waypoints = briefing["waypoints"]
    lat, lon, nm = (np.array([each[name] for each in waypoints]) for name in ("lat", "lon", "distance_nm"))
    along_nm = np.append(np.arange(briefing["profile"][0]["start_nm"], nm[-1], STEP_NM), nm[-1])
    leg = np.searchsorted(nm[1:-1], along_nm)
    ends = lat[leg], lon[leg], lat[leg + 1], lon[leg + 1]
    share = (along_nm - nm[leg]) / np.maximum(np.diff(nm)[leg], 0.1)
    place = destination(*ends[:2], bearing_deg(*ends), share * distance_km(*ends))
    time_s = np.interp(along_nm, nm, [datetime.fromisoformat(each["time"]).timestamp() for each in waypoints])
    altitude_ft = np.full((1, 1), briefing["altitude_ft"], np.float32)
    return Points(*place, time_s, np.full(len(time_s), np.inf), altitude_ft)
