"""NOAA's in-flight icing forecast, from the Domestic Aviation Forecast System: hourly steps to 18 hours."""

from processing.outlook.sources.guidance import GuidanceSource
from processing.outlook.sources.guidance_times import Persistence


class IfiSource(GuidanceSource):
    """Each hour comes from the newest cycle that has it, and times between hours are interpolated."""

    persistence = Persistence(after_s=(0, 30 * 60), before_s=(0, 60 * 60), longest_gap_s=180 * 60)
