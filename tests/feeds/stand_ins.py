"""Every live provider on loopback. Each publishes on its own schedule, and can be put out of order."""

import gzip
import io
import re
import threading
from bisect import bisect_left
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, timedelta

import eccodes
import numpy as np
from werkzeug.wrappers import Response

from tests.advisories.made_up import cache_file, gairmet
from tests.feeds.providers import Buckets, Provider, serving
from tests.feeds.redating import gfs_run, rap_run, small_rap_run
from tests.guidance.nomads import Nomads
from tests.guidance.writer import redated
from webapp.feeds.periods import HOUR, floor

MINUTE = timedelta(minutes=1)
# The text in the addresses of each feed.
FEEDS = {
    "goes-west": "noaa-goes",
    "rap": "noaa-rap",
    "gfs": "noaa-gfs",
    "cip": "/cip/",
    "ifi": "/dafs/",
    "pireps": "aircraftreports",
    "metars": "metars",
    "gairmets": "gairmets",
    "sigmets": "airsigmets",
}
_MODEL_KEY = re.compile(r"/noaa-(rap|gfs)[\w-]+/\w+\.(\d{8})/.*\.t(\d\d)z\..*f(\d+)(?:\.grib2)?(\.idx)?")
# From a cycle to its last step.
_WHOLE_AFTER = {"rap": 70 * MINUTE, "gfs": 220 * MINUTE, "cip": 13 * MINUTE, "ifi": 75 * MINUTE}
_OBSERVATIONS = {
    "aircraftreports": (
        "reports/awc/cache_2026-04-28a_aircraftreports.xml",
        "reports/awc/api_2025-10_pirep.json",
    ),
    "metars": ("metar/cache_2026-04-28_metars.xml", "metar/api_2026-07-21_metar.json"),
}
_FULL_SHAPES = {"rap": (337, 451), "gfs": (721, 1440)}


class _ModelBuckets(Buckets):
    """Dates one real file anew for each cycle and step that is asked for."""

    def __init__(self, models, now):
        super().__init__()
        self.models, self.now, self.last = models, now, {}

    def answer(self, request):
        if not (key := _MODEL_KEY.fullmatch(request.path)):
            return super().answer(request)
        model, step_h = key[1], int(key[4])
        cycle = datetime.strptime(key[2] + key[3], "%Y%m%d%H").replace(tzinfo=UTC)
        if cycle + _WHOLE_AFTER[model] > self.now() or (model == "rap" and step_h > 21):
            return Response(status=404)
        content, index = self.models[model]
        if key[5]:
            index = index.replace(":1 hour fcst:", f":{step_h} hour fcst:" if step_h else ":anl:")
            content = re.sub(r"d=\d+", f"d={cycle:%Y%m%d%H}", index).encode()
        else:
            with self.lock:
                if self.last.get(model, [""])[0] != request.path:
                    self.last[model] = request.path, redated(content, cycle, step_h)
                content = self.last[model][1]
        answer = Response(content, headers={"ETag": '"1"'})
        answer.last_modified = cycle
        return answer.make_conditional(request, accept_ranges=True, complete_length=len(content))


class StandIns(ExitStack):
    """`guidance` is one CIP or IFI file's content. `now` gives the providers' time."""

    def __init__(self, shared, guidance, now, is_full_size=False):
        super().__init__()
        self.now, self.down, self.stalled, self.log = now, set(), set(), []
        self._closing = threading.Event()
        models = {
            name: _model(run, shared, name, is_full_size)
            for name, run in (("rap", rap_run), ("gfs", gfs_run))
        }
        self.noaa, self.nomads, self.awc = (
            self.enter_context(serving(self._watched(provider)))
            for provider in (_ModelBuckets(models, now), Nomads(guidance), Provider())
        )
        self.callback(self._closing.set)
        self.noaa.create("noaa-goes18")
        for name, (full, small) in _OBSERVATIONS.items():
            self._serve(name, (shared / (full if is_full_size else small)).read_bytes())
        self._serve("airsigmets", cache_file("airsigmets").encode())
        self.publish()

    @property
    def addresses(self):
        return {"NOAA_URL": self.noaa.url, "NOMADS_URL": self.nomads.url, "AWC_URL": self.awc.url}

    def publish(self):
        """What is due by now. Scans are left to the caller."""
        now = self.now()
        for age in range(4):
            self.nomads.publish(floor(now - _WHOLE_AFTER["cip"], HOUR) - age * HOUR, [0])
            self.nomads.publish(floor(now - _WHOLE_AFTER["ifi"], HOUR) - age * HOUR)
        self.nomads.publish(floor(now - _WHOLE_AFTER["ifi"], HOUR) + HOUR, range(1, 5))  # half written
        issued = floor(now - 165 * MINUTE, 6 * HOUR) + 165 * MINUTE
        rows = [gairmet(issued, issued + 15 * MINUTE + 3 * snapshot * HOUR) for snapshot in range(5)]
        self._serve("gairmets", cache_file("gairmets", rows).encode())

    @contextmanager
    def outage(self, *feeds):
        self.down |= set(feeds)
        try:
            yield
        finally:
            self.down -= set(feeds)

    def busiest_minute(self, *feeds):
        """The most requests for these feeds in any 60 seconds."""
        times = sorted(time for time, feed in self.log if feed in feeds)
        return max((bisect_left(times, time + MINUTE) - first for first, time in enumerate(times)), default=0)

    def _serve(self, name, content):
        self.awc.files[f"/data/cache/{name}.cache.xml.gz"] = gzip.compress(content, 1)

    def _watched(self, provider):
        answer = provider.answer

        def watched(request):
            feed = next((feed for feed, text in FEEDS.items() if text in request.path), None)
            if request.method != "GET":
                return answer(request)
            self.log.append((self.now(), feed))
            while feed in self.stalled and not self._closing.wait(0.1):
                pass
            # The S3 client would retry a 503 for a long while.
            return (
                Response(status=503 if provider is not self.noaa else 400)
                if feed in self.down
                else answer(request)
            )

        provider.answer = watched
        return provider


def _model(run, shared, name, is_full_size):
    """Step 1's content and index. The small file, of the Midwest, stands in for either model."""
    content, index = (run if is_full_size else small_rap_run)(
        shared, datetime(2026, 1, 1, tzinfo=UTC), 1
    ).values()
    if not is_full_size:
        return content, index.decode()
    file, lines, offsets = io.BytesIO(), [], {}
    for line in index.decode().splitlines(keepends=True):
        number, offset, rest = line.split(":", 2)
        if offset not in offsets:
            start, offsets[offset] = int(offset), file.tell()
            length = int.from_bytes(content[start + 8 : start + 16])
            file.write(_enlarged(_first_field(content[start : start + length]), *_FULL_SHAPES[name]))
        lines.append(f"{number}:{offsets[offset]}:{rest}")
    return file.getvalue(), "".join(lines)


def _first_field(message):
    """ecCodes cannot repack a message with several."""
    end, number = 16, 0
    while number != 7:
        end, number = end + int.from_bytes(message[end : end + 4]), message[end + 4]
    return message[:8] + (end + 4).to_bytes(8) + message[16:end] + b"7777"


def _enlarged(content, rows, columns):
    """The same field over the same area, with as many points as the real model has."""
    message = eccodes.codes_new_from_message(content)
    try:
        old_rows, old_columns = (eccodes.codes_get(message, key) for key in ("Nj", "Ni"))
        values = eccodes.codes_get_values(message).reshape(old_rows, old_columns)
        values = values[
            np.ix_(np.arange(rows) * old_rows // rows, np.arange(columns) * old_columns // columns)
        ]
        keys = {"Nj": rows, "Ni": columns, "numberOfDataPoints": rows * columns}
        if eccodes.codes_get(message, "gridType") == "lambert":
            keys["Dx"] = eccodes.codes_get(message, "Dx") * (old_columns - 1) // (columns - 1)
            keys["Dy"] = eccodes.codes_get(message, "Dy") * (old_rows - 1) // (rows - 1)
        else:
            keys |= {"iDirectionIncrement": 250_000, "jDirectionIncrement": 250_000}
            keys["longitudeOfLastGridPoint"] = 359_750_000
        # ecCodes cannot change the size of a field in complex packing.
        eccodes.codes_set(message, "packingType", "grid_simple")
        for key, value in keys.items():
            eccodes.codes_set(message, key, value)
        eccodes.codes_set_values(message, values.ravel())
        eccodes.codes_set(message, "packingType", "grid_complex_spatial_differencing")
        return eccodes.codes_get_message(message)
    finally:
        eccodes.codes_release(message)
