"""A loopback stand-in for NOMADS."""

from werkzeug.wrappers import Response

from tests.feeds.providers import Provider
from tests.guidance.writer import redated


def address(cycle, step_h):
    if step_h == 0:
        return f"/cip/prod/cip.{cycle:%Y%m%d}/cip.t{cycle:%H}z.3km.grib2"
    return f"/dafs/prod/dafs.{cycle:%Y%m%d}/dafs.t{cycle:%H}z.ifi.3km.conus.f{step_h:03}.grib2"


class Nomads(Provider):
    """Serves one file's content under each cycle and step that is published. `files` takes precedence."""

    def __init__(self, content):
        super().__init__()
        self.content, self.published = content, {}

    def publish(self, cycle, steps_h=range(1, 19)):
        self.published |= {address(cycle, step_h): (cycle, step_h) for step_h in steps_h}

    def answer(self, request):
        if request.path in self.published and request.path not in self.files:
            return Response(redated(self.content, *self.published[request.path]))
        return super().answer(request)
