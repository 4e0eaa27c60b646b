"""The outlook at one altitude and time, as polygons."""
