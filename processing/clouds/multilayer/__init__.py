"""Finds ice cloud over water cloud, and retrieves both layers (Minnis et al. 2005)."""

from processing.clouds.multilayer.evidence import Evidence
from processing.clouds.multilayer.layering import find_layers
from processing.clouds.multilayer.low_cloud import LowCloudField, map_low_cloud

__all__ = ["Evidence", "LowCloudField", "find_layers", "map_low_cloud"]
