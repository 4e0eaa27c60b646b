"""Scores the product against reports."""
