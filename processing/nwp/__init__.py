"""Weather-model files and soundings, read into fields."""
