from functools import cache

import pytest

from processing.pipeline import process
from processing.readers.imagery import read_scene


@pytest.fixture(scope="module")
def real_product(shared):
    return cache(lambda name: process(read_scene([shared / "abi" / name])))
