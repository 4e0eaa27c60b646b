"""Icing areas as GeoJSON (RFC 7946) and as KMZ (OGC KML 2.2)."""

import io
import json
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from xml.sax.saxutils import escape

import shapely

from processing.outlook.answers import Status
from processing.outlook.legend import LegendEntry
from processing.raster.colour import parse_colour
from processing.raster.extent import Box
from processing.textfiles import format_time
from webapp.downloads.areas.tracing import DECIMALS, Area

GEOJSON_TYPE, KMZ_TYPE = "application/geo+json", "application/vnd.google-earth.kmz"
COVERAGE_NOTE = (
    "Only the area named none is expected to have no icing. Unknown, no data, and all that lies outside "
    "the box may have ice."
)
FILL_OPACITY = 0.7
# Google Earth joins corners by great circles, which a parallel is not.
LONGEST_KML_EDGE_DEG = 0.25
_GAPS = {status.name.lower() for status in Status if status != Status.OK}


@dataclass(frozen=True)
class IcingAreas:
    areas: list[Area]
    box: Box
    time: datetime
    altitude_ft: float
    notes: list[str]
    # What else the answer says of itself, such as its sources.
    about: dict[str, Any]

    @property
    def title(self) -> str:
        return f"Icing at {self.altitude_ft:,.0f} ft, {self.time:%Y-%m-%d %H:%M} UTC"

    def geojson(self) -> bytes:
        """GEOS writes the geometry, which as Python's lists would take ten times the memory."""
        head = {"type": "FeatureCollection", "name": self.title, "bbox": list(self.box), **self._when()}
        head |= {**self.about, "notes": [COVERAGE_NOTE, *self.notes]}
        features = (
            f'{{"type":"Feature","id":"{area.entry.name}",'
            f'"properties":{json.dumps(self._properties(area.entry) | _simple_style(area.entry))},'
            f'"geometry":{shapely.to_geojson(area.shape)}}}'
            for area in self.areas
        )
        return f'{json.dumps(head)[:-1]}, "features": [{",".join(features)}]}}'.encode()

    def kmz(self) -> bytes:
        packed = io.BytesIO()
        with (
            zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive,
            archive.open("doc.kml", "w") as file,
        ):
            for text in self._kml():
                file.write(text.encode())
        return packed.getvalue()

    def _when(self) -> dict[str, Any]:
        return {"time": format_time(self.time), "altitude_ft": self.altitude_ft}

    def _properties(self, entry: LegendEntry) -> dict[str, Any]:
        """`status` and `severity` are as in an answer."""
        is_gap = entry.name in _GAPS
        return {
            "name": entry.name,
            "label": entry.label,
            "status": entry.name if is_gap else "ok",
            "severity": None if is_gap or entry.name == "ungraded" else entry.name,
            **self._when(),
        }

    def _kml(self) -> Iterator[str]:
        yield '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
        yield f"<name>{self.title}</name><open>1</open>"
        yield f"<description>{escape(' '.join([COVERAGE_NOTE, *self.notes]))}</description>"
        yield f"<TimeStamp><when>{format_time(self.time)}</when></TimeStamp>"
        for area in self.areas:
            (red, green, blue), opacity = _look(area.entry)
            colour = bytes([round(255 * opacity), blue, green, red]).hex()
            yield f"<Placemark><name>{escape(area.entry.label)}</name><description>{self.title}</description>"
            yield f"<Style><PolyStyle><color>{colour}</color><outline>0</outline></PolyStyle></Style>"
            yield "<ExtendedData>"
            for name, value in self._properties(area.entry).items():
                text = "" if value is None else escape(str(value))
                yield f'<Data name="{name}"><value>{text}</value></Data>'
            yield "</ExtendedData><MultiGeometry>"
            yield from map(_kml_polygon, area.shape.geoms)
            yield "</MultiGeometry></Placemark>\n"
        yield "</Document></kml>\n"


def _look(entry: LegendEntry) -> tuple[tuple[int, ...], float]:
    """Neither format has patterns. No icing is tinted, or it would look like the world beyond the box."""
    if entry.name == "none":
        return parse_colour("#7fd67f")[:3], 0.15
    colour = entry.colour if entry.pattern == "hatch" else entry.ground or entry.colour
    return parse_colour("#000000" if entry.name == "no_data" else colour)[:3], FILL_OPACITY


def _simple_style(entry: LegendEntry) -> dict[str, Any]:
    colour, opacity = _look(entry)
    return {"fill": f"#{bytes(colour).hex()}", "fill-opacity": opacity, "stroke-width": 0}


def _kml_polygon(polygon: shapely.Polygon) -> str:
    rings = []
    for number, ring in enumerate(shapely.get_rings(polygon.segmentize(LONGEST_KML_EDGE_DEG))):
        side = "innerBoundaryIs" if number else "outerBoundaryIs"
        corners = " ".join(
            f"{lon},{lat}" for lon, lat in shapely.get_coordinates(ring).round(DECIMALS).tolist()
        )
        rings.append(f"<{side}><LinearRing><coordinates>{corners}</coordinates></LinearRing></{side}>")
    return f"<Polygon><tessellate>1</tessellate>{''.join(rings)}</Polygon>"
