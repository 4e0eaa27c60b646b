"""Scripts that rebuild the shipped tables, the sample and the published figures."""
