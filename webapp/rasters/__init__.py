"""Reading the rasters of stored scenes, alone or as a mosaic."""
