from processing.raster.cache import ByteCache, make_room


def test_making_room_empties_the_largest_caches_first():
    large, small = ByteCache(2**42, lambda value: 2**41), ByteCache(2**42, len)
    for cache in (large, small):
        cache.put("key", b"value")
    make_room(2**40)
    assert (large.get_many(["key"]), small.get_many(["key"])) == ([None], [b"value"])
