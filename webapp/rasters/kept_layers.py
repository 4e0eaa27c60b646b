"""Which layers a scene must have when it is new, and which it keeps when it is thinned.

The settings read this, so it imports none of the code that needs the layers. A test holds the lists to that.
"""

from collections.abc import Sequence

from processing.products.layers import LAYERS

# With its stored analysis, these give an old image's outlook, its threat at any altitude, and the verdict
# on a pilot report that comes late.
THINNED_LAYERS = frozenset(
    {
        *("icing_threat", "icing_top", "icing_base", "blended_threat", "blended_top", "blended_base"),
        *("blended_source", "blended_water_path", "liquid_top", "liquid_base", "unseen_top", "large_drops"),
        *("freezing_level", "terrain_height", "top_height", "parallax_north", "parallax_east"),
        *("cloud_phase", "multilayer", "quality"),
    }
)
# These also make the analysis and the next image's motion, match reports of every kind, and draw the cloud.
NEEDED_LAYERS = THINNED_LAYERS | {
    *("icing_probability", "cloud_temperature", "optical_depth", "height_uncertainty", "outgoing_longwave"),
    *("upper_height", "lower_height", "lower_temperature", "lower_optical_depth"),
    *("base_height", "liquid_water_path", "effective_radius", "ice_diameter", "cloud_emissivity"),
}
_GROUPS = {"all": frozenset(LAYERS), "needed": NEEDED_LAYERS}


def chosen_layers(words: Sequence[str]) -> tuple[str, ...]:
    """From `all`, `needed`, names, and names after a minus. Raises ValueError with the cause."""
    words = [word.lower() for word in words]
    dropped = {word[1:] for word in words if word.startswith("-")}
    added = {word for word in words if not word.startswith("-")} or {"all"}
    if unknown := sorted((dropped | (added - _GROUPS.keys())) - LAYERS.keys()):
        raise ValueError(f"there is no layer {unknown[0]!r}; give all, needed, or layers' names")
    kept = {name for word in added for name in _GROUPS.get(word, {word})} - dropped
    if lacking := sorted(NEEDED_LAYERS & dropped):
        raise ValueError(f"the outlook or verification needs {', '.join(lacking)}, which cannot be dropped")
    if not kept >= NEEDED_LAYERS:
        raise ValueError("the outlook and verification need more; start the list with the word needed")
    return tuple(name for name in LAYERS if name in kept)
