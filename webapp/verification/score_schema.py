"""The shape of the verification answer, for the OpenAPI schema."""

from dataclasses import fields
from typing import Any

from processing.observations.reports.types import IcingClass
from processing.verification.scores import DetectionTable, IntensityTable


def _record(**properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _list_of(item: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": item}


def _or_null(schema: dict[str, Any]) -> dict[str, Any]:
    return {**schema, "nullable": True}


_COUNT, _NUMBER, _TEXT = {"type": "integer"}, {"type": "number"}, {"type": "string"}
_SCORE = _record(value=_or_null(_NUMBER), low=_or_null(_NUMBER), high=_or_null(_NUMBER), count=_COUNT)
_SCORES = _record(**dict.fromkeys(DetectionTable().scores(unknown_as_miss=False), _SCORE))
_SKILL = _record(
    table=_record(**{field.name: _COUNT for field in fields(DetectionTable)}),
    intensity_table=_record(**{field.name: _COUNT for field in fields(IntensityTable)}),
    unknown_share=_SCORE,
    podl=_SCORE,
    podm=_SCORE,
    without_unknown=_SCORES,
    unknown_as_miss=_SCORES,
)
_GROUP = {"type": "object", "additionalProperties": _TEXT}
_BIN = _record(min_g_m2=_COUNT, max_g_m2=_or_null(_COUNT), **{name.value: _COUNT for name in IcingClass})
_THRESHOLD = _record(threshold_g_m2=_COUNT, podl=_NUMBER, podm=_NUMBER, count=_COUNT)
_SPREAD = _record(mean=_NUMBER, sd=_NUMBER)

VERIFICATION = _record(
    matches=_COUNT,
    confidence=_NUMBER,
    results=_list_of(_record(layer=_TEXT, group=_GROUP, matches=_COUNT, column=_SKILL, altitude=_SKILL)),
    water_path=_record(bins=_list_of(_BIN), best_threshold=_or_null(_THRESHOLD)),
    particle_size=_list_of(
        _record(
            instrument=_or_null(_TEXT),
            count=_COUNT,
            in_situ_um=_SPREAD,
            satellite_um=_SPREAD,
            bias_um=_NUMBER,
        )
    ),
)
