"""Compiled loops: the Numba decorators, and vector arithmetic for the three inversions."""
