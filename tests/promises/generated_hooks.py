"""Hooks in Schemathesis's process. Generated places, times and ids seldom meet any data, so every other
request takes some that do. Each answer's status is noted in the file `statuses`."""

import json
import os
import random
from collections import Counter
from pathlib import Path

import schemathesis

LOGIN, TOKEN = json.loads(os.environ["RIMECAST_TEST_HEADERS"])
BOARD, FLIGHT, SPARE_FLIGHT = json.loads(os.environ["RIMECAST_TEST_IDS"])
TIME = "2019-01-04T06:10Z"
PLAN = {"path": "46.8,-76.2 47.2,-75.8", "altitude_ft": 4000, "departure": TIME}
PLACE = {"lat": 47, "lon": -76, "time": TIME}
QUERY = (
    PLAN
    | PLACE
    | {"bbox": "-76.2,46.8,-75.8,47.2", "start": "2019-01-04T06:00Z", "end": TIME, "board": BOARD}
)
QUERY |= {"known_at": TIME, "sources": "satellite,cip,model,metar,pirep", "altitudes_ft": "4000,8000"}
PATH = {"scene": "latest", "time": TIME, "z": 6, "x": 18, "y": 22, "id": 1, "collection": "rimecast"}
PATH["item"] = os.environ["RIMECAST_TEST_SCENE"]
BODIES = {
    "POST /api/v1/icing/": {"points": [PLACE], "time": TIME},
    "POST /api/v1/pireps/": b"2019-01-04 06:05 UA /OV MSS/TM 0605/FL040/TP C172/IC NEG",
    "POST /api/v1/flights/": PLAN | {"name": "RC2", "board": BOARD},
    "PATCH /api/v1/flights/{id}/": PLAN | {"board": BOARD},
    "POST /api/v1/flights/schedule/": f"name,route,alt,etd\nRC3,KMSS KOGS,4000,{TIME}\n".encode(),
    "POST /api/v1/flight/plan-file/": b'<gpx><wpt lat="47" lon="-76"/><wpt lat="48" lon="-76"/></gpx>',
}
_calls, _chance = Counter(), random.Random(0)


@schemathesis.hook
def before_call(context, case, kwargs):
    label = case.operation.label
    _calls[label] += 1
    # Tokens are managed only with a login.
    case.headers.pop("Authorization", None)
    case.cookies.clear()
    case.headers.update(LOGIN if "/tokens/" in label else TOKEN)
    if _calls[label] % 2:
        _aim(case, label)
    if label == "DELETE /api/v1/flights/{id}/" and str(case.path_parameters.get("id")) == str(FLIGHT):
        case.path_parameters = {"id": SPARE_FLIGHT}  # the first stays, for the other routes


def _aim(case, label):
    required = {each.name for each in case.operation.query if each.is_required}
    case.query = _fitted(dict.fromkeys(required) | (case.query or {}), QUERY)
    ids = {"id": FLIGHT} if "/flights/{id}" in label else {}
    case.path_parameters = _fitted(case.path_parameters or {}, PATH | ids)
    if isinstance(body := BODIES.get(label), bytes):
        case.body = body
        if "pireps" in label:
            case.query, case.media_type = {}, "text/plain"
    elif body and isinstance(case.body, dict):
        case.body = _fitted(body | case.body, body)


def _fitted(generated, fitting):
    """Now and then one value is left as it was generated."""
    left = _chance.choice([*generated, None]) if _chance.random() < 0.3 else None
    return {name: value if name == left else fitting.get(name, value) for name, value in generated.items()}


@schemathesis.hook
def after_call(context, case, response):
    with Path("statuses").open("a") as file:
        print(case.method, case.operation.path, response.status_code, file=file)
