"""One scene from start to end."""
