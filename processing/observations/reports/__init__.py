"""Pilot reports and icing measurements: decoding and placing."""
