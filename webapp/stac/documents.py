"""The catalogue as STAC 1.1 documents: one collection, an item for each scene, an asset for each layer."""

from functools import lru_cache
from typing import Any

from django.conf import settings
from django.db.models import Max, Min
from django.http import HttpRequest
from pyproj import CRS
from shapely.geometry import mapping

from processing.products.layer_format import Layer
from processing.products.layers import LAYERS
from processing.textfiles import format_time
from webapp.rasters.stored import StoredScene
from webapp.scenes import links
from webapp.scenes.links import STAC_COLLECTION
from webapp.scenes.models import Scene
from webapp.stac.footprints import footprint_of

Document = dict[str, Any]

VERSION = "1.1.0"
JSON, GEOJSON = "application/json", "application/geo+json"
COLLECTION_PATH = f"stac/collections/{STAC_COLLECTION}"
CONFORMANCE = [
    *(
        f"https://api.stacspec.org/v1.0.0/{part}"
        for part in ("core", "collections", "item-search", "ogcapi-features")
    ),
    *(
        f"http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/{part}"
        for part in ("core", "geojson", "oas30")
    ),
]
DESCRIPTION = (
    "Cloud properties and in-flight aircraft icing, retrieved from satellite images. "
    "A missing value, or a code for unknown or no data, does not mean that there is no icing."
)
# NOAA's images are in the public domain. Any other satellite's operator sets terms that we cannot know.
NOAA_PLATFORMS, OTHER_TERMS = "GOES-", "other"
TERMS = (
    "Each item names its licence. One that is not from GOES is under the terms of its satellite's operator."
)
PROVIDERS = [
    {
        "name": "NOAA",
        "description": "GOES images and weather models, in the public domain. NOAA does not endorse this.",
        "roles": ["producer"],
    },
    {"name": "Rimecast", "roles": ["processor"]},
]


def link(request: HttpRequest, relation: str, path: str, media_type: str = JSON, **more: Any) -> Document:
    return {"rel": relation, "href": links.absolute(request, path), "type": media_type, **more}


def landing_page(request: HttpRequest) -> Document:
    return {
        "type": "Catalog",
        "stac_version": VERSION,
        "id": "rimecast-catalogue",
        "title": "Rimecast",
        "description": DESCRIPTION,
        "conformsTo": CONFORMANCE,
        "links": [
            link(request, "self", "stac/"),
            link(request, "root", "stac/"),
            link(request, "conformance", "stac/conformance"),
            link(request, "data", "stac/collections"),
            link(request, "child", COLLECTION_PATH),
            link(request, "search", "stac/search", GEOJSON, method="GET"),
            link(request, "search", "stac/search", GEOJSON, method="POST"),
            link(
                request,
                "service-desc",
                "api/schema/?format=json",
                "application/vnd.oai.openapi+json;version=3.0",
            ),
            link(request, "service-doc", "api/docs/", "text/html"),
        ],
    }


def collection(request: HttpRequest) -> Document:
    first = Scene.objects.aggregate(first=Min("time"))["first"]
    licence = OTHER_TERMS if _has_other_platforms() else settings.DATA_LICENSE
    return {
        "type": "Collection",
        "stac_version": VERSION,
        "stac_extensions": [_extension("classification", "2.0.0")],
        "id": STAC_COLLECTION,
        "title": "Cloud and aircraft icing",
        "description": f"{DESCRIPTION} {TERMS}",
        "license": licence,
        "providers": PROVIDERS,
        "extent": {
            "spatial": {"bbox": [[-180, -90, 180, 90]]},
            "temporal": {"interval": [[format_time(first) if first else None, None]]},
        },
        "item_assets": {
            name: {**_asset(layer), "description": layer.meaning, **_classes(layer)}
            for name, layer in LAYERS.items()
        },
        "links": [
            link(request, "self", COLLECTION_PATH),
            link(request, "root", "stac/"),
            link(request, "parent", "stac/"),
            link(request, "items", f"{COLLECTION_PATH}/items", GEOJSON),
            *_licence_links(settings.DATA_LICENSE, "Of the items from GOES"),
        ],
    }


def _has_other_platforms() -> bool:
    """Two steps along the index: all between two names that begin alike begin so too."""
    ends = (Scene.objects.aggregate(name=end("platform"))["name"] for end in (Min, Max))
    return any(name and not name.startswith(NOAA_PLATFORMS) for name in ends)


def _licence_links(licence: str, title: str) -> list[Document]:
    href = f"https://spdx.org/licenses/{licence}.html"
    found = {"rel": "license", "href": href, "type": "text/html", "title": f"{title}: {licence}"}
    return [] if licence == OTHER_TERMS else [found]


def item(request: HttpRequest, row: Scene) -> Document:
    scene = row.stored
    grid = scene.grid
    licence = settings.DATA_LICENSE if scene.platform.startswith(NOAA_PLATFORMS) else OTHER_TERMS
    return {
        "type": "Feature",
        "stac_version": VERSION,
        "stac_extensions": [_extension("projection", "2.0.0"), _extension("raster", "1.1.0")],
        "id": scene.id,
        "collection": STAC_COLLECTION,
        "bbox": list(scene.bounds),
        "geometry": mapping(footprint_of(grid)),
        "properties": {
            "datetime": format_time(scene.time),
            "updated": format_time(row.published_at),
            "license": licence,
            "platform": scene.platform.lower(),
            "instruments": [scene.instrument],
            "proj:code": None,
            "proj:wkt2": _wkt(grid.crs),
            "proj:shape": list(grid.shape),
            "proj:transform": [grid.x_step, 0, grid.x_edge, 0, grid.y_step, grid.y_edge],
            "rimecast:sector": scene.sector,
            "rimecast:revision": scene.revision,
            "rimecast:sample": scene.is_sample,
            "rimecast:thinned": scene.is_thinned,
            "rimecast:layers_not_kept": list(scene.not_kept),
            "rimecast:notes": scene.notes,
            "rimecast:provenance": scene.provenance,
        },
        "assets": _assets(links.scene_file(request, scene.address, ""), scene),
        "links": [
            link(request, "self", f"{COLLECTION_PATH}/items/{scene.id}", GEOJSON),
            link(request, "root", "stac/"),
            link(request, "parent", COLLECTION_PATH),
            link(request, "collection", COLLECTION_PATH),
            *_licence_links(licence, "Of this item"),
        ],
    }


def _assets(folder: str, scene: StoredScene) -> Document:
    assets = {}
    for name in scene.layers:
        layer, (dtype, scale, offset, fill) = LAYERS[name], scene.packing[name]
        band = {"data_type": dtype, "nodata": fill, "scale": scale, "offset": offset, "unit": layer.unit}
        bands = [band] * (3 if layer.kind == "image" else 1)
        assets[name] = {"href": f"{folder}{name}.tif", **_asset(layer), "raster:bands": bands}
    # A pinned address must not come to give fewer layers.
    query = f"?layers={','.join(scene.layers)}" * scene.is_thinned
    assets["netcdf"] = {"href": f"{folder}data.nc{query}", "type": links.NETCDF_TYPE, "roles": ["data"]}
    assets["overview"] = {"href": f"{folder}blended_threat.png", "type": "image/png", "roles": ["overview"]}
    return assets


def _asset(layer: Layer) -> Document:
    return {
        "title": layer.title,
        "type": links.COG_TYPE,
        "roles": ["visual" if layer.kind == "image" else "data"],
    }


def _classes(layer: Layer) -> Document:
    if layer.kind != "classes":
        return {}
    classes = [{"value": one.value, "name": f"code_{one.value}", "title": one.label} for one in layer.classes]
    return {"classification:classes": classes}


def _extension(name: str, version: str) -> str:
    return f"https://stac-extensions.github.io/{name}/v{version}/schema.json"


@lru_cache(maxsize=64)
def _wkt(crs: str) -> str:
    return CRS(crs).to_wkt()
