"""Coarse regions to group scores by. They are boxes, not borders."""

ELSEWHERE = "other"

# West, south, east and north; the first box that holds a place names it.
_BOXES = {
    "alaska": (-180.0, 51.0, -130.0, 75.0),
    "hawaii": (-163.0, 17.0, -152.0, 24.0),
    "northwest": (-130.0, 42.0, -104.0, 49.0),
    "southwest": (-130.0, 24.0, -104.0, 42.0),
    "north_central": (-104.0, 37.0, -82.0, 49.0),
    "south_central": (-104.0, 24.0, -89.0, 37.0),
    "northeast": (-82.0, 37.0, -60.0, 49.0),
    "southeast": (-89.0, 24.0, -70.0, 37.0),
    "canada": (-130.0, 43.0, -50.0, 84.0),
    "europe": (-25.0, 34.0, 45.0, 72.0),
}
REGIONS = (*_BOXES, ELSEWHERE)


def region_of(lat: float, lon: float) -> str:
    holding = (
        name
        for name, (west, south, east, north) in _BOXES.items()
        if west <= lon < east and south <= lat < north
    )
    return next(holding, ELSEWHERE)
