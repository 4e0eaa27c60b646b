"""A NIRSS site gives many profiles, and counts once in a scene, by the median of those around the scan."""

from collections.abc import Sequence

from processing.observations.reports.types import ReportSource
from processing.verification.matching import NIRSS_WINDOW, median_intensity
from webapp.reports.models import Match, Observation
from webapp.reports.queries import during


def pool_around(observations: Sequence[Observation]) -> None:
    """Score anew every scene that the NIRSS profiles among these observations bear on."""
    profiles = [each for each in observations if each.source == ReportSource.NIRSS]
    for lat, lon in {
        (each.lat, each.lon) for each in profiles if each.lat is not None and each.lon is not None
    }:
        times = [each.listed_time for each in profiles if (each.lat, each.lon) == (lat, lon)]
        # A profile also counts in scenes that it is not matched to, whose own profiles lie further off.
        period = (min(times) - 2 * NIRSS_WINDOW, max(times) + 2 * NIRSS_WINDOW)
        nearby = Match.objects.filter(source=ReportSource.NIRSS, lat=lat, lon=lon, time__range=period)
        for match in {match.scene: match for match in nearby}.values():
            _pool(match)


def _pool(match: Match) -> None:
    site = {"source": ReportSource.NIRSS, "lat": match.lat, "lon": match.lon}
    period = (match.scene_time - NIRSS_WINDOW, match.scene_time + NIRSS_WINDOW)
    profiles = during(Observation.objects.filter(**site), *period)
    intensity = median_intensity([profile.to_report().icing for profile in profiles])
    rivals = Match.objects.filter(**site, time__range=period, scene=match.scene)
    nearest = min(rivals, key=lambda rival: (abs(rival.minutes_apart), rival.time), default=match)
    rivals.update(is_scored=False)
    if intensity is not None:
        rivals.filter(observation_id=nearest.observation_id).update(
            is_scored=True, reported_intensity=intensity, found_ice=intensity != "NEG"
        )
