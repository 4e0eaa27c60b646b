"""The shape of the verification answer, for the OpenAPI schema."""

from dataclasses import fields
from typing import Any

from processing.observations.reports.types import IcingClass
from processing.verification.scores import DetectionTable, IntensityTable


def record(**properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "object", "properties": properties, "required": list(properties)}


def list_of(item: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": item}


def or_null(schema: dict[str, Any]) -> dict[str, Any]:
    return {**schema, "nullable": True}


COUNT, NUMBER, TEXT = {"type": "integer"}, {"type": "number"}, {"type": "string"}
SCORE = record(value=or_null(NUMBER), low=or_null(NUMBER), high=or_null(NUMBER), count=COUNT)
_SCORES = record(**dict.fromkeys(DetectionTable().scores(unknown_as_miss=False), SCORE))
_SKILL = record(
    table=record(**{field.name: COUNT for field in fields(DetectionTable)}),
    intensity_table=record(**{field.name: COUNT for field in fields(IntensityTable)}),
    unknown_share=SCORE,
    podl=SCORE,
    podm=SCORE,
    without_unknown=_SCORES,
    unknown_as_miss=_SCORES,
)
_GROUP = {"type": "object", "additionalProperties": TEXT}
_BIN = record(min_g_m2=COUNT, max_g_m2=or_null(COUNT), **{name.value: COUNT for name in IcingClass})
_THRESHOLD = record(threshold_g_m2=COUNT, podl=NUMBER, podm=NUMBER, count=COUNT)
_SPREAD = record(mean=NUMBER, sd=NUMBER)

VERIFICATION = record(
    matches=COUNT,
    confidence=NUMBER,
    results=list_of(record(layer=TEXT, group=_GROUP, matches=COUNT, column=_SKILL, altitude=_SKILL)),
    water_path=record(
        bins=list_of(_BIN), best_threshold=or_null(_THRESHOLD), threshold_splits={"type": "boolean"}
    ),
    particle_size=list_of(
        record(
            instrument=or_null(TEXT),
            count=COUNT,
            in_situ_um=_SPREAD,
            satellite_um=_SPREAD,
            bias_um=NUMBER,
        )
    ),
)
