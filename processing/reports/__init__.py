"""Pilot reports and other truth: decoding, placing, matching to pixels, and skill scores."""
