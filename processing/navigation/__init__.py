"""Airports, navaids and fixes."""
