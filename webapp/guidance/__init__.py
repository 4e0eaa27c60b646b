"""Keeps NOAA's icing analyses (CIP) and forecasts (IFI)."""
