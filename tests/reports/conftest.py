from datetime import UTC, date, datetime

import pytest
from django.contrib.auth.models import User
from rest_framework.authtoken.models import Token

from processing.observations.clock import Dating
from processing.observations.reports.decoder import RawReport, decode
from processing.observations.reports.files import parse_reports
from processing.textfiles import decode_text

DAY = date(2024, 1, 15)

# Supercooled stratus from 1,000 to 2,000 m, which is 3,281 to 6,562 ft.
STRATUS = {
    "icing_threat": 3, "blended_threat": 3, "icing_base": 1000, "icing_top": 2000, "blended_base": 1000,
    "blended_top": 2000, "base_height": 1000, "top_height": 2000, "freezing_level": 0, "cloud_phase": 2,
    "liquid_water_path": 200, "parallax_north": 0, "parallax_east": 0,
}  # fmt: skip


def utc(*parts):
    return datetime(*parts, tzinfo=UTC)


def pirep(icing="LGT RIME", clock="1800", level="050", place="4100N08800W", aircraft="C208"):
    group = "" if icing is None else f"/IC {icing}"
    return f"UA /OV {place}/TM {clock}/FL{level}/TP {aircraft}{group}"


def decoded(text, gazetteer=None):
    return decode(RawReport(text, Dating(day=DAY)), gazetteer)


def read(text, day=DAY):
    text = decode_text(text.encode(), "reports.txt")
    return list(parse_reports(text, "reports.txt", Dating(day=day)))


def ingest_text(*lines, day=DAY):
    from webapp.reports.intake import ingest_bytes

    return ingest_bytes("\n".join(lines).encode(), "reports.txt", day)


@pytest.fixture
def post(client, db):
    key = Token.objects.create(user=User.objects.create_user("poster")).key

    def send(body, content_type="application/json", query="", **environ):
        return client.post(
            f"/api/v1/pireps/{query}",
            body,
            content_type,
            headers={"Authorization": f"Token {key}"},
            **environ,
        )

    return send
