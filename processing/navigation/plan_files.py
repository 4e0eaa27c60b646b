"""Garmin flight plans (.fpl) and GPX files, to a route that can be typed."""

import re
from bisect import bisect
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from xml.etree.ElementTree import Element

import numpy as np

from processing.core.arrays import Array
from processing.errors import InputError
from processing.navigation.filed_route import read_route
from processing.navigation.network import Network
from processing.navigation.route_text import MAX_PATH_CHARACTERS, MAX_WAYPOINTS
from processing.navigation.waypoints import Waypoint, apart_nm
from processing.textfiles import decode_text, is_xml, parse_xml

MAX_PLAN_BYTES = 2 * 2**20
# A name is kept alone only if the tables put it this near to where the file does.
SAME_PLACE_NM = 1.5
# A recorded track is thinned to within this, or as little more as brings it under the limit on waypoints.
TRACK_TOLERANCE_DEG = 0.005
_LONGEST_NAME = 10


def path_of_plan(data: bytes, name: str, network: Network) -> str:
    """Every point stays where the file has it. One that the tables lack is written NAME@lat,lon."""
    text = decode_text(data, name, MAX_PLAN_BYTES)
    root = parse_xml(text, name) if is_xml(text) else None
    if root is None or root.tag not in ("flight-plan", "gpx"):
        raise InputError(f"{name}: not a Garmin flight plan (.fpl) or a GPX file")
    points = _garmin(root, name) if root.tag == "flight-plan" else _gpx(root, name)
    if not 2 <= len(points) <= MAX_WAYPOINTS:
        raise InputError(
            f"{name}: a route has from 2 to {MAX_WAYPOINTS} waypoints, and this has {len(points)}"
        )
    named = " ".join(each.name if _is_listed(each, network) else _pinned(each) for each in points)
    with suppress(InputError):
        read = read_route(named, network).waypoints
        if len(read) == len(points) and max(map(apart_nm, read, points)) <= SAME_PLACE_NM:
            return named
    pinned = " ".join(map(_pinned, points))
    return pinned if len(pinned) <= MAX_PATH_CHARACTERS else " ".join(map(_position, points))


def _garmin(root: Element, name: str) -> list[Waypoint]:
    def key(element: Element, prefix: str) -> tuple[str, ...]:
        tags = ("identifier", "type", "country-code")
        return tuple((element.findtext(prefix + tag) or "").strip().upper() for tag in tags)

    table = [(key(each, ""), each) for each in root.iterfind("waypoint-table/waypoint")]
    if len(routes := root.findall("route")) > 1:
        raise InputError(f"{name}: holds {len(routes)} routes; save one to a file")
    wanted = [key(each, "waypoint-") for each in root.iterfind("route/route-point")]
    # One identifier can be both an airport and a navaid, but not every program writes the type and country.
    by_key = {listed[:length]: each for length in (1, 2, 3) for listed, each in reversed(table)}
    points = []
    for point in wanted if routes else [listed for listed, _ in table]:
        found = next((by_key[point[:length]] for length in (3, 2, 1) if point[:length] in by_key), None)
        if found is None:
            raise InputError(f"{name}: the route's {point[0][:_LONGEST_NAME]} is not in its waypoint table")
        points.append(_point(point[0], found.findtext("lat"), found.findtext("lon"), name))
    return points


def _gpx(root: Element, name: str) -> list[Waypoint]:
    def points(path: str) -> list[Waypoint]:
        return [
            _point(each.findtext("name") or "", each.get("lat"), each.get("lon"), name)
            for each in root.iterfind(path)
        ]

    routes = root.findall("rte") or root.findall("trk")
    if len(routes) > 1:
        raise InputError(f"{name}: holds {len(routes)} routes or tracks; save one to a file")
    return points("rte/rtept") or _thinned(points("trk/trkseg/trkpt")) or points("wpt")


def _thinned(track: Sequence[Waypoint]) -> list[Waypoint]:
    """By Douglas and Peucker (1973), the farthest point first, so that it can stop at the limit.

    Shapely's takes only a tolerance, and minutes over a long track that turns back and forth.
    """
    if len(track) <= MAX_WAYPOINTS:
        return list(track)
    points = np.unwrap([each.lon for each in track], period=360) + 1j * np.array([each.lat for each in track])
    kept, off_deg = [0, len(track) - 1], _off_chord(points)
    while len(kept) < MAX_WAYPOINTS and off_deg[farthest := int(off_deg.argmax())] > TRACK_TOLERANCE_DEG:
        kept.insert(at := bisect(kept, farthest), farthest)
        for start, end in pairwise(kept[at - 1 : at + 2]):
            off_deg[start : end + 1] = _off_chord(points[start : end + 1])
    return [Waypoint.at(track[index].lat, track[index].lon) for index in kept]


def _off_chord(points: Array) -> Array:
    """How far each lies from the segment between the first and the last. They are complex numbers."""
    offsets, chord = points - points[0], points[-1] - points[0]
    share = (offsets * chord.conjugate()).real / max(abs(chord) ** 2, 1e-18)
    return np.asarray(np.abs(offsets - share.clip(0, 1) * chord))


def _point(ident: str, lat: str | None, lon: str | None, name: str) -> Waypoint:
    ident = re.sub(r"[^A-Z0-9]", "", ident.upper())[:_LONGEST_NAME]
    try:
        return Waypoint.at(float((lat or "").replace(",", ".")), float((lon or "").replace(",", ".")), ident)
    except (ValueError, InputError):
        raise InputError(f"{name}: waypoint {ident or 'with no name'} has no valid position") from None


def _is_listed(point: Waypoint, network: Network) -> bool:
    kinds = (network.gazetteer.candidates(point.name, prefer) for prefer in ("airport", "navaid"))
    return any(apart_nm(point, place) <= SAME_PLACE_NM for places in kinds for place in places)


def _pinned(point: Waypoint) -> str:
    return f"{point.name}@{_position(point)}" if point.name.isalnum() else _position(point)


def _position(point: Waypoint) -> str:
    return f"{point.lat:.4f},{point.lon:.4f}"
