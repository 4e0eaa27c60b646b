"""Products as files and pictures: COG, netCDF, tiles and colour."""
