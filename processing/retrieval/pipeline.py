"""The steps from an image to its layers, in order."""

from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, replace

from processing.atmosphere.air import Air
from processing.atmosphere.background import background_of_each, surface_under
from processing.atmosphere.ground_state import GroundState
from processing.atmosphere.surface import surface_at
from processing.clouds.composites import Composites
from processing.clouds.consistency import without_contradictions
from processing.clouds.description import cloud_layers, describe_clouds, geometry_layers, two_layer_layers
from processing.clouds.detection import Detection, detect_cloud
from processing.clouds.false_colour import false_colour
from processing.clouds.history import history_for
from processing.clouds.multilayer import Evidence, LowCloudField, find_layers
from processing.clouds.radiation import radiation_layers
from processing.clouds.sufficiency import lacks_bands, may_be_supercooled
from processing.core.arrays import Array
from processing.core.bands import Role
from processing.core.grid import Window
from processing.core.imagery import Imagery
from processing.core.pixels import Pixels
from processing.errors import InputError
from processing.icing.blend import CloudAnalysis, blend
from processing.icing.doubt import says_no_icing, with_unknown
from processing.icing.threat import assess_icing
from processing.kernels.compiled import load_runtime
from processing.nwp.fields import ModelFields
from processing.observations.metars.ceilings import Ceilings
from processing.observations.microwave import Microwave
from processing.optics.tables import load_tables
from processing.options import Options
from processing.products.icing_codes import is_icing
from processing.products.layered_cloud import LowCloud
from processing.products.product import Product
from processing.readers.platforms import roles_of_platform
from processing.retrieval.blocks import Block, map_blocks
from processing.retrieval.first_pass import FirstPass, run_first_pass
from processing.retrieval.holes import nearness_to_holes, other_grounds
from processing.retrieval.lattice import lattice_of
from processing.retrieval.stuck import without_stuck_patches
from processing.version import __version__


@dataclass(frozen=True, eq=False)
class Ancillary:
    """What is known of a scene from outside it. Each part may be absent."""

    models: Sequence[ModelFields] = ()
    history: Composites | None = None
    ceilings: Ceilings | None = None
    microwave: Microwave | None = None


def prepare() -> None:
    """Load the tables and the compiler's runtime, which the first scene would otherwise do."""
    with ThreadPoolExecutor(1) as aside:
        tables = aside.submit(lambda: (load_tables(), surface_at(0.0, 0.0)))
        load_runtime()
    tables.result()


def process(
    scene: Imagery,
    ancillary: Ancillary = Ancillary(),
    options: Options = Options(),  # noqa: B008
    progress: Callable[[float], None] | None = None,
    window: Window | None = None,
) -> Product:
    """The layers of a scene, or of a window of it. The clear sky is learnt from the whole scene."""
    if Role.BT_11 not in scene.images and not scene.cloud_products:
        raise InputError(
            f"{', '.join(scene.input_names)}: the scene has no 11 um band, which the retrieval needs"
        )
    scene = without_stuck_patches(scene)
    first_pass = run_first_pass(scene, lattice_of(scene), ancillary.models)
    if cutout := scene.cutout:
        left_out = cutout.unwanted if scene.unscanned is None else cutout.unwanted | scene.unscanned
        scene = replace(scene, unscanned=left_out)
    window = window or (slice(0, scene.grid.shape[0]), slice(0, scene.grid.shape[1]))
    # The first blocks get under way while the low cloud is mapped.
    with ThreadPoolExecutor(1) as aside:
        low_cloud = aside.submit(first_pass.low_cloud).result
        layers = map_blocks(
            scene, window, _block_retrieval(scene, first_pass, low_cloud, ancillary, options), progress
        )
    provenance = {
        "code_version": __version__,
        "options": asdict(options),
        "inputs": list(scene.input_names),
        "bands": [role.value for role in Role if role in scene.images],
        "models": [model.label for model in ancillary.models],
        "model_gaps": [note for model in ancillary.models for note in model.notes],
    }
    if scene.cutout:
        provenance["region"] = scene.cutout.region.box_text
    if scene.cloud_products:
        provenance["cloud_products"] = sorted(scene.cloud_products)
    return Product(scene.identity, scene.grid.cut(window), layers, provenance)


def _block_retrieval(
    scene: Imagery,
    first_pass: FirstPass,
    low_cloud: Callable[[], LowCloudField],
    ancillary: Ancillary,
    options: Options,
) -> Callable[[Block], dict[str, Array]]:
    wants_history = options.cloud_mask == "ghcc" or ancillary.history is not None
    history = history_for(scene, ancillary.history) if wants_history and not scene.cloud_products else None

    offered = roles_of_platform(scene.identity.platform)
    nearness = nearness_to_holes(scene, first_pass.lattice)

    def layers_of(block: Block) -> dict[str, Array]:
        pixels, surface = block.pixels, surface_under(block.pixels)
        air = first_pass.air_over(block, surface)
        evidence = block.flattened(history.evidence(block.rows, block.columns)) if history else None

        def layers_over(ground: GroundState) -> dict[str, Array]:
            detection = detect_cloud(pixels, air, surface, ground, evidence, options.cloud_mask)
            return _layers(pixels, air, detection, offered, low_cloud, ancillary, options)

        layers = layers_over(first_pass.background.ground)
        if nearness.any() and (near := says_no_icing(layers) & (air.blend(nearness) > 0)).any():
            for other in map(layers_over, other_grounds(first_pass.background.ground, nearness)):
                may_ice = is_icing(other["icing_threat"]) | is_icing(other["blended_threat"])
                layers = with_unknown(layers, near & may_ice)
        return layers | {"rgb": false_colour(pixels)}

    return layers_of


def process_pixels(pixels: Pixels, platform: str, ancillary: Ancillary, options: Options) -> dict[str, Array]:
    """The layers of unrelated pixels, in their units. They have no neighbours and no history."""
    pixels, surface = without_contradictions(pixels.without_dead_bands()), surface_under(pixels)
    background = background_of_each(pixels, surface, ancillary.models)
    air = Air.one_column_each(background.columns, surface.elevation_m)
    detection = detect_cloud(pixels, air, surface, background.ground)
    return _layers(pixels, air, detection, roles_of_platform(platform), None, ancillary, options)


def _layers(
    pixels: Pixels,
    air: Air,
    detection: Detection,
    offered: Collection[Role],
    low_cloud: Callable[[], LowCloudField] | None,
    ancillary: Ancillary,
    options: Options,
) -> dict[str, Array]:
    """`offered` are the bands that the instrument has, whether or not they came."""
    clouds, clear_sky = describe_clouds(pixels, air, detection), detection.clear_sky
    evidence, nearby = Evidence(pixels, air, clear_sky, clouds), LowCloud.nowhere(len(pixels))
    # Only sunlight, microwaves and airports can show a lower layer for it to describe.
    if low_cloud and (
        evidence.is_sunlit_cloud.any() or ancillary.microwave is not None or ancillary.ceilings is not None
    ):
        nearby = low_cloud().at(pixels.lat, pixels.lon)
    layering = find_layers(evidence, nearby, ancillary.microwave, options.multilayer)
    analysis = CloudAnalysis(pixels, air, clouds, layering, nearby)
    icing = assess_icing(clouds, air, pixels.is_day, options)
    layers = {
        **geometry_layers(pixels, air),
        **cloud_layers(clouds),
        **two_layer_layers(layering),
        **radiation_layers(pixels, air, clear_sky, clouds),
        **icing,
        **blend(icing, analysis, ancillary.ceilings, options),
    }
    if not pixels.cloud_products and (lacking := lacks_bands(pixels, detection, offered)).any():
        return with_unknown(layers, lacking & may_be_supercooled(pixels, detection))
    return layers
