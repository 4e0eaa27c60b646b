"""Turns the layers of an image, and the images before it, into what the satellite source reads."""
