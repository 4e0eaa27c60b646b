"""What every step shares: arrays, bands, imagery, grids and geometry."""
