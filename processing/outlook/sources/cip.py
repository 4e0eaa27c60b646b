"""NOAA's Current Icing Product: an analysis each hour."""

from processing.outlook.sources.guidance import GuidanceSource
from processing.outlook.sources.guidance_times import Persistence


class CipSource(GuidanceSource):
    """Linear between analyses, even if one is missed. The newest is held, and then gives way to forecasts."""

    persistence = Persistence(
        after_s=(30 * 60, 120 * 60), before_s=(10 * 60, 45 * 60), longest_gap_s=120 * 60
    )
