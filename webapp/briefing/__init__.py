"""Icing as pilots ask for it: at a place, along a route, over an area. Also keeps METARs for the blend."""
