"""What the codes and flags mean, in pilots' words."""

from collections.abc import Iterator
from enum import IntEnum

from processing.products.cloud_properties import Phase
from processing.products.icing_codes import BlendedSource, Threat
from processing.products.quality import Quality
from webapp.rasters.mosaic import Mosaic, age_s, is_stale
from webapp.rasters.stored import StoredScene


class Confidence(IntEnum):
    """A rating of the conditions for the retrieval. It is not a measured skill."""

    LOW = 0
    MEDIUM = 1
    HIGH = 2


Doubt = tuple[Confidence, str]
"""The most confidence that a condition allows, and the condition in a sentence."""

HEADLINES = {
    Threat.OUTSIDE: "No data",
    Threat.NO_RETRIEVAL: "No data",
    Threat.NO_ICING: "No icing seen",
    Threat.UNKNOWN: "Icing unknown",
    Threat.LIGHT_LOW: "Light icing, low chance",
    Threat.LIGHT_MEDIUM: "Light icing, medium chance",
    Threat.LIGHT_HIGH: "Light icing, high chance",
    Threat.MODERATE_OR_GREATER: "Moderate or greater icing",
    Threat.POSSIBLE: "Icing possible, intensity unknown",
}
SOURCES = {
    BlendedSource.CLOUD_TOP: "The satellite's direct view",
    BlendedSource.TWO_LAYERS: "The satellite's view through thin cirrus",
    BlendedSource.METAR: "A nearby airport's report",
    BlendedSource.MODEL: "The weather model",
}
NO_IMAGE = "There is no satellite image for this time."
WHY_UNKNOWN = {
    Threat.OUTSIDE: "This place is outside the satellite image.",
    Threat.NO_RETRIEVAL: "The satellite's data here are bad, or the cloud could not be measured.",
    Threat.UNKNOWN: "Thick ice cloud hides the air below it. Icing is common under such cloud.",
}
DOUBTFUL_LOWER_LAYER = "There is cloud under the cirrus, and it may be cold enough for icing."
HIDDEN_AT_ALTITUDE = "The cloud above hides this altitude from the satellite, and the air may be freezing."
BELOW_GROUND = "This altitude is below the ground."

_SOURCE_DOUBTS: dict[BlendedSource, Doubt] = {
    BlendedSource.TWO_LAYERS: (
        Confidence.MEDIUM,
        "The height of the cloud under the cirrus is partly assumed.",
    ),
    BlendedSource.METAR: (
        Confidence.LOW,
        "The satellite cannot see this layer: it is inferred from an airport's report.",
    ),
    BlendedSource.MODEL: (
        Confidence.LOW,
        "The satellite cannot see this air: the answer is the weather model's.",
    ),
}
_QUALITY_DOUBTS: dict[Quality, Doubt] = {
    Quality.NO_MODEL_DATA: (
        Confidence.MEDIUM,
        "With no weather model, heights and the freezing level are rough.",
    ),
    Quality.SNOW: (Confidence.MEDIUM, "Snow on the ground is hard to tell from cloud."),
    Quality.GLINT: (Confidence.MEDIUM, "Sun glint on the water is hard to tell from cloud."),
    Quality.TWILIGHT: (Confidence.LOW, "Low cloud is easily missed at dawn and dusk."),
    Quality.VIEW_BEYOND_60_DEGREES: (Confidence.MEDIUM, "The satellite sees this place at a low angle."),
    Quality.POOR_FIT: (Confidence.LOW, "The cloud is unlike those that the method can model."),
    Quality.FLAGGED_RADIANCE: (Confidence.LOW, "The satellite flagged its own measurement here."),
    Quality.SUBSTITUTED_BAND: (Confidence.MEDIUM, "The image lacks a band, and another stands in."),
    Quality.NO_VISIBLE_BAND: (
        Confidence.MEDIUM,
        "The image has no visible band to measure the cloud's water.",
    ),
    Quality.NO_3_9_UM_BAND: (Confidence.LOW, "The image lacks the band that best tells water from ice."),
    Quality.SMOKE_OR_FIRE: (Confidence.MEDIUM, "Smoke or fire may hide cloud."),
}
_NIGHT: Doubt = (
    Confidence.MEDIUM,
    "Without sunlight, low cloud can be missed and its water cannot be measured.",
)
_THIN_ICE: Doubt = (Confidence.MEDIUM, "Thin ice cloud overhead can hide a thin supercooled layer.")
_SAMPLE = "This is a sample image, not current weather."


def why_unknown(mosaic: Mosaic, threat: Threat, source: float) -> str | None:
    if not mosaic.scenes:
        return NO_IMAGE
    if threat is Threat.UNKNOWN and source == BlendedSource.TWO_LAYERS:
        return DOUBTFUL_LOWER_LAYER
    return WHY_UNKNOWN.get(threat)


def doubts(
    scene: StoredScene, threat: Threat, source: BlendedSource, phase: float, quality: Quality, is_day: bool
) -> Iterator[Doubt]:
    if scene.is_sample:
        yield Confidence.LOW, _SAMPLE
    elif is_stale(scene.time):
        yield Confidence.LOW, f"The image is {_duration(age_s(scene.time))} old."
    if source in _SOURCE_DOUBTS:
        yield _SOURCE_DOUBTS[source]
    elif threat is Threat.NO_ICING and phase == Phase.ICE:
        yield _THIN_ICE
    if not is_day:
        yield _NIGHT
    yield from (doubt for flag, doubt in _QUALITY_DOUBTS.items() if flag in quality)


def route_warnings(mosaic: Mosaic, has_gaps: bool) -> list[str]:
    if mosaic.oldest_time is None:
        return [NO_IMAGE]
    warnings = list(dict.fromkeys(note for scene in mosaic.scenes for note in scene.notes))
    if mosaic.is_stale and not mosaic.is_sample:
        warnings.insert(0, f"The imagery is up to {_duration(age_s(mosaic.oldest_time))} old.")
    if has_gaps:
        warnings.append("Part of the route has no data. No data does not mean no icing.")
    return warnings


def _duration(seconds: int) -> str:
    for unit, length_s in (("years", 365.25 * 86400), ("days", 86400), ("hours", 3600)):
        if seconds >= 2 * length_s:
            return f"{int(seconds // length_s)} {unit}"
    return f"{seconds // 60} minutes"
