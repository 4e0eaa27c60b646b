"""The absolute addresses that the API hands out."""

import zlib
from functools import lru_cache

from django.conf import settings
from django.http import HttpRequest
from django.urls import get_script_prefix

from processing.products.layers import LAYERS
from processing.version import __version__

STAC_COLLECTION = "rimecast"
COG_TYPE = "image/tiff; application=geotiff; profile=cloud-optimized"
NETCDF_TYPE = "application/x-netcdf"


def absolute(request: HttpRequest, path: str) -> str:
    """Joined by hand, because Django would escape the braces of a template."""
    return f"{request.scheme}://{request.get_host()}{get_script_prefix()}{path}"


def tile_template(request: HttpRequest, address: str, layer: str = "{layer}") -> str:
    return absolute(request, f"tiles/{address}/{layer}/{{z}}/{{x}}/{{y}}.png?v={look()}")


def scene_file(request: HttpRequest, address: str, name: str) -> str:
    return absolute(request, f"api/v1/scenes/{address}/{name}")


def stac_item(request: HttpRequest, scene_id: str) -> str:
    return absolute(request, f"stac/collections/{STAC_COLLECTION}/items/{scene_id}")


def look() -> str:
    """Changes with whatever decides a tile's pixels beside the data, so that caches let go of old ones."""
    return _look(settings.SEAM_LONGITUDE)


@lru_cache(maxsize=1)
def _look(seam_longitude: float) -> str:
    return f"{zlib.crc32(repr((__version__, seam_longitude, LAYERS)).encode()):08x}"
