from itertools import pairwise

import pytest
from pyproj import Geod

from processing.navigation.gazetteer import shipped_gazetteer, with_faa_places
from processing.navigation.nasr import read_nasr
from processing.navigation.network import Network
from processing.navigation.place_tables import FaaTable

EARTH = Geod(a=6371008.8, f=0)


@pytest.fixture(scope="session")
def nasr_zip(shared):
    return shared / "navigation" / "14_May_2026_CSV.zip"


@pytest.fixture(scope="session")
def faa(nasr_zip):
    tables = read_nasr(nasr_zip)
    places = [place for table in tables if isinstance(table, FaaTable) for place in table.places]
    return Network(with_faa_places(places), [table for table in tables if not isinstance(table, FaaTable)])


@pytest.fixture(scope="session")
def bare():
    return Network(shipped_gazetteer())


def length_nm(route):
    return sum(EARTH.inv(a.lon, a.lat, b.lon, b.lat)[2] for a, b in pairwise(route.waypoints)) / 1852


def names(route):
    return " ".join(waypoint.name for waypoint in route.waypoints)
