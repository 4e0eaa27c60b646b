"""The outlook, or layers, on a regular grid. Only `request` may be imported when a process starts."""
