"""Properties that hold whatever the text is."""

import json
import time
from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from processing.errors import InputError
from processing.observations.reports.types import ICE_TYPES, INTENSITIES
from tests.reports.conftest import decoded, pirep, read

PIECES = [
    "/OV ", "/TM ", "/FL", "/TP ", "/SK ", "/TA ", "/IC ", "/RM ", " UA ", "ARP X1 ", "DSM", "090", "4130N",
    "09345W", "LGT", "MOD", "NEG", "NO ", "ICE", "RIME", "BLO", "TOP", "OVC", "UNKN", "FT", "TB",
    "-", " ", "/", "=", "\n", ",", '"', ".", "0", "9", "²", "٣", "°", "UBUS01 KMSC 312300\n",
    "time,lat,lon,ice_flag\n", "date,report\n", "2024-01-15", '{"raw":', "[", "<",
]  # fmt: skip
TEXTS = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=40).map("".join)
SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=300)


@SEEDED
@given(TEXTS, st.sampled_from(["", "DSM UA /OV ", pirep("")]))
def test_any_text_decodes_to_a_sound_report(text, start):
    report = decoded(start + text)
    json.dumps(report.as_json(), allow_nan=False)
    assert report.lat is None or (abs(report.lat) <= 90 and abs(report.lon) <= 180)
    assert report.lat is not None or report.warnings
    for layer in report.icing:
        assert layer.intensity in (*INTENSITIES, None)
        assert layer.type in (*ICE_TYPES, None)
        assert layer.top_ft is None or (layer.base_ft or 0) <= layer.top_ft


@SEEDED
@given(TEXTS)
def test_any_file_is_read_or_refused_as_bad_input(text):
    with suppress(InputError):
        assert all(report.raw for report in read(text))


@SEEDED
@given(st.text("ABDEFGHLMNORT 0123456789-", max_size=60))
def test_remarks_never_make_an_icing_report(remarks):
    assert decoded(f"{pirep(None)}/RM {remarks}").icing == []


def processor_seconds(text):
    best = float("inf")
    for _ in range(3):
        start = time.thread_time()
        with suppress(InputError):
            read(text)
        best = min(best, time.thread_time() - start)
    return best


@pytest.mark.parametrize("start", ["UA /OV ", pirep(""), "date,report\n2024-01-15,UA /OV "])
@settings(SEEDED, max_examples=15)
@given(piece=st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map("".join))
@example(piece="0")
@example(piece=" ")
@example(piece="1-")
@example(piece="A\n")
@example(piece='"')
def test_time_grows_in_step_with_length(start, piece):
    # Processor time, so that load does not matter. Twenty times the text: linear is 20, quadratic 400.
    for count in (150, 1000):
        short, long = (processor_seconds(start + piece * (count * times // len(piece))) for times in (1, 20))
        assert long < 80 * short + 0.05
