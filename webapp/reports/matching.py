"""Matches each observation to the covering scene nearest in time, whichever of the two arrives first.

An observation's ticket says that matching is owed. A new report has one, and a new scene or revision gives
one to every observation near it. The answer is written only if the ticket is still the one that was read, so
tasks may be lost, repeated or run side by side.
"""

import logging
from dataclasses import asdict
from datetime import timedelta
from itertools import groupby

import numpy as np
from django.conf import settings
from django.db import transaction

from processing.geodesy import KM_PER_DEGREE
from processing.geometry import sun_angles
from processing.icing.codes import Threat
from processing.pixels import DAY_MAX_SOLAR_ZENITH
from processing.raster.extent import Box
from processing.reports.matching import (
    LAYER_BOUNDS,
    NEEDED_LAYERS,
    NIRSS_WINDOW,
    Rules,
    compare,
    median_intensity,
)
from processing.reports.regions import region_of
from processing.reports.types import Report, Source
from webapp.reports.models import Match, Observation
from webapp.reports.queries import around_points, during
from webapp.reports.storing import BATCH_SIZE, MATCHABLE, new_ticket
from webapp.scenes import rasters
from webapp.scenes.catalogue import scenes_between
from webapp.scenes.models import Scene
from webapp.scenes.mosaic import Mosaic
from webapp.store import StoreError

logger = logging.getLogger(__name__)

HIGHEST_CLOUD_KM = 16.0
MAX_PARALLAX_KM = 150.0
_POINTS_PER_BOX_SIDE = 9


def current_rules() -> Rules:
    return Rules(
        settings.MATCH_RADIUS_KM, timedelta(minutes=settings.MATCH_MINUTES), settings.TRACK_EMISSIVITY
    )


def request_for_scene(scene: Scene) -> int:
    """Give a ticket to every observation that the scene might serve."""
    window, box = current_rules().widest_window, _box_of(scene)
    lons, lats = np.meshgrid(
        np.linspace(box.west, box.west + box.width, _POINTS_PER_BOX_SIDE),
        np.linspace(box.south, box.north, _POINTS_PER_BOX_SIDE),
    )
    spacing_km = max(box.width, box.north - box.south) / (_POINTS_PER_BOX_SIDE - 1) * KM_PER_DEGREE
    recent = during(Observation.objects.filter(MATCHABLE), scene.time - window, scene.time + window)
    return around_points(recent, lats, (lons + 180) % 360 - 180, spacing_km).update(match_ticket=new_ticket())


def match_owed(max_batches: int | None = None) -> int:
    """Match the observations that have tickets, newest first. Returns how many were looked at."""
    rules = current_rules()
    owed = Observation.objects.filter(match_ticket__isnull=False).order_by("-listed_time")
    looked_at = batches = 0
    while batches != max_batches and (batch := list(owed.prefetch_related("matches")[:BATCH_SIZE])):
        for _, same_day in groupby(batch, lambda observation: observation.listed_time.date()):
            _match_batch(list(same_day), rules)
        looked_at, batches = looked_at + len(batch), batches + 1
    return looked_at


def _match_batch(batch: list[Observation], rules: Rules) -> None:
    start, end = batch[-1].listed_time - rules.widest_window, batch[0].listed_time + rules.widest_window
    scenes = list(scenes_between(start, end).defer("manifest"))
    answers = [(observation, _better_matches(observation, scenes, rules)) for observation in batch]
    # One statement settles all that found nothing new: a ticket given meanwhile has another number.
    unchanged = [observation for observation, matches in answers if matches is None]
    for ticket in {observation.match_ticket for observation in unchanged}:
        ids = [observation.pk for observation in unchanged if observation.match_ticket == ticket]
        Observation.objects.filter(pk__in=ids, match_ticket=ticket).update(match_ticket=None)
    for observation, matches in answers:
        if matches is not None:
            _save(observation, matches)


def _better_matches(observation: Observation, scenes: list[Scene], rules: Rules) -> list[Match] | None:
    """The matches that should replace the observation's own, or None if those stand."""
    report, time = observation.to_report(), observation.listed_time
    if report.lat is None or report.lon is None:
        return None
    window = rules.window_for(observation.source)
    candidates = [scene for scene in scenes if abs(scene.time - time) <= window]
    held = next(iter(observation.matches.all()), None)
    is_held_scene_kept = held is not None and any(scene.id == held.scene for scene in candidates)
    for scene in sorted(candidates, key=lambda scene: (abs(scene.time - time), scene.is_sample, scene.id)):
        if held and not is_held_scene_kept and abs(held.scene_time - time) <= abs(scene.time - time):
            return None
        if held and (held.scene, held.scene_revision, held.lat, held.lon) == (
            scene.id,
            scene.revision,
            report.lat,
            report.lon,
        ):
            return None
        try:
            if matches := _matches_in(scene, observation, report, rules):
                return matches
        except StoreError:
            raise
        except Exception:
            # A store that is down is tried again, but one lost or damaged scene must not hold up the rest.
            logger.exception("Report %s cannot be matched to %s", observation.pk, scene.id)
            is_held_scene_kept = is_held_scene_kept and held is not None and held.scene != scene.id
    return [] if is_held_scene_kept else None


def _matches_in(scene: Scene, observation: Observation, report: Report, rules: Rules) -> list[Match]:
    """A match for each layer; none if the scene does not cover the place, or has no valid pixel near it."""
    if report.lat is None or report.lon is None:
        return []
    lat, lon = np.array([report.lat]), np.array([report.lon])
    if not _box_of(scene).contains(lat, lon)[0]:
        return []
    stored = scene.stored
    here = rasters.sample(
        Mosaic.of(stored), ["icing_threat", "parallax_north", "parallax_east"], lat, lon
    ).values
    if not here["icing_threat"][0] > Threat.OUTSIDE:
        return []
    km_per_km = float(np.nan_to_num(np.hypot(here["parallax_north"], here["parallax_east"]))[0])
    reach_km = rules.radius_km_for(report.source) + min(km_per_km * HIGHEST_CLOUD_KM, MAX_PARALLAX_KM)
    patch = rasters.around(stored, NEEDED_LAYERS, report.lat, report.lon, reach_km)
    # Particle size does not depend on the threat layer, so a research flight is matched once.
    layers = list(LAYER_BOUNDS)[: 1 if report.source is Source.TRACK else None]
    comparisons = {
        layer: compare(report, patch.lat, patch.lon, patch.values, layer, rules) for layer in layers
    }
    return [
        Match(
            observation=observation,
            layer=layer,
            scene=scene.id,
            scene_revision=scene.revision,
            scene_time=scene.time,
            source=observation.source,
            time=observation.listed_time,
            lat=report.lat,
            lon=report.lon,
            region=region_of(report.lat, report.lon),
            is_day=bool(sun_angles(lat, lon, scene.time.timestamp())[0][0] < DAY_MAX_SOLAR_ZENITH),
            found_ice=observation.found_ice,
            reported_intensity=observation.intensity,
            **asdict(comparison),
        )
        for layer, comparison in comparisons.items()
        if comparison is not None
    ]


def _save(observation: Observation, matches: list[Match]) -> None:
    with transaction.atomic():
        claimed = Observation.objects.filter(pk=observation.pk, match_ticket=observation.match_ticket)
        if not claimed.update(match_ticket=None):
            return
        replaced = list(observation.matches.all())
        Match.objects.filter(observation=observation).delete()
        Match.objects.bulk_create(matches)
        if observation.source == Source.NIRSS:
            # A profile also counts towards the median of scenes that it is not the nearest to.
            period = (observation.listed_time - NIRSS_WINDOW, observation.listed_time + NIRSS_WINDOW)
            neighbours = Match.objects.filter(
                source=Source.NIRSS,
                lat=observation.lat,
                lon=observation.lon,
                time__range=(period[0] - NIRSS_WINDOW, period[1] + NIRSS_WINDOW),
                scene_time__range=period,
            )
            for match in {match.scene: match for match in [*replaced, *neighbours]}.values():
                _pool_profiles(match)


def _pool_profiles(match: Match) -> None:
    """Score a NIRSS site once in a scene, by the median of all its profiles around the scan."""
    site = {"source": Source.NIRSS, "lat": match.lat, "lon": match.lon}
    period = (match.scene_time - NIRSS_WINDOW, match.scene_time + NIRSS_WINDOW)
    profiles = during(Observation.objects.filter(**site), *period)
    intensity = median_intensity([profile.to_report().icing for profile in profiles])
    rivals = Match.objects.filter(**site, time__range=period, scene=match.scene)
    nearest = min(rivals, key=lambda rival: (abs(rival.minutes_apart), rival.time), default=None)
    rivals.update(is_scored=False)
    if nearest is not None and intensity is not None:
        rivals.filter(observation_id=nearest.observation_id).update(
            is_scored=True, reported_intensity=intensity, found_ice=intensity != "NEG"
        )


def _box_of(scene: Scene) -> Box:
    return Box(scene.west, scene.south, scene.east, scene.north)
