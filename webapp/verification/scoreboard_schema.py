"""The shape of the scoreboard, for the OpenAPI schema."""

from webapp.verification.pair_layout import PAIR_SOURCES
from webapp.verification.score_schema import COUNT, NUMBER, SCORE, TEXT, list_of, or_null, record
from webapp.verification.scoreboard import SPLITS

_FLAG, _TIME = {"type": "boolean"}, {"type": "string", "format": "date-time"}
_COUNTS = {"reports": COUNT, "observed": COUNT, "days": COUNT}
_JUDGED = {**_COUNTS, "enough": _FLAG, "winner": or_null(TEXT)}
_SCORES = {
    "source": TEXT,
    **dict.fromkeys(("auc", "brier", "brier_skill", "pody", "podn", "tss", "volume"), SCORE),
}
_CURVES = {
    "curve": list_of(record(threshold=NUMBER, **dict.fromkeys(("pody", "pofd", "volume"), or_null(NUMBER)))),
    "reliability": list_of(record(chance=NUMBER, observed=SCORE)),
}
_DUEL = record(
    **_JUDGED, rival=TEXT, **dict.fromkeys(("auc", "rival_auc", "auc_difference", "brier_difference"), SCORE)
)
_MISS = record(
    report=COUNT,
    raw=TEXT,
    time=_TIME,
    known_at=_TIME,
    lat=NUMBER,
    lon=NUMBER,
    altitude_ft=COUNT,
    intensity=or_null(TEXT),
    cloud=TEXT,
    chances=record(**dict.fromkeys(PAIR_SOURCES, or_null(NUMBER))),
    pruned=list_of(TEXT),
)
_FIT = record(
    id=COUNT,
    adopted=_FLAG,
    **dict.fromkeys(("made_at", "train_start", "train_end", "test_start", "test_end"), _TIME),
    version=TEXT,
    train_reports=COUNT,
    test_reports=COUNT,
    scores={"type": "object", "additionalProperties": SCORE},
    parameters={"type": "object"},
    reason=TEXT,
)

SCOREBOARD = record(
    headline=TEXT,
    notes=list_of(TEXT),
    start=or_null(_TIME),
    end=or_null(_TIME),
    event=TEXT,
    lead_minutes=COUNT,
    threshold=NUMBER,
    confidence=NUMBER,
    **_COUNTS,
    owed=COUNT,
    rivals=list_of(_DUEL),
    together=record(**_JUDGED, scores=list_of(record(**_SCORES, **_CURVES))),
    no_answer=list_of(record(source=TEXT, lead_minutes=COUNT, share=or_null(NUMBER))),
    splits=record(
        **dict.fromkeys(SPLITS, list_of(record(group=TEXT, **_JUDGED, scores=list_of(record(**_SCORES)))))
    ),
    misses=list_of(_MISS),
    fit=or_null(COUNT),
    pinned=_FLAG,
    fits=list_of(_FIT),
)
