"""Icing potential and severity from a model's columns, by the method of NOAA's global forecast (GFIP).

The thresholds and weights are those of `GFIP3.f` in NOAA's Unified Post Processor. Plain NumPy, because
the web server may run it.
"""
