"""Keeps the FAA's tables of places."""
