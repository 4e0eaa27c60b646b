"""Airports, navaids and fixes; airways and procedures; routes as filed."""
