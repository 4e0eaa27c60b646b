"""What a worker calls before and after it processes a scene."""

from dataclasses import replace

from processing.clouds.composites import Composites, composite_grid, take_snapshot
from processing.core.bands import Role
from processing.core.grid import Grid
from processing.core.imagery import Imagery
from processing.nwp.fields import ModelFields, covers, sample_places
from processing.observations.microwave import Microwave
from processing.products.layers import LAYERS
from processing.products.product import Product
from processing.products.quality import Quality
from webapp.ancillary import composite_store, microwave_store, model_store
from webapp.ancillary.composite_store import Slot


def models_for(scene: Imagery) -> list[ModelFields]:
    """The stored models that are near enough in time and cover some of the scene."""
    models = model_store.around(scene.identity.mid_time)
    if not models:
        return []
    lat, lon = sample_places(scene)
    return [model for model in models if covers(model.grid, lat, lon).any()]


def microwave_for(scene: Imagery) -> Microwave | None:
    return microwave_store.between(scene.identity.start_time, scene.identity.end_time)


def composites_for(scene: Imagery) -> Composites | None:
    """The composites with the most days over the most of the scene.

    A geostationary image takes only its own satellite's, from any sector. A swath takes any satellite's.
    """
    from processing.clouds.history import share_covered  # it brings Numba, which only workers need

    slot, own = Slot.of(scene.identity.start_time), _geostationary_grid(scene)
    best, best_worth = None, 0.0
    for grid in composite_store.grids():
        if own and grid.crs != own.crs:
            continue
        entries = composite_store.window(grid, slot)
        if entries and (worth := len(entries) * share_covered(scene, grid)) > best_worth:
            best, best_worth = entries, worth
    return composite_store.load(best) if best else None


def update_composites(scene: Imagery, product: Product) -> None:
    """Let the coming days learn from a scene. It is safe to repeat."""
    grid, slot = _geostationary_grid(scene), Slot.of(scene.identity.start_time)
    has_bands = Role.BT_11 in scene.images and Role.BT_3_9 in scene.images
    if grid and has_bands and composite_store.wants(composite_grid(grid), slot):
        # The retrieval flags stuck and contradictory bands too, which must not become a pixel's warmest.
        quality = product.layers["quality"]
        flagged = (quality & Quality.FLAGGED_RADIANCE.value != 0) & (quality != LAYERS["quality"].fill)
        if scene.flagged is not None:
            flagged |= scene.flagged
        composite_store.keep(
            take_snapshot(replace(scene, flagged=flagged), product.layers["cloud_mask"]), slot
        )


def _geostationary_grid(scene: Imagery) -> Grid | None:
    return scene.grid if isinstance(scene.grid, Grid) and scene.grid.is_geostationary else None
