from functools import cache

import pytest

from processing.readers.imagery import read_scene
from processing.retrieval.pipeline import process


@pytest.fixture(scope="module")
def real_product(shared):
    return cache(lambda name: process(read_scene([shared / "abi" / name])))
