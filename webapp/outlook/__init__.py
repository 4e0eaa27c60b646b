"""Finds and caches the sources of the outlook for a time, and answers for points."""
