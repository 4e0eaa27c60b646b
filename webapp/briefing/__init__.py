"""Icing as pilots ask for it: at a place, along a route, over an area."""
