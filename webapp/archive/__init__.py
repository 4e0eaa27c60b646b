"""Keeping the store within its limits: what is thinned or deleted, and when."""
