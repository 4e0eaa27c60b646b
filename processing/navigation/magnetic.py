"""The Earth's magnetic field, for radials from places that have no declination of their own."""

from functools import cache, lru_cache

from pygeomag import GeoMag

_FIELD_MODEL_YEARS = (2010, 2029)


@lru_cache(maxsize=8192)
def declination_deg(lat: float, lon: float, year: int) -> float:
    """The World Magnetic Model's declination at mid-year, east positive, held constant outside 2010-2029."""
    year = min(max(year, _FIELD_MODEL_YEARS[0]), _FIELD_MODEL_YEARS[1])
    return float(_field_model(year - year % 5).calculate(glat=lat, glon=lon, alt=0, time=year + 0.5).d)


@cache
def _field_model(epoch: int) -> GeoMag:
    return GeoMag(base_year=epoch)
