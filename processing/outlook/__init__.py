"""Icing at any place, altitude and time, from everything that is known."""
