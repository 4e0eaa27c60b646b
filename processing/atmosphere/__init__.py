"""Profiles, gases, the surface and the clear sky."""
