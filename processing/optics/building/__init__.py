"""Builds the cloud tables. Needs miepython; the retrieval never imports this package."""
