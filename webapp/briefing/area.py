"""Where the icing lies in height over a whole view, from an even sample of its pixels."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from processing.core.arrays import Floats
from processing.core.geodesy import wrap_longitude
from processing.icing.altitude import ALTITUDE_LAYERS, threat_at_altitude
from processing.products.icing_codes import Threat, is_icing, threat_codes
from processing.raster.extent import Box
from webapp.briefing.feet import base_feet, top_feet
from webapp.briefing.route import SUMMARY_STEP_FT
from webapp.briefing.section import HIGHEST_LEVEL_FT
from webapp.rasters import sampling
from webapp.rasters.mosaic import Mosaic

# The view is cut into cells, each of which may get one label.
CELL_ROWS, CELL_COLUMNS = 4, 5
PLACES_ACROSS_CELL = 20
MAX_PATCHES = 10
MIN_PATCH_SHARE = 0.08
# A label's range leaves out the odd stray pixel.
PATCH_PERCENTILES = (10, 90)


def brief_area(mosaic: Mosaic, box: Box) -> dict[str, Any]:
    width_deg = box.east - box.west + (360 if box.west > box.east else 0)
    lat, lon = np.meshgrid(
        box.south + (box.north - box.south) * _fractions(CELL_ROWS),
        box.west + width_deg * _fractions(CELL_COLUMNS),
        indexing="ij",
    )
    values = sampling.sample(mosaic, ALTITUDE_LAYERS, lat, wrap_longitude(lon)).values
    has_data = threat_codes(values["blended_threat"]) >= 0
    patches = sorted(_patches(values, lat, lon), key=lambda patch: -patch["share"])
    return {
        "coverage": round(float(has_data.mean()), 3),
        "levels": _levels({name: layer[has_data] for name, layer in values.items()})
        if has_data.any()
        else [],
        "patches": patches[:MAX_PATCHES],
    }


def _fractions(cells: int) -> Floats:
    count = cells * PLACES_ACROSS_CELL
    return (np.arange(count) + 0.5) / count


def _levels(values: Mapping[str, Floats]) -> list[dict[str, float]]:
    altitudes_ft = np.arange(SUMMARY_STEP_FT, HIGHEST_LEVEL_FT + 1, SUMMARY_STEP_FT, dtype=float)
    return [
        {
            "altitude_ft": int(altitude_ft),
            "icing": round(float(is_icing(codes).mean()), 4),
            "moderate_or_greater": round(float((codes == Threat.MODERATE_OR_GREATER.value).mean()), 4),
            "unknown": round(float((codes == Threat.UNKNOWN.value).mean()), 4),
        }
        for altitude_ft, codes in zip(
            altitudes_ft, threat_at_altitude(values, altitudes_ft[:, None]), strict=True
        )
    ]


def _patches(values: Mapping[str, Floats], lat: Floats, lon: Floats) -> Iterator[dict[str, Any]]:
    base_m, top_m = values["blended_base"], values["blended_top"]
    ices = is_icing(values["blended_threat"]) & np.isfinite(base_m + top_m)
    for row, column in np.ndindex(CELL_ROWS, CELL_COLUMNS):
        cell = tuple(
            slice(index * PLACES_ACROSS_CELL, (index + 1) * PLACES_ACROSS_CELL) for index in (row, column)
        )
        icing = ices[cell]
        if icing.mean() < MIN_PATCH_SHARE:
            continue
        places = np.argwhere(icing)
        central = tuple(places[((places - places.mean(axis=0)) ** 2).sum(axis=1).argmin()])
        yield {
            "lat": round(float(lat[cell][central]), 3),
            "lon": round(float(wrap_longitude(lon[cell][central])), 3),
            "base_ft": base_feet(float(np.percentile(base_m[cell][icing], PATCH_PERCENTILES[0]))),
            "top_ft": top_feet(float(np.percentile(top_m[cell][icing], PATCH_PERCENTILES[1]))),
            "share": round(float(icing.mean()), 3),
        }
